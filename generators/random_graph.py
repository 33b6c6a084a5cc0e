"""A connected random graph: a path through all nodes in random order, and random edges."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    return pieces.add_edges_anywhere(pieces.path_through(stream.permutation(shape.n)), shape.m, stream)


FAMILY = Family(edges, pieces.any_connected)
