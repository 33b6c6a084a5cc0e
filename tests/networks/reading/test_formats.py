"""Every format but the edge list: as other libraries write it, in its odd corners, and damaged."""

import csv
import io
import math
import random

import networkx as nx
import pytest
import scipy.io

from cutnodes.networks.network import Network
from cutnodes.networks.reading.formats.dimacs import write_cut
from cutnodes.networks.reading.reader import read

PATH = [(1, 2, 5), (2, 3, 1.5)]
UNIT_PATH = [(1, 2, 1), (2, 3, 1)]
MATRIX = "%%MatrixMarket matrix "
NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"
TNTP = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n~ Init node Term node ;\n"
ROADS = "1 2 5 9 ;\n2 1 5 9;\n2 3 1.5 8 ;\n3 2 1.5 8 ;\n"


def graphml(body, keys="", direction="undirected"):
    nodes = '<node id="a"/><node id="b"/>'
    return f'<graphml>{keys}<graph edgedefault="{direction}">\n{nodes}\n{body}</graph></graphml>'


def undirected(edges):
    return {frozenset((str(u), str(v))): capacity for u, v, capacity in edges}


def written(write, *arguments, **options):
    stream = io.BytesIO()
    write(*arguments, stream, **options)
    return stream.getvalue()


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_pajek, nx.write_weighted_edgelist])
def test_files_that_networkx_writes(parse, write):
    generator = random.Random(3)
    for seed in range(10):
        graph = nx.relabel_nodes(nx.gnm_random_graph(8, 14, seed), lambda node: f"Köln&<{node}>")
        for _, _, attributes in graph.edges(data=True):
            attributes["weight"] = generator.randint(0, 10**6) / 1000
        assert undirected(parse(written(write, graph)).edges()) == undirected(graph.edges(data="weight"))


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("convert", [nx.to_scipy_sparse_array, nx.to_numpy_array])
def test_files_that_scipy_writes(parse, symmetry, convert):
    graph = nx.convert_node_labels_to_integers(nx.les_miserables_graph(), 1)
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, convert(graph), symmetry=symmetry)
    assert undirected(parse(stream.getvalue()).edges()) == undirected(graph.edges(data="weight"))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("c hello\n\np cut 3 2\nc again\na 1 2 5\na 2 3 1.5", PATH),
        ("p max 3 4\nn 1 s\nn 3 t\na 1 2 5\na 2 1 5\na 2 3 1.5\na 3 2 1.5", PATH),
        ("p min 3 4\nn 1 7\na 1 2 0 5 9\na 2 1 0 5 9\na 2 3 0 1.5 9\na 3 2 0 1.5 9", PATH),
        ("p edge 3 2\ne 1 2\ne 2 3", UNIT_PATH),
        ("p col 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2", UNIT_PATH),
        ("p tw 3 2\n1 2\n2 3", UNIT_PATH),
        ("% METIS\n3 2\n2\n% between\n1 3\n2", UNIT_PATH),
        ("3 2\n\n2\n\n1 3\n\n2\n", UNIT_PATH),
        ("3 2 001\n2 5\n1 5 3 1.5\n2 1.5", PATH),
        ("3 2 11 2\n7 7 2 5\n7 7 1 5 3 1.5\n7 7 2 1.5", PATH),
        ("3 2 110\n9 7 2\n9 7 1 3\n9 7 2", UNIT_PATH),
        ("3 3\n2 3\n1 3\n1 2", [*UNIT_PATH, (1, 3, 1)]),
        ("4 1\n\n4\n\n2", [(2, 4, 1)]),
        (MATRIX + "coordinate pattern symmetric\n% note\n3 3 3\n1 1\n2 1\n3 2", UNIT_PATH),
        (MATRIX + "array real symmetric\n3 3\n0\n5\n0\n0\n1.5\n0", PATH),
        (TNTP + ROADS, PATH),
        ("*Network x\n*Vertices 3\n*Arcs\n1 2 2\n2 1 2\n*Edges\n1 2 3\n2 3 1.5 c Blue", PATH),
        ("*vertices 3\n*edges\n1 2 c Blue\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2", UNIT_PATH),
        ("*Vertices 3\n*Edgeslist\n2 1 3", UNIT_PATH),
        ("*Vertices 3\n*Matrix\n0 5 0\n5 0 1.5\n0 1.5 0", PATH),
        (
            f'Creator "x [y]"\ngraph\n[ {NODES} # a ] comment\n edge [ source 1 target 2 value 5 ]\n'
            "edge [ graphics [ value 9 edge [ ] ] source 2 target 3 value 1.5 ] ]",
            PATH,
        ),
    ],
)
def test_formats_are_told_by_content(parse, text, edges):
    for name in ("net", "net.graph", "net.txt"):
        assert undirected(parse(text, name).edges()) == undirected(edges)


@pytest.mark.parametrize("name", ["net.graph", "net.gr", "net.net", "net"])
@pytest.mark.parametrize("text", ["1 2\n2 3\n3 1", "3 1\n1 2\n2 3", "3 2 1\n1 2 1\n1 3 1", "9 1\n1 2\n2 3"])
def test_an_edge_list_under_a_shared_extension(parse, name, text):
    assert parse(text, name).edge_count == 3


def test_declared_nodes_stay_without_edges(parse):
    for text in ("p cut 5 1\na 1 2 1", "*Vertices 5\n*Edges\n1 2", "5 1\n2\n1\n"):
        assert list(parse(text, "net.graph").labels) == [1, 2, 3, 4, 5]


def test_graphml_defaults_and_mixed_directions(parse):
    key = '<key id="k" for="edge" attr.name="Capacity"><default>4</default></key>'
    body = '<edge source="a" target="b"/>'
    body += '<edge source="a" target="b" directed="true"><data key="k"> 1.5 </data></edge>'
    assert parse(graphml(body, key), directions="min").edges() == [("a", "b", 4)]
    assert parse(graphml(body, key), directions="max").edges() == [("a", "b", 5.5)]


def test_graphml_in_its_declared_encoding(parse):
    text = '<?xml version="1.0" encoding="KOI8-R"?>' + graphml('<node id="Тверь"/>')
    assert parse(text.encode("koi8-r")).labels == parse(text.replace("KOI8-R", "UTF-8").encode("utf-16")).labels
    assert parse(text.encode("koi8-r")).labels == ["a", "b", "Тверь"]


def test_labels_name_the_nodes_only_if_they_tell_them_apart(parse, refusal):
    text = 'graph [ node [ id 4 label "R&amp;D" code "x" ] node [ id 5 label "R&copy" code "y" ] ]'
    assert parse(text).labels == ["R&D", "R&copy"]
    assert parse(text, label="id").labels == [4, 5]
    assert parse(text, label="code").labels == ["x", "y"]
    twice = text.replace("R&copy", "R&amp;D")
    assert parse(twice).labels == [4, 5]
    assert "'R&D' is used twice" in parse(twice).summary
    assert "--label id" in refusal(twice, label="label")
    assert "'id', 'label', 'code'" in refusal(text, label="town")
    assert parse('*Vertices 2\n2 "New York" 0.5\n1 007').labels == ["007", "New York"]
    assert list(parse('*Vertices 2\n1 "a"\n*Edges').labels) == [1, 2]


def test_ids_that_mean_something_stay(parse):
    text = '<graphml><graph><node id="{}"><data key="label">Bonn</data></node></graph></graphml>'
    assert parse(text.format("BN")).labels == ["BN"]
    assert parse(text.format("n0")).labels == ["Bonn"]


def test_other_columns_as_capacities(parse):
    assert parse(TNTP + ROADS, capacity="length").edges() == [(1, 2, 9), (2, 3, 8)]
    assert parse(TNTP + ROADS, capacity="none").edges() == UNIT_PATH
    assert parse(f"graph [ {NODES} edge [ source 1 target 2 speed 7 ] ]", capacity="speed").edges() == [(1, 2, 7)]
    skew = MATRIX + "coordinate real skew-symmetric\n2 2 1\n2 1 -3"
    assert parse(skew, capacity="none").edges() == [(2, 1, 1)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.max", "a 1 2 5", "line 1: expected the problem line"),
        ("a", "p cut 3 2\na 1 2 5", "promises 2 edges, but the file has 1. The file is truncated"),
        ("a", "p cut 3 1\na 1 2 5\na 2 3 5", "promises 1 edge, but the file has 2"),
        ("a", "p cut 3 2\na 1 2 5\na 2 3", "line 3: the capacity is missing"),
        ("a", "p cut 3 1\na 1", "line 2: a node is missing"),
        ("a", "p cut 3 1\na 0 2 5", "line 2: '0' is not a node. The nodes are 1 to 3"),
        ("a", "p cut 3 1\na 1 2 1,500", "line 2: the capacity '1,500'"),
        ("a", "p cut 3 1\na 1 2 5 6", "line 2: too many values"),
        ("a", "p cut 3 1\np cut 3 1", "line 2: after the problem line"),
        ("a", "p cut -3 1", "must be a whole number"),
        ("a.graph", "3 2\n2\n1 3", "promises 3 nodes, but the file has 2"),
        ("a.graph", "4 4\n2 4\n1 3", "truncated"),
        ("a.graph", "3 2\n2\n1 3\n2\n1", "promises 3 nodes, but the file has 4"),
        ("a.graph", "3 2\n2\n1 3\n1", "--directions"),
        ("a.graph", "3 2 1\n2 5\n1 5 3\n2 1", "line 3: a weight is missing"),
        ("a.mtx", "1 2\n2 3", "--format edgelist"),
        ("a", MATRIX + "coordinate real general\n2 3 0", "2 by 3"),
        ("a", MATRIX + "coordinate real general\n2 2 2\n1 2 1", "truncated"),
        ("a", MATRIX + "coordinate real general\n2 2 1\n1 2 1", "--directions"),
        ("a", MATRIX + "coordinate real symmetric\n2 2 1\n2 1 -1", "line 3: the capacity '-1' is negative"),
        ("a", MATRIX + "coordinate complex general\n2 2 0", "--capacity none"),
        ("a", TNTP + ROADS[:20], "promises 4 links"),
        ("a", "<NUMBER OF ZONES> 3\nOrigin 1", "_net.tntp"),
        ("a", "*Vertices 3\n1 a\n2 b", "truncated"),
        ("a", "*Vertices 3\n*Edges\n1 2 5\n2 3 -1", "line 4: the capacity '-1' is negative"),
        ("a", "*Vertices 3\n*Arcs\n1 2", "--directions"),
        ("a", "*Vertices 3\n*Links\n1 2", "line 2: unknown section"),
        ("a", "*Vertices 3\n*Vertices 3", "line 2: a second network"),
        ("a", f"graph [ {NODES}\nedge [ source 1 target 2", "line 2: the list 'edge'"),
        ("a", f"graph [ {NODES}\nedge [ source 1 target 4 ] ]", "line 2: no node has the id 4"),
        ("a", f"graph [ {NODES}\nnode [ id 1 ] ]", "line 2: another node has the id 1"),
        ("a", f"graph [ {NODES} directed 1 edge [ source 1 target 2 ] ]", "--directions"),
        (
            "a",
            f"graph [ {NODES} edge [ source 1 target 2 capacity 1 ]\nedge [ source 2 target 3 ] ]",
            "line 2",
        ),
        ("a", graphml('<edge source="a" target="b"/>')[:-9], "truncated"),
        ("a", graphml('<edge source="a"/>'), "line 3: this edge needs a source and a target"),
        ("a", graphml('<edge source="a" target="b"/>', direction="directed"), "--directions"),
        ("a", graphml("<hyperedge/>"), "hyperedge"),
        ("a", graphml("</graph><graph>"), "a second graph"),
        ("a", '<?xml version="1.0"?><svg/>', "'svg'"),
        ("a", '{"nodes": []}', "JSON"),
        ("a", "digraph G {\na -> b\n}", "In a table"),
    ],
)
def test_damaged_files_are_refused(refusal, name, text, message):
    assert message in refusal(text, name)


def test_an_option_that_does_not_apply_is_refused(refusal):
    assert "--source 1 does not apply" in refusal("p cut 2 0", source=1)
    assert "--capacity weight does not apply" in refusal("p cut 2 0", capacity="weight")


def test_the_written_file_reads_back_unchanged(parse):
    network = Network.from_edges("cab", "abd", [0.1, math.inf, 0], nodes="abcde")
    stream = io.StringIO()
    write_cut(network, stream)
    assert stream.getvalue() == "p cut 5 3\na 3 1 0.1\na 1 2 inf\na 2 4 0\n"
    assert parse(stream.getvalue()).edges() == [(3, 1, 0.1), (1, 2, math.inf), (2, 4, 0)]


def test_real_networks_have_the_expected_size(real_graphs):
    rows = list(csv.DictReader((real_graphs / "expected.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        words = row["options"].replace("--", "").split()
        network = read(real_graphs / row["file"], **dict(zip(words[::2], words[1::2], strict=True)))
        assert (network.node_count, network.edge_count) == (int(row["nodes"]), int(row["node_pairs"])), row
