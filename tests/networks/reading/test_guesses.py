"""Each doubtful guess gets one warning, which the option that it names silences."""

import io
import random
import warnings

import networkx as nx
import pandas as pd
import pytest

import cutnodes
from cutnodes.networks.conversion import as_network

pytestmark = pytest.mark.filterwarnings("error")

GML = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 {} ] ]"

TABLES = [
    ("from,to,distance_km\na,b,5\nb,c,6", 'capacity="distance_km"', {"capacity": "distance_km"}),
    ("from,to,p_value\na,b,0.5\nb,c,0.1", "'p_value'", {"capacity": "p_value"}),
    ("from,to,speed_limit\na,b,5\nb,c,6", "'speed_limit'", {"capacity": "speed_limit"}),
    ("from,to,capacity_utilisation\na,b,0.5\nb,c,0.6", "'capacity_utilisation'", {"capacity": 3}),
    ("from,to,weight,mw\na,b,5,1\nb,c,6,2", "not from 'mw'", {"capacity": "weight"}),
    ("from,to,mw,oneway\na,b,5,False\nb,c,6,True", 'one_way="oneway"', {"one_way": "none"}),
    ("from,to,Direction\na,b,north\nb,c,east", "once it holds yes or no", {"one_way": "none"}),
    ("Source,Target,Type,Weight\na,b,Undirected,5\nb,c,Directed,6", 'one_way="Type"', {"directions": "sum"}),
    ("from,to,mw\na,b,5\nb,a,5\nb,c,6", "2 of 3 rows", {"directions": "sum"}),
    ("from,to,mw\nBonn,b,5\nb,BONN,6", "'Bonn' and 'BONN' in the columns 'from' and 'to'", {"look_alikes": "keep"}),
    ("from,to,capacity_loss\na,b,5\nb,c,6", "'capacity_loss'", {"capacity": 3}),
    ("from,to,capacity,reverse_capacity\na,b,5,0\nb,c,6,6", "'reverse_capacity'", {"capacity": "capacity"}),
    ("from,to,mw,one_way_street\na,b,5,no\nb,c,6,yes", "'one_way_street'", {"one_way": "none"}),
    ("from,to,mw,direction_of_travel\na,b,5,both\nb,c,6,forward", "'direction_of_travel'", {"one_way": "none"}),
    ("from,to,capacity,road_type\na,b,5,two-way\nb,c,6,one-way", "'road_type'", {"one_way": "none"}),
    ("from,to\nStraße,b\nb,STRASSE", "look alike", {"look_alikes": "keep"}),
    ("from,to\nNew York,b\nb,New  York", "look alike", {"look_alikes": "keep"}),
    ("from,to\na,\\N\nb,\\N", "an empty cell", {"format": "edgelist"}),
    (",a,b,c\na,0,2,1\nb,0,0,3\nc,0,0,0", 'directions="max"', {"directions": "keep"}),
]
OTHERS = [
    ("a -> b 5\nb -> c 6", 'directions="keep', {"one_way": "none"}),
    ("# Directed graph: votes\n1\t2\n2\t3", 'directions="keep', {"one_way": "none"}),
    ("# Directed graph: ring\n5\t6\n6\t7\n7\t5", 'directions="keep', {"one_way": "none"}),
    ("from,to\na,NULL\nb,NULL", "'NULL'", {"format": "edgelist"}),
    ('"from","to"\n"a",NA\n"b",NA', "'NA'", {"format": "edgelist"}),
    ("this,that\na,b\nb,c", "header=True|False", {"header": False}),
    ("3 2\n1 2\n1 3", "count the nodes", {"header": False}),
    ("4 5 2\n1 2 30\n2 3 46\n3 4 5\n4 1 7\n1 3 9", "count the nodes", {"header": False}),
    ("Version 300\nPline 2\n1.5 2.5\n1.6 2.7\nPline 3", "no node stands at both ends", {"format": "edgelist"}),
    ("a b {'weight': 1, 'oneway': True}", 'one_way="oneway"', {"one_way": "none"}),
    (GML.format("bandwidth 5"), "'bandwidth'", {"capacity": "none"}),
    (GML.format('oneway "yes"'), 'one_way="oneway"', {"one_way": "none"}),
]


def one_warning(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = call()
    (warning,) = caught
    assert (warning.category, warning.filename) == (cutnodes.ReadingWarning, __file__)
    return result, str(warning.message)


@pytest.mark.parametrize(("text", "part", "option"), TABLES + OTHERS)
def test_a_file_warns_until_the_option_is_named(text, part, option):
    network, message = one_warning(lambda: cutnodes.read(io.StringIO(text)))
    assert part in message and "--" not in message
    assert cutnodes.read(io.StringIO(text), **option).edges() == network.edges()


@pytest.mark.parametrize(("text", "part", "option"), TABLES)
def test_so_does_a_frame(text, part, option):
    frame = pd.read_csv(io.StringIO(text))
    network, message = one_warning(lambda: as_network(frame))
    assert part in message
    assert as_network(frame, **option).edges() == network.edges()


@pytest.mark.parametrize(
    ("text", "header", "part"),
    [("a,b,5\nb,c,6\nc,a,7", 0, "left out"), ("1,2\n2,3\n3,4\n4,1", 0, "left out"), ("from,to\na,b", None, "header")],
)
def test_a_frame_that_was_loaded_with_the_wrong_header(text, header, part):
    frame = pd.read_csv(io.StringIO(text), header=header)
    network, message = one_warning(lambda: as_network(frame))
    assert part in message
    assert as_network(frame, source=frame.columns[0], target=frame.columns[1]).edges() == network.edges()


def test_a_header_that_may_be_in_the_comment_above():
    assert "header=False" in one_warning(lambda: cutnodes.read(io.StringIO("# n1 n2\nx y\nz w"), header=True))[1]


def test_several_guesses_make_one_warning():
    frame = pd.DataFrame({"from": ["a", "B"], "to": ["b", "c"], "cost": [1, 2], "oneway": [1, 0]})
    message = one_warning(lambda: cutnodes.blocks(frame))[1]
    assert all(part in message for part in ("'cost'", "'oneway'", "'b' and 'B'"))


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"from,to,{name}\na,b,5"
            for name in ("MW", "s_nom", "Rating (MVA)", "rateA", "Kapazität", "max_capacity_tj")
        ),
        "from,to,capacity,mw,oneway,type\na,b,5,1,no,cable",
        "a,b,5\nb,a,5",
        "from,to\nZA,NA\nNA,AO",
        "a,b,5\nb,a,6\n" + "".join(f"b,{node},1\n" for node in range(9)),
        "# Directed graph: papers\n1\t2\n2\t1\n2\t3\n3\t2",
        "#remark here\na b\nb c",
    ],
)
def test_what_is_plain_gets_no_warning(text):
    assert cutnodes.read(io.StringIO(text)).edge_count


def test_what_may_have_lost_rows_is_warned_of():
    for text, part in [("a b\n#1 b", "line 2"), ("% sym unweighted\n% 3 3 3\n1 2\n2 3", "promises 3 rows")]:
        assert part in one_warning(lambda text=text: cutnodes.read(io.StringIO(text)))[1]


def test_a_share_of_a_capacity_is_none(refusal, joined):
    for name in ("capacity_utilisation", "Capacity used (%)", "utilization_of_capacity"):
        assert "--capacity COLUMN" in refusal(f"from,to,mw,{name}\na,b,400,0.8")
    assert joined("from,to,capacity_mw,capacity_utilisation\na,b,400,0.8") == "a-b 400"
    graph = nx.Graph([(1, 2, {"mw": 400, "capacity_utilisation": 0.8})])
    assert "'mw'" in one_warning(lambda: as_network(graph))[1]


def test_labels_that_look_alike_can_be_merged(joined):
    assert joined("from,to,mw\nBonn,10,5\n10.0,BONN,6\nbonn,c,1", look_alikes="merge", directions="sum") == (
        "10-Bonn 11, Bonn-c 1"
    )


def test_errors_in_python_name_keywords():
    for text, part in [("a b 5 1999", 'capacity="COLUMN|none"'), ("a;b;1.500", 'decimal="point|comma"')]:
        with pytest.raises(cutnodes.InputError) as caught:
            cutnodes.read(io.StringIO(text))
        assert part in str(caught.value) and "--" not in str(caught.value)


def test_the_summary_counts_the_pieces():
    for seed in range(100):
        graph = nx.gnm_random_graph(40, random.Random(seed).randrange(90), seed)
        pieces = nx.number_connected_components(graph)
        summary = as_network(graph).summary
        assert f"in {pieces} separate pieces" in summary if pieces > 1 else "pieces" not in summary


def test_a_cross_table_is_no_edge_list():
    rows = [(f"p{plant}", f"c{city}", plant + 2 * city + 1) for plant in range(2) for city in range(3)]
    frame = pd.DataFrame(rows, columns=["plant", "city", "mw"]).pivot(index="plant", columns="city", values="mw")
    with pytest.warns(cutnodes.ReadingWarning, match="the values of 'city', as in a cross table"):
        as_network(frame)
    assert as_network(frame.stack().dropna().reset_index(name="capacity")).edges() == rows


@pytest.mark.parametrize(
    "text",
    [
        "# source target capacity (MW)\n1 2 30\n2 3 40\n3 4 9",
        "# from node, to node, capacity\n1 2 30\n2 3 40\n3 4 9",
        "# a b cap\n3 2 9\n2 1 5\n1 3 6",
        "# Protein A  Protein B\nP1\tP2\nP2\tP3\nP3\tP1",
    ],
)
def test_a_header_in_a_comment_costs_no_edge(text):
    assert cutnodes.read(io.StringIO(text), header=True).edge_count == 3


@pytest.mark.parametrize(
    ("text", "count"),
    [("# from to\n3 3\n1 2\n2 3\n3 1", 3), ("# From January to June\nseller,buyer,2020\na,b,5\nb,c,6", 2)],
)
def test_a_header_below_a_comment_that_may_be_one(text, count):
    network, message = one_warning(lambda: cutnodes.read(io.StringIO(text), header=True))
    assert network.edge_count == count and "header=False" in message


@pytest.mark.parametrize("directions", [None, "keep", "min", "max"])
def test_two_way_rows_that_are_added_beside_one_way_rows(directions):
    frame = pd.DataFrame({"u": [1, 2, 2], "v": [2, 1, 3], "mw": [9, 8, 7], "oneway": [False, False, True]})
    assert "in place of one_way" in one_warning(lambda: as_network(frame, one_way="oneway", directions=directions))[1]
    assert as_network(frame, one_way="oneway", directions="sum").edges() == [(1, 2, 17), (2, 3, 7)]


@pytest.mark.parametrize("mark", [True, [True, False]])
def test_an_undirected_graph_with_one_way_edges(mark):
    graph = nx.Graph([(1, 2, {"capacity": 5, "oneway": mark})])
    assert 'one_way="oneway" in a directed graph' in one_warning(lambda: as_network(graph))[1]
    assert as_network(graph, one_way="none").edges() == [(1, 2, 5)]


@pytest.mark.parametrize("mark", [False, float("nan"), "none"])
def test_an_undirected_graph_without_one_way_edges(mark):
    assert as_network(nx.Graph([(1, 2, {"capacity": 5, "oneway": mark})])).edges() == [(1, 2, 5)]
