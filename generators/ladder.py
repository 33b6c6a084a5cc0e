"""A ladder whose capacities rise from one end to the other, so that its minimum cuts nest deeply."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, FixedCapacities, Shape, exactly
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    return pieces.lattice(shape.n, 2)


def capacities(shape: Shape, edges: np.ndarray) -> np.ndarray:
    """Rung i, counted from 1, and the two rails from it to the next have capacity i."""
    return edges[:, 0] // 2 + 1


FAMILY = Family(
    edges,
    lambda n, k: exactly(pieces.lattice_edge_count(n, 2)),
    fixed=FixedCapacities(capacities, lambda n: n),
)
