"""Pictures of a cut tree: a small one beside its network, or the distribution of a large one's flows."""

import math
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from cutnodes.analysis.block_report import Blocks
from cutnodes.answers.cut import Arcs, Cut
from cutnodes.answers.cut_tree import CutTree
from cutnodes.drawing.fonts import font_families
from cutnodes.drawing.highlights import measure
from cutnodes.drawing.label_placement import Label, place_labels
from cutnodes.drawing.node_placement import MOST_EDGES, MOST_NODES, layout_of, place
from cutnodes.drawing.picture_style import (
    BLOCK_COLOURS,
    CUT_COLOUR,
    INK,
    PLAIN_COLOUR,
    PLAIN_TEXT,
    SIDE_COLOUR,
    Picture,
    bold,
    end_title,
    node_name,
    rounded,
    short,
    wrapped,
)
from cutnodes.networks.errors import counted
from cutnodes.networks.network import Network

#: Beyond these sizes, first the capacities and then the labels cannot be read.
MOST_CAPACITIES, MOST_LABELS = 50, 60

CUT_DASHES = (0, (2.5, 1.2))
_BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85}


def fits_beside_tree(network: Network) -> bool:
    return network.node_count <= MOST_NODES and network.edge_count <= MOST_EDGES


def draw_tree(tree: CutTree, cut: Cut | None, title: str | None, unit: str) -> Figure:
    network = tree.network
    is_small = fits_beside_tree(network)
    labels = network.labels if network.node_count <= MOST_LABELS else ()
    # A text keeps the families under which it was made.
    with rc_context({"font.family": font_families([*labels, _cut_name(cut, "") if cut else "", title, unit])}):
        figure = Picture(figsize=(13, 6.5) if is_small else (11, 4.6), layout="constrained")
        (_draw_side_by_side if is_small else _draw_distribution)(figure, tree, cut, unit)
        if heading := "\n".join(filter(None, (wrapped(title or "", 110), figure.get_suptitle()))):
            figure.suptitle(heading, **PLAIN_TEXT)
    return figure


def _draw_side_by_side(figure: Figure, tree: CutTree, cut: Cut | None, unit: str) -> None:
    network, blocks = tree.network, Blocks(tree.network)
    side = np.zeros(network.node_count, bool) if cut is None else cut.answer.side
    left, right = figure.subplots(1, 2)
    colours = np.resize(BLOCK_COLOURS, blocks.count)
    colours[blocks.sizes == 2] = PLAIN_COLOUR
    edges, tree_edges = Arcs(network.tails, network.heads, network.capacities), tree.arcs()
    layout = layout_of(network, network.positions)
    panels = (
        (left, edges, colours[blocks.edge_block], layout.points),
        (right, tree_edges, np.full(len(tree_edges.units), INK), place(network.node_count, *tree_edges[:2])),
    )
    for axes, arcs, edge_colours, points in panels:
        _draw_edges(axes, network, points, arcs, edge_colours, side)
        _draw_nodes(axes, network, points, blocks.is_cut_node, side)
        axes.margins(0.08)
        axes.set_axis_off()
    left.set_aspect(layout.aspect, adjustable="datalim")
    cut_nodes = counted(int(blocks.is_cut_node.sum()), "cut node")
    left.set_title(f"Network: {counted(network.node_count, 'node')}, {counted(blocks.count, 'block')}, {cut_nodes}")
    right.set_title(measure("Cut tree: a pair's flow is the lightest edge between them", unit), **PLAIN_TEXT)
    _draw_legend(figure, cut, unit)
    if cut is not None and network.node_count > MOST_LABELS:
        for axes, *_, points in panels:
            ends = [*cut.transfer.sources[:2].tolist(), *cut.transfer.sinks[:2].tolist()]
            place_labels(axes, [Label(node_name(network, end), points[end], INK) for end in ends], points)


def _draw_edges(
    axes: Axes, network: Network, points: np.ndarray, arcs: Arcs, colours: np.ndarray, side: np.ndarray
) -> None:
    lines = np.stack((points[arcs.tails], points[arcs.heads]), axis=1)
    crossing = side[arcs.tails] != side[arcs.heads]
    width = 1.8 if network.node_count <= MOST_LABELS else 0.9
    axes.add_collection(LineCollection(list(lines[~crossing]), colors=list(colours[~crossing]), linewidths=width))
    axes.add_collection(
        LineCollection(list(lines[crossing]), colors=CUT_COLOUR, linewidths=width + 1.2, linestyles=[CUT_DASHES])
    )
    numbered = np.ones_like(crossing) if len(lines) <= MOST_CAPACITIES else crossing & (crossing.sum() <= 6)
    degrees = np.bincount(np.concatenate((arcs.tails, arcs.heads)))
    for edge in np.flatnonzero(numbered):
        text = rounded(network.scale.amount(arcs.units[edge]))
        colour = CUT_COLOUR if crossing[edge] else INK
        # Away from the busier end, where the numbers of several edges would meet.
        x, y = np.average(lines[edge], axis=0, weights=degrees[[arcs.heads[edge], arcs.tails[edge]]] ** 0.25)
        offset = _aside(lines[edge]) if crossing[edge] else (0, 0)
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": 8, "color": colour, "bbox": _BACKING}
        axes.annotate(text, (x, y), offset, textcoords="offset points", **style)


def _aside(line: np.ndarray) -> tuple[float, float]:
    """An offset in points, at right angles to the line, so that its number does not hide a short edge of the cut."""
    across, up = line[1] - line[0]
    angle = np.arctan2(up, across)
    return -16 * np.sin(angle), 9 * np.cos(angle)


def _draw_nodes(axes: Axes, network: Network, points: np.ndarray, is_cut_node: np.ndarray, side: np.ndarray) -> None:
    fills = np.where(side, SIDE_COLOUR, "white")
    labels = list(map(short, network.labels)) if network.node_count <= MOST_LABELS else []
    fit_inside = bool(labels) and max(map(len, labels)) <= 2
    size = 230 if fit_inside else 90 if labels else 20
    for chosen, marker in ((~is_cut_node, "o"), (is_cut_node, "s")):
        (x, y), fill = points[chosen].T, list(fills[chosen])
        axes.scatter(x, y, s=size, c=fill, marker=marker, edgecolors=INK, linewidths=0.8, zorder=4)
    style: dict[str, Any] = {
        "ha": "center",
        "va": "center",
        "size": 8.5,
        "weight": bold(),
        "zorder": 5,
        **PLAIN_TEXT,
    }
    offset, box = ((0, -0.5), None) if fit_inside else ((0, 12), _BACKING)
    for label, point in zip(labels, points, strict=False):
        axes.annotate(label, point, offset, textcoords="offset points", bbox=box, **style)


def _draw_legend(figure: Figure, cut: Cut | None, unit: str) -> None:
    def node(marker: str, fill: str) -> Line2D:
        return Line2D([], [], linestyle="", marker=marker, markerfacecolor=fill, markeredgecolor=INK, markersize=8)

    entries = [
        (Line2D([], [], color=BLOCK_COLOURS[0]), "block, one colour each"),
        (Line2D([], [], color=PLAIN_COLOUR), "bridge"),
        (node("s", "white"), "cut node"),
    ]
    if cut is not None:
        entries.append((Line2D([], [], color=CUT_COLOUR, linestyle=CUT_DASHES, linewidth=3), _cut_name(cut, unit)))
        entries.append((node("o", SIDE_COLOUR), f"the side of {end_title(cut.network, cut.transfer.sources.tolist())}"))
    handles, names = zip(*entries, strict=True)
    legend = figure.legend(handles, names, loc="outside lower center", ncols=len(entries), frameon=False)
    for text in legend.get_texts():
        text.update(PLAIN_TEXT)


def _draw_distribution(figure: Figure, tree: CutTree, cut: Cut | None, unit: str) -> None:
    flows, pairs = np.array(tree.distribution(), float).T
    plotted = (flows > 0) & (flows < math.inf)
    at_least = np.cumsum(pairs[::-1])[::-1] / pairs.sum()
    left, right = figure.subplots(1, 2, sharex=True)
    left.set(title="Pairs by their flow", ylabel="pairs of nodes")
    right.set(title="Pairs with at least this flow", ylabel="share of all pairs")
    right.yaxis.set_major_formatter(PercentFormatter(1))
    if plotted.any():
        _draw_counts(left, flows[plotted], pairs[plotted])
        right.step(flows[plotted], at_least[plotted], where="pre", color=BLOCK_COLOURS[0], marker=".", markevery=[0])
        right.set_ylim(0, 1.03)
    if cut is not None and 0 < cut.value < math.inf:
        right.axvline(cut.value, color=CUT_COLOUR, linestyle=CUT_DASHES, label=_cut_name(cut, unit))
        right.legend(frameon=False, loc="upper right").get_texts()[0].update(PLAIN_TEXT)
    for axes in (left, right):
        axes.set_xlabel(measure("maximum flow", unit), **PLAIN_TEXT)
        axes.spines[["top", "right"]].set_visible(False)
    remarks = [f"{counted(tree.network.node_count, 'node')}, {counted(sum(map(int, pairs)), 'pair')}"]
    for value, words in ((0, "have no flow"), (math.inf, "have no limit")):
        remarks += [f"{int(count):,} ({count / pairs.sum():.1%}) {words}" for count in pairs[flows == value]]
    figure.suptitle("; ".join(remarks))


def _draw_counts(axes: Axes, flows: np.ndarray, pairs: np.ndarray) -> None:
    """A stem for each flow where they are few or whole numbers close together, and otherwise a histogram."""
    is_wide = flows[-1] > 100 * flows[0]
    axes.set(xscale="log" if is_wide else "linear", yscale="log")
    if len(flows) <= 60 or (flows[0] <= 5 and not (flows % 1).any() and len(flows) <= 600):
        axes.vlines(flows, 0.5, pairs, color=BLOCK_COLOURS[0], linewidth=1)
        axes.plot(flows, pairs, ".", color=BLOCK_COLOURS[0])
    else:
        bins = (np.geomspace if is_wide else np.linspace)(flows[0], flows[-1], 41)
        axes.hist(flows, list(bins), weights=pairs, color=BLOCK_COLOURS[0], edgecolor="white", linewidth=0.5)
    axes.set_ylim(bottom=0.5)


def _cut_name(cut: Cut, unit: str) -> str:
    source, target = (end_title(cut.network, end.tolist()) for end in (cut.transfer.sources, cut.transfer.sinks))
    return f"minimum cut of {rounded(cut.value, unit)} between {source} and {target}"
