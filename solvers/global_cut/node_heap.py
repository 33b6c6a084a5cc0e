"""A binary heap of nodes, the highest key first. A node that has been taken does not return."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import allocator, hot, inline, int64

UNSEEN, TAKEN = 0, -1


class Heap(NamedTuple):
    """Places count from 1, so that those below place p are 2p and 2p + 1."""

    node: np.ndarray  # by place
    key: np.ndarray  # by place
    place: np.ndarray  # by node, or UNSEEN or TAKEN
    size: np.ndarray  # one number


@allocator
def new_heap(nodes: int) -> Heap:
    return Heap(
        np.empty(nodes + 1, np.int32), np.empty(nodes + 1, np.int64), np.zeros(nodes, np.int32), np.zeros(1, np.int64)
    )


@inline
def raise_key(heap: Heap, node: int, key: int) -> None:
    """Enter a node that is not yet taken, or move it up if this key is higher than its last."""
    place = int64(heap.place[node])
    if place == UNSEEN:
        heap.size[0] += 1
        place = heap.size[0]
    elif heap.key[place] >= key:
        return
    while place > 1 and heap.key[place >> 1] < key:
        _put(heap, place, int64(heap.node[place >> 1]), heap.key[place >> 1])
        place >>= 1
    _put(heap, place, node, key)


@hot
def take_highest(heap: Heap) -> int:
    highest, last = int64(heap.node[1]), heap.size[0]
    heap.size[0] -= 1
    place = int64(1)
    while 2 * place < last:
        below = 2 * place + (heap.key[2 * place + 1] > heap.key[2 * place])
        if heap.key[below] <= heap.key[last]:
            break
        _put(heap, place, int64(heap.node[below]), heap.key[below])
        place = below
    _put(heap, place, int64(heap.node[last]), heap.key[last])
    heap.place[highest] = TAKEN
    return highest


@inline
def _put(heap: Heap, place: int, node: int, key: int) -> None:
    heap.node[place], heap.key[place], heap.place[node] = node, key, place
