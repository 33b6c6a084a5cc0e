"""A minimum cut in the caller's labels and units."""

from collections.abc import Hashable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer

Edge = tuple[Hashable, Hashable, float]
Item = TypeVar("Item")


class Arcs(NamedTuple):
    """Edges with a direction and an amount each, in node numbers and integer units."""

    tails: np.ndarray
    heads: np.ndarray
    units: np.ndarray

    def labelled(self, network: Network) -> list[Edge]:
        return network.labelled(self.tails.tolist(), self.heads.tolist(), self.units.tolist())


def labels_of(network: Network, nodes: np.ndarray) -> list[Hashable]:
    return list(map(network.labels.__getitem__, nodes.tolist()))


def runs(items: list[Item], sizes: np.ndarray) -> list[list[Item]]:
    """The list in consecutive pieces of these sizes."""
    return [items[start:end] for start, end in pairwise([0, *np.cumsum(sizes).tolist()])]


def edges_unknown() -> InputError:
    return InputError(
        "a tree that was loaded from CSV does not know the network's edges. Start from the network, "
        "or save the tree under a name that ends in .cuttree, which keeps them."
    )


class Cut:
    """A minimum cut between `source` and `target`. Its `value` is their maximum flow.

    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges(["a", "a", "b"], ["b", "c", "c"], [5, 1, 2])
    >>> cut = cutnodes.max_flow(network, "a", "c", solver="maxflow_full")
    >>> cut.value, sorted(cut.side), cut.edges
    (3, ['a', 'b'], [('a', 'c', 1), ('b', 'c', 2)])
    >>> cut.flows
    [('a', 'b', 2), ('a', 'c', 1), ('b', 'c', 2)]
    """

    def __init__(
        self, network: Network, source: int, target: int, answer: FlowAnswer, knows_edges: bool = True
    ) -> None:
        self.network, self.answer, self.knows_edges = network, answer, knows_edges
        self.source, self.target = network.labels[source], network.labels[target]
        self.value = network.to_units(answer.value)

    @cached_property
    def side(self) -> frozenset[Hashable]:
        """The nodes with the source."""
        return frozenset(labels_of(self.network, np.flatnonzero(self.answer.side)))

    @cached_property
    def edges(self) -> list[Edge]:
        """The edges that cross the cut, as (u, v, capacity) with u in `side`."""
        return self.crossing().labelled(self.network)

    @cached_property
    def flows(self) -> list[Edge] | None:
        """Every edge as (u, v, flow from u to v), if a `_full` solver made the cut and it is finite."""
        arcs = self.carrying()
        return None if arcs is None else arcs.labelled(self.network)

    def crossing(self) -> Arcs:
        if not self.knows_edges:
            raise edges_unknown()
        network, side = self.network, self.answer.side
        chosen = np.flatnonzero(side[network.tails] != side[network.heads])
        tails, heads = network.tails[chosen], network.heads[chosen]
        return _turned(tails, heads, side[heads], network.capacities[chosen])

    def carrying(self) -> Arcs | None:
        flow = self.answer.edge_flow
        # No flow attains an infinite value.
        if flow is None or self.value == float("inf"):
            return None
        return _turned(self.network.tails, self.network.heads, flow < 0, abs(flow))

    def __repr__(self) -> str:
        side = counted(int(np.count_nonzero(self.answer.side)), "node")
        value = self.network.format_units(self.answer.value)
        return f"<Cut of {value} between {self.source!r} and {self.target!r}, with {side} on its side>"


def from_smaller_side(network: Network, answer: FlowAnswer) -> Cut:
    """A global minimum cut is a minimum cut of any pair that it parts. This names its first edge's ends, if any."""
    side = answer.side if 2 * np.count_nonzero(answer.side) <= network.node_count else ~answer.side
    ends = [np.argmax(side), np.argmin(side)]
    if (crossing := side[network.tails] != side[network.heads]).any():
        edge = np.argmax(crossing)
        ends = [network.tails[edge], network.heads[edge]]
    source, target = map(int, ends if side[ends[0]] else ends[::-1])
    return Cut(network, source, target, answer._replace(side=side))


def _turned(tails: np.ndarray, heads: np.ndarray, backward: np.ndarray, units: np.ndarray) -> Arcs:
    return Arcs(np.where(backward, heads, tails), np.where(backward, tails, heads), units)
