"""Counting connected components with array operations, since a summary must not wait for a compiler or for SciPy."""

import numpy as np


def count_components(node_count: int, tails: np.ndarray, heads: np.ndarray) -> int:
    """Each round hooks every root below its least neighbour, so the rounds are logarithmic in number."""
    count, parent = node_count, np.arange(node_count, dtype=np.int32)
    while len(tails):
        np.minimum.at(parent, np.maximum(tails, heads), np.minimum(tails, heads))
        while not np.array_equal(parent, grandparent := parent[parent]):
            parent = grandparent
        count = int(np.count_nonzero(parent == np.arange(node_count)))
        tails, heads = parent[tails], parent[heads]
        is_between = tails != heads
        tails, heads = tails[is_between], heads[is_between]
    return count
