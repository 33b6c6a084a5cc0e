"""Links that could be built: the user's candidates, or else a second link beside each that there is."""

import os
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.links import Links, number_pairs
from cutnodes.networks.network import Network
from cutnodes.networks.queries import Exact, exact_capacity
from cutnodes.networks.reading.other_tables import read_candidates
from cutnodes.solvers.transfer import with_amounts


class Candidates(NamedTuple):
    """The `links` join nodes of the network. Their units are on another scale, so `capacities` has the amounts."""

    links: Links
    capacities: Amounts
    costs: Amounts | None = None


def candidates_of(network: Network, candidates: Any, with_costs: bool = False) -> Candidates:
    """Unless they say otherwise, they are one-way if all the network's links are. None doubles each of those."""
    if candidates is None:
        return Candidates(network.links, network.scale.exact(network.links.units))
    is_one_way = bool(network.link_count and network.links.is_arc.all())
    costs = None
    try:
        if isinstance(candidates, list | tuple):
            offered, costs = _from_tuples(candidates, is_one_way)
        elif isinstance(candidates, str | os.PathLike) or hasattr(candidates, "columns"):
            offered, numbers = read_candidates(candidates, is_one_way, ["cost"] * with_costs)
            costs = numbers.get("cost")
        else:
            offered = as_network(candidates)
        number, links = network.indices(offered.labels).astype(np.int32), offered.links
        if not offered.link_count or (number[links.tails] == number[links.heads]).any():
            raise InputError("give at least one link, and two different nodes for each")
        if any(note.startswith("no capacities") for note in offered.notes) and not _counts_links(network):
            raise InputError("they have no capacities, though the network has. Give them a column `capacity`.")
    except InputError as error:
        raise InputError(f"candidates: {error}") from None
    links = links._replace(tails=number[links.tails], heads=number[links.heads])
    return Candidates(links, offered.scale.exact(links.units), costs)


def _counts_links(network: Network) -> bool:
    return bool((network.scale.amount(network.links.units) == 1).all())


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


def _from_tuples(rows: Any, is_one_way: bool) -> tuple[Network, Amounts | None]:
    for row in rows:
        if not isinstance(row, list | tuple) or len(row) not in (3, 4) or len(row) != len(rows[0]) or row[0] == row[1]:
            raise InputError(
                f"{shown(row)} is no link. Give two different nodes and a capacity: (u, v, capacity), "
                "or (u, v, capacity, cost) for all."
            )
    sources, targets, capacities = ([row[part] for row in rows] for part in range(3))
    offered = Network.from_edges(sources, targets, capacities, directed=is_one_way)
    return offered, _costs_of(rows) if rows and len(rows[0]) == 4 else None


def _costs_of(rows: Any) -> Amounts:
    try:
        return amounts_of([row[3] for row in rows], str)
    except InputError:
        for row in rows:
            exact_number(row[3], f"the cost of {shown(row[:3])}")
        raise


def exact_number(value: object, what: str) -> Exact:
    try:
        return exact_capacity(value, what)
    except InputError:
        raise InputError(f"{what} is {shown(value)}. Give a number from 0 up, such as 2.5.") from None
