"""A network of any size at its nodes' positions, with what matters marked on it and ranked beside it."""

import textwrap
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cutnodes.drawing.fonts import font_families
from cutnodes.drawing.highlights import Highlights
from cutnodes.drawing.label_placement import Label, place_labels
from cutnodes.drawing.node_placement import Placement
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
)
from cutnodes.networks.errors import counted
from cutnodes.networks.network import Network

SOURCE_COLOUR, SINK_COLOUR = BLOCK_COLOURS[:2]
SIDE_LINK_COLOUR, LINK_COLOUR, LABEL_COLOUR = "#7DB4D8", "#B4B4B4", "#A34700"

#: In inches: the figure's width, the bars' column and one bar's row in it, the room for the titles and for the legend,
#: and the bounds on the height of the map.
WIDTH, BARS_WIDTH, BAR_ROW, TOP, BOTTOM, LEAST_HEIGHT, MOST_HEIGHT = 13.0, 3.3, 0.42, 0.95, 0.7, 3.8, 7.5

#: A PDF or SVG file with more lines than this opens slowly, so they become one image in it.
MOST_VECTOR_LINES = 10_000


def draw_map(network: Network, layout: Placement, marked: Highlights) -> Figure:
    # A text keeps the families under which it was made.
    with rc_context({"font.family": font_families([marked.title, *marked.descriptions])}):
        map_width, height = _map_size(layout, marked)
        figure = Picture(figsize=(WIDTH, BOTTOM + height + TOP))
        title = textwrap.fill(marked.title, 110)
        title_size = 15 if len(title) < 90 else 12
        _write(figure, BOTTOM + height + 0.6, title, size=title_size, weight=bold(), va="center")
        _write(figure, BOTTOM + height + 0.2, f"{marked.subtitle}.", size=11, color=INK)
        axes = _add_axes(figure, 0.25, map_width, height)
        _draw_network(axes, network, layout, marked.side)
        _draw_marks(axes, network, layout.points, marked)
        if len(marked.amounts):
            _draw_bars(_add_axes(figure, WIDTH - BARS_WIDTH, BARS_WIDTH - 0.25, height - 0.3), height - 0.3, marked)
        _draw_legend(figure, network, layout, marked)
    return figure


def _map_size(layout: Placement, marked: Highlights) -> tuple[float, float]:
    """In inches. It is as high as the network's shape and the bars need."""
    width = WIDTH - 0.5 - BARS_WIDTH * bool(len(marked.amounts))
    across, up = np.ptp(layout.points, axis=0) if len(layout.points) else (0, 0)
    bars = BAR_ROW * (len(marked.descriptions) + 2)
    return width, min(max(width * layout.aspect * up / (across or 1e-9), bars, LEAST_HEIGHT), MOST_HEIGHT)


def _add_axes(figure: Figure, left: float, width: float, height: float) -> Axes:
    return figure.add_axes(
        (left / WIDTH, BOTTOM / figure.get_figheight(), width / WIDTH, height / figure.get_figheight())
    )


def _write(figure: Figure, height: float, text: str, **style: Any) -> None:
    figure.text(0.25 / WIDTH, height / figure.get_figheight(), text, **style, **PLAIN_TEXT)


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


def _draw_marks(axes: Axes, network: Network, points: np.ndarray, marked: Highlights) -> None:
    lines: Any = points[marked.ends]
    middles, shares = lines.mean(axis=1), _shares(marked.amounts)[: len(lines)]
    # Many marks are drawn finer, and a dot shows a link that is too short to see.
    scale = float(np.clip(30 / max(len(lines), 1), 0.1, 1)) ** 0.5
    is_large = len(lines) > MOST_VECTOR_LINES
    style: dict[str, Any] = {"zorder": 5, "rasterized": is_large}
    axes.add_collection(LineCollection(lines, colors=CUT_COLOUR, linewidths=(1 + 2.5 * shares) * scale, **style))
    x, y = middles.T
    axes.scatter(x, y, s=(14 + 66 * shares) * scale**2, c=CUT_COLOUR, edgecolors="white", linewidths=0.5, **style)
    labels = []
    for nodes, word, marker, colour in (
        (marked.sources, "from", "^", SOURCE_COLOUR),
        (marked.sinks, "to", "s", SINK_COLOUR),
    ):
        size, layer = (110, 6) if len(nodes) < 3 else (float(np.clip(2500 / len(nodes), 6, 45)), 4)
        at = points[nodes]
        axes.scatter(
            at[:, 0], at[:, 1], s=size, c=colour, marker=marker, edgecolors="white", linewidths=0.5, zorder=layer
        )
        if len(nodes) < 3:
            labels += [Label(f"{word} {node_name(network, node)}", points[node], colour) for node in nodes]
        else:
            central = at[np.argmin(np.hypot(*(at - at.mean(axis=0)).T))]
            labels.append(Label(f"{word} {end_title(network, nodes)}", central, colour))
    labelled = [node for nodes in (marked.sources, marked.sinks) if len(nodes) < 3 for node in nodes]
    for name, middle, (tail, head) in zip(marked.names, middles, marked.ends, strict=False):
        if tail != head or tail not in labelled:
            labels.append(Label(name, middle, LABEL_COLOUR))
    axes.autoscale_view()
    place_labels(axes, labels, np.vstack((middles, points[marked.sources + marked.sinks])))


def _shares(amounts: np.ndarray) -> np.ndarray:
    """Of the largest finite amount. An infinite one has 1."""
    return np.minimum(amounts / (amounts[np.isfinite(amounts)].max(initial=0) or 1), 1)


def _draw_bars(axes: Axes, height: float, marked: Highlights) -> None:
    count = len(marked.descriptions)
    shares = _shares(marked.amounts)[:count]
    axes.barh(np.arange(count), shares, height=0.3, color=CUT_COLOUR)
    for row, description in enumerate(marked.descriptions):
        axes.text(0, row - 0.2, description, size=9 if len(description) < 42 else 6.5, va="bottom", **PLAIN_TEXT)
        axes.text(shares[row] + 0.02, row, rounded(marked.amounts[row]), size=9, va="center", color=LABEL_COLOUR)
    if rest := len(marked.amounts) - count:
        axes.text(0, count - 0.2, f"and {rest:,} more, up to {rounded(marked.amounts[count])} each", size=9)
    axes.set(xlim=(0, 1.35), ylim=(height / BAR_ROW - 0.8, -0.8))
    axes.set_title(marked.measure.capitalize(), loc="left", size=11, weight=bold())
    axes.set_axis_off()


def _draw_legend(figure: Figure, network: Network, layout: Placement, marked: Highlights) -> None:
    entries: list[Any] = [
        (marked.sources, "source", {"marker": "^", "color": SOURCE_COLOUR, "linestyle": ""}),
        (marked.sinks, "sink", {"marker": "s", "color": SINK_COLOUR, "linestyle": ""}),
        (marked.ends, marked.legend, {"marker": "o", "color": CUT_COLOUR}),
        (() if marked.side is None else marked.side, "the source's side of the cut", {"color": SIDE_LINK_COLOUR}),
    ]
    shown = [(name, style) for items, name, style in entries if len(items)]
    handles = [Line2D([], [], label=name, **style) for name, style in shown]
    if handles:
        figure.legend(
            handles=handles,
            loc="lower left",
            bbox_to_anchor=(0.012, 0.25 / figure.get_figheight()),
            ncols=4,
            frameon=False,
        )
    size = f"{counted(network.node_count, 'node')}, {counted(network.link_count, 'link')}."
    remarks = filter(None, (size, layout.note, "Flows are bounds from capacities alone."))
    _write(figure, 0.14, " ".join(remarks), size=8.5, color="#666666")
