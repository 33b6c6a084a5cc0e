"""The order of a sweep's nodes."""

import math

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.sweep.allocation import RADIX_BITS, sorting_arrays
from cutnodes.solvers.sweep.parts import Part
from cutnodes.solvers.sweep.state import NODES, State

INSERTION_SORT_UP_TO = 24
GOLDEN_SHARE = (math.sqrt(5) - 1) / 2


@inline
def sample_node(state: State, part: Part, sample: int) -> int:
    """The supernode of a pseudo-random node of the part."""
    share = (part.tree_start + len(part.names) + sample) % 2**31 * 2654435761 % 2**32
    return int64(state.supernodes.of_node[share * len(part.names) >> 32])


@hot
def order_nodes(state: State) -> None:
    """Sort by falling degree."""
    nodes = state.counters[NODES]
    if nodes <= INSERTION_SORT_UP_TO:
        _insertion_sort(state.order, nodes, state.degree)
    else:
        _scatter(state.order, nodes)
        buffer, counts = sorting_arrays(state)
        _radix_sort(state.order, nodes, state.degree, buffer, counts)


@hot
def _insertion_sort(order: np.ndarray, nodes: int, degree: np.ndarray) -> None:
    for node in range(nodes):
        position = node
        while position > 0 and degree[order[position - 1]] < degree[node]:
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
def _radix_sort(order: np.ndarray, nodes: int, degree: np.ndarray, buffer: np.ndarray, counts: np.ndarray) -> None:
    """Stable, and by the distance below the highest degree, so a narrow range of degrees takes one pass."""
    highest = lowest = degree[0]
    for node in range(nodes):
        highest, lowest = max(highest, degree[node]), min(lowest, degree[node])
    bits = RADIX_BITS if nodes > 400 else 7 if nodes > 100 else 5
    mask = (1 << bits) - 1
    for shift in range(0, 63, bits):
        digits = min(mask, (highest - lowest) >> shift) + 1
        if digits == 1:
            return
        for digit in range(digits + 1):
            counts[digit] = 0
        for node in range(nodes):
            counts[((highest - degree[node]) >> shift & mask) + 1] += 1
        for digit in range(digits):
            counts[digit + 1] += counts[digit]
        for position in range(nodes):
            node = order[position]
            digit = (highest - degree[node]) >> shift & mask
            buffer[counts[digit]] = node
            counts[digit] += 1
        for position in range(nodes):
            order[position] = buffer[position]
