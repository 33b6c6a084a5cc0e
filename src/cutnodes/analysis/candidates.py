"""Links that could be built: the user's candidates, or else a second link beside each that there is."""

import os
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import BadId, InputError, shown
from cutnodes.networks.links import Links, number_pairs
from cutnodes.networks.network import Network
from cutnodes.solvers.transfer import with_amounts


class Candidates(NamedTuple):
    """The `links` join nodes of the network. Their units are on another scale, so `capacities` has the amounts."""

    links: Links
    capacities: Amounts


def candidates_of(network: Network, candidates: Any) -> Candidates:
    """Unless they say otherwise, they are one-way if all the network's links are. None doubles each of those."""
    if candidates is None:
        return Candidates(network.links, network.scale.exact(network.links.units))
    is_one_way = bool(network.link_count and network.links.is_arc.all())
    try:
        if isinstance(candidates, list | tuple):
            offered = _from_triples(candidates, is_one_way)
        elif isinstance(candidates, str | os.PathLike) or hasattr(candidates, "columns"):
            offered = _from_table(candidates, "keep" if is_one_way else "sum")
        else:
            offered = as_network(candidates)
        number, links = network.indices(offered.labels).astype(np.int32), offered.links
        if not offered.link_count or (number[links.tails] == number[links.heads]).any():
            raise InputError("give at least one link, and two different nodes for each")
    except InputError as error:
        raise InputError(f"candidates: {error}") from None
    links = links._replace(tails=number[links.tails], heads=number[links.heads])
    return Candidates(links, offered.scale.exact(links.units))


def with_candidates(network: Network, candidates: Candidates) -> Network:
    """The network whose links are its own and then the candidates, on a scale that holds them all."""
    added = candidates.links
    if not len(added.tails):
        return network
    network, units = with_amounts(network, candidates.capacities, lambda at: f"candidate {shown(added.names()[at])}")
    columns = zip(network.links[:4], added._replace(units=units)[:4], strict=True)
    tails, heads, units, is_arc = (np.concatenate(pair) for pair in columns)
    links, first = Links(tails, heads, units, is_arc, np.arange(len(tails))), number_pairs(tails, heads)[0]
    joined = replace(network, tails=tails[first], heads=heads[first], listed=links)
    return joined.with_link_units(units, network.scale)


def _from_triples(triples: Any, is_one_way: bool) -> Network:
    for triple in triples:
        if not isinstance(triple, list | tuple) or len(triple) != 3 or triple[0] == triple[1]:
            raise InputError(f"{shown(triple)} is no link. Give two different nodes and a capacity: (u, v, capacity).")
    sources, targets, capacities = ([triple[part] for triple in triples] for part in range(3))
    return Network.from_edges(sources, targets, capacities, directed=is_one_way)


def _from_table(table: Any, directions: str) -> Network:
    """Under both rules for directions, each row stays a link of its own. A column `id` names them, if there is one."""
    try:
        return as_network(table, directions=directions, id="id")
    except BadId:
        raise
    except InputError:
        return as_network(table, directions=directions)
