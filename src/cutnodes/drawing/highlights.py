"""What a map shows of a cut or of a table of outages: the ends of the flow, and the links or nodes that matter."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from cutnodes.answers.cut import Cut
from cutnodes.drawing.picture_style import end_title, node_name, rounded, short
from cutnodes.networks.errors import InputError, counted, listed
from cutnodes.networks.network import Network

#: So many links or nodes get a bar and a label.
MOST_NAMED = 12

#: An amount below this share of the largest is the rounding of the capacities.
_NEGLIGIBLE = 1e-6


class Highlights(NamedTuple):
    """Item i, of which the first is the largest, has `amounts[i]` and lies between the nodes `ends[i]`.

    A node is both its ends, and a group has none. The first few have `names` for the map and `descriptions` for the
    bars. `legend` says what an item is, and `measure` what its amount is.
    """

    title: str
    subtitle: str
    legend: str
    measure: str
    sources: list[int]
    sinks: list[int]
    ends: np.ndarray
    amounts: np.ndarray
    names: list[str]
    descriptions: list[str]
    side: np.ndarray | None = None


def is_ranking(table: Any) -> bool:
    """Whether it is a DataFrame as `outages` and `best_upgrades` give."""
    columns = set(getattr(table, "columns", ()))
    return bool(columns & {"loss", "gain"} and columns & {"flow", "parted"})


def cut_highlights(cut: Cut) -> Highlights:
    network, links = cut.network, cut.crossing_links()
    links = links.take(np.argsort(-links.units, kind="stable"))
    sources, sinks = cut.transfer.sources.tolist(), cut.transfer.sinks.tolist()
    ends = np.column_stack((links.tails, links.heads))
    ids = None if links.ids is None else links.take(np.arange(min(len(ends), MOST_NAMED))).names()
    subtitle = f"The bottleneck is a minimum cut of {counted(len(ends), 'link')}"
    if cut.shortfall:
        subtitle += f". The shortfall is {rounded(cut.shortfall)}"
    elif cut.shortfall is not None:
        subtitle = "There is no shortfall"
    elif not len(ends):
        subtitle = "No path leads there"
    return Highlights(
        f"The maximum flow from {end_title(network, sources)} to {end_title(network, sinks)} is {rounded(cut.value)}",
        subtitle,
        "link of the minimum cut",
        "capacity",
        sources,
        sinks,
        ends,
        np.asarray(network.scale.amount(links.units), float),
        *_link_names(network, ends, ids, network.is_directed),
        cut.answer.side,
    )


def table_highlights(network: Network, table: Any) -> Highlights:
    if not is_ranking(table):
        found = f"one with the columns {listed(table.columns)}" if hasattr(table, "columns") else type(table).__name__
        raise InputError(f"outages must be a DataFrame that cutnodes.outages or best_upgrades gave, not {found}.")
    column = "loss" if "loss" in table else "gain"
    amounts = table[column].to_numpy(float)
    order = np.argsort(-amounts, kind="stable")
    order = order[amounts[order] > _NEGLIGIBLE * amounts[np.isfinite(amounts)].max(initial=0)]
    rows, noun = table.iloc[order], next((noun for noun in ("node", "group") if noun in table), "link")
    if noun == "link":
        ends = np.column_stack([network.indices(rows[end].tolist()) for end in ("source", "target")])
        # Ids that are whole numbers are mere positions, unless the network has ids of its own.
        has_ids = "id" in table and (network.links.ids is not None or table["id"].dtype.kind != "i")
        names, descriptions = _link_names(network, ends, rows["id"].tolist() if has_ids else None, network.is_directed)
    elif noun == "node":
        ends = np.repeat(network.indices(rows["node"].tolist()), 2).reshape(-1, 2)
        names = descriptions = [node_name(network, node) for node in ends[:MOST_NAMED, 0].tolist()]
    else:
        ends, descriptions, names = np.zeros((0, 2), int), list(map(short, rows["group"][:MOST_NAMED])), []
    sources, sinks = (network.indices(table.attrs.get(end, [])).tolist() for end in ("source", "target"))
    flow = "the flow" if "flow" in table else "the sum of all pairs' flows"
    if sources and sinks:
        flow += f" of {rounded(table.attrs['value'])}" if "value" in table.attrs else ""
        flow += f" from {end_title(network, sources)} to {end_title(network, sinks)}"
    event, effect = ("outage", "lowers") if column == "loss" else ("upgrade", "raises")
    return Highlights(
        f"How each {noun}'s {event} {effect} {flow}",
        f"{len(order):,} of {counted(len(table), noun)} {'makes' if len(order) == 1 else 'make'} a difference",
        f"{noun} whose {event} {effect} the flow",
        column,
        sources,
        sinks,
        ends,
        amounts[order],
        names,
        descriptions,
    )


def _link_names(
    network: Network, ends: np.ndarray, ids: list[Hashable] | None, is_directed: bool
) -> tuple[list[str], list[str]]:
    joint = " → " if is_directed else " \N{EN DASH} "
    pairs = [joint.join(node_name(network, node) for node in pair) for pair in ends[:MOST_NAMED].tolist()]
    if ids is None:
        return pairs, pairs
    names = list(map(short, ids[:MOST_NAMED]))
    return names, [f"{name}  ({pair})" for name, pair in zip(names, pairs, strict=True)]
