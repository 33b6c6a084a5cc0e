"""The links of a network as its input lists them, before those between one pair of nodes are merged into an edge."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from cutnodes.networks.node_numbering import as_list, number_by_appearance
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
    keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    # Sorting the keys alone is much quicker than finding their order, and many inputs have no repeat.
    if np.diff(np.sort(keys)).all():
        return np.arange(len(keys)), np.arange(len(keys))
    return number_by_appearance(keys)


def totals(count: int, numbers: np.ndarray, units: np.ndarray, infinite: int = INFINITE) -> np.ndarray:
    """For each number below `count`, the sum of the units that have it. A sum with `infinite` in it is that."""
    is_infinite, sums = units == infinite, np.zeros(count, np.int64)
    np.add.at(sums, numbers, np.where(is_infinite, 0, units))
    sums[numbers[is_infinite]] = infinite
    return sums
