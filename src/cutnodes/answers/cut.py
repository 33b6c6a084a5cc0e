"""A minimum cut in the caller's labels and units."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from cutnodes.answers.table import FLOW_HEADER, AmountColumn, NodeColumn, ResultTable, edge_table, link_table
from cutnodes.networks.display import public_names
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.links import Links
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.networks.scale import INFINITE, Scale
from cutnodes.solvers.shared.interface import FlowAnswer
from cutnodes.solvers.transfer import Transfer, pair_transfer

if TYPE_CHECKING:
    import pandas as pd

Edge = tuple[Hashable, Hashable, float]
Item = TypeVar("Item")


class Arcs(NamedTuple):
    """Edges with a direction and an amount each, in node numbers and integer units."""

    tails: np.ndarray
    heads: np.ndarray
    units: np.ndarray


class Shortfall(NamedTuple):
    """The nodes that are short, by how much each is, and the total. These count in the units of `scale`."""

    nodes: np.ndarray
    units: np.ndarray
    total: int
    scale: Scale

    def table(self, network: Network) -> ResultTable:
        return ResultTable({"node": NodeColumn(self.nodes, network), "shortfall": AmountColumn(self.units, self.scale)})


def runs(items: list[Item], sizes: np.ndarray) -> list[list[Item]]:
    """The list in consecutive pieces of these sizes."""
    return [items[start:end] for start, end in pairwise([0, *np.cumsum(sizes).tolist()])]


def edges_unknown() -> InputError:
    return InputError(
        "a tree that was loaded from CSV does not know the network's edges. Start from the network, "
        "or save the tree under a name that ends in .cuttree, which keeps them."
    )


class Cut:
    """A minimum cut between `source` and `target`, whose `value` is their maximum flow.

    Attributes
    ----------
    source, target : label, or list of labels
        The ends of the flow.
    value : int or float
        The capacity of the cut. With supplies or demands, that includes the supplies outside `side` and the
        demands within it.
    side : frozenset
        The nodes on the side of the source.
    edges : list of (u, v, capacity)
        The edges that lead out of `side`, with u in it.
    flows : list of (u, v, flow) or None
        Every edge, with its flow from u to v. None if the value is infinite, or if neither `flows=True`, amounts
        nor a ``_full`` solver asked for them.
    shortfall : int, float or None
        The demand that is not met; or, if only the sources have amounts, the supply that is not sent. None
        without amounts, or if the value is infinite.
    short : dict or None
        The nodes that have a part of the shortfall, the largest part first. Where nodes compete for one
        bottleneck, other ways to share it are as good.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges(["a", "a", "b"], ["b", "c", "c"], [5, 1, 2])
    >>> cut = cutnodes.max_flow(network, "a", "c", flows=True)
    >>> cut.value, sorted(cut.side), cut.edges
    (3, ['a', 'b'], [('a', 'c', 1), ('b', 'c', 2)])
    >>> cut.flows
    [('a', 'b', 2), ('a', 'c', 1), ('b', 'c', 2)]
    """

    def __init__(self, transfer: Transfer, answer: FlowAnswer, knows_edges: bool = True) -> None:
        self.transfer, self.answer, self.knows_edges = transfer, answer, knows_edges
        self.network = transfer.network
        self.value = self.network.scale.amount(answer.value)

    @cached_property
    def source(self) -> Any:
        return self.transfer.source

    @cached_property
    def target(self) -> Any:
        return self.transfer.target

    @cached_property
    def side(self) -> frozenset[Hashable]:
        return frozenset(labels_of(self.network, np.flatnonzero(self.answer.side)))

    @cached_property
    def edges(self) -> list[Edge]:
        return self.edge_table().rows()

    @cached_property
    def flows(self) -> list[Edge] | None:
        arcs = self.carrying()
        return None if arcs is None else edge_table(self.network, *arcs, FLOW_HEADER).rows()

    @property
    def shortfall(self) -> float | None:
        unmet = self.unmet()
        return None if unmet is None else unmet.scale.amount(unmet.total)

    @cached_property
    def short(self) -> dict[Hashable, float] | None:
        if (unmet := self.unmet()) is None:
            return None
        return dict(unmet.table(self.network).rows())

    def to_pandas(self, *, flows: bool = False) -> "pd.DataFrame":
        """The links that lead out of `side`, one in each row, parallel ones apart.

        Parameters
        ----------
        flows : bool, default False
            Give every link of the network instead, with its `flow` from its source to its target.

        Returns
        -------
        pandas.DataFrame
            With the columns `id`, `source`, `target` and `capacity`.

        Raises
        ------
        InputError
            If flows are asked of a cut that has none.

        Examples
        --------
        >>> import cutnodes
        >>> network = cutnodes.Network.from_edges("aab", "bbc", [1, 2, 9], ids=["L1", "L2", "L3"])
        >>> cutnodes.max_flow(network, "a", "c").to_pandas()
           id source target  capacity
        0  L1      a      b         1
        1  L2      a      b         2
        """
        return (self.carrying_links() if flows else self.link_table()).to_pandas()

    def __repr__(self) -> str:
        side = counted(int(np.count_nonzero(self.answer.side)), "node")
        value = self.network.scale.text(self.answer.value)
        return f"<Cut of {value} between {' and '.join(end_names(self.transfer))}, with {side} on its side>"

    def _repr_html_(self) -> str:
        links = self.crossing_links() if self.knows_edges else self.network.links
        return self.network.links_as_html(repr(self)[1:-1], links)

    __dir__ = public_names("edges flows short shortfall side source target to_pandas value")

    # The rest speaks in node numbers and integer units, for the package's own use.

    def edge_table(self) -> ResultTable:
        return edge_table(self.network, *self.crossing())

    def link_table(self) -> ResultTable:
        return link_table(self.network, self.crossing_links())

    def crossing(self) -> Arcs:
        if not self.knows_edges:
            raise edges_unknown()
        network, side = self.network, self.answer.side
        chosen = np.flatnonzero(side[network.tails] != side[network.heads])
        is_backward = side[network.heads[chosen]]
        units = np.where(is_backward, network.backward[chosen], network.capacities[chosen])
        arcs = _turned(network.tails[chosen], network.heads[chosen], is_backward, units)
        exists = self.transfer.is_open(arcs.tails, arcs.heads) & ~(network.is_directed & is_backward & (units == 0))
        return Arcs(*(column[exists] for column in arcs))

    def crossing_links(self) -> Links:
        if not self.knows_edges:
            raise edges_unknown()
        links, side = self.network.links, self.answer.side
        links = links.take(side[links.tails] != side[links.heads])
        links = _turned_links(links, side[links.heads] & ~links.is_arc)
        return links.take(side[links.tails] & self.transfer.is_open(links.tails, links.heads))

    def carrying(self) -> Arcs | None:
        flow = self._edge_flow
        return None if flow is None else _turned(self.network.tails, self.network.heads, flow < 0, abs(flow))

    def carrying_links(self) -> ResultTable:
        if self.value == math.inf:
            raise InputError("the flow has no limit, so the links have no flows to show")
        if self._edge_flow is None:
            raise InputError("this cut has no flows. Get it from max_flow(..., flows=True).")
        links, flows = link_flows(self.network, self._edge_flow)
        return link_table(self.network, links).with_columns(flow=AmountColumn(flows, self.network.scale))

    def unmet(self) -> Shortfall | None:
        network, reported, flow = self.network, self.transfer.reported, self._edge_flow
        if reported is None or flow is None:
            return None
        nodes, wanted = self.transfer.terminals[reported], abs(self.transfer.amounts[reported])
        units = np.where(wanted == INFINITE, INFINITE, wanted - self.transfer.carried(flow)[reported])
        order = np.argsort(-units, kind="stable")[: np.count_nonzero(units)]
        total = min(sum(units.tolist()), INFINITE)
        return Shortfall(nodes[order], units[order], total, network.scale._replace(unlimited=INFINITE))

    @property
    def _edge_flow(self) -> np.ndarray | None:
        # No flow attains an infinite value.
        return None if self.value == math.inf else self.answer.edge_flow


def pair_cut(network: Network, source: int, target: int, answer: FlowAnswer, knows_edges: bool = True) -> Cut:
    """A cut from a solver to which zones are nodes like any other."""
    if network.zones is not None:
        network = replace(network, zones=None)
    return Cut(pair_transfer(network, source, target), answer, knows_edges)


def end_names(transfer: Transfer) -> tuple[str, str]:
    """For a message. A node that goes by its id has its label too."""
    network = transfer.network

    def name(nodes: np.ndarray) -> str:
        if len(nodes) > 1:
            return counted(len(nodes), "node")
        alias = network.aliases[nodes[0]] if network.aliases else ""
        return shown(labels_of(network, nodes)[0]) + f" ({shown(alias)})" * bool(alias)

    return name(transfer.sources), name(transfer.sinks)


def from_and_to(transfer: Transfer) -> str:
    return "from {} to {}".format(*end_names(transfer))


def from_smaller_side(network: Network, answer: FlowAnswer) -> Cut:
    """A global minimum cut is a minimum cut of any pair that it parts. This names its first edge's ends, if any."""
    side = answer.side if 2 * np.count_nonzero(answer.side) <= network.node_count else ~answer.side
    ends = [np.argmax(side), np.argmin(side)]
    if (crossing := side[network.tails] != side[network.heads]).any():
        edge = np.argmax(crossing)
        ends = [network.tails[edge], network.heads[edge]]
    source, target = map(int, ends if side[ends[0]] else ends[::-1])
    return pair_cut(network, source, target, answer._replace(side=side))


def _turned(tails: np.ndarray, heads: np.ndarray, backward: np.ndarray, units: np.ndarray) -> Arcs:
    return Arcs(np.where(backward, heads, tails), np.where(backward, tails, heads), units)


def _turned_links(links: Links, chosen: np.ndarray) -> Links:
    """With the ends of the chosen links swapped."""
    tails, heads = links.tails, links.heads
    return links._replace(tails=np.where(chosen, heads, tails), heads=np.where(chosen, tails, heads))


def link_flows(network: Network, edge_flow: np.ndarray) -> tuple[Links, np.ndarray]:
    """Each link in the direction of its flow, and that flow. An edge's flow fills its links in the order listed."""
    edges, (is_forward, is_backward) = network.link_edges, network.link_ways()
    signed = edge_flow[edges]
    room = network.links.units * np.where(signed < 0, is_backward, is_forward)
    order = np.argsort(edges, kind="stable")
    before = np.cumsum(room[order]) - room[order]
    before -= np.maximum.accumulate(before * (np.diff(edges[order], prepend=-1) > 0))
    flows = np.empty_like(room)
    flows[order] = np.clip(abs(signed[order]) - before, 0, room[order])
    is_against = (network.links.tails == network.tails[edges]) == (signed < 0)
    return _turned_links(network.links, is_against & (flows > 0)), flows
