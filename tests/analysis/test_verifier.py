import json
import math
import random

import networkx as nx
import pytest

import cutnodes
from cutnodes import InputError, Network

SQUARE = Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], [5, 1, 5, 1])


@pytest.fixture(params=["a flow for each edge", "our own tree"])
def method(request, monkeypatch):
    if request.param == "our own tree":
        monkeypatch.setattr("cutnodes.analysis.verification.FLOW_BUDGET", 1)


def test_a_tree_that_is_only_flow_equivalent_fails(method):
    verdict = cutnodes.verify(nx.complete_graph(4), [(0, 1, 3), (1, 2, 3), (2, 3, 3)])
    assert not verdict and verdict.edge == (1, 2) and "weight 3, but induces a cut of 4" in verdict.message


def test_a_tree_of_cuts_that_are_not_minimum_fails(method):
    verdict = cutnodes.verify(SQUARE, [(0, 1, 6), (0, 2, 6), (0, 3, 6)])
    assert not verdict and verdict.edge == (0, 2)
    assert "induces a cut of 6, but the minimum between its ends is 2" in verdict.message


def test_random_trees_fail_at_the_edge_that_brute_force_names(tiny_networks, method):
    passed = 0
    for seed, tiny in enumerate(tiny_networks):
        chance, flows = random.Random(seed), tiny.flows()
        nodes = chance.sample(tiny.nodes, len(tiny.nodes))
        ends = [(node, chance.choice(nodes[:place])) for place, node in enumerate(nodes) if place]
        chance.shuffle(ends)
        edges, failing = [], []
        for edge in ends:
            cut = tiny.cut(nx.node_connected_component(nx.restricted_view(nx.Graph(ends), [], [edge]), edge[0]))
            weight = cut if chance.random() < 0.9 else chance.choice([0, 1, math.inf])
            edges.append((*edge, weight))
            if not weight == cut == flows[tuple(sorted(edge))]:
                failing.append(edge)
        verdict = cutnodes.verify(tiny.network, edges)
        assert (verdict.ok, verdict.edge) == (not failing, next(iter(failing), None))
        assert cutnodes.verify(tiny.network, cutnodes.cut_tree(tiny.network, "gus"))
        passed += verdict.ok
    assert 20 < passed < 200


@pytest.mark.parametrize(
    ("tree", "edge", "words"),
    [
        ([(0, 1, 6), (1, 0, 6), (2, 3, 6)], (1, 0), "closes a cycle"),
        ([(0, 1, 6), (2, 2, 6), (2, 3, 6)], (2, 2), "closes a cycle"),
        ([(0, 1, 6), (1, 2, 2), (2, 3, 6), (3, 0, 2)], (3, 0), "closes a cycle"),
        ([(0, 1, 6), (1, "x", 2), (2, 3, 6)], (1, "x"), "'x', which is not in the network"),
        ([(0, 1, 6), (2, 3, 6)], None, "no path joins 0 and 2"),
        ([], None, "4 nodes need 3 edges, not 0"),
        ([(0, 1, 6), (1, 2, 2.25), (2, 3, 6)], (1, 2), "weight 2.25, but"),
        ([(0, 1, 6), (1, 2, "2e-40"), (2, 3, 6)], (1, 2), "weight 2e-40, but"),
    ],
)
def test_what_is_no_tree_of_this_network_fails(tree, edge, words):
    verdict = cutnodes.verify(SQUARE, tree)
    assert not verdict and verdict.edge == edge and words in verdict.message


def test_the_verdict_says_how_much_was_proved_by_flows(monkeypatch):
    network = cutnodes.generate("grid", n=25)
    monkeypatch.setattr("cutnodes.analysis.verification.FLOW_BUDGET", 200)
    tree = cutnodes.cut_tree(network)
    quick, thorough = cutnodes.verify(network, tree), cutnodes.verify(network, tree, thorough=True)
    assert quick.ok and quick.flows == 3 and "own tree" in quick.message
    assert thorough.ok and thorough.flows == 24 and "own tree" not in thorough.message


def test_noise_from_floats_passes_and_one_unit_does_not():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 0.1), (0, 2, 0.2), (1, 2, 11978.863385161)], weight="capacity")
    assert cutnodes.verify(graph, nx.gomory_hu_tree(graph, backend="networkx"))
    assert cutnodes.verify(graph, [(0, 2, "0.30000000000000004"), (1, 2, "11978.963385161")])
    assert not cutnodes.verify(graph, [(0, 2, "0.3"), (1, 2, "11978.963385162")])
    assert not cutnodes.verify(Network.from_edges([0], [1], [2**61]), [(0, 1, 2**61 + 1)])


def test_trees_in_other_programs_files(tmp_path):
    tree = nx.Graph()
    tree.add_weighted_edges_from([(0, 1, 6), (1, 2, 2), (2, 3, 6)])
    nx.write_graphml(tree, tmp_path / "tree.graphml")
    nx.write_weighted_edgelist(tree, tmp_path / "tree.txt")
    assert cutnodes.verify(SQUARE, tmp_path / "tree.graphml") and cutnodes.verify(SQUARE, tmp_path / "tree.txt")
    (tmp_path / "tree.csv").write_text("u;v;weight\n0;1;6\n1;2;3\n2;3;6\n")
    assert "tree.csv, line 3: the edge (1, 2)" in cutnodes.verify(SQUARE, tmp_path / "tree.csv").message
    (tmp_path / "tree.csv").write_text("source,target\n0,1\n")
    with pytest.raises(InputError, match="needs a capacity on each edge"):
        cutnodes.verify(SQUARE, tmp_path / "tree.csv")
    with pytest.raises(InputError, match="triples"):
        cutnodes.verify(SQUARE, [(0, 1)])


def test_a_tree_in_networkxs_json_is_not_taken_for_ours(tmp_path):
    graph = nx.karate_club_graph()
    document = nx.node_link_data(cutnodes.gomory_hu_tree(graph, "weight"), edges="edges")
    (tmp_path / "tree.json").write_text(json.dumps(document))
    assert cutnodes.verify(graph, tmp_path / "tree.json", capacity="weight")
