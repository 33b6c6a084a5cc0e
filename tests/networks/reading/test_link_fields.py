"""A link's id and direction, and the nodes that a file singles out."""

import io
import json

import networkx as nx
import pandas as pd
import pytest

import cutnodes
from cutnodes.networks.conversion import as_network

pytestmark = pytest.mark.filterwarnings("error")

ROWS = [("L1", "a", "b", 5, "yes"), ("L2", "c", "b", 6, "-1"), ("L3", "c", "d", 7, "no")]
ARCS = {("a", "b", 5), ("b", "c", 6), ("c", "d", 7), ("d", "c", 7)}
FRAME = pd.DataFrame(ROWS, columns=["ref", "from", "to", "capacity", "oneway"])
GRAPH = nx.DiGraph([(u, v, {"ref": ref, "capacity": capacity, "oneway": way}) for ref, u, v, capacity, way in ROWS])


def written(write, *arguments, **options):
    write(*arguments, stream := io.BytesIO(), **options)
    stream.seek(0)
    return stream


@pytest.mark.parametrize(
    "read",
    [
        lambda **options: as_network(FRAME, **options),
        lambda **options: as_network(FRAME.set_index("ref"), **options),
        lambda **options: as_network(GRAPH, **options),
        *(
            lambda write=write, **options: cutnodes.read(written(write), **options)
            for write in (FRAME.to_csv, FRAME.to_excel, FRAME.to_parquet)
        ),
        *(
            lambda write=write, **options: cutnodes.read(written(write, GRAPH), **options)
            for write in (nx.write_graphml, nx.write_gml, nx.write_gexf, nx.write_edgelist)
        ),
        lambda **options: cutnodes.read(io.StringIO(json.dumps(nx.node_link_data(GRAPH, edges="edges"))), **options),
    ],
)
def test_every_format_with_names_has_ids_and_one_way_links(read):
    network = read(id="ref", one_way="oneway")
    assert network.links.names() == ["L1", "L2", "L3"]
    assert {edge for edge in network.edges() if edge[2]} == ARCS


@pytest.mark.parametrize(
    "text",
    [
        '<graphml><graph><node id="a"/><node id="b"/><edge id="L1" source="a" target="b"/></graph></graphml>',
        '<gexf><graph><node id="a"/><node id="b"/><edge id="L1" source="a" target="b"/></graph></gexf>',
        "NODES (\n a\n b\n)\nLINKS (\n L1 ( a b ) 4 0 0 0 ( )\n)",
        "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n~\tfrom\tto\tcapacity\tid\n1 2 4 L1 ;",
    ],
)
def test_the_ids_of_the_format_itself(parse, text):
    assert parse(text, id="id").links.names() == ["L1"]


def test_columns_by_position_and_rows_as_arcs(parse):
    network = parse("L1 a b 5 1\nL2 b c 6 0", id=1, one_way=5)
    assert (network.links.names(), network.edges()) == (["L1", "L2"], [("a", "b", 5), ("b", "c", 6), ("c", "b", 6)])
    assert parse("a b 5\nb a 2", directions="keep").edges() == [("a", "b", 5), ("b", "a", 2)]
    assert parse("from,to,two_way\na,b,no", one_way="two_way").is_directed


@pytest.mark.parametrize(
    ("text", "options", "part"),
    [
        ("id,from,to\n1,a,b\n1,b,c", {"id": "id"}, "line 3: the id '1' is repeated from net, line 2"),
        ("id,from,to\n1,a,b\n,b,c", {"id": "id"}, "line 3: the id in column 'id' is missing"),
        ("from,to,way\na,b,yes\nb,c,2", {"one_way": "way"}, "line 3: '2' in column 'way' does not say"),
        ("from,to,oneway\na,b,yes", {"one_way": "onewy"}, "Did you mean 'oneway'"),
        ("from,to\na,b", {"id": "from", "source": "from"}, "a different column"),
        ("graph [ node [ id 0 ] edge [ source 0 target 0 ] ]", {"id": "name"}, "there is no attribute 'name'"),
        ("p cut 2 1\na 1 2 3", {"one_way": "x"}, "--one-way x does not apply"),
        ("3 1\n2\n3\n\n", {"format": "metis"}, "line 2: the edges of node 1 are not listed alike"),
    ],
)
def test_refused(refusal, text, options, part):
    assert part in refusal(text, **options)


def test_zones_and_terminals(parse):
    roads = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<FIRST THRU NODE> {}\n{} 2 4 ;\n2 {} 4 ;"
    assert parse(roads.format(3, 1, 3)).zones.tolist() == [0, 1]
    assert parse(roads.format(7, 0, 70)).zones.tolist() == [0, 1]
    assert parse(roads.format(1, 0, 70)).zones is None
    assert parse("p max 3 1\nn 1 t\nn 3 s\na 3 1 5").terminals == (3, 1)
    assert parse("p max 3 1\nn 1 s\nn 2 s\nn 3 t\na 1 3 5").terminals is None


def test_a_label_that_is_unique_finds_its_node(parse):
    nodes = "".join(f'node [ id {node} label "{label}" ]' for node, label in enumerate(["Paris", "None", "None", "7"]))
    network = parse(f"graph [ {nodes} ]")
    assert network.labels == [0, 1, 2, 3]
    assert network.indices(["Paris", 2]).tolist() == [0, 2]
    for label, part in [("None", "Name one by its id: 1, 2"), ("paris", "Did you mean 'Paris'"), ("7", "unknown node")]:
        with pytest.raises(cutnodes.InputError, match=part):
            network.index(label)
    assert parse('*Vertices 4\n2 "x"\n3 "y"\n4 "y"\n*Edges\n1 2').index("x") == 1
