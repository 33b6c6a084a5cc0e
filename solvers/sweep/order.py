"""The pivot of a sweep, and the order of its nodes."""

import math

import numpy as np

from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.shared.memory import fetch_ahead
from cutnodes.solvers.sweep.groups import is_original
from cutnodes.solvers.sweep.parts import Edges, Part
from cutnodes.solvers.sweep.state import NODES, RADIX_BITS, State

#: In a smaller part than this, the bounds are the degrees.
TIGHTEN_FROM = 64

INSERTION_SORT_UP_TO = 24
GOLDEN_SHARE = (math.sqrt(5) - 1) / 2


@hot
def estimate_bounds(state: State, edges: Edges) -> int:
    """Bound the flow from each node to any that is not its neighbour.

    An edge carries no more into a node than that node's other edges carry on. Returns the percentage of all capacity
    that lies on dominant edges between nodes of like degree, which tells how much groups would help.
    """
    tighten = edges.nodes >= TIGHTEN_FROM
    for node in range(edges.nodes):
        state.bound[node] = 0 if tighten else state.degree[node]
    if not tighten:
        return 0
    total = dominant = 0
    for edge, capacity in enumerate(edges.capacities):
        fetch_ahead(state.degree, edges.heads, edge)
        fetch_ahead(state.bound, edges.heads, edge)
        tail, head = edges.tails[edge], edges.heads[edge]
        at_tail, at_head = state.degree[tail], state.degree[head]
        state.bound[tail] += min(capacity, at_head - capacity)
        state.bound[head] += min(capacity, at_tail - capacity)
        total += capacity
        dominant += capacity * ((2 * capacity >= min(at_tail, at_head)) & (capacity >= max(at_tail, at_head) >> 3))
    return int(100.0 * dominant / total)


@hot
def best_original(state: State, part: Part, bound: np.ndarray, groups: int) -> int:
    """The original leader with the highest bound, since a poorly connected pivot cuts off little but itself."""
    best, highest = 0, -1
    for group in range(groups):
        if bound[group] > highest and is_original(state, part, group):
            best, highest = int64(state.groups.leader[group]), bound[group]
    return best


@inline
def draw_node(state: State, part: Part, draw: int) -> int:
    """The group of a pseudo-random node of the part."""
    share = (part.tree_start + len(part.names) + draw) % 2**31 * 2654435761 % 2**32
    return int64(state.groups.group[share * len(part.names) >> 32])


@hot
def order_nodes(state: State) -> None:
    """Sort by falling bound, once the pivot is the only sink and so its neighbours are at height 0.

    An estimate gains 1, so that it is strictly above the flow. Only a degree may be met exactly, since only for
    a degree does that tell the cut.
    """
    nodes = state.tally[NODES]
    for node in range(nodes):
        far = state.flow.height[node] > 0
        state.bound[node] = min(state.degree[node], state.bound[node] + 1) if far else state.degree[node]
    if nodes <= INSERTION_SORT_UP_TO:
        _insertion_sort(state.order, nodes, state.bound)
    else:
        _scatter(state.order, nodes)
        _radix_sort(state.order, nodes, state.bound, state.scratch.spare, state.scratch.counts)


@hot
def _insertion_sort(order: np.ndarray, nodes: int, bound: np.ndarray) -> None:
    for node in range(nodes):
        position = node
        while position > 0 and bound[order[position - 1]] < bound[node]:
            order[position] = order[position - 1]
            position -= 1
        order[position] = node


@hot
def _scatter(order: np.ndarray, nodes: int) -> None:
    """The order for ties. Steps of the golden ratio spread the sinks evenly along any numbering."""
    step = int(nodes * GOLDEN_SHARE)
    while math.gcd(step, nodes) != 1:
        step += 1
    node = 0
    for position in range(nodes):
        order[position] = node
        node += step - nodes * (node + step >= nodes)


@hot
def _radix_sort(order: np.ndarray, nodes: int, bound: np.ndarray, spare: np.ndarray, counts: np.ndarray) -> None:
    """Stable, and by the distance below the highest bound, so a narrow range of bounds takes one pass."""
    highest = lowest = bound[0]
    for node in range(nodes):
        highest, lowest = max(highest, bound[node]), min(lowest, bound[node])
    bits = RADIX_BITS if nodes > 400 else 7 if nodes > 100 else 5
    mask = (1 << bits) - 1
    for shift in range(0, 63, bits):
        digits = min(mask, (highest - lowest) >> shift) + 1
        if digits == 1:
            return
        for digit in range(digits + 1):
            counts[digit] = 0
        for node in range(nodes):
            counts[((highest - bound[node]) >> shift & mask) + 1] += 1
        for digit in range(digits):
            counts[digit + 1] += counts[digit]
        for position in range(nodes):
            node = order[position]
            digit = (highest - bound[node]) >> shift & mask
            spare[counts[digit]] = node
            counts[digit] += 1
        for position in range(nodes):
            order[position] = spare[position]
