"""Lists of nodes, groups, pairs and candidates come from any kind of table."""

import io

import pandas as pd
import pytest

from cutnodes.networks.errors import InputError
from cutnodes.networks.reading.containers.opening import Content
from cutnodes.networks.reading.other_tables import read_candidates, read_groups, read_nodes, read_rows

KNOWN = {"a", "b", "New York", "x, y", "#1", "7"}.__contains__


def every_kind(frame):
    yield frame
    for write in (frame.to_csv, frame.to_excel, frame.to_parquet):
        write(stream := io.BytesIO(), index=False)
        yield io.BytesIO(stream.getvalue())


def demands(source):
    _, nodes, amounts = read_nodes(source, KNOWN, "demand")
    return nodes if amounts is None else list(zip(nodes, amounts.as_floats().tolist(), strict=True))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("New York\nx, y\n# a remark\n#1", ["New York", "x, y", "#1"]),
        ("Buses\n7", ["7"]),
        ("New York 2,5\na   1", [("New York", 2.5), ("a", 1)]),
        ('Loads\nplace,MW\n"x, y","1,234.5"', [("x, y", 1234.5)]),
        ("bus,2030\n7,5 MW", [("7", 5)]),
        (",x,bus,demand\n0,9,a,2", [("a", 2)]),
        (",0\na,2\nb,3", [("a", 2), ("b", 3)]),
        (",bus\n7,a\n8,b", ["a", "b"]),
        ("name,bus,mw\n7,a,2", [("a", 2)]),
        ("demand,site\n7,a", [("a", 7)]),
        ("Details,Values\nnode,demand\na,2", [("a", 2)]),
        ("node\n7.0", ["7"]),
        ("node,demand\na,2\nb,3\nTotal,5", [("a", 2), ("b", 3)]),
        ("name,bus,p_set,active\nx,a,2,True\ny,b,3,False", [("a", 2)]),
        ("node,in_service\na,1\nb,0", ["a"]),
        ("node,in_service\na,1\nb,1", ["a", "b"]),
    ],
)
def test_nodes_in_a_text(text, expected):
    assert demands(io.StringIO(text)) == expected


def test_nodes_and_groups_in_every_kind():
    frame = pd.DataFrame({"node": ["a", "New York"], "load": [1.5, 2]})
    assert [demands(source) for source in every_kind(frame)] == [[("a", 1.5), ("New York", 2)]] * 4
    for source in every_kind(pd.DataFrame({"node": ["a", "b", "a"], "site": ["p", "p", "q"]})):
        assert read_groups(source, None, KNOWN, "nodes") == {"p": ["a", "b"], "q": ["a"]}


@pytest.mark.parametrize("text", ["bus,kv\na,380", "node,supply\na,5", "node,year,demand\na,2030,5\na,2040,6"])
def test_other_numbers_are_no_demands(text):
    with pytest.raises(InputError, match="The columns are"):
        demands(io.StringIO(text))


def test_an_empty_column_of_demands_is_no_lack_of_limits():
    with pytest.raises(InputError, match="line 2: the demand is missing"):
        demands(io.StringIO("node,demand\na,\nb,"))


def test_a_price_is_not_passed_over():
    with pytest.raises(InputError, match="whole cost"):
        read_candidates(io.StringIO("from,to,mw,price\na,b,5,9"), False, ["cost"])


def test_a_decimal_comma_between_commas_is_refused():
    with pytest.raises(InputError, match="line 2: this row has more cells than the header"):
        demands(io.StringIO("node,demand\na,1,5"))


def test_a_node_is_not_taken_for_the_id_of_a_link():
    known = {"0", "1", "2"}.__contains__
    assert read_groups(io.StringIO("from,to,id,route\n1,2,0,north"), "route", known, "links") == {"north": ["0"]}
    with pytest.raises(InputError, match="name each link in a column id"):
        read_groups(io.StringIO("from,to,route\n1,2,north"), "route", known, "links")
    with pytest.raises(InputError, match="column that --id names"):
        read_groups(io.StringIO("id,route\nL1,north"), None, known, "links")


def test_groups_that_look_alike_are_refused():
    with pytest.raises(InputError, match="'West' and 'WEST' look alike"):
        read_groups(io.StringIO("node,group\na,West\nb,WEST"), None, KNOWN, "nodes")


def test_advice_on_options_says_that_they_do_not_apply():
    with pytest.raises(InputError, match="options apply only to the network: save the rows that count as UTF-8 CSV"):
        demands(io.BytesIO("Köln,5".encode("cp1252")))


def test_each_candidate_is_a_link_with_its_cost():
    frame = pd.DataFrame({"id": [*"PQRS"], "from": [*"abcc"], "to": [*"bacd"], "weight": 5, "Cost": [1, 2.5, 3, 4]})
    for source in every_kind(frame):
        network, numbers = read_candidates(source, False, ("cost", "years"))
        assert network.edges() == [("a", "b", 10), ("c", "d", 5)] and network.links.names() == [*"PQS"]
        assert {name: amounts.as_floats().tolist() for name, amounts in numbers.items()} == {"cost": [1, 2.5, 4]}
    assert read_candidates(frame.drop(columns="id"), True, ("cost",))[0].links.is_arc.all()
    with pytest.raises(InputError, match=r"row 1: the cost -2\.5 is negative"):
        read_candidates(frame.assign(Cost=[1, -2.5, 3, 4]), False, ("cost",))


def test_a_cost_is_not_passed_over():
    _, numbers = read_candidates(io.StringIO("from,to,mw,Costs (M EUR),cost_per_km\na,b,5,8,2"), False, ["cost"])
    assert numbers["cost"].as_floats().tolist() == [8]
    for name in ("capital_cost", "Cost (EUR/MW)", "Cost (EUR per km)"):
        with pytest.raises(InputError, match="which column holds each link's whole cost"):
            read_candidates(io.StringIO(f"from,to,mw,{name}\na,b,5,8"), False, ["cost"])


def test_candidates_need_not_be_in_service():
    text = "from,to,mw,status,in_service\na,b,5,planned,no"
    assert read_candidates(io.StringIO(text), False)[0].edges() == [("a", "b", 5)]


def test_pairs_and_trees_keep_their_labels():
    assert read_rows(Content("pairs", b"a,b\nc,d"), "source,target", "none").labels == [*"abcd"]
    tree = b"source,target,capacity\nNULL,Total,1\nTotal,TOTAL,2"
    assert read_rows(Content("tree", tree), "source,target,capacity").labels == ["NULL", "Total", "TOTAL"]
