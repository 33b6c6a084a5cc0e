"""PATHGEN: a path on k nodes, the other nodes hung on it at random, and random edges."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    n, m, k = shape
    hung = np.column_stack([stream.below(k, n - k), np.arange(k, n)])
    tree = np.concatenate([pieces.path_through(np.arange(k)), hung])
    return pieces.make_last_node_a_leaf(pieces.add_edges_anywhere(tree, m, stream), n)


FAMILY = Family(edges, pieces.any_connected, k_meaning="the number of nodes on the path", k_counts_nodes=True)
