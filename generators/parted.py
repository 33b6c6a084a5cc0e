"""PARTEDGEN: a chain of k near-equal cycles, with random edges inside each."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import Family, Shape
from cutnodes.generators.stream import Stream


def edges(shape: Shape, stream: Stream) -> np.ndarray:
    n, m, k = shape
    borders = pieces.even_borders(n - 1, k)
    # A cut node is the last of one block, so its edges into the next block are drawn at their other ends.
    block_start = np.concatenate([[0], np.repeat(borders[:-1], np.diff(borders))])
    return pieces.add_random_edges(pieces.chain_of_cycles(borders), m, block_start, stream)


def edge_range(n: int, k: int) -> tuple[int, int]:
    gap, larger = divmod(n - 1, k)
    return n - 1 + k, larger * pieces.pair_count(gap + 2) + (k - larger) * pieces.pair_count(gap + 1)


FAMILY = Family(edges, edge_range, fewest_nodes=3, k_meaning="the number of blocks", largest_k=lambda n: (n - 1) // 2)
