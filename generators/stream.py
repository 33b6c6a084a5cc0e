"""Random numbers that are the same on every machine and NumPy version.

NumPy promises a fixed sequence for its bit generators alone, so everything here is integer arithmetic on
their raw 64-bit words. Any change to the order of draws changes every instance.
"""

import numpy as np


class Stream:
    """The random choices of one instance."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def below(self, bound: int | np.ndarray, count: int) -> np.ndarray:
        """`count` uniform integers in 0..bound-1, with one bound for all or one for each."""
        bounds = np.broadcast_to(np.asarray(bound, dtype=np.uint64), count)
        words = self._bits.random_raw(count)
        # Without the lowest 2**64 mod bound words, every remainder is equally likely.
        lowest = (~bounds + np.uint64(1)) % bounds
        while (again := np.flatnonzero(words < lowest)).size:
            words[again] = self._bits.random_raw(again.size)
        return (words % bounds).astype(np.int64)

    def subset(self, size: int, count: int) -> np.ndarray:
        """`count` distinct integers in 0..size-1, in rising order, with every such set equally likely."""
        if 2 * count > size:
            kept = np.ones(size, dtype=bool)
            kept[self.subset(size, size - count)] = False
            return np.flatnonzero(kept)
        # At most half are taken, so each round of draws fills about half of the gap or more.
        chosen = np.empty(0, dtype=np.int64)
        while chosen.size < count:
            drawn = np.sort(self.below(size, count - chosen.size))
            merged = np.sort(np.concatenate([chosen, drawn]), kind="stable")
            chosen = merged[np.diff(merged, prepend=-1) > 0]
        return chosen

    def permutation(self, size: int) -> np.ndarray:
        """0..size-1 in random order."""
        return np.argsort(self._bits.random_raw(size), kind="stable")
