"""TREEGEN: each node hangs on a random earlier node among the first k; then random edges."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    n, m, k = shape
    children = np.arange(1, n)
    tree = np.column_stack([stream.below(np.minimum(children, k), n - 1), children])
    return pieces.make_last_node_a_leaf(pieces.add_edges_anywhere(tree, m, stream), n)


FAMILY = Family(
    edges, pieces.any_connected, k_meaning="the number of nodes that others may hang on", k_counts_nodes=True
)
