"""The checker must reject each kind of wrong answer."""

import itertools

import numpy as np
import pytest
from oracles import network_of, random_network

from cutnodes.solvers.check import WrongAnswer, check_flow, check_tree, induced_cuts
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer

K4 = network_of(4, [(*pair, 1) for pair in itertools.combinations(range(4), 2)])
PATH = network_of(3, [(0, 1, 5), (1, 2, 2)])


@pytest.mark.parametrize(
    ("parent", "weight", "complaint"),
    [
        ([-1, 0, 1, 2], [0, 3, 3, 3], "2 - 1 has the weight 3, but induces a cut of 4"),
        ([-1, 0, 0], [0, 3, 3], "4 nodes"),
        ([-1, -1, 0, 0], [0, 0, 3, 3], "does not span"),
        ([-1, 0, 0, 9], [0, 3, 3, 3], "does not span"),
        ([-1, 0, 3, 2], [0, 3, 3, 3], "cycle"),
    ],
)
def test_wrong_trees(parent, weight, complaint):
    with pytest.raises(WrongAnswer, match=complaint):
        check_tree(K4, TreeAnswer(np.array(parent), np.array(weight)))


@pytest.mark.parametrize(
    ("value", "side", "flow", "complaint"),
    [
        (2, [0, 0, 1], None, "does not separate"),
        (3, [1, 1, 0], None, "its cut has 2"),
        (5, [1, 0, 0], None, "the edges carry 2"),
        (5, [1, 0, 0], [5, 5], "does not fit"),
        (2, [1, 1, 0], [5, 2], "not conserved"),
        (2, [1, 1, 0], [1, 1], "the edges carry 1"),
    ],
)
def test_wrong_flows(value, side, flow, complaint):
    with pytest.raises(WrongAnswer, match=complaint):
        check_flow(PATH, 0, 2, FlowAnswer(value, np.array(side, bool), None, flow and np.array(flow)))


def test_induced_cuts_of_any_tree():
    for seed in range(100):
        network = random_network(seed, most_nodes=80)
        rng = np.random.default_rng(seed)
        order = rng.permutation(network.node_count)
        parent = np.full(network.node_count, -1)
        below = np.eye(network.node_count, dtype=bool)
        for position in range(network.node_count - 1, 0, -1):
            node = order[position]
            parent[node] = order[rng.integers(max(0, position - 1 - seed % 4), position)]
            below[parent[node]] |= below[node]
        expected = (below[:, network.tails] != below[:, network.heads]) @ network.capacities
        assert induced_cuts(network, parent).tolist() == expected.tolist()
