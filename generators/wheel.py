"""A cycle, and a spoke from each of its nodes to the last node."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape, exactly
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    hub = shape.n - 1
    return np.concatenate([pieces.ring(hub), np.column_stack([np.arange(hub), np.full(hub, hub)])])


FAMILY = Family(edges, lambda n, k: exactly(2 * (n - 1)), fewest_nodes=4)
