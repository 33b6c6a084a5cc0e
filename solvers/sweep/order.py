"""The pivot of a sweep, and the order of its nodes."""

import math

import numpy as np

from cutnodes.solvers.shared.jit import hot
from cutnodes.solvers.sweep.parts import Part
from cutnodes.solvers.sweep.state import NODES, RADIX_BITS, State

#: In a smaller part than this, the bounds are the degrees.
TIGHTEN_FROM = 64
#: After this many lopsided sweeps in a row, the pivot is drawn at random, as in quicksort.
STRIKES_TO_RANDOM = 2

INSERTION_SORT_UP_TO = 24
GOLDEN_SHARE = (math.sqrt(5) - 1) / 2


@hot
def estimate_bounds(state: State, part: Part) -> None:
    """Bound the flow from each node to any that is not its neighbour.

    An edge carries no more into a node than that node's other edges carry on.
    """
    tighten = len(part.names) >= TIGHTEN_FROM
    for node in range(len(part.names)):
        state.bound[node] = 0 if tighten else state.degree[node]
    if tighten:
        for edge, capacity in enumerate(part.capacities):
            tail, head = part.tails[edge], part.heads[edge]
            state.bound[tail] += min(capacity, state.degree[head] - capacity)
            state.bound[head] += min(capacity, state.degree[tail] - capacity)


@hot
def choose_pivot(state: State, part: Part) -> int:
    """The original node with the highest bound, since a poorly connected pivot cuts off little but itself."""
    nodes = len(part.names)
    if part.strikes >= STRIKES_TO_RANDOM and nodes > INSERTION_SORT_UP_TO:
        pivot = ((part.tree_start + 7919 * nodes) * 2654435761 >> 8) % nodes
        while part.names[pivot] < 0:
            pivot = (pivot + 1) % nodes
        return pivot
    pivot = 0
    for node in range(nodes):
        if state.bound[node] > state.bound[pivot] and part.names[node] >= 0:
            pivot = node
    return pivot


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
    bits = RADIX_BITS if nodes > 400 else 7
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
