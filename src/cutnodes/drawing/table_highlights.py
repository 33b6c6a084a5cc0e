"""What a map shows of a DataFrame of outages, of upgrades, of the worst outages or of a plan."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from cutnodes.drawing.highlights import (
    MOST_NAMED,
    NEGLIGIBLE,
    Bars,
    Highlights,
    Marks,
    between,
    link_names,
    measure,
    single_links,
    single_nodes,
)
from cutnodes.drawing.picture_style import node_name, rounded, short
from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.network import Network
from cutnodes.networks.queries import exact_capacity

#: So many letters fit above a bar.
_LONGEST_DESCRIPTION = 60


def table_highlights(network: Network, table: Any, unit: str) -> Highlights:
    columns = set(getattr(table, "columns", ()))
    if {"failed", "flow", "loss"} <= columns:
        return _worst_outages(network, table, unit)
    if columns & {"loss", "gain"} and (columns & {"node", "group"} or {"source", "target"} <= columns):
        return _ranking(network, table, unit)
    if {"source", "target", "capacity", "cost"} <= columns:
        return _plan(network, table, unit)
    found = f"one with the columns {listed(table.columns)}" if columns else f"a {type(table).__name__}"
    raise InputError(
        f"the table must be a DataFrame that outages, worst_outages, best_upgrades or reinforce gave, not {found}."
    )


def _ranking(network: Network, table: Any, unit: str) -> Highlights:
    column = "loss" if "loss" in table else "gain"
    amounts = table[column].to_numpy(float)
    order = np.argsort(-amounts, kind="stable")
    order = order[amounts[order] > NEGLIGIBLE * amounts[np.isfinite(amounts)].max(initial=0)]
    noun = "link" if "source" in table else "node" if "node" in table else "group"
    marks, descriptions = {"link": _links, "node": _nodes, "group": _groups}[noun](network, table.iloc[order])
    sources, sinks = _ends_of(network, table)
    flow = "the sum of all pairs' flows" if "parted" in table else _flow(network, table, unit)
    event, effect = ("outage", "lowers") if column == "loss" else ("upgrade", "raises")
    marked = f"{table.attrs['of'][:-1]} of a group" if noun == "group" else noun
    return Highlights(
        f"How each {noun}'s {event} {effect} {flow}",
        f"{len(order):,} of {counted(len(table), noun)} {'makes' if len(order) == 1 else 'make'} a difference",
        f"{marked} whose {event} {effect} the flow",
        sources,
        sinks,
        marks,
        Bars(measure(column.capitalize(), unit), amounts[order], descriptions),
        has_sets=noun == "group",
    )


def _worst_outages(network: Network, table: Any, unit: str) -> Highlights:
    sets, noun = table["failed"].tolist(), _attribute(table, "of", "whether links or nodes fail")[:-1]
    marks, members = _sets(network, sets, noun)
    _label_members(network, marks, sets, noun)
    descriptions = [
        _description(counted(len(failed), noun), names) for failed, names in zip(sets, members, strict=False)
    ]
    subtitle = "Nothing fails"
    if sets:
        worst = int(table["flow"].to_numpy(float).argmin())
        subtitle = f"Without {counted(len(sets[worst]), noun)}, {rounded(table['flow'].iloc[worst], unit)} is left"
    return Highlights(
        f"The worst outages{' found in time' * ('bound' in table)} for {_flow(network, table, unit)}",
        subtitle,
        f"{noun} that fails",
        *_ends_of(network, table),
        marks,
        Bars(measure("Loss", unit), table["loss"].to_numpy(float), descriptions),
        has_sets=True,
    )


def _plan(network: Network, table: Any, unit: str) -> Highlights:
    rows = table.iloc[np.argsort(-table["capacity"].to_numpy(float), kind="stable")]
    marks, descriptions = _links(network, rows)
    costs, facts, (sources, sinks) = rows["cost"].to_numpy(float), table.attrs, _ends_of(network, table)
    subtitle = f"It adds {counted(len(rows), 'link')}"
    if (costs != 1).any():
        subtitle += f" at a cost of {rounded(costs.sum())}"
        descriptions = [f"{text}, cost {rounded(cost)}" for text, cost in zip(descriptions, costs, strict=False)]
    is_whole = math.isclose(costs.sum(), facts.get("cost", costs.sum()))
    title = "A plan" if is_whole else "Part of a plan"
    if is_whole and "bound" in facts and facts["bound"] < facts["cost"]:
        title = "The best plan found in time"
    if "goal" in facts:
        ends = between(network, sources, sinks) or " between any two nodes"
        title += f" for a flow of {rounded(float(exact_capacity(facts['goal'], 'the goal')), unit)}{ends}"
        flow = "The flow" if sources else "The least flow"
        if survive := facts["survive"]:
            title += f", even after any {'link fails' if survive == 1 else f'{survive} links fail'}"
            flow = "After the worst outage, the flow"
        if is_whole and facts["flow"] is not None:
            before, after = (rounded(facts[name], unit) for name in ("value", "flow"))
            subtitle += f". {flow} is {before} without it, and {after} with it"
    bars = Bars(measure("New capacity", unit), rows["capacity"].to_numpy(float), descriptions)
    return Highlights(title, subtitle, "link to build", sources, sinks, marks, bars)


def _ends_of(network: Network, table: Any) -> tuple[list[int], list[int]]:
    sources, sinks = (network.indices(table.attrs.get(end, [])).tolist() for end in ("source", "target"))
    return sources, sinks


def _flow(network: Network, table: Any, unit: str) -> str:
    value = f" of {rounded(table.attrs['value'], unit)}" if "value" in table.attrs else ""
    return f"the flow{value}{between(network, *_ends_of(network, table))}"


def _attribute(table: Any, name: str, meaning: str) -> Any:
    if name not in table.attrs:
        raise InputError(
            f"the table has lost its attrs, which say {meaning}. "
            "Draw the DataFrame that cutnodes gave, or some of its rows."
        )
    return table.attrs[name]


def _links(network: Network, rows: Any) -> tuple[Marks, list[str]]:
    ends = np.column_stack([network.indices(rows[end].tolist()) for end in ("source", "target")])
    # Ids that are whole numbers are mere positions, unless the network has such ids of its own.
    own = network.links.ids
    has_ids = "id" in rows and (rows["id"].dtype.kind != "i" or (own is not None and not isinstance(own[0], str)))
    return single_links(network, ends, rows["id"].tolist() if has_ids else None)


def _nodes(network: Network, rows: Any) -> tuple[Marks, list[str]]:
    return single_nodes(network, network.indices(rows["node"].tolist()))


def _groups(network: Network, rows: Any) -> tuple[Marks, list[str]]:
    members, noun = _attribute(rows, "members", "what each group holds"), rows.attrs["of"][:-1]
    groups = rows["group"].tolist()
    if unknown := [group for group in groups if group not in members]:
        raise InputError(f"the table has a group {shown(unknown[0])}, which cutnodes.outages was not given")
    sets = [members[group] for group in groups]
    marks, listings = _sets(network, sets, noun)
    # Groups such as ("L1", "L2") have no names but those of their members.
    if all(isinstance(group, tuple) and set(group) == set(members[group]) for group in groups[:MOST_NAMED]):
        _label_members(network, marks, sets, noun)
        return marks, [short(", ".join(listing), _LONGEST_DESCRIPTION) for listing in listings]
    names = list(map(short, groups[:MOST_NAMED]))
    for item, name in enumerate(names):
        # Where groups overlap, a label stands best at a member that has none yet.
        own, taken = np.flatnonzero(marks.items == item).tolist(), {tuple(marks.ends[mark]) for mark in marks.labels}
        if own:
            marks.labels[next((mark for mark in own if tuple(marks.ends[mark]) not in taken), own[0])] = name
    return marks, list(map(_description, names, listings))


def _sets(network: Network, sets: list[list[Hashable]], noun: str) -> tuple[Marks, list[list[str]]]:
    """A mark for each of the links' ids or nodes, and the names of the members of the first few sets."""
    members = [member for each in sets for member in each]
    if noun == "node":
        ends = np.repeat(network.indices(members), 2).reshape(-1, 2)
    else:
        links, lookup = network.links, Lookup(network.links.names())
        found = {member: lookup.matches(member) for member in set(members)}
        if unknown := [member for member in members if not found[member]]:
            raise InputError(
                f"the table names the link {shown(unknown[0])}, but the network's ids are {listed(lookup.labels, 5)}. "
                "Read the network as it was read for the table."
            )
        chosen = np.array([found[member][0] for member in members], int)
        ends = np.column_stack((links.tails[chosen], links.heads[chosen]))
    items = np.repeat(np.arange(len(sets)), list(map(len, sets)))
    names = [_member_names(network, ends[items == item], each, noun) for item, each in enumerate(sets[:MOST_NAMED])]
    return Marks(ends, items, {}), names


def _label_members(network: Network, marks: Marks, sets: list[list[Hashable]], noun: str) -> None:
    """Those of the first few sets, each once."""
    first: dict[Hashable, int] = {}
    for mark, member in enumerate(member for each in sets[:MOST_NAMED] for member in each):
        first.setdefault(member, mark)
    named = list(first.values())
    marks.labels.update(zip(named, _member_names(network, marks.ends[named], list(first), noun), strict=False))


def _member_names(network: Network, ends: np.ndarray, members: list[Hashable], noun: str) -> list[str]:
    if noun == "node":
        return [node_name(network, node) for node in ends[:MOST_NAMED, 0].tolist()]
    return link_names(network, ends, None if network.links.ids is None else members)


def _description(name: str, members: list[str]) -> str:
    return name if members in ([], [name]) else short(f"{name}: {', '.join(members)}", _LONGEST_DESCRIPTION)
