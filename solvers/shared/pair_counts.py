"""How many pairs of nodes have their flow from each edge of a cut tree."""

import numpy as np

from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.shared.disjoint_sets import find


@jit
def pairs_by_edge(nodes: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """The edges of a forest come heaviest first, so each is the lightest between the two pieces that it joins."""
    representative, size, pairs = np.arange(nodes), np.ones(nodes, np.int64), np.empty(len(tails), np.int64)
    for edge in range(len(tails)):
        one, other = find(representative, int64(tails[edge])), find(representative, int64(heads[edge]))
        pairs[edge] = size[one] * size[other]
        representative[other] = one
        size[one] += size[other]
    return pairs
