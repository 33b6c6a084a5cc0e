"""The two ends of a flow, from the caller's nodes, sets and mappings to node numbers and integer units."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cutnodes.networks.capacities.amounts import POWERS_OF_TEN, Amounts, Where
from cutnodes.networks.capacities.common_scale import on_common_scale
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.links import totals
from cutnodes.networks.merging import Directions
from cutnodes.networks.network import Network
from cutnodes.networks.options import spell
from cutnodes.networks.queries import exact_capacity, is_many, labels_of, pair_of
from cutnodes.networks.scale import INFINITE, Scale
from cutnodes.solvers.local_flow.flow_calls import PAIR

#: One end of a flow: a node, several, or a mapping from nodes to their supply or demand.
End: TypeAlias = Hashable | Iterable[Hashable] | Mapping[Any, Any]

_PLAIN_LABELS = (int, str)


class Transfer(NamedTuple):
    """A flow from the first `source_count` of the `terminals` to the others.

    `amounts` are their supplies, and their demands as negative numbers, in the units of `network`. That is the
    caller's network, rescaled if the amounts need it. `is_list` tells of each end whether it was given as several
    nodes. `reported` are the terminals whose shortfall counts: the sinks if they have demands, or else the sources
    with supplies. A node with both a supply and a demand is a terminal twice, at the places in a column of `twice`.
    """

    network: Network
    terminals: np.ndarray
    amounts: np.ndarray
    source_count: int
    is_list: tuple[bool, bool] = (False, False)
    reported: slice | None = None
    twice: np.ndarray | None = None

    @property
    def source(self) -> Any:
        """A label, or a list of labels."""
        return labels_of(self.network, self.sources) if self.is_list[0] else self.network.labels[self.terminals[0]]

    @property
    def target(self) -> Any:
        return labels_of(self.network, self.sinks) if self.is_list[1] else self.network.labels[self.terminals[-1]]

    @property
    def sources(self) -> np.ndarray:
        return self.terminals[: self.source_count]

    @property
    def sinks(self) -> np.ndarray:
        return self.terminals[self.source_count :]

    def own_use(self) -> np.ndarray:
        """For each terminal, the demand that its node meets from its own supply. Some maximum flow does that first."""
        used = np.zeros(len(self.terminals), np.int64)
        if self.twice is not None:
            used[self.twice] = abs(self.amounts[self.twice]).min(axis=0)
        return used

    def net(self) -> tuple[np.ndarray, np.ndarray, int]:
        """Each terminal once, its amount after its own use, and the total of that use, which adds to the flow."""
        if self.twice is None:
            return self.terminals, self.amounts, 0
        used, (as_source, as_sink) = self.own_use(), self.twice
        left = np.where(abs(self.amounts) == INFINITE, self.amounts, self.amounts - np.sign(self.amounts) * used)
        spent = np.where(left[as_sink] == 0, as_sink, as_source)
        return np.delete(self.terminals, spent), np.delete(left, spent), int(used[as_source].sum())

    def carried(self, edge_flow: np.ndarray) -> np.ndarray:
        """What each terminal supplies or receives under this flow of the `net` amounts, with its own use."""
        nodes, tails, heads = self.network.node_count, self.network.tails, self.network.heads
        sent = (totals(nodes, tails, edge_flow) - totals(nodes, heads, edge_flow))[self.terminals]
        sent[self.source_count :] *= -1
        return np.maximum(sent, 0) + self.own_use()

    def is_open(self, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """Which of these arcs flow may take. It leaves a zone only if that is a source, and enters one as a sink."""
        if self.network.zones is None:
            return np.ones(len(tails), bool)
        may_leave, may_enter = np.ones((2, self.network.node_count), bool)
        may_leave[self.network.zones] = may_enter[self.network.zones] = False
        may_leave[self.sources] = may_enter[self.sinks] = True
        return may_leave[tails] & may_enter[heads]

    def open_network(self) -> Network:
        """The same edges, with no capacity where flow may not go."""
        network = self.network
        if network.zones is None:
            return network
        forward = network.capacities * self.is_open(network.tails, network.heads)
        backward = network.backward * self.is_open(network.heads, network.tails)
        return replace(network, capacities=forward, directions=Directions(backward), listed=None, zones=None)


def transfer_of(network: Network, s: Any, t: Any) -> Transfer:
    """`s` and `t` are each an `End`. Without them, the file's own source and sink."""
    if type(s) in _PLAIN_LABELS and type(t) in _PLAIN_LABELS:
        return pair_transfer(network, *pair_of(network, s, t))
    if s is None and t is None and network.terminals:
        s, t = network.terminals
    if s is None or t is None:
        raise InputError("a flow needs both its ends. Only a DIMACS max file names its own source and sink.")
    if not _is_several(s) and not _is_several(t):
        return pair_transfer(network, *pair_of(network, s, t))
    sources, sinks = _nodes_of(network, s, "source"), _nodes_of(network, t, "sink")
    terminals, count = np.concatenate((sources, sinks)), len(sources)
    amounts, reported = np.full(len(terminals), INFINITE), None
    if isinstance(s, Mapping) or isinstance(t, Mapping):
        given = _amounts_of(s, count, "supply").followed_by(_amounts_of(t, len(sinks), "demand"))
        network, units = _on_one_scale(network, given, terminals)
        amounts = np.where(given.infinite, INFINITE, units)
        reported = slice(count, None) if isinstance(t, Mapping) else slice(count)
    twice = _places_of_both(network, terminals, count, amounts) if _has_repeats(terminals) else None
    amounts[count:] *= -1
    return Transfer(network, terminals, amounts, count, (_is_several(s), _is_several(t)), reported, twice)


def pair_transfer(network: Network, source: int, sink: int) -> Transfer:
    return Transfer(network, np.array((source, sink), np.int64), PAIR, 1)


def _has_repeats(nodes: np.ndarray) -> bool:
    return not np.diff(np.sort(nodes)).all()


def _places_of_both(network: Network, terminals: np.ndarray, count: int, amounts: np.ndarray) -> np.ndarray:
    """Where the nodes that are on both sides stand among the sources, and where among the sinks."""
    both, as_source, as_sink = np.intersect1d(terminals[:count], terminals[count:], True, return_indices=True)
    twice = np.stack((as_source, as_sink + count))
    if len(boundless := both[(amounts[twice] == INFINITE).all(axis=0)]):
        raise InputError(
            f"the sources and the sinks overlap in {counted(len(boundless), 'node')} without a limit on either side: "
            f"{listed(labels_of(network, boundless), 5)}. Put each on one side only, or limit its supply or its demand."
        )
    if network.zones is not None and len(zones := np.intersect1d(both, network.zones)):
        raise InputError(
            f"the zone {shown(network.labels[zones[0]])} is both a source and a sink, so flow could pass through it. "
            f"Put each zone on one side only, or let flow pass through zones with {spell('directions', 'max')}."
        )
    return twice


def _is_several(end: object) -> bool:
    return isinstance(end, Mapping | Iterator) or is_many(end)


def _nodes_of(network: Network, end: Any, role: str) -> np.ndarray:
    """Each once, in the order given. A set has no order, so its nodes come in that of the network."""
    if not _is_several(end):
        return np.array([network.index(end)], np.int64)
    if hasattr(end, "columns") or (hasattr(end, "iloc") and end.dtype.kind in "iufb"):
        raise InputError(
            f"the {role}s are a {type(end).__name__}, which may hold nodes or amounts. "
            "Pass a column's .tolist() for nodes, or .to_dict() for amounts by node."
        )
    nodes = network.indices(end)
    if not len(nodes):
        raise InputError(f"there is no {role}: the {type(end).__name__} is empty. Name at least one node on each side.")
    if not _has_repeats(nodes):
        return np.sort(nodes) if isinstance(end, set) else nodes
    distinct, first = np.unique(nodes, return_index=True)
    if isinstance(end, Mapping):
        twice = network.labels[np.delete(nodes, first)[0]]
        raise InputError(f"the {role}s name the node {shown(twice)} in two spellings. Give it one amount.")
    return distinct if isinstance(end, set) else nodes[np.sort(first)]


def _amounts_of(end: Any, count: int, what: str) -> Amounts:
    if not isinstance(end, Mapping):
        return Amounts.whole(np.zeros(count))._replace(infinite=np.ones(count, bool))
    try:
        return amounts_of(list(end.values()), str)
    except InputError:
        for node, value in end.items():
            exact_amount(value, f"the {what} of {shown(node)}")
        raise


def exact_amount(value: object, what: str) -> Any:
    try:
        return exact_capacity(value, what)
    except InputError:
        raise InputError(
            f"{what} is {shown(value)}. Give a number from 0 up, or inf: neither a supply nor a demand is negative."
        ) from None


def _on_one_scale(network: Network, given: Amounts, terminals: np.ndarray) -> tuple[Network, np.ndarray]:
    def where(place: int) -> str:
        return f"node {shown(network.labels[terminals[place]])}"

    return with_amounts(network, given._replace(infinite=np.zeros_like(given.infinite)), where)


def with_amounts(network: Network, given: Amounts, where: Where) -> tuple[Network, np.ndarray]:
    """The network on a scale that also holds these amounts and their total, and the amounts in its units."""
    given, links = given.shortened() if given.places.any() else given, network.links
    shifts = network.scale.decimals - given.places
    if network.scale.unlimited is None and not given.infinite.any() and 0 <= shifts.min() <= shifts.max() <= 18:
        factors = POWERS_OF_TEN.take(shifts)
        if np.multiply(given.digits, factors, dtype=float).sum() + links.units.sum() < 0.99 * CAPACITY_LIMIT:
            return network, given.digits * factors
    count, both = len(links.units), network.scale.exact(links.units).followed_by(given)
    units, decimals, _ = on_common_scale(
        both, lambda at: where(at - count) if at >= count else f"link {shown(links.take(np.array([at])).names()[0])}"
    )
    unlimited = int(units.sum()) + 1 if both.infinite.any() else None
    units[both.infinite] = unlimited or 0
    return network.with_link_units(units[:count], Scale(decimals, unlimited)), units[count:]
