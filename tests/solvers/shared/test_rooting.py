"""Rooting a list of edges, which a claimed tree may give with cycles and loops."""

import networkx as nx
import numpy as np

from cutnodes.solvers.shared.rooting import root_tree


def rooted(nodes, tails, heads):
    parent, weight = np.empty(nodes, np.int32), np.empty(nodes, np.int64)
    root_tree(np.array(tails, np.int32), np.array(heads, np.int32), np.arange(1, len(tails) + 1), parent, weight)
    return parent.tolist(), weight.tolist()


def test_a_forest_keeps_its_edges_and_hangs_on_node_0():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        nodes = int(rng.integers(1, 30))
        names = rng.permutation(nodes).tolist()
        edges = [(names[at], names[rng.integers(at)]) for at in range(1, nodes) if rng.random() < 0.8]
        edges = [edge[:: rng.choice([-1, 1])] for edge in edges]
        parent, weight = rooted(nodes, [edge[0] for edge in edges], [edge[1] for edge in edges])
        assert (parent[0], weight[0]) == (-1, 0)
        assert nx.is_tree(nx.Graph(list(enumerate(parent))))
        found = {weight[node]: {node, parent[node]} for node in range(nodes) if weight[node]}
        assert found == dict(enumerate(map(set, edges), 1)), seed
        assert all(parent[node] == 0 for node in range(1, nodes) if not weight[node])


def test_nodes_on_cycles_hang_on_node_0_by_nothing():
    # A triangle through node 0 with a leaf, a double edge to node 0, and a loop.
    tails, heads = [1, 1, 0, 2, 4, 0, 5], [0, 2, 2, 3, 0, 4, 5]
    assert rooted(6, tails, heads) == ([-1, 0, 0, 2, 0, 0], [0, 0, 0, 4, 0, 0])
