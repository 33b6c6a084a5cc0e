"""A heavy cycle, and light chords that each pass over two nodes, after Goldberg and Tsioutsiouliklis.

Very many cuts are within a few units of the minimum, and a flow must use the whole cycle to tell them apart.
"""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, FixedCapacities, Shape, exactly
from cutnodes.generators.stream import Stream

HEAVY, LIGHT, STRIDE = 1000, 1, 3

#: Capacity that two opposite cycle edges give up, which hides one minimum cut among the near ones.
REDUCTION = 3


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    return np.concatenate([pieces.ring(shape.n), pieces.ring(shape.n, STRIDE)])


def capacities(shape: Shape, edges: np.ndarray) -> np.ndarray:
    n = shape.n
    cycle, chords = np.full(n, HEAVY), np.full(n, LIGHT)
    for node in (n // 4, n // 4 + n // 2):
        cycle[node] -= REDUCTION
        # The chords that lead away from the ends of this edge make up for it, so that no degree drops.
        chords[[node - STRIDE, node + 1]] += REDUCTION
    return np.concatenate([cycle, chords])


FAMILY = Family(
    edges,
    lambda n, k: exactly(2 * n),
    fewest_nodes=2 * STRIDE + 1,
    fixed=FixedCapacities(capacities, lambda n: HEAVY),
)
