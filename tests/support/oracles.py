"""Slow, plain references for the solvers, and the tiny networks to try them on."""

import random

import numpy as np

from cutnodes.networks.network import Network

PALETTES = [(1,), (0, 1), (1, 2), (0, 1, 2, 3), (1, 1, 1, 50), range(100), (1, 10**6, 10**12, 10**15)]


def network_of(nodes, edges):
    """Nodes 0..nodes-1. Parallel edges add and loops vanish."""
    merged = {}
    for one, other, capacity in edges:
        if one != other:
            merged[min(one, other), max(one, other)] = merged.get((min(one, other), max(one, other)), 0) + capacity
    tails, heads = np.array(list(merged), np.int32).reshape(-1, 2).T
    return Network(range(nodes), tails.copy(), heads.copy(), np.array(list(merged.values()), np.int64))


def random_network(seed, most_nodes=9):
    """Rich in ties, zeros, parallel edges, loops, bridges and separate components."""
    rng = random.Random(seed)
    nodes = rng.randint(2, most_nodes)
    palette = rng.choice(PALETTES)
    reach = rng.choice([2, 3, nodes, nodes])
    ends = [(node, rng.randrange(max(0, node - reach), node)) for node in range(1, nodes) if seed % 3]
    for _ in range(rng.randint(0, rng.choice([1, 2, 4]) * nodes)):
        node = rng.randrange(nodes)
        ends.append((node, (node + rng.randint(0, reach)) % nodes))
    name = rng.sample(range(nodes), nodes)
    return network_of(nodes, [(name[one], name[other], rng.choice(palette)) for one, other in ends])


def all_cuts(network):
    """Every set of nodes as a row of booleans, and the capacity around each. Row i is the set with bits i."""
    sides = (np.arange(2**network.node_count)[:, None] >> np.arange(network.node_count)) & 1 == 1
    return sides, (sides[:, network.tails] != sides[:, network.heads]) @ network.capacities


def assert_cut_tree(network, *answers):
    """By brute force: each tree edge splits the nodes into a minimum cut between its ends, of its weight."""
    sides, values = all_cuts(network)
    for parent, weight in {(tuple(each.parent.tolist()), tuple(each.weight.tolist())) for each in answers}:
        assert parent.count(-1) == 1
        below = [0] * network.node_count
        for node in range(network.node_count):
            above = node
            while above != -1:
                assert not below[above] >> node & 1, "a cycle"
                below[above] |= 1 << node
                above = parent[above]
        for node, above in enumerate(parent):
            if above != -1:
                assert weight[node] == values[below[node]] == values[sides[:, node] & ~sides[:, above]].min()
