"""Node cuts and disjoint paths, which are each other's bound (Menger's theorem). Neither heeds capacities."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import wraps
from weakref import WeakKeyDictionary

import numpy as np

from cutnodes.networks.errors import InputError, shown, unknown
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.local_flow.connectivity import smaller_node_cut, split_nodes
from cutnodes.solvers.shared.interface import FlowAnswer
from cutnodes.solvers.solve import solve_transfer
from cutnodes.solvers.transfer import End, Transfer, transfer_of

PARTS = ("links", "nodes")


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
    """

    nodes: list[Hashable]
    side: frozenset[Hashable]

    @property
    def value(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<NodeCut of {self.nodes!r}>"


def node_cut(network: Network, s: End, t: End) -> tuple[np.ndarray, np.ndarray]:
    """Which nodes are in the cut, and which on its side."""
    if s is None and t is None:
        return interpret_if_small(network.node_count + network.edge_count, _global_node_cut, network)
    transfer, nodes = _without_amounts(network, s, t), network.node_count
    if direct := _direct_links(transfer):
        source, sink = (shown(network.labels[node]) for node in direct[0])
        raise InputError(
            f"{source} and {sink} are neighbours, so the loss of no other nodes parts them. "
            "Name nodes without a link between them, or ask for the disjoint paths."
        )
    side = _flow_through_nodes(transfer).side
    is_cut, is_inside = side[:nodes] & ~side[nodes:], side[nodes:].copy()
    if network.zones is not None:
        is_cut[network.zones] = False
    # A sink's exit plays no part in the flow, and may have fallen on either side.
    is_inside[transfer.sinks] = False
    return is_cut, is_inside


def labelled_node_cut(network: Network, s: End, t: End) -> NodeCut:
    nodes, side = (labels_of(network, np.flatnonzero(chosen)) for chosen in node_cut(network, s, t))
    return NodeCut(nodes, frozenset(side))


def disjoint_node_lists(network: Network, s: End, t: End, of: str) -> list[list[int]]:
    """A largest list of paths that share no link, or no node but their ends. The shortest come first."""
    if of not in PARTS:
        raise unknown("part", of, PARTS)
    transfer, nodes = _without_amounts(network, s, t), network.node_count
    if of == "links":
        counted = _counting_links(network)
        flow = solve_transfer(transfer._replace(network=counted), flows=True).edge_flow
        return sorted(_paths(counted, flow, transfer.sources), key=len)
    flow = _flow_through_nodes(transfer, flows=True).edge_flow
    assert flow is not None
    split = split_network(network)
    # The arcs between nodes have no limit that counts, so those from a source straight to a sink are counted apart.
    flow[np.isin(split.tails, transfer.sources + nodes) & np.isin(split.heads, transfer.sinks)] = 0
    longer = [[path[0] - nodes, *path[1::2]] for path in _paths(split, flow, transfer.sources + nodes)]
    return _direct_links(transfer) + sorted(longer, key=len)


def _flow_through_nodes(transfer: Transfer, flows: bool = False) -> FlowAnswer:
    """In the network whose nodes are split, from the exits of the sources to the entrances of the sinks."""
    terminals = np.concatenate((transfer.sources + transfer.network.node_count, transfer.sinks))
    return solve_transfer(transfer._replace(network=split_network(transfer.network), terminals=terminals), flows=flows)


def _without_amounts(network: Network, s: End, t: End) -> Transfer:
    if isinstance(s, Mapping) or isinstance(t, Mapping):
        raise InputError("node cuts and disjoint paths count nodes and links. Name the ends without amounts.")
    return transfer_of(network, s, t)


def _kept_with_network(make: Callable[[Network], Network]) -> Callable[[Network], Network]:
    """So that a loop over pairs builds its arrays once."""
    made: WeakKeyDictionary[Network, Network] = WeakKeyDictionary()

    @wraps(make)
    def kept(network: Network) -> Network:
        if network not in made:
            made[network] = make(network)
        return made[network]

    return kept


@_kept_with_network
def _counting_links(network: Network) -> Network:
    return network.with_link_units(np.ones(network.link_count, np.int64))


@_kept_with_network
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


def _direct_links(transfer: Transfer) -> list[list[int]]:
    """The links from a source straight to a sink, by their ends."""
    links, role = transfer.network.links, np.zeros(transfer.network.node_count, np.int8)
    role[transfer.sources], role[transfer.sinks] = 1, -1
    links = links.take(np.flatnonzero(role[links.tails] * role[links.heads] < 0))
    ends = zip(links.tails.tolist(), links.heads.tolist(), links.is_arc.tolist(), strict=True)
    return [[u, v] if role[u] > 0 else [v, u] for u, v, is_arc in ends if role[u] > 0 or not is_arc]


def _paths(network: Network, flow: np.ndarray | None, sources: np.ndarray) -> list[list[int]]:
    """A flow without cycles, unit by unit. None of it enters a source or leaves a sink."""
    assert flow is not None
    successors: defaultdict[int, list[int]] = defaultdict(list)
    used = np.flatnonzero(flow)[::-1]
    for tail, head, amount in zip(*(part[used].tolist() for part in (network.tails, network.heads, flow)), strict=True):
        successors[tail if amount > 0 else head] += [head if amount > 0 else tail] * abs(amount)
    paths = []
    for source in sources.tolist():
        while successors[source]:
            paths.append(path := [source])
            while onward := successors[path[-1]]:
                path.append(onward.pop())
    return paths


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
