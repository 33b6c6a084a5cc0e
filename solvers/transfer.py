"""The two ends of a flow, from the caller's nodes, sets and mappings to node numbers and integer units."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cutnodes.networks.capacities.amounts import POWERS_OF_TEN, Amounts, Where
from cutnodes.networks.capacities.common_scale import scale
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.merging import Directions
from cutnodes.networks.network import Network
from cutnodes.networks.queries import exact_capacity, is_many, labels_of, pair_of
from cutnodes.solvers.local_flow.flow_calls import PAIR
from cutnodes.solvers.local_flow.residual import UNLIMITED

#: One end of a flow: a node, several, or a mapping from nodes to their supply or demand.
End: TypeAlias = Hashable | Iterable[Hashable] | Mapping[Any, Any]

_PLAIN_LABELS = (int, str)


class Transfer(NamedTuple):
    """A flow from the first `source_count` of the `terminals` to the others.

    `amounts` are their supplies, and their demands as negative numbers, in the units of `network`. That is the
    caller's network, rescaled if the amounts need it. `source` and `target` are a label or a list of labels. `reported`
    are the terminals whose shortfall counts: the sinks if they have demands, or else the sources with supplies.
    """

    network: Network
    terminals: np.ndarray
    amounts: np.ndarray
    source_count: int
    source: Any
    target: Any
    reported: slice | None = None

    @property
    def sources(self) -> np.ndarray:
        return self.terminals[: self.source_count]

    @property
    def sinks(self) -> np.ndarray:
        return self.terminals[self.source_count :]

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
    if len(both := np.intersect1d(sources, sinks)):
        hint = " Give each such node only the difference of its supply and its demand." * isinstance(t, Mapping)
        raise InputError(
            f"the sources and the sinks overlap in {counted(len(both), 'node')}: "
            f"{listed(labels_of(network, both), 5)}. A node can be on one side only.{hint}"
        )
    names = [
        labels_of(network, nodes) if _is_several(end) else network.labels[nodes[0]]
        for end, nodes in ((s, sources), (t, sinks))
    ]
    terminals, count = np.concatenate((sources, sinks)), len(sources)
    amounts, reported = np.full(len(terminals), UNLIMITED), None
    if isinstance(s, Mapping) or isinstance(t, Mapping):
        given = _amounts_of(s, count, "supply").followed_by(_amounts_of(t, len(sinks), "demand"))
        network, units = _on_one_scale(network, given, terminals)
        amounts = np.where(given.infinite, UNLIMITED, units)
        reported = slice(count, None) if isinstance(t, Mapping) else slice(count)
    amounts[count:] *= -1
    return Transfer(network, terminals, amounts, count, names[0], names[1], reported)


def pair_transfer(network: Network, source: int, sink: int) -> Transfer:
    return Transfer(network, np.array((source, sink), np.int64), PAIR, 1, network.labels[source], network.labels[sink])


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
    distinct, first = np.unique(nodes, return_index=True)
    if isinstance(end, Mapping) and len(distinct) < len(nodes):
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


def link_amounts(network: Network) -> Amounts:
    units = network.links.units
    infinite = units == (network.unlimited or -1)
    return Amounts(units * ~infinite, np.full(len(units), network.decimals, np.int32), infinite)


def with_amounts(network: Network, given: Amounts, where: Where) -> tuple[Network, np.ndarray]:
    """The network on a scale that also holds these amounts and their total, and the amounts in its units."""
    given, links = given.shortened(), network.links
    shifts = network.decimals - given.places
    if network.unlimited is None and not given.infinite.any() and 0 <= shifts.min() <= shifts.max() <= 18:
        units = given.digits * POWERS_OF_TEN[shifts]
        if (given.digits * 10.0**shifts).sum() + links.units.sum() < 0.99 * CAPACITY_LIMIT:
            return network, units
    count, both = len(links.units), link_amounts(network).followed_by(given)
    units, decimals, _ = scale(
        both, lambda at: where(at - count) if at >= count else f"link {shown(links.take(np.array([at])).names()[0])}"
    )
    unlimited = int(units.sum()) + 1 if both.infinite.any() else None
    units[both.infinite] = unlimited or 0
    return network.with_link_units(units[:count], decimals, unlimited), units[count:]
