"""An undirected network with exact capacities."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np

from cutnodes.networks.capacities.common_scale import decimal_text
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.few_edges import fields_of_few
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.limits import MAX_EDGES, MAX_NODES
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.merging import merge
from cutnodes.networks.node_numbering import number_nodes
from cutnodes.networks.options import NO_HINTS, Faults, Options


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes 0..n-1 with labels, and one edge for each pair of distinct nodes that is joined.

    `tails` and `heads` are contiguous int32 arrays. `capacities` is a contiguous int64 array, in units of
    10**-decimals; zero is allowed. An edge without limit has the capacity `unlimited`, which exceeds the sum
    of all the finite ones, so a cut of at least that value is infinite. `notes` say how the input was read.
    """

    labels: Sequence[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    decimals: int = 0
    unlimited: int | None = None
    notes: tuple[str, ...] = ()

    @staticmethod
    def from_edges(
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        capacities: Iterable[Any] | None = None,
        *,
        nodes: Iterable[Hashable] = (),
        missing: float | str | None = None,
    ) -> "Network":
        """The network whose i-th edge joins `sources[i]` and `targets[i]`.

        Labels are any hashable values. Capacities are integers, floats, Decimals, Fractions or infinity,
        and 1 if left out. Parallel edges add, and loops are dropped. `nodes` may name nodes without an edge.
        `missing` is the capacity of the edges that have None or NaN, which are otherwise refused.

        >>> Network.from_edges(["a", "b", "b"], ["b", "a", "c"], [0.1, 0.2, 4]).edges()
        [('a', 'b', 0.3), ('b', 'c', 4.0)]
        """
        if missing is None and (fields := fields_of_few(sources, targets, capacities, nodes)):
            return Network(*fields)
        options = Options(missing=missing, in_memory=True)
        return build_network(list_edges(sources, targets, capacities, nodes, options.faults._replace(hint="")), options)

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @property
    def summary(self) -> str:
        """One line on what was read: nodes, edges, capacities, and what was merged or dropped."""
        size = f"{counted(self.node_count, 'node')}, {counted(self.edge_count, 'edge')}"
        return "; ".join((size, *self.notes))

    def __repr__(self) -> str:
        return f"<Network: {self.summary}>"

    def edges(self) -> list[tuple[Hashable, Hashable, float]]:
        """Each edge as (u, v, capacity), in the caller's labels and units."""
        return self.labelled(self.tails.tolist(), self.heads.tolist(), self.capacities.tolist())

    def labelled(
        self, tails: Iterable[int], heads: Iterable[int], units: Iterable[int]
    ) -> list[tuple[Hashable, Hashable, float]]:
        """Any edges, from node numbers and integer units to the caller's."""
        labels, one, rows = self.labels, 10**self.decimals, zip(tails, heads, units, strict=True)
        if self.decimals and self.unlimited is None:
            return [(labels[tail], labels[head], value / one) for tail, head, value in rows]
        return [(labels[tail], labels[head], self.to_units(value)) for tail, head, value in rows]

    @cached_property
    def _lookup(self) -> Lookup:
        return Lookup(self.labels)

    def index(self, label: Hashable) -> int:
        """The number of the node with this label. 1 finds "1", and "1" finds 1, if only that one exists."""
        return self._lookup.one(label)

    def indices(self, labels: Iterable[Hashable]) -> np.ndarray:
        """`index` of each label, as an int64 array."""
        return self._lookup.many(labels)

    @overload
    def to_units(self, value: int | np.integer) -> float: ...
    @overload
    def to_units(self, value: np.ndarray) -> np.ndarray: ...
    def to_units(self, value: int | np.integer | np.ndarray) -> float | np.ndarray:
        """An integer capacity or flow in the caller's units: an int without decimals, else the nearest float.

        An array that holds an infinite value comes back as floats.
        """
        if not isinstance(value, np.ndarray):
            if self.unlimited is not None and value >= self.unlimited:
                return math.inf
            return int(value) / 10**self.decimals if self.decimals else int(value)
        if self.decimals > 22 or (self.decimals and value.max(initial=0) > 2**53):
            # Floats no longer hold both operands, so dividing them would round twice.
            distinct = np.unique(value)
            converted = np.array([self.to_units(units) for units in distinct.tolist()], float)
            return converted[np.searchsorted(distinct, value)]
        result = value / 10.0**self.decimals if self.decimals else value
        if self.unlimited is not None and value.max(initial=0) >= self.unlimited:
            return np.where(value >= self.unlimited, np.inf, result)
        return result

    def format_units(self, value: int | np.integer) -> str:
        """An integer capacity or flow in the caller's units, as exact decimal text or `inf`."""
        return decimal_text(int(value), self.decimals, self.unlimited)


def list_edges(
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    capacities: Iterable[Any] | None,
    nodes: Iterable[Hashable] = (),
    faults: Faults = NO_HINTS,
) -> Listing:
    """The listing of edges that are held in memory."""
    labels, tails, heads = number_nodes(sources, targets, nodes)

    def where(edge: int) -> str:
        ends = f" ({shown(labels[tails[edge]])}, {shown(labels[heads[edge]])})" if edge < len(tails) else ""
        return f"edge {edge}{ends}"

    amounts = None if capacities is None else amounts_of(capacities, where, faults)
    if amounts is not None and len(amounts.digits) != len(tails):
        raise InputError(f"{counted(len(tails), 'edge')}, but the number of capacities is {len(amounts.digits):,}")
    return Listing(labels, tails, heads, amounts, where, repeats=Repeats.ADD)


def build_network(listing: Listing, options: Options) -> Network:
    """The network that a reader's listing stands for."""
    if len(listing.labels) > MAX_NODES or len(listing.tails) > MAX_EDGES:
        raise InputError(f"a network may have at most {MAX_NODES:,} nodes and {MAX_EDGES:,} edges")
    return Network(listing.labels, *merge(listing, options))
