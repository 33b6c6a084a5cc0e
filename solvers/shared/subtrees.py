"""What lies below the nodes of a rooted tree. Each round doubles the distance that a node looks up: O(n log n)."""

import numpy as np


def tops(parent: np.ndarray, detached: np.ndarray | bool) -> np.ndarray:
    """The top of each node's piece, once the `detached` nodes have let go of their parents."""
    top = np.where(detached | (parent < 0), np.arange(len(parent), dtype=np.int32), parent)
    for _ in range(len(parent).bit_length()):
        top, previous = top[top], top
        if np.array_equal(top, previous):
            break
    return top


def subtree(parent: np.ndarray, node: int) -> np.ndarray:
    """True for this node and all below it."""
    return tops(parent, np.arange(len(parent)) == node) == node


def subtree_counts(parent: np.ndarray, marked: np.ndarray) -> np.ndarray:
    """For each node, how many of its subtree are marked."""
    counts, above = marked.astype(np.int64), parent.copy()
    while len(lower := np.flatnonzero(above >= 0)):
        np.add.at(counts, above[lower], counts[lower])
        above[lower] = above[above[lower]]
    return counts
