"""TESTGEN: a path, its first k% closed to a cycle, and random edges on the cycle or off it."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape
from cutnodes.generators.stream import Stream


def cycle_length(n: int, k: int) -> int:
    return max(3, n * k // 100)


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    n, m, k = shape
    length = cycle_length(n, k)
    nodes = np.arange(n)
    frame = np.concatenate([pieces.path_through(nodes), [[0, length - 1]]])
    return pieces.add_random_edges(frame, m, np.where(nodes < length, 0, length), stream)


def edge_range(n: int, k: int) -> tuple[int, int]:
    length = cycle_length(n, k)
    bridges = 1 if length < n else 0
    return n, pieces.pair_count(length) + bridges + pieces.pair_count(n - length)


FAMILY = Family(
    edges,
    edge_range,
    fewest_nodes=3,
    k_meaning="the percentage of the nodes on the cycle",
    largest_k=lambda n: 100,
)
