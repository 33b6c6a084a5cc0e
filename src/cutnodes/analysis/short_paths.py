"""A largest set of disjoint paths, and among those one of the least total length. Capacities play no part."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from cutnodes.analysis.node_cuts import PARTS, kept_with_network, transfer_without_amounts
from cutnodes.networks.capacities.common_scale import on_common_scale
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, listed, shown, unknown
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.network import Network
from cutnodes.networks.queries import exact_capacity
from cutnodes.networks.scale import Scale
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.local_flow.min_cost import LengthGraph, cheapest_flow, length_graph
from cutnodes.solvers.transfer import End


class Lengths(NamedTuple):
    """Each link's, in the units of `scale`."""

    units: np.ndarray
    scale: Scale


class Route(NamedTuple):
    """A path's nodes, and its length in hops or in units."""

    nodes: list[int]
    length: int


def disjoint_routes(
    network: Network, s: End, t: End, of: str, lengths: Lengths | None = None, most: int | None = None
) -> list[Route]:
    """The shortest come first. With `most`, the total is the least that so many paths can have."""
    if of not in PARTS:
        raise unknown("part", of, PARTS)
    transfer, nodes = transfer_without_amounts(network, s, t), network.node_count
    # Where nodes are split, a path starts at an exit and ends at an entrance.
    sources = transfer.sources + nodes * (of == "nodes")
    closed = np.zeros(0, int) if network.zones is None else network.zones

    def solve() -> tuple[LengthGraph, np.ndarray]:
        graph = _graph_of_links(network) if of == "links" else _graph_of_split_nodes(network)
        if lengths is not None:
            graph = graph.with_lengths(lengths.units if of == "links" else _split_lengths(network, lengths.units))
        wanted = network.link_count if most is None else min(most, network.link_count)
        return graph, cheapest_flow(graph, sources, transfer.sinks, closed, wanted)

    routes = _decomposed(*interpret_if_small(nodes + network.link_count, solve), sources)
    if of == "nodes":
        routes = [Route([path[0] - nodes, *path[1::2]], length) for path, length in routes]
    return sorted(routes, key=lambda route: (route.length, len(route.nodes)))


def lengths_by_id(network: Network, length: Any) -> Lengths:
    """From a mapping or a Series. It may name more links than there are, such as those out of service."""
    if not hasattr(length, "items") or hasattr(length, "columns"):
        raise InputError(f"length must be a mapping from link ids, or a column's name, not a {type(length).__name__}.")
    given, ids = dict(length.items()), network.links.names()
    keys, values = list(given), list(given.values())
    if len(keys) < len(length):
        raise InputError("length names a link twice. Give each id one length.")
    lookup = Lookup(keys)
    try:
        places = lookup.many(ids)
    except InputError:
        missing = next(name for name in ids if not lookup.matches(name))
        raise InputError(f"length has none for the link {shown(missing)}. Its keys are {listed(keys, 5)}.") from None
    values = list(map(values.__getitem__, places.tolist()))
    try:
        amounts = amounts_of(values, str)
    except InputError:
        amounts = None
    if amounts is None or amounts.infinite.any():
        link = next(link for link, value in enumerate(values) if not _is_length(value))
        raise _bad_length(ids[link], values[link])
    scaled = on_common_scale(amounts, lambda link: f"the length of link {shown(ids[link])}")
    return Lengths(scaled.units, Scale(scaled.decimals))


def capacities_as_lengths(network: Network) -> Lengths:
    """Of a network that was read with `lengths_from`."""
    links = network.links
    if (is_infinite := links.units >= network.scale.infinite).any():
        raise _bad_length(links.take(is_infinite).names()[0], np.inf)
    return Lengths(links.units, network.scale)


def _is_length(value: object) -> bool:
    try:
        return exact_capacity(value, "") < np.inf
    except InputError:
        return False


def _bad_length(link: Hashable, value: object) -> InputError:
    return InputError(f"the length of link {shown(link)} is {shown(value)}. Give a finite number from 0 up.")


@kept_with_network
def _graph_of_links(network: Network) -> LengthGraph:
    links = network.links
    return length_graph(network.node_count, links.tails, links.heads, links.is_arc, np.ones(len(links.tails), np.int64))


@kept_with_network
def _graph_of_split_nodes(network: Network) -> LengthGraph:
    """Node v is its entrance and n + v its exit. After the arcs between those come the links, then their reverses."""
    links, nodes = network.links, network.node_count
    entrances, is_two_way = np.arange(nodes), ~links.is_arc
    tails = np.concatenate((entrances, links.tails + nodes, links.heads[is_two_way] + nodes))
    heads = np.concatenate((entrances + nodes, links.heads, links.tails[is_two_way]))
    hops = _split_lengths(network, np.ones(len(links.tails), np.int64))
    return length_graph(2 * nodes, tails, heads, np.ones(len(tails), bool), hops)


def _split_lengths(network: Network, lengths: np.ndarray) -> np.ndarray:
    return np.concatenate((np.zeros(network.node_count, np.int64), lengths, lengths[~network.links.is_arc]))


def _decomposed(graph: LengthGraph, arcs: np.ndarray, sources: np.ndarray) -> list[Route]:
    """The paths of a flow that enters no source and leaves no sink. Its cycles have no length, and are left out."""
    onward: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    columns = graph.head[graph.reverse[arcs]], graph.head[arcs], graph.length[arcs]
    for tail, head, length in zip(*(column[::-1].tolist() for column in columns), strict=True):
        onward[tail].append((head, length))
    routes = []
    for source in sources.tolist():
        while onward[source]:
            path, node, total = {source: None}, source, 0
            while onward[node]:
                node, length = onward[node].pop()
                total += length
                while node in path:
                    path.popitem()
                path[node] = None
            routes.append(Route(list(path), total))
    return routes
