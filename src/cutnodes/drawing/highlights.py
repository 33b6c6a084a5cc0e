"""What a map shows of each kind of answer: the ends of the flow, and the links or nodes that matter."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from cutnodes.analysis.node_cuts import NodeCut
from cutnodes.analysis.planning.min_cuts import MinimalCut, crossing_amounts
from cutnodes.answers.cut import Cut
from cutnodes.drawing.picture_style import end_title, node_name, rounded, short
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.network import Network
from cutnodes.networks.queries import is_many
from cutnodes.solvers.transfer import Transfer

#: So many items get a bar, and so many marks a label.
MOST_NAMED = 12

#: An amount below this share of the largest is the rounding of the capacities.
NEGLIGIBLE = 1e-6


class Marks(NamedTuple):
    """Mark i is a link between the nodes `ends[i]`, or a node that is both. It is part of the item `items[i]`.

    `labels` has the texts of a few, by mark.
    """

    ends: np.ndarray
    items: np.ndarray
    labels: dict[int, str]


class Bars(NamedTuple):
    """Each item's amount, what that measures, and the descriptions of the first few."""

    measure: str = ""
    amounts: np.ndarray = np.zeros(0)
    descriptions: Sequence[str] = ()


class Highlights(NamedTuple):
    """An item is a link or a node; or, if `has_sets`, several in one colour. `legend` says what a mark is."""

    title: str
    subtitle: str
    legend: str
    sources: list[int]
    sinks: list[int]
    marks: Marks
    bars: Bars
    has_sets: bool = False
    side: np.ndarray | None = None
    is_of_flows: bool = True


def cut_highlights(cut: Cut, unit: str) -> Highlights:
    if isinstance(cut, MinimalCut):  # Its value may be more than the maximum flow.
        return cuts_highlights([cut], 1, unit)
    network, links = cut.network, cut.crossing_links()
    links = links.take(np.argsort(-links.units, kind="stable"))
    ends = np.column_stack((links.tails, links.heads))
    ids = None if links.ids is None else links.take(slice(MOST_NAMED)).names()
    subtitle = f"The bottleneck is a minimum cut of {counted(len(ends), 'link')}"
    if cut.shortfall:
        # The value of the cut counts the supplies that are used up, and the demands that are met within its side.
        if rest := cut.answer.value - int(links.units.sum()):
            amounts = f"supplies and demands of {rounded(network.scale.amount(rest), unit)}"
            subtitle = f"{subtitle}, with {amounts}" if len(ends) else f"No link is a bottleneck, only {amounts}"
        subtitle += f". The shortfall is {rounded(cut.shortfall, unit)}"
    elif cut.shortfall is not None:
        subtitle = "There is no shortfall"
    elif not len(ends):
        subtitle = "No path leads there"
    sources, sinks = _ends_of(cut.transfer)
    marks, descriptions = single_links(network, ends, ids)
    return Highlights(
        f"The maximum flow{between(network, sources, sinks)} is {rounded(cut.value, unit)}",
        subtitle,
        "link of the minimum cut",
        sources,
        sinks,
        marks,
        Bars(measure("Capacity", unit), np.asarray(network.scale.amount(links.units), float), descriptions),
        side=cut.answer.side,
    )


def cuts_highlights(found: Iterable[Cut], limit: int, unit: str) -> Highlights:
    cuts = list(islice(found, limit + 1))
    if not cuts:
        raise InputError("there is no cut to draw")
    cuts, has_more = cuts[:limit], len(cuts) > limit
    network, least = cuts[0].network, min(cut.value for cut in cuts)
    crossing = [cut.crossing_links() for cut in cuts]
    ends = [np.column_stack((links.tails, links.heads)) for links in crossing]
    marks = set_marks(ends)
    places = np.concatenate([links.positions for links in crossing])
    named = np.sort(np.unique(places, return_index=True)[1])
    ids = None if (known := network.links.ids) is None else [known[place] for place in places[named[:MOST_NAMED]]]
    marks.labels.update(zip(named.tolist(), link_names(network, marks.ends[named], ids), strict=False))
    descriptions: list[str] = []
    for cut, links, part in zip(cuts[:MOST_NAMED], crossing, ends, strict=False):
        names = link_names(network, part, None if known is None else links.names()) if len(part) == 1 else []
        more = f", {rounded(cut.value - least, unit)} more" * (cut.value > least * (1 + NEGLIGIBLE))
        members = [names[0] if names else counted(len(part), "link"), *_amounts_in(cut)]
        descriptions.append(f"Cut {len(descriptions) + 1}: {', '.join(members)}{more}")
    sources, sinks = _shared_ends(cuts)
    count = "The first " * has_more + ("cut" if has_more and limit == 1 else counted(len(cuts), "cut"))
    most, among = max(cut.value for cut in cuts), counted(len(named), "link")
    values = " to ".join(filter(None, (rounded(least) * (rounded(least) != rounded(most)), rounded(most, unit))))
    return Highlights(
        f"{count} with a capacity of {values}{between(network, sources, sinks)}",
        (f"They have {among} among them" if len(cuts) > 1 else f"It has {among}") + ". There are more cuts" * has_more,
        "link of a cut",
        sources,
        sinks,
        marks,
        Bars(measure("Capacity", unit), np.array([cut.value for cut in cuts], float), descriptions),
        has_sets=True,
        side=cuts[0].answer.side if len(cuts) == 1 else None,
    )


def _amounts_in(cut: Cut) -> list[str]:
    """How many supplies and demands count towards its value."""
    is_supply = [units > 0 for _, units in crossing_amounts(cut)]
    supplies, demands = sum(is_supply), is_supply.count(False)
    texts = f"{supplies:,} {'supply' if supplies == 1 else 'supplies'}", counted(demands, "demand")
    return [text for text, count in zip(texts, (supplies, demands), strict=True) if count]


def _shared_ends(cuts: list[Cut]) -> tuple[list[int], list[int]]:
    """The cuts of a whole network have none, even where they all part the same two nodes."""
    ends = [([], []) if isinstance(cut, MinimalCut) and not cut.has_ends else _ends_of(cut.transfer) for cut in cuts]
    return ends[0] if ends.count(ends[0]) == len(ends) else ([], [])


def node_cut_highlights(cut: NodeCut) -> Highlights:
    network, side = cut.network, np.zeros(cut.network.node_count, bool)
    side[network.indices(cut.side)] = True
    sources, sinks = ([], []) if cut.transfer is None else _ends_of(cut.transfer)
    parted = f"{end_title(network, sources)} from {end_title(network, sinks)}" if sources else "the network"
    return Highlights(
        f"The loss of {counted(cut.value, 'node')} parts {parted}",
        "No smaller set does" if cut.nodes else "They are apart already" if sources else "It is in pieces already",
        "node of the minimum node cut",
        sources,
        sinks,
        single_nodes(network, network.indices(cut.nodes))[0],
        Bars(),
        side=side,
        is_of_flows=False,
    )


def path_nodes(network: Network, paths: Any) -> list[list[int]]:
    """The numbers of the nodes, if links join them."""
    given = list(paths) if isinstance(paths, Iterable) else [paths]
    if not all(isinstance(path, Sequence | np.ndarray) and (is_many(path) or type(path) is tuple) for path in given):
        raise InputError("paths must be a list of paths, each a list of nodes, as cutnodes.disjoint_paths gives")
    numbered = [network.indices(path).tolist() for path in given]
    joined = set(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    for number, path in enumerate(numbered, 1):
        if len(path) < 2:
            raise InputError(f"path {number} has fewer than two nodes")
        for u, v in pairwise(path):
            if (u, v) not in joined and (v, u) not in joined:
                raise InputError(
                    f"path {number}: no link joins {shown(network.labels[u])} and {shown(network.labels[v])}"
                )
    return numbered


def path_highlights(
    network: Network, paths: list[list[int]], lengths: list[float] | None = None, unit: str = ""
) -> Highlights:
    """`unit` is that of the `lengths`. Without those, hops count."""
    sources, sinks = (list(dict.fromkeys(path[end] for path in paths)) for end in (0, -1))
    hops = np.array([len(path) - 1 for path in paths], int)
    marks = set_marks([np.column_stack((path[:-1], path[1:])) for path in paths])
    names = [f"Path {number}" for number in range(1, min(len(paths), MOST_NAMED) + 1)]
    marks.labels.update(zip((np.cumsum(hops) - (hops + 1) // 2).tolist(), names, strict=False))
    total = counted(int(hops.sum()), "hop") if lengths is None else f"a length of {rounded(sum(lengths), unit)}"
    return Highlights(
        f"{counted(len(paths), 'path')}{between(network, sources, sinks)}",
        f"They have {total} in all" if paths else "No path leads there",
        "link of a path",
        sources,
        sinks,
        marks,
        Bars("Hops", hops.astype(float), names)
        if lengths is None
        else Bars(measure("Length", unit), np.array(lengths, float), names),
        has_sets=True,
        is_of_flows=False,
    )


def _ends_of(transfer: Transfer) -> tuple[list[int], list[int]]:
    return transfer.sources.tolist(), transfer.sinks.tolist()


def between(network: Network, sources: list[int], sinks: list[int]) -> str:
    """The end of a title, with its blank. It is empty without ends."""
    return f" from {end_title(network, sources)} to {end_title(network, sinks)}" if sources and sinks else ""


def measure(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def link_names(network: Network, ends: np.ndarray, ids: Sequence[Hashable] | None = None) -> list[str]:
    """Of the first few: their ids, or else their ends."""
    if ids is not None:
        return list(map(short, ids[:MOST_NAMED]))
    joint = " → " if network.is_directed else " \N{EN DASH} "
    return [joint.join(node_name(network, node) for node in pair) for pair in ends[:MOST_NAMED].tolist()]


def single_links(network: Network, ends: np.ndarray, ids: Sequence[Hashable] | None) -> tuple[Marks, list[str]]:
    """Each is an item. The first few have descriptions too."""
    names, pairs = link_names(network, ends, ids), link_names(network, ends)
    descriptions = pairs if ids is None else [f"{name}  ({pair})" for name, pair in zip(names, pairs, strict=True)]
    return Marks(ends, np.arange(len(ends)), dict(enumerate(names))), descriptions


def single_nodes(network: Network, nodes: np.ndarray) -> tuple[Marks, list[str]]:
    names = [node_name(network, node) for node in nodes[:MOST_NAMED].tolist()]
    return Marks(np.column_stack((nodes, nodes)), np.arange(len(nodes)), dict(enumerate(names))), names


def set_marks(sets: list[np.ndarray]) -> Marks:
    """From the ends of each item's marks. None has a label yet."""
    items = np.repeat(np.arange(len(sets)), list(map(len, sets)))
    return Marks(np.concatenate([np.zeros((0, 2), int), *sets]), items, {})
