"""A fixed piece of work, timed beside every run, that tells how fast the machine is at that moment.

It is a breadth-first search, so that it slows down much as the solvers do. Stored measurements are compared
through it, so any change to it needs a new format version.
"""

from functools import cache, partial
from itertools import cycle

import numpy as np

from cutnodes.experiments.measure.clock import microseconds_of
from cutnodes.solvers.jit.decorators import jit

_NODES, _DEGREE = 4096, 4
#: Each search starts elsewhere, or the processor would learn its branches by heart. All reach nearly every node.
_roots = cycle(range(_NODES))


def time_reference_load() -> float:
    """In microseconds. A first search refills the caches, whatever ran before."""
    return [microseconds_of(partial(_search, next(_roots), *_arrays())) for _ in range(2)][1]


@cache
def _arrays() -> tuple[np.ndarray, ...]:
    heads = (np.random.PCG64(0).random_raw((_NODES, _DEGREE)) % _NODES).astype(np.uint32)
    return heads, np.empty(_NODES, np.uint32), np.empty(_NODES, np.uint32)


@jit
def _search(root: int, heads: np.ndarray, reached: np.ndarray, queue: np.ndarray) -> None:
    for node in range(_NODES):
        reached[node] = node == root
    queue[0], done, found = root, 0, 1
    while done < found:
        node = queue[done]
        done += 1
        for arc in range(_DEGREE):
            head = heads[node, arc]
            if not reached[head]:
                reached[head], queue[found] = True, head
                found += 1
