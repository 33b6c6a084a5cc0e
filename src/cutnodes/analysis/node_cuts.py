"""The fewest nodes whose loss parts two ends, or a network. Capacities play no part."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from cutnodes.networks.display import public_names
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.network import Network
from cutnodes.networks.options import spell
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.local_flow.connectivity import smaller_node_cut, split_nodes
from cutnodes.solvers.solve import solve_transfer
from cutnodes.solvers.transfer import End, Transfer, transfer_of

PARTS = ("links", "nodes")

Made = TypeVar("Made")


@dataclass(frozen=True)
class NodeCut:
    """The fewest nodes whose loss parts a pair, or a network.

    Attributes
    ----------
    nodes : list
        Those nodes, in the network's order. There are none if the ends are apart already.
    side : frozenset
        One of the two parts that are left. No link leads from it to the other, and it holds the source, if any.
    value : int
        The number of `nodes`, which is the node connectivity.

    Notes
    -----
    The other fields are internal. A cut of the whole network has no `transfer`.
    """

    nodes: list[Hashable]
    side: frozenset[Hashable]
    network: Network = field(compare=False)
    transfer: Transfer | None = field(compare=False)

    @property
    def value(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<NodeCut of {self.nodes!r}>"

    __dir__ = public_names("nodes side value")


def node_cut(network: Network, s: End, t: End) -> tuple[np.ndarray, np.ndarray]:
    """Which nodes are in the cut, and which on its side. Without ends, they are the file's own if it names any."""
    if s is None and t is None and not network.terminals:
        if network.zones is not None:
            raise InputError(
                f"the network has {counted(len(network.zones), 'zone')}, through which no path may pass, and only a "
                "node cut between two ends can heed that. Name them, or let paths pass through zones with "
                f"{spell('directions', 'max')}."
            )
        return interpret_if_small(network.node_count + network.edge_count, _global_node_cut, network)
    transfer, nodes = transfer_without_amounts(network, s, t), network.node_count
    if direct := _direct_link(transfer):
        source, sink = (shown(network.labels[node]) for node in direct)
        raise InputError(
            f"{source} and {sink} are neighbours, so the loss of no other nodes parts them. "
            "Name nodes without a link between them, or ask for the disjoint paths."
        )
    exits_and_entrances = np.concatenate((transfer.sources + nodes, transfer.sinks))
    side = solve_transfer(transfer._replace(network=split_network(network), terminals=exits_and_entrances)).side
    is_cut, is_inside = side[:nodes] & ~side[nodes:], side[nodes:].copy()
    if network.zones is not None:
        is_cut[network.zones] = False
    # A sink's exit plays no part in the flow, and may have fallen on either side.
    is_inside[transfer.sinks] = False
    return is_cut, is_inside


def labelled_node_cut(network: Network, s: End, t: End) -> NodeCut:
    nodes, side = (labels_of(network, np.flatnonzero(chosen)) for chosen in node_cut(network, s, t))
    is_whole = s is None and t is None and not network.terminals
    return NodeCut(nodes, frozenset(side), network, None if is_whole else transfer_of(network, s, t))


def transfer_without_amounts(network: Network, s: End, t: End) -> Transfer:
    if isinstance(s, Mapping) or isinstance(t, Mapping):
        raise InputError("node cuts and disjoint paths count nodes and links. Name the ends without amounts.")
    return transfer_of(network, s, t)


def kept_with_network(make: Callable[[Network], Made]) -> Callable[[Network], Made]:
    """So that a loop over pairs builds its arrays once."""
    made: WeakKeyDictionary[Network, Made] = WeakKeyDictionary()

    @wraps(make)
    def kept(network: Network) -> Made:
        if network not in made:
            made[network] = make(network)
        return made[network]

    return kept


@kept_with_network
def split_network(network: Network) -> Network:
    passable = np.ones(network.node_count, np.int64)
    if network.zones is not None:
        passable[network.zones] = 0
    return split_nodes(network.node_count, *_arcs(network), passable)


def _arcs(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Each ordered pair of nodes that some link leads between."""
    is_two_way = np.zeros(network.edge_count, bool)
    is_two_way[network.link_edges[network.link_ways()[1]]] = True
    tails, heads = network.tails, network.heads
    return np.concatenate((tails, heads[is_two_way])), np.concatenate((heads, tails[is_two_way]))


def _direct_link(transfer: Transfer) -> list[int]:
    """The ends of a link from a source straight to a sink, if there is one."""
    links, role = transfer.network.links, np.zeros(transfer.network.node_count, np.int8)
    role[transfer.sources], role[transfer.sinks] = 1, -1
    links = links.take(np.flatnonzero(role[links.tails] * role[links.heads] < 0))
    ends = zip(links.tails.tolist(), links.heads.tolist(), links.is_arc.tolist(), strict=True)
    return next(([u, v] if role[u] > 0 else [v, u] for u, v, is_arc in ends if role[u] > 0 or not is_arc), [])


def _global_node_cut(network: Network) -> tuple[np.ndarray, np.ndarray]:
    nodes, (tails, heads) = network.node_count, _arcs(network)
    if len(tails) == nodes * (nodes - 1):
        raise InputError("every two nodes of this network are neighbours, so the loss of no nodes parts it")
    is_cut = is_inside = np.ones(nodes, bool)
    for is_reversed in (False, True)[: 1 + (len(tails) < 2 * network.edge_count)]:
        starts, ends = (heads, tails) if is_reversed else (tails, heads)
        # The neighbours of the node that has fewest are a cut to begin with.
        node, side = np.argmin(np.bincount(starts, minlength=nodes)), np.zeros(2 * nodes, bool)
        side[[node, node + nodes]] = side[ends[starts == node]] = True
        smaller = smaller_node_cut(nodes, starts, ends, int(side.sum()) - 2)
        side = side if smaller is None else smaller
        if (found := side[:nodes] & ~side[nodes:]).sum() < is_cut.sum():
            is_cut, is_inside = found, ~found & ~side[nodes:] if is_reversed else side[nodes:]
    return is_cut, is_inside
