"""The global minimum cut against brute force, against the cut tree, and by its work."""

import math
import os

import networkx as nx
import numpy as np
import pytest
from oracles import all_cuts, network_of, random_network

import cutnodes
from cutnodes.solvers.check import WrongAnswer, check_global_cut
from cutnodes.solvers.global_cut import global_call
from cutnodes.solvers.shared.interface import ARCS_SCANNED, FLOWS, STOP, FlowAnswer, Settings, new_control

TINY_NETWORKS = int(os.environ.get("CUTNODES_STRESS", 3000))


def solve(network):
    answer = global_call.cut_call(network, Settings(), new_control())()
    check_global_cut(network, answer)
    return answer


def tours(seed, nodes, count=4):
    """A sum of tours, so all degrees are equal and the cheap tests stall."""
    random, edges = np.random.default_rng(seed), []
    for _ in range(count):
        order, capacity = np.arange(nodes), int(random.integers(1, 1000))
        for start in random.integers(0, nodes, max(nodes // 20, 3)):
            stretch = slice(start, start + 2 + random.geometric(0.05))
            order[stretch] = order[stretch][::-1].copy()
        edges += [(one, other, capacity) for one, other in zip(order, np.roll(order, 1), strict=True)]
    return network_of(nodes, edges)


def hidden_cut(seed):
    """Regular pieces that trade the ends of a few edges, so that no degree shows the lightest cut."""
    random = np.random.default_rng(seed)
    degree, size, pieces = int(random.integers(3, 9)), 2 * int(random.integers(5, 20)), int(random.integers(2, 5))
    graph = nx.disjoint_union_all(nx.random_regular_graph(degree, size, seed + piece) for piece in range(pieces))
    edges = np.array(graph.edges)
    traded = random.choice(len(edges), degree * pieces, replace=False)
    edges[traded, 1] = np.roll(edges[traded, 1], 1)
    name, (least, most) = random.permutation(len(graph)), [(1, 1), (20, 23), (10**15, 10**15 + 9)][seed % 3]
    return network_of(len(graph), [(*name[edge], int(random.integers(least, most + 1))) for edge in edges])


def wheel(nodes, hubs):
    rim = nodes - hubs
    edges = [(node, (node + 1) % rim, nodes - 1 - hubs) for node in range(rim)]
    return network_of(
        nodes, [*edges, *((node, rim + node % hubs, 2 * hubs) for node in range(rim)), (rim, nodes - 1, 2)]
    )


def test_tiny_networks_against_brute_force():
    for network in map(random_network, range(TINY_NETWORKS)):
        assert solve(network).value == all_cuts(network)[1][1:-1].min()


def test_where_the_tests_stall_the_sweep_finds_the_cut():
    swept = 0
    for seed in range(TINY_NETWORKS // 10):
        for network in (hidden_cut(seed), tours(seed, 10 + seed % 90, 2 + seed % 5)):
            answer = solve(network)
            assert answer.value == cutnodes.cut_tree(network, "gus").global_min_cut().value
            swept += answer.work[FLOWS] > 0
    assert swept > TINY_NETWORKS // 100


def double_ring(nodes):
    """Two heavy rings with rungs, and a light edge from every twentieth node to a hub."""
    half, spokes = nodes // 2, np.flatnonzero(np.random.default_rng(1).random(nodes) < 0.05)
    rings = [(start + node, start + (node + 1) % half, 1000) for start in (0, half) for node in range(half)]
    rungs = [(node, half + node, 1000) for node in range(half)]
    return network_of(nodes + 1, [*rings, *rungs, *((node, nodes, 1) for node in spokes)])


@pytest.mark.parametrize(
    "make",
    [lambda: wheel(6000, 1), lambda: wheel(6000, 2), lambda: tours(1, 20_000), lambda: double_ring(100_000)],
    ids=["wheel", "two_hubs", "tours", "double_ring"],
)
def test_the_work_is_little_more_than_that_of_the_tree(make):
    network = make()
    name = np.random.default_rng(1).permutation(network.node_count).astype(np.int32)
    renumbered = cutnodes.Network(network.labels, name[network.tails], name[network.heads], network.capacities)
    for each in (network, renumbered):
        tree = global_call.tree_call(each, Settings(), new_control())()
        assert solve(each).work[ARCS_SCANNED] < 2 * tree.work[ARCS_SCANNED]


def test_it_stops_when_asked():
    control = new_control()
    control[STOP] = 1
    with pytest.raises(InterruptedError):
        global_call.cut_call(wheel(500, 2), Settings(), control)()


@pytest.mark.parametrize(
    ("capacities", "value"),
    [([0.1, 0.2, 0.25], 0.3), ([math.inf, 2, 3], 5), ([math.inf, math.inf, 1], math.inf), ([0, 0, 7], 0)],
)
def test_the_cut_is_exact_and_in_the_callers_terms(capacities, value):
    network = cutnodes.Network.from_edges("abc", "bca", capacities)
    cut = cutnodes.global_min_cut(network)
    assert cut.value == value == cutnodes.max_flow(network, cut.source, cut.target).value
    assert cut.side == {cut.source} and [edge[0] for edge in cut.edges] == [cut.source] * 2


def test_a_network_in_pieces_has_a_cut_of_nothing():
    cut = cutnodes.global_min_cut(nx.Graph([(1, 2), (3, 4), (4, 5)]))
    assert (cut.value, cut.side, cut.edges) == (0, {1, 2}, []) and cut.target not in cut.side


@pytest.mark.parametrize("nodes", [[], ["a"]])
def test_fewer_than_two_nodes_are_refused(nodes):
    with pytest.raises(cutnodes.InputError, match="a cut needs two nodes"):
        cutnodes.global_min_cut(cutnodes.Network.from_edges([], [], nodes=nodes))


@pytest.mark.parametrize(("value", "side"), [(0, [1, 1, 1]), (0, [0, 0, 0]), (3, [1, 0, 0]), (2, [1, 0])])
def test_the_check_catches_a_wrong_cut(value, side):
    with pytest.raises(WrongAnswer):
        check_global_cut(network_of(3, [(0, 1, 2), (1, 2, 3)]), FlowAnswer(value, np.array(side, bool)))
