"""New numbers for a large, sparse network whose flows are long, and whose neighbours lie far apart in memory.

A flow along a ring waits for each node in turn, so prefetching cannot help it. The new numbers run depth
first through a spanning forest that prefers heavy edges, and the edges are sorted to match.
"""

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.shared.disjoint_sets import separate, unite
from cutnodes.solvers.shared.jit import folded, hot, int64
from cutnodes.solvers.shared.memory import fetch_ahead
from cutnodes.solvers.shared.rooting import link, peel_leaves, root_at_leaders
from cutnodes.solvers.sweep.parts import Edges
from cutnodes.solvers.sweep.state import LARGE

#: With more edges for a node than a planar network can have, a forest holds too few of them to matter.
DENSEST = 3
#: A numbering is judged by about this many edges, and the degrees by as many nodes.
SAMPLE = 1000


def deserves_new_numbers(network: Network) -> bool:
    """Few edges join near numbers, and most degrees are about equal, which is what makes flows long."""
    nodes = network.node_count
    if not LARGE <= nodes < network.edge_count <= DENSEST * nodes:
        return False
    step = network.edge_count // SAMPLE | 1
    distances = np.abs(network.tails[::step] - network.heads[::step])
    if 16 * np.count_nonzero(distances < nodes // 256) > len(distances):
        return False
    degree = np.zeros(nodes, np.int64)
    np.add.at(degree, network.tails, network.capacities)
    np.add.at(degree, network.heads, network.capacities)
    sample = sorted(degree[:: nodes // SAMPLE].tolist())
    return 0 < 4 * sample[7 * len(sample) // 8] <= 5 * sample[len(sample) // 8]


@folded
def renumbered(edges: Edges) -> tuple[Edges, np.ndarray]:
    """The same network, and the old number of each of its nodes. Each step borrows the arrays that are not in use."""
    new = Edges(edges.nodes, np.empty_like(edges.tails), np.empty_like(edges.heads), np.empty_like(edges.capacities))
    room = np.zeros((4, edges.nodes + 1), np.int32)
    parent, order, number, spare = room[0], room[1], room[2], room[3]
    _span_heavy_first(edges, parent, number, spare)
    peel_leaves(edges.nodes, parent, number, order)
    _number_depth_first(edges.nodes, parent, order, spare, number)
    _copy_sorted(edges, number, parent, spare, new)
    for node in range(edges.nodes):
        order[number[node]] = node
    return new, order


@hot
def _span_heavy_first(edges: Edges, parent: np.ndarray, degree: np.ndarray, leader: np.ndarray) -> None:
    """Link a forest that is ready to be peeled. The edges above the mean capacity have the first turn."""
    total = 0
    for capacity in edges.capacities:
        total += capacity
    separate(leader, edges.nodes)
    for heavy in (True, False):
        for edge, capacity in enumerate(edges.capacities):
            for array in (leader, parent, degree):
                fetch_ahead(array, edges.heads, edge)
            tail, head = int64(edges.tails[edge]), int64(edges.heads[edge])
            if (capacity > total // len(edges.tails)) == heavy and unite(leader, tail, head):
                link(parent, degree, tail, head)
    root_at_leaders(edges.nodes, parent, degree, leader)


@hot
def _number_depth_first(
    nodes: int, parent: np.ndarray, order: np.ndarray, size: np.ndarray, number: np.ndarray
) -> None:
    """Each subtree gets a run of numbers. Once a node has its own, its size gives way to that of its next child."""
    numbered = 0
    for node in range(nodes):
        size[node] = 1
    for position in range(nodes):
        node = order[position]
        size[parent[node]] += size[node] * (parent[node] != node)
    for position in range(nodes - 1, -1, -1):
        node = order[position]
        if parent[node] == node:
            number[node], numbered = numbered, numbered + size[node]
        else:
            number[node] = size[parent[node]]
            size[parent[node]] += size[node]
        size[node] = number[node] + 1


@hot
def _copy_sorted(edges: Edges, number: np.ndarray, degree: np.ndarray, start: np.ndarray, new: Edges) -> None:
    """By the end that has fewer edges, so that a hub's arcs follow the order of its neighbours."""
    for node in range(edges.nodes + 1):
        degree[node] = start[node] = 0
    for edge in range(len(edges.tails)):
        degree[edges.tails[edge]] += 1
        degree[edges.heads[edge]] += 1
    for edge in range(len(edges.tails)):
        tail, head = edges.tails[edge], edges.heads[edge]
        start[number[tail if degree[tail] <= degree[head] else head] + 1] += 1
    for node in range(edges.nodes):
        start[node + 1] += start[node]
    for edge, capacity in enumerate(edges.capacities):
        tail, head = edges.tails[edge], edges.heads[edge]
        first = tail if degree[tail] <= degree[head] else head
        slot = start[number[first]]
        start[number[first]] += 1
        new.tails[slot], new.heads[slot], new.capacities[slot] = number[first], number[tail ^ head ^ first], capacity
