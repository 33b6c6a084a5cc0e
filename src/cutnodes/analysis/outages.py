"""Every single outage of links, nodes or groups of them, ranked."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from cutnodes.analysis.all_pairs_outages import all_pairs_losses
from cutnodes.analysis.node_cuts import PARTS
from cutnodes.analysis.ranking import Ranking, rank_flows, rank_for_all_pairs
from cutnodes.analysis.sensitivity import Cases, Sensitivity
from cutnodes.answers.table import NodeColumn, ResultTable, ValueColumn, link_table
from cutnodes.networks.errors import InputError, listed, shown, unknown
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.links import Links
from cutnodes.networks.network import Network
from cutnodes.networks.options import spell
from cutnodes.networks.queries import is_many
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.solve import Progress, checked_threads
from cutnodes.solvers.transfer import End, transfer_of


class _Members(dict[Hashable, list[Hashable]]):
    """Each group's members. pandas copies a frame's `attrs` at every step, which this spares it."""

    def __deepcopy__(self, memo: object) -> "_Members":
        return self


def rank_outages(
    network: Network, s: End, t: End, of: str, groups: Any, threads: int | None, progress: Progress | None
) -> Ranking:
    if of not in PARTS:
        raise unknown("part", of, PARTS)
    threads = checked_threads(threads)
    if s is None and t is None and not network.terminals:
        _require_two_way(network)
        subjects, cases = _cases(network, of, groups)
        loss, parted = all_pairs_losses(network, cases, threads, progress)
        return rank_for_all_pairs(subjects.with_columns(loss=loss, parted=ValueColumn(parted)))
    transfer = transfer_of(network, s, t)
    network = transfer.network
    subjects, cases = _cases(network, of, groups)

    def solve() -> tuple[int, np.ndarray]:
        intact = Sensitivity(transfer)
        return intact.value, intact.without(cases, progress)

    value, flows = interpret_if_small(network.node_count + network.edge_count, solve)
    return rank_flows(subjects, transfer, value, flows, "loss")


def _require_two_way(network: Network) -> None:
    reason = "Outages for all pairs come from cut trees, which need an undirected network."
    if network.undirected(reason).links.is_arc.any():
        raise InputError(
            f"the links are one-way, so the network is directed once one fails. {reason} "
            f"With {spell('directions', 'max')}, both directions between two nodes fail together."
        )


def each_link(links: Links) -> Cases:
    """A case for each. A row of the input with a capacity for each direction is two links, and each case has both."""
    numbers = np.arange(len(links.positions))
    return Cases(len(numbers), *_places_of(links.positions, numbers, links.positions))


def _cases(network: Network, of: str, groups: Any) -> tuple[ResultTable, Cases]:
    """The columns that name what fails, and the links that fail in each of its rows."""
    if groups is None and of == "links":
        return link_table(network, network.links), each_link(network.links)
    if groups is None:
        cases = members = np.arange(count := network.node_count)
        subjects = ResultTable({"node": NodeColumn(cases, network)})
    else:
        named = _members_by_group(groups)
        attrs: dict[Hashable, Any] = {"of": of, "members": _Members(named)}
        subjects, count = ResultTable({"group": ValueColumn.of(list(named))}, attrs), len(named)
        cases = np.repeat(np.arange(count), list(map(len, named.values())))
        names = [member for members in named.values() for member in members]
        cases, members = _links_named(network, cases, names) if of == "links" else (cases, network.indices(names))
    if of == "links":
        return subjects, Cases(count, *_distinct(cases, members))
    nodes = _distinct(cases, members)
    return subjects, Cases(count, *_distinct(*_links_at(network, *nodes)), *nodes)


def _distinct(cases: np.ndarray, members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair once, in order."""
    keys = np.sort(cases.astype(np.int64) << 32 | members)
    return np.divmod(keys[np.diff(keys, prepend=-1) > 0], 1 << 32)


def _members_by_group(groups: Any) -> dict[Hashable, list[Hashable]]:
    """From a mapping either way round, a Series of groups by member, or a list of lists."""
    if hasattr(groups, "iloc") and not hasattr(groups, "columns"):
        pairs = list(groups.dropna().items())
    elif isinstance(groups, Mapping | list):
        pairs = list(groups.items() if isinstance(groups, Mapping) else enumerate(groups))
    else:
        raise InputError(
            f"groups is a {type(groups).__name__}. Give a mapping from each group to a list of its members."
        )
    if not pairs:
        raise InputError("groups is empty. Give a mapping from each group to a list of its members.")
    several = [is_many(value) and isinstance(value, Iterable) for _, value in pairs]
    if all(several):
        return {group: list(members) for group, members in pairs}
    if any(several) or isinstance(groups, list):
        name, value = pairs[several.index(False)]
        raise InputError(f"the group {shown(name)} is {shown(value)}. Give each group's members as a list or a set.")
    named: dict[Hashable, list[Hashable]] = {}
    for member, group in pairs:
        if group is not None and group == group:
            named.setdefault(group, []).append(member)
    return named


def _links_named(network: Network, cases: np.ndarray, names: list[Hashable]) -> tuple[np.ndarray, np.ndarray]:
    """For each case and id, the same case with each link of that id's row."""
    ids = network.links.names()
    found = list(map(Lookup(ids).matches, names))
    if not all(found):
        raise InputError(
            f"groups: no link has the id {shown(names[found.index([])])}. The ids are {listed(ids, 5)}. "
            f"For groups of nodes, use {spell('of', 'nodes')}."
        )
    positions = network.links.positions
    return _places_of(positions, cases, positions[[numbers[0] for numbers in found]])


def _links_at(network: Network, cases: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each case and node, the same case with each of the node's links."""
    cases, places = _places_of(np.concatenate((network.links.tails, network.links.heads)), cases, nodes)
    return cases, places % max(network.link_count, 1)


def _places_of(keys: np.ndarray, cases: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each case and wanted key, the same case with each place in `keys` that has it."""
    sizes = np.bincount(keys, minlength=wanted.max(initial=0) + 1)
    counts = sizes[wanted]
    offsets = (np.cumsum(sizes) - sizes)[wanted] - (np.cumsum(counts) - counts)
    return np.repeat(cases, counts), np.argsort(keys, kind="stable")[
        np.repeat(offsets, counts) + np.arange(counts.sum())
    ]
