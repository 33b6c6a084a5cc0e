"""What doubling each link, or building each candidate, would add to one flow."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from cutnodes.analysis.ranking import Ranking, rank_flows
from cutnodes.analysis.sensitivity import Cases, Sensitivity
from cutnodes.answers.table import link_table
from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import BadId, InputError, shown
from cutnodes.networks.links import Links, number_pairs
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.solve import Progress
from cutnodes.solvers.transfer import End, transfer_of, with_amounts


def rank_upgrades(network: Network, s: End, t: End, candidates: Any, progress: Progress | None) -> Ranking:
    if candidates is None:
        added, amounts = network.links, network.scale.exact(network.links.units)
    else:
        added, amounts = _candidate_links(network, candidates)
    count = network.link_count
    # With the new links in it, the network gets a scale that also holds them and the supplies.
    transfer = transfer_of(_with_links(network, added, amounts), s, t)
    network, places = transfer.network, np.arange(len(added.tails))

    def solve() -> tuple[int, np.ndarray]:
        today = Sensitivity(transfer, np.arange(network.link_count) < count)
        return today.value, today.with_added(Cases(len(places), places, places + count), progress)

    value, flows = interpret_if_small(network.node_count + network.edge_count, solve)
    subjects = added._replace(units=network.links.units[count:])
    return rank_flows(link_table(network, subjects), transfer, value, flows, "gain")


def _candidate_links(network: Network, candidates: Any) -> tuple[Links, Amounts]:
    """Between the network's own nodes. Unless they say otherwise, they are one-way if all its links are."""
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
    return links._replace(tails=number[links.tails], heads=number[links.heads]), offered.scale.exact(links.units)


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


def _with_links(network: Network, added: Links, amounts: Amounts) -> Network:
    if not len(added.tails):
        return network
    network, units = with_amounts(network, amounts, lambda place: f"candidate {shown(added.names()[place])}")
    columns = zip(network.links[:4], added._replace(units=units)[:4], strict=True)
    tails, heads, units, is_arc = (np.concatenate(pair) for pair in columns)
    links, first = Links(tails, heads, units, is_arc, np.arange(len(tails))), number_pairs(tails, heads)[0]
    joined = replace(network, tails=tails[first], heads=heads[first], listed=links)
    return joined.with_link_units(units, network.scale)
