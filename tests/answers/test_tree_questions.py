import math
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cutnodes
from cutnodes import InputError, Network

TRIANGLE = Network.from_edges(["a", "a", "b"], ["b", "c", "c"], [0.1, 0.2, 0.3])


def test_flows_matrix_and_distribution_agree_with_every_cut(tiny_networks):
    for tiny in tiny_networks:
        tree, flows = cutnodes.cut_tree(tiny.network), [float(flow) for flow in tiny.flows().values()]
        sources, targets = map(list, zip(*tiny.pairs, strict=True))
        assert [tree.flow(s, t) for s, t in tiny.pairs] == flows
        assert tree.flow(targets, sources).tolist() == flows
        matrix = tree.matrix()
        assert matrix[np.triu_indices(len(tiny.nodes), 1)].tolist() == flows
        assert (matrix == matrix.T).all() and not matrix.diagonal().any()
        assert tree.distribution() == sorted(Counter(flows).items())


def test_cuts_part_their_pair_and_list_the_edges_that_cross(tiny_networks):
    for tiny in tiny_networks:
        tree, flows = cutnodes.cut_tree(tiny.network), tiny.flows()
        lightest = tree.global_min_cut()
        assert lightest.value == float(min(flows.values())) and 2 * len(lightest.side) <= len(tiny.nodes)
        s, t = tiny.pairs[-1]
        for cut in (lightest, tree.min_cut(s, t), tree.min_cut(t, s), cutnodes.max_flow(tiny.network, s, t)):
            assert cut.source in cut.side and cut.target not in cut.side
            assert cut.value == float(tiny.cut(cut.side)) == float(flows[tuple(sorted((cut.source, cut.target)))])
            assert set(cut.edges) == {
                (u, v, float(capacity))
                for pair, capacity in tiny.capacities.items()
                for u, v in (pair, pair[::-1])
                if u in cut.side and v not in cut.side
            }


def test_groups_hold_exactly_the_pairs_with_enough_flow(tiny_networks):
    for tiny in tiny_networks:
        tree, flows = cutnodes.cut_tree(tiny.network), tiny.flows()
        for level in {0, 1.05, 1e17, math.inf, *flows.values()}:
            groups = tree.groups(level)
            home = {node: number for number, group in enumerate(groups) for node in group}
            assert sorted(node for group in groups for node in group) == tiny.nodes
            assert all((home[s] == home[t]) == (flow >= level) for (s, t), flow in flows.items())
            assert list(map(len, groups)) == sorted(map(len, groups), reverse=True)


@pytest.mark.parametrize("solver", ["maxflow_full", "maxflow_cn_full"])
def test_a_full_solver_gives_a_feasible_flow_on_each_edge(tiny_networks, solver):
    for tiny in tiny_networks:
        s, t = tiny.pairs[0]
        cut, gained = cutnodes.max_flow(tiny.network, s, t, solver), Counter()
        if cut.value == math.inf:
            assert cut.flows is None
            continue
        assert len(cut.flows) == len(tiny.capacities)
        for u, v, flow in cut.flows:
            assert 0 <= flow <= float(tiny.capacities[tuple(sorted((u, v)))])
            gained.update({u: -flow, v: flow})
        expected = [{s: -cut.value, t: cut.value}.get(node, 0) for node in tiny.nodes]
        assert [gained[node] for node in tiny.nodes] == pytest.approx(expected)
    assert cutnodes.max_flow(TRIANGLE, "a", "b").flows is None


def test_blocks_agree_with_networkx(tiny_networks):
    for tiny in tiny_networks:
        graph, found = nx.Graph(list(tiny.capacities)), cutnodes.blocks(tiny.network)
        blocks = sorted(map(sorted, nx.biconnected_components(graph)))
        assert sorted(found.members()) == blocks and found.count == len(blocks)
        assert found.largest == max(map(len, blocks), default=0)
        assert found.cut_nodes() == sorted(nx.articulation_points(graph))
        assert sorted(sorted(edge[:2]) for edge in found.bridges()) == sorted(map(sorted, nx.bridges(graph)))


@pytest.mark.parametrize(("k", "pays"), [(75, True), (95, False)])
def test_the_summary_applies_the_papers_rule(k, pays):
    found = cutnodes.blocks(cutnodes.generate("test", n=200, m=700, k=k))
    assert found.splitting_pays is pays and ("Splitting pays" in found.summary) is pays


def test_work_share_counts_flows_times_edges():
    assert cutnodes.blocks(nx.lollipop_graph(3, 1)).work_share == (2 * 3 + 1 * 1) / (3 * 4)


def test_a_float_level_means_the_decimal_that_was_typed():
    tree = cutnodes.cut_tree(TRIANGLE)
    assert tree.groups(0.1 + 0.2) == [["a", "b", "c"]]
    assert tree.groups("0.30000000000000001") == [["b", "c"], ["a"]]


def test_a_pair_is_in_one_group_at_its_own_flow():
    capacities = np.random.default_rng(1).random(40)
    tree = cutnodes.cut_tree(Network.from_edges(range(40), [*range(1, 40), 0], capacities))
    for u, v, flow in tree.edges():
        assert any(u in group and v in group for group in tree.groups(flow))


def test_a_tuple_is_one_label_and_other_collections_are_many():
    tree = cutnodes.cut_tree(nx.grid_2d_graph(3, 3))
    assert tree.flow((1, 1), (0, 1)) == 3
    assert tree.flow((1, 1), [(0, 0), (0, 1)]).tolist() == [2, 3]
    tree = cutnodes.cut_tree(nx.lollipop_graph(3, 1))
    assert tree.flow(pd.Series([0, 0]), np.array([1, 3])).tolist() == [2, 1]
    assert tree.flow(range(1, 4), 0).tolist() == [2, 2, 1]
    assert tree.flow([], []).tolist() == []
    assert tree.matrix([3, 0]).tolist() == [[0, 1], [1, 0]]
    for one_node in ("30", 3):
        with pytest.raises(InputError, match="a list of nodes"):
            tree.matrix(one_node)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda tree: tree.flow("a", "a"), "both nodes are 'a'"),
        (lambda tree: tree.flow(["a", "b"], ["c", "b"]), "pair 1: both nodes are 'b'"),
        (lambda tree: tree.flow(["a", "b"], ["c"]), "differ in length: 2 and 1"),
        (lambda tree: tree.flow(np.array([["a"]]), "b"), "one dimension"),
        (lambda tree: tree.min_cut("a", "B"), "unknown node 'B'"),
        (lambda tree: tree.groups(-1), "-1 is no capacity"),
        (lambda tree: tree.groups(math.nan), "nan is no capacity"),
        (lambda tree: tree.groups("1e999999999"), "is no capacity"),
    ],
)
def test_bad_questions_are_refused(ask, words):
    with pytest.raises(InputError, match=words):
        ask(cutnodes.cut_tree(TRIANGLE))


@pytest.mark.parametrize("nodes", [[], ["alone"]])
def test_a_network_without_a_pair(nodes):
    network = Network.from_edges([], [], nodes=nodes)
    tree = cutnodes.cut_tree(network)
    assert tree.edges() == tree.distribution() == cutnodes.blocks(network).members() == []
    assert tree.groups(1) == [[node] for node in nodes]
    assert tree.matrix().shape == cutnodes.vary(network, []).matrix([]).shape == (len(nodes), len(nodes))
    assert cutnodes.verify(network, tree) and cutnodes.verify(network, [])
    assert "nothing to split" in cutnodes.blocks(network).summary
    with pytest.raises(InputError, match="a cut needs two nodes"):
        tree.global_min_cut()


def test_a_path_of_a_million_nodes():
    """Capacities rise along the path, so a pair's flow is the number of its lower node, plus 1."""
    nodes = np.arange(1_000_000)
    network = Network.from_edges(nodes[:-1], nodes[1:], nodes[1:])
    tree = cutnodes.cut_tree(network)
    others = (nodes + np.random.default_rng(1).integers(1, len(nodes), len(nodes))) % len(nodes)
    assert (tree.flow(nodes, others) == np.minimum(nodes, others) + 1).all()
    assert tree.min_cut(999_999, 500_000).edges == [(500_001, 500_000, 500_001)]
    assert tree.global_min_cut().side == {0}
    assert list(map(len, tree.groups(3))) == [999_998, 1, 1]
    with pytest.raises(InputError, match=r"1,000,000 by 1,000,000 flows would take 8,000\.0 GB"):
        tree.matrix()
