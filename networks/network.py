"""An undirected network with exact capacities."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cutnodes.networks.errors import InputError

#: The integer capacities of a network add up to less than this, so that no sum in a solver overflows.
CAPACITY_LIMIT = 2**62


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes 0..n-1 with labels, and one edge for each pair of distinct nodes that is joined.

    `tails` and `heads` are contiguous int32 arrays. `capacities` is a contiguous int64 array, in units of
    10**-decimals; zero is allowed. An edge without limit has the capacity `unlimited`, which exceeds the sum
    of all the others, so a cut of at least that value is infinite.
    """

    labels: Sequence[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    decimals: int = 0
    unlimited: int | None = None

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.labels)}

    def index(self, label: Hashable) -> int:
        """The number of the node with this label."""
        if label not in self._positions:
            raise InputError(f"unknown node {label!r}")
        return self._positions[label]
