"""A fixed piece of work, timed beside every run, that tells how fast the machine is at that moment.

It is a breadth-first search, so that it slows down much as the solvers do. Stored measurements are compared
through it, so any change to it needs a new format version.
"""

from functools import cache, partial

import numpy as np

from cutnodes.experiments.measure.clock import microseconds_of
from cutnodes.solvers.shared.jit import jit

_NODES, _DEGREE = 4096, 4


def time_reference_load() -> float:
    """In microseconds. A first search refills the caches, whatever ran before."""
    search = partial(_search, *_arrays())
    search()
    return microseconds_of(search, one_thread=True)


@cache
def _arrays() -> tuple[np.ndarray, ...]:
    heads = (np.random.PCG64(0).random_raw((_NODES, _DEGREE)) % _NODES).astype(np.uint32)
    return heads, np.empty(_NODES, np.uint32), np.empty(_NODES, np.uint32)


@jit
def _search(heads: np.ndarray, reached_from: np.ndarray, queue: np.ndarray) -> None:
    for node in range(_NODES):
        reached_from[node] = _NODES
    for root in range(2):
        queue[0], done, found = root, 0, 1
        reached_from[root] = root
        while done < found:
            node = queue[done]
            done += 1
            for arc in range(_DEGREE):
                head = heads[node, arc]
                if reached_from[head] != root:
                    reached_from[head], queue[found] = root, head
                    found += 1
