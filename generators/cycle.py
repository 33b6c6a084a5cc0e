"""One cycle through all nodes."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape, exactly
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    return pieces.ring(shape.n)


FAMILY = Family(edges, lambda n, k: exactly(n), fewest_nodes=3)
