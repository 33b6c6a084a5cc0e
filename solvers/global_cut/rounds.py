"""Rounds of contraction, until the lightest cut is known or the tests stall."""

import numpy as np

from cutnodes.solvers.global_cut.edge_merges import merge_by_adjacency, merge_heavy_edges
from cutnodes.solvers.jit.decorators import hot, int64, jit
from cutnodes.solvers.shared.disjoint_sets import count_sets, number_sets, separate, unite
from cutnodes.solvers.shared.graph import build_graph
from cutnodes.solvers.shared.interface import ARCS_SCANNED, DONE, STOP

#: A test has done well if it leaves at most this share of the nodes.
GOOD_SHARE = 0.8
#: Up to this product of nodes and edges, even a round for each node costs less than a call of `sweep`.
TINY = 4096

NO_CUT = 2**63 - 1


@jit
def contract_in_rounds(
    tails: np.ndarray,
    heads: np.ndarray,
    capacities: np.ndarray,
    supernode: np.ndarray,
    side: np.ndarray,
    work: np.ndarray,
    control: np.ndarray,
) -> tuple[int, int, tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """The lightest cut found, and the network that may hold a lighter one: its nodes, or 1 if none can, and its edges.

    Fills in that cut's `side`, and each node's `supernode`.
    """
    nodes = len(supernode)
    leader, inside = np.empty(nodes, np.int32), np.empty(nodes, np.bool_)
    least_possible = _lower_bound(tails, heads, capacities, leader, side)
    if least_possible == 0:
        return 0, 1, (tails, heads, capacities)
    separate(supernode, nodes)
    bound = int64(NO_CUT)
    while not control[STOP]:
        degree = np.zeros(nodes, np.int64)
        lowered = _lightest_node(tails, heads, capacities, degree, bound, inside)
        bound = _keep_lighter(bound, lowered, inside, supernode, side)
        if bound == least_possible or nodes <= 3:
            return bound, 1, (tails, heads, capacities)
        work[ARCS_SCANNED] += 2 * len(tails)
        separate(leader, nodes)
        merge_heavy_edges(tails, heads, capacities, degree, bound, leader)
        if count_sets(leader, nodes) > GOOD_SHARE * nodes:
            graph = build_graph(nodes, tails, heads, capacities)
            work[ARCS_SCANNED] += 2 * len(tails)
            lowered = merge_by_adjacency(graph, degree, bound, leader, inside)
            bound = _keep_lighter(bound, lowered, inside, supernode, side)
            if count_sets(leader, nodes) > GOOD_SHARE * nodes and nodes * len(tails) > TINY:
                # A few merges save little, and can turn a network that is easy to sweep into a hard one.
                break
        nodes = number_sets(leader, nodes)
        for node in range(len(supernode)):
            supernode[node] = leader[supernode[node]]
        control[DONE] = len(supernode) - nodes
        if nodes == 1:
            break
        tails, heads, capacities = _contracted_edges(tails, heads, capacities, leader, nodes)
    return bound, nodes, (tails, heads, capacities)


@hot
def _lower_bound(
    tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, leader: np.ndarray, side: np.ndarray
) -> int:
    """The least capacity above 0. Or 0 if the network is in pieces, and then `side` is one of them."""
    nodes, least = len(leader), int64(NO_CUT)
    separate(leader, nodes)
    for edge in range(len(tails)):
        if capacities[edge]:
            least = min(least, capacities[edge])
            unite(leader, int64(tails[edge]), int64(heads[edge]))
    if count_sets(leader, nodes) == 1:
        return least
    last = number_sets(leader, nodes) - 1
    for node in range(nodes):
        side[node] = leader[node] == last
    return 0


@hot
def _lightest_node(
    tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, degree: np.ndarray, bound: int, inside: np.ndarray
) -> int:
    """Add up the degrees. Returns the bound, lowered to the least of them, whose node is then `inside`."""
    for edge in range(len(tails)):
        degree[tails[edge]] += capacities[edge]
        degree[heads[edge]] += capacities[edge]
    lightest = -1
    for node in range(len(degree)):
        if degree[node] < bound:
            bound, lightest = degree[node], node
    for node in range(len(degree)):
        inside[node] = node == lightest
    return bound


@hot
def _keep_lighter(bound: int, lowered: int, inside: np.ndarray, supernode: np.ndarray, side: np.ndarray) -> int:
    if lowered < bound:
        for node in range(len(supernode)):
            side[node] = inside[supernode[node]]
    return lowered


@jit
def _contracted_edges(
    tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, supernode: np.ndarray, supernodes: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One edge for each pair of supernodes that is joined. O(m)."""
    # Chain the edges by their lower end. Within a chain, `latest` finds the edge made for a higher end.
    chain, following = np.empty(supernodes, np.int32), np.empty(len(tails), np.int32)
    latest = np.empty(supernodes, np.int32)
    for low in range(supernodes):
        chain[low] = latest[low] = -1
    most = 0
    for edge in range(len(tails)):
        one, other = supernode[tails[edge]], supernode[heads[edge]]
        if one != other and capacities[edge]:
            low = min(one, other)
            following[edge], chain[low] = chain[low], edge
            most += 1
    lows, highs, sums = np.empty(most, np.int32), np.empty(most, np.int32), np.empty(most, np.int64)
    count = 0
    for low in range(supernodes):
        edge, first = chain[low], count
        while edge >= 0:
            high = max(supernode[tails[edge]], supernode[heads[edge]])
            if latest[high] < first:
                lows[count], highs[count], sums[count], latest[high] = low, high, 0, count
                count += 1
            sums[latest[high]] += capacities[edge]
            edge = following[edge]
    return lows[:count], highs[:count], sums[:count]
