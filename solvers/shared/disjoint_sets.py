"""Sets of nodes, as an array of leaders. No node's leader has a higher number than the node itself."""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64


@hot
def separate(leader: np.ndarray, nodes: int) -> None:
    for node in range(nodes):
        leader[node] = node


@inline
def find(leader: np.ndarray, node: int) -> int:
    """The node that leads itself. Halves the way there, and holds for leaders of any number."""
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = int64(leader[node])
    return node


@inline
def unite(leader: np.ndarray, one: int, other: int) -> bool:
    """Climb from both nodes at once, and splice the two paths on the way (Rem's algorithm). True if they were apart."""
    while leader[one] != leader[other]:
        if leader[one] < leader[other]:
            one, other = other, one
        above = int64(leader[one])
        leader[one] = leader[other]
        if above == one:
            return True
        one = above
    return False


@hot
def count_sets(leader: np.ndarray, nodes: int) -> int:
    count = 0
    for node in range(nodes):
        count += leader[node] == node
    return count


@hot
def number_sets(leader: np.ndarray, nodes: int) -> int:
    """Replace each node's leader with the number of its set, from 0, and return how many there are."""
    count = 0
    for node in range(nodes):
        if leader[node] == node:
            leader[node] = count
            count += 1
        else:
            leader[node] = leader[leader[node]]
    return count
