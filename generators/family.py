"""What a generator declares, and what it is given."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutnodes.generators.stream import Stream

#: Random capacities lie in 1..CAPACITY_SPAN * P.
CAPACITY_SPAN = 100


class Shape(NamedTuple):
    """Checked sizes: n nodes, m edges, and the family's own k, which is 0 where it has none."""

    n: int
    m: int
    k: int


class FixedCapacities(NamedTuple):
    """Capacities that belong to a family's construction. P multiplies them."""

    #: From the shape and the edges, each edge's capacity.
    capacities: Callable[[Shape, np.ndarray], np.ndarray]
    #: From n, a bound on them.
    heaviest: Callable[[int], int]


class Family(NamedTuple):
    """A generator. Its edges are an (m, 2) array of distinct pairs of nodes, numbered from 0."""

    edges: Callable[[Shape, Stream], np.ndarray]
    #: From n and k, the fewest and the most edges.
    edge_range: Callable[[int, int], tuple[int, int]]
    fewest_nodes: int = 2
    #: What k stands for, in words that fit into a message. Empty if the family has no k.
    k_meaning: str = ""
    #: From n, the largest k. The smallest is 1.
    largest_k: Callable[[int], int] = lambda n: n
    #: None if the capacities are random.
    fixed: FixedCapacities | None = None


def exactly(count: int) -> tuple[int, int]:
    """The edge range of a family that leaves no choice."""
    return count, count
