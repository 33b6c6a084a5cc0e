"""A network of any size at its nodes' positions, with what matters marked on it and ranked beside it."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cutnodes.drawing.fonts import font_families
from cutnodes.drawing.highlights import MOST_NAMED, Highlights
from cutnodes.drawing.label_placement import Label, place_labels
from cutnodes.drawing.node_placement import Placement, layout_of
from cutnodes.drawing.picture_style import (
    BLOCK_COLOURS,
    CUT_COLOUR,
    INK,
    PLAIN_TEXT,
    Picture,
    bold,
    end_title,
    node_name,
    rounded,
    wrapped,
)
from cutnodes.networks.errors import counted
from cutnodes.networks.network import Network

SOURCE_COLOUR, SINK_COLOUR, BOTH_COLOUR = *BLOCK_COLOURS[:2], "#332288"
SIDE_LINK_COLOUR, LINK_COLOUR, LABEL_COLOUR = "#7DB4D8", "#B4B4B4", "#A34700"

#: The first few sets of links or nodes have a colour each, and the rest share the last.
SET_COLOURS = (CUT_COLOUR, "#56B4E9", "#882255", "#E6B800", "#CC79A7", "#3A3A3A")
COLOURED = len(SET_COLOURS) - 1

#: In inches: the figure's width, the bars' column and one bar's row in it, a line of text, the room for the legend,
#: and the bounds on the height of the map.
WIDTH, BARS_WIDTH, BAR_ROW, LINE, BOTTOM, LEAST_HEIGHT, MOST_HEIGHT = 13.0, 3.3, 0.42, 0.2, 0.7, 3.8, 7.5

#: Where some nodes are both sources and sinks, no one place stands for a side. So many terminals then get labels.
MOST_MIXED = 8

#: A PDF or SVG file with more lines than this opens slowly, so they become one image in it.
MOST_VECTOR_LINES = 10_000


def draw_map(network: Network, own: np.ndarray | None, marked: Highlights, title: str | None) -> Figure:
    """`own` are the known positions. Under a `title`, the map's own one joins the subtitle."""
    layout, bars = layout_of(network, own), marked.bars
    heading = wrapped(marked.title if title is None else title, 110)
    subtitle = wrapped(f"{marked.title}. " * (title is not None) + f"{marked.subtitle}.", 150)
    texts = [heading, subtitle, bars.measure, *bars.descriptions, *marked.marks.labels.values()]
    # A text keeps the families under which it was made.
    with rc_context({"font.family": font_families(texts)}):
        map_width, height = _map_size(layout, marked)
        below_heading = BOTTOM + height + 0.25 + LINE * len(subtitle.splitlines())
        figure = Picture(figsize=(WIDTH, below_heading + 1.3 * LINE * len(heading.splitlines()) + 0.2))
        _write(figure, below_heading, heading, size=15 if len(heading) < 90 else 12, weight=bold())
        _write(figure, BOTTOM + height + 0.15, subtitle, size=11, color=INK)
        axes = _add_axes(figure, 0.25, map_width, height)
        _draw_network(axes, network, layout, marked.side)
        labels = _draw_terminals(axes, network, layout.points, marked) + _draw_marks(axes, layout.points, marked)
        axes.autoscale_view()
        taken = layout.points[marked.marks.ends].mean(axis=1), layout.points[marked.sources + marked.sinks]
        place_labels(axes, labels, np.vstack(taken))
        if len(bars.amounts):
            _draw_bars(_add_axes(figure, WIDTH - BARS_WIDTH, BARS_WIDTH - 0.25, height - 0.3), height - 0.3, marked)
        _draw_legend(figure, network, layout, marked)
    return figure


def _map_size(layout: Placement, marked: Highlights) -> tuple[float, float]:
    """In inches. It is as high as the network's shape and the bars need."""
    width = WIDTH - 0.5 - BARS_WIDTH * bool(len(marked.bars.amounts))
    across, up = np.ptp(layout.points, axis=0) if len(layout.points) else (0, 0)
    bars = BAR_ROW * (len(marked.bars.descriptions) + 2)
    return width, min(max(width * layout.aspect * up / (across or 1e-9), bars, LEAST_HEIGHT), MOST_HEIGHT)


def _add_axes(figure: Figure, left: float, width: float, height: float) -> Axes:
    return figure.add_axes(
        (left / WIDTH, BOTTOM / figure.get_figheight(), width / WIDTH, height / figure.get_figheight())
    )


def _write(figure: Figure, height: float, text: str, **style: Any) -> None:
    figure.text(0.25 / WIDTH, height / figure.get_figheight(), text, va="bottom", **style, **PLAIN_TEXT)


def _draw_network(axes: Axes, network: Network, layout: Placement, side: np.ndarray | None) -> None:
    points, is_large = layout.points, network.edge_count > MOST_VECTOR_LINES
    side = np.zeros(network.node_count, bool) if side is None else side
    width = float(np.clip(25 / max(network.edge_count, 1) ** 0.45, 0.2, 1.3))
    lines: Any = points[np.column_stack((network.tails, network.heads))]
    is_within = side[network.tails] & side[network.heads]
    for chosen, nodes, colour in ((~is_within, ~side, LINK_COLOUR), (is_within, side, SIDE_LINK_COLOUR)):
        axes.add_collection(LineCollection(lines[chosen], colors=colour, linewidths=width, rasterized=is_large))
        if not is_large and network.node_count <= MOST_VECTOR_LINES:
            axes.scatter(points[nodes, 0], points[nodes, 1], s=(3 * width) ** 2, c=colour, linewidths=0, zorder=2)
    axes.update_datalim(points)
    axes.margins(0.06)
    axes.set_aspect(layout.aspect, adjustable="datalim")
    axes.set_axis_off()


class _Role(NamedTuple):
    """The terminals of one kind. Each has a label of its own if `are_few`."""

    nodes: list[int]
    name: str
    word: str
    symbol: dict[str, Any]
    are_few: bool


def _roles(marked: Highlights) -> list[_Role]:
    both = set(marked.sources) & set(marked.sinks)
    sources, sinks = ([node for node in nodes if node not in both] for nodes in (marked.sources, marked.sinks))
    kinds = (
        (sources, "source", "from", {"marker": "^", "color": SOURCE_COLOUR}),
        (sinks, "sink", "to", {"marker": "s", "color": SINK_COLOUR}),
        (sorted(both), "source and sink", "from and to", {"marker": "D", "color": BOTH_COLOUR}),
    )
    are_all_few = len(sources) + len(sinks) + len(both) <= MOST_MIXED
    return [_Role(*kind, are_all_few if both else len(kind[0]) < 3) for kind in kinds if kind[0]]


def _draw_terminals(axes: Axes, network: Network, points: np.ndarray, marked: Highlights) -> list[Label]:
    labels, is_mixed = [], not set(marked.sources).isdisjoint(marked.sinks)
    for nodes, _, word, symbol, are_few in _roles(marked):
        count, at = len(marked.sources + marked.sinks if is_mixed else nodes), points[nodes]
        size, layer = (110, 6) if are_few else (float(np.clip(2500 / count, 6, 45)), 4)
        size *= 0.7 if symbol["marker"] == "D" else 1
        axes.scatter(at[:, 0], at[:, 1], s=size, edgecolors="white", linewidths=0.5, zorder=layer, **symbol)
        if are_few:
            labels += [Label(f"{word} {node_name(network, node)}", points[node], symbol["color"]) for node in nodes]
        elif not is_mixed:
            central = at[np.argmin(np.hypot(*(at - at.mean(axis=0)).T))]
            labels.append(Label(f"{word} {end_title(network, nodes)}", central, symbol["color"]))
    return labels


def _colours(marked: Highlights, items: np.ndarray) -> list[str]:
    return np.array(SET_COLOURS)[np.minimum(items, COLOURED) * marked.has_sets].tolist()


def _has_dots(marked: Highlights) -> bool:
    """A dot shows a node, or a link that is too short to see. A path needs none."""
    return marked.is_of_flows or not marked.has_sets


def _draw_marks(axes: Axes, points: np.ndarray, marked: Highlights) -> list[Label]:
    ends, items, names = marked.marks
    if marked.has_sets:
        chosen, rings = _rings(ends, items)
        is_coloured = items[chosen] < COLOURED
        shares, crowd = np.where(is_coloured, 0.7, 0.3), np.where(is_coloured, is_coloured.sum(), len(chosen))
    else:
        chosen, rings, crowd = items, np.zeros(len(items), int), np.where(items < MOST_NAMED, 1, len(items))
        shares = _shares(marked.bars.amounts) if len(marked.bars.amounts) else np.full(len(items), 1.3)
    # Many marks are drawn finer, but not the few that stand out.
    scale = np.clip((60 if marked.has_sets else 30) / crowd, 0.1, 1) ** 0.5 if _has_dots(marked) else 0.9
    lines: Any = points[ends[chosen]]
    colours, (x, y) = _colours(marked, items[chosen]), lines.mean(axis=1).T
    style: dict[str, Any] = {"zorder": 5, "rasterized": len(lines) > MOST_VECTOR_LINES}
    widths = (1 + 2.5 * shares + 1.4 * rings) * scale
    axes.add_collection(LineCollection(lines, colors=colours, linewidths=widths, capstyle="round", **style))
    if _has_dots(marked):
        sizes = (((14 + 66 * shares) ** 0.5 + 3.6 * rings) * scale) ** 2
        axes.scatter(x, y, s=sizes, c=colours, edgecolors="white", linewidths=0.4, **style)
    labelled = {node for role in _roles(marked) if role.are_few for node in role.nodes}
    return [
        Label(name, points[ends[mark]].mean(axis=0), INK if marked.has_sets else LABEL_COLOUR)
        for mark, name in names.items()
        if ends[mark, 0] != ends[mark, 1] or ends[mark, 0] not in labelled
    ]


def _rings(ends: np.ndarray, items: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The marks to draw, from the bottom up, and how many others lie on top of each.

    Each set with a colour of its own gets a ring around the earlier ones in that place. The rest fill only free places.
    """
    places = np.column_stack((np.sort(ends, axis=1), np.minimum(items, COLOURED)))
    distinct, chosen = np.unique(places, axis=0, return_index=True)
    _, first, place = np.unique(distinct[:, :2], axis=0, return_index=True, return_inverse=True)
    rings = np.arange(len(chosen)) - first[place]
    shown = np.flatnonzero((distinct[:, 2] < COLOURED) | (rings == 0))
    shown = shown[np.argsort(-distinct[shown, 2], kind="stable")]
    return chosen[shown], rings[shown]


def _shares(amounts: np.ndarray) -> np.ndarray:
    """Of the largest finite amount. An infinite one has 1."""
    return np.minimum(amounts / (amounts[np.isfinite(amounts)].max(initial=0) or 1), 1)


def _draw_bars(axes: Axes, height: float, marked: Highlights) -> None:
    measure, amounts, descriptions = marked.bars
    count = len(descriptions)
    shares = _shares(amounts[:count])
    axes.barh(np.arange(count), shares, height=0.3, color=_colours(marked, np.arange(count)))
    ink = INK if marked.has_sets else LABEL_COLOUR
    for row, description in enumerate(descriptions):
        axes.text(0, row - 0.2, description, size=9 if len(description) < 42 else 6.5, va="bottom", **PLAIN_TEXT)
        axes.text(shares[row] + 0.02, row, rounded(amounts[row]), size=9, va="center", color=ink)
    if rest := len(amounts) - count:
        axes.text(0, count - 0.2, f"and {rest:,} more, up to {rounded(amounts[count:].max())} each", size=9)
    axes.set(xlim=(0, 1.35), ylim=(height / BAR_ROW - 0.8, -0.8))
    axes.set_title(measure, loc="left", size=11, weight=bold(), **PLAIN_TEXT)
    axes.set_axis_off()


def _draw_legend(figure: Figure, network: Network, layout: Placement, marked: Highlights) -> None:
    handles = [Line2D([], [], label=role.name, linestyle="", **role.symbol) for role in _roles(marked)]
    if len(ends := marked.marks.ends):
        name = marked.legend + ", in the colour of its bar" * (marked.has_sets and len(marked.bars.amounts) > 1)
        line: Any = "-" if ends[0, 0] != ends[0, 1] else ""
        dot = "o" if _has_dots(marked) else ""
        handles.append(Line2D([], [], label=name, marker=dot, linestyle=line, color=CUT_COLOUR))
    if marked.side is not None:
        name = "the source's side of the cut" if marked.sources else "one side of the cut"
        handles.append(Line2D([], [], label=name, color=SIDE_LINK_COLOUR))
    if handles:
        corner = (0.012, 0.25 / figure.get_figheight())
        figure.legend(handles=handles, loc="lower left", bbox_to_anchor=corner, ncols=len(handles), frameon=False)
    size = f"{counted(network.node_count, 'node')}, {counted(network.link_count, 'link')}."
    remarks = filter(None, (size, layout.note, "Flows are bounds from capacities alone." * marked.is_of_flows))
    _write(figure, 0.11, " ".join(remarks), size=8.5, color="#666666")
