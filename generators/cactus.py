"""CACTUSGEN: k cycles, either in a chain or all through one hub."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape, exactly
from cutnodes.generators.stream import Stream


def chain_edges(shape: Shape, stream: Stream) -> np.ndarray:
    """Every way to share the nodes among cycles of at least three is equally likely."""
    n, _, k = shape
    # Distinct points are at least 1 apart. Moving point i up by i makes that 2, which is a triangle.
    points = np.concatenate([[0], 1 + stream.subset(n - 2 - k, k - 1), [n - 1 - k]])
    return pieces.chain_of_cycles(points + np.arange(k + 1))


def star_edges(shape: Shape, stream: Stream) -> np.ndarray:
    """The hub is the middle node, so that the first and the last node lie on different cycles."""
    n, _, k = shape
    hub = n // 2
    others = np.delete(np.arange(n), hub)
    return pieces.path_through(np.insert(others, pieces.even_borders(n - 1, k), hub))


PATH_FAMILY = Family(
    chain_edges,
    lambda n, k: exactly(n - 1 + k),
    fewest_nodes=3,
    k_meaning="the number of cycles",
    largest_k=lambda n: (n - 1) // 2,
)
STAR_FAMILY = PATH_FAMILY._replace(edges=star_edges)
