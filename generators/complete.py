"""An edge between every two nodes."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape, exactly
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    return np.column_stack(np.triu_indices(shape.n, 1))


FAMILY = Family(edges, lambda n, k: exactly(pieces.pair_count(n)))
