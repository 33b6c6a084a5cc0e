"""The links of a network as its input lists them, before those between one pair of nodes are merged into an edge."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from cutnodes.networks.node_numbering import as_list, number_small_keys
from cutnodes.networks.scale import INFINITE

LINK_HEADER = ("id", "source", "target", "capacity")


class Links(NamedTuple):
    """Link i joins `tails[i]` and `heads[i]`, in that direction only if `is_arc[i]`.

    `units` are capacities as in `Network`. `positions` are the links' places in the input, from 0. `ids` has the
    user's name for each such place, if there are names.
    """

    tails: np.ndarray
    heads: np.ndarray
    units: np.ndarray
    is_arc: np.ndarray
    positions: np.ndarray
    ids: Sequence[Hashable] | None = None

    def take(self, chosen: np.ndarray | slice) -> "Links":
        tails, heads, units, is_arc, positions, ids = self
        return Links(tails[chosen], heads[chosen], units[chosen], is_arc[chosen], positions[chosen], ids)

    def names(self) -> list[Hashable]:
        """Each link's id, or else its position."""
        if self.ids is None:
            return self.positions.tolist()
        if isinstance(self.ids, np.ndarray):
            return as_list(self.ids[self.positions])
        return list(map(self.ids.__getitem__, self.positions.tolist()))


def two_way_links(tails: np.ndarray, heads: np.ndarray, units: np.ndarray) -> Links:
    return Links(tails, heads, units, np.zeros(len(tails), bool), np.arange(len(tails), dtype=np.int32))


def number_pairs(tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first link between each pair of nodes, in either direction, and each link's pair."""
    nodes = int(max(tails.max(initial=0), heads.max(initial=0))) + 1
    keys = np.minimum(tails, heads, dtype=np.int64)
    keys *= nodes
    keys += np.maximum(tails, heads)
    return number_small_keys(keys, nodes * nodes)


def totals(count: int, numbers: np.ndarray, units: np.ndarray, infinite: int = INFINITE) -> np.ndarray:
    """For each number below `count`, the sum of the units that have it. A sum with `infinite` in it is that."""
    sums = np.zeros(count, np.int64)
    np.add.at(sums, numbers, units)
    sums[numbers[units == infinite]] = infinite
    return sums
