"""A square grid. Unless n is a square, it is the smallest one that holds n nodes, filled row by row."""

import math

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape, exactly
from cutnodes.generators.stream import Stream


def width(n: int) -> int:
    return math.isqrt(n - 1) + 1


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    return pieces.lattice(shape.n, width(shape.n))


FAMILY = Family(edges, lambda n, k: exactly(pieces.lattice_edge_count(n, width(n))))
