"""What a generator declares, and what it is given."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutnodes.generators.stream import Stream

#: Random capacities lie in 1..CAPACITY_SPAN * P.
CAPACITY_SPAN = 100

ANY_SEED = (0, 2**63 - 1)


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
    #: The least and the greatest seed.
    seeds: tuple[int, int] = ANY_SEED
    #: Whether k is a number of nodes or edges, and so follows n when a study is run at another size.
    k_counts_nodes: bool = False

    def heaviest(self, n: int) -> int:
        return self.fixed.heaviest(n) if self.fixed else CAPACITY_SPAN


class WeightedFamily(NamedTuple):
    """A generator that draws each edge with its capacity. Its other fields are those of a `Family`.

    Loops are dropped and repeated pairs add up, so the network may have fewer edges than the m that are drawn.
    """

    #: From the shape, P and the seed, a row for each edge: two nodes, numbered from 0, and the capacity.
    edges: Callable[[Shape, int, int], np.ndarray]
    edge_range: Callable[[int, int], tuple[int, int]]
    #: From n, a bound on the capacities that are drawn at P = 1.
    heaviest: Callable[[int], int]
    fewest_nodes: int = 2
    k_meaning: str = ""
    largest_k: Callable[[int], int] = lambda n: n
    seeds: tuple[int, int] = ANY_SEED
    k_counts_nodes: bool = False


AnyFamily = Family | WeightedFamily


def exactly(count: int) -> tuple[int, int]:
    """The edge range of a family that leaves no choice."""
    return count, count


def fixed_size_family(
    edges: Callable[[int, Stream], np.ndarray],
    count: Callable[[int], int],
    heaviest: Callable[[int], int],
    fewest_nodes: int = 2,
) -> WeightedFamily:
    """A family that needs only n, from which it draws `count` edges at most. P multiplies their capacities."""
    return WeightedFamily(
        lambda shape, scale, seed: edges(shape.n, Stream(seed)) * [1, 1, scale],
        lambda n, k: exactly(count(n)),
        heaviest,
        fewest_nodes,
    )
