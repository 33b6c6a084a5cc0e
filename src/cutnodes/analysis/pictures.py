"""A small network beside its cut tree, or a large network's distribution of flows."""

import io
import math
import os
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from cutnodes.analysis.block_report import Blocks
from cutnodes.analysis.fonts import font_families
from cutnodes.analysis.node_placement import place
from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.network import Network
from cutnodes.networks.safe_writing import atomic_write
from cutnodes.solvers.answers.cut import Arcs, Cut
from cutnodes.solvers.answers.cut_tree import CutTree

FORMATS = ("png", "pdf", "svg")

#: Beyond these sizes, first the capacities, then the labels, and then the drawing itself cannot be read.
MOST_CAPACITIES, MOST_LABELS, MOST_NODES, MOST_EDGES = 50, 60, 400, 3000

# Okabe and Ito's colours, which colour-blind readers tell apart. Vermilion is kept for the cut.
BLOCK_COLOURS = ("#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#E69F00")
CUT_COLOUR, SIDE_COLOUR, PLAIN_COLOUR, INK = "#D55E00", "#F0E442", "#999999", "#222222"
CUT_DASHES = (0, (2.5, 1.2))

# Labels are text, whatever the caller's own settings make of a dollar sign or a backslash.
_PLAIN_TEXT = {"parse_math": False, "usetex": False}
_BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85}


class Picture(Figure):
    """A figure that a notebook shows even before anything has loaded pyplot."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format="png")
        return stream.getvalue()


def picture_format(path: str | os.PathLike[str]) -> str:
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        raise InputError(f"cannot draw into {os.fspath(path)}: the name must end in .png, .pdf or .svg")
    return ending


def draw_tree(tree: CutTree, path: str | os.PathLike[str] | None, cut: Cut | None) -> Figure:
    if not isinstance(tree, CutTree):
        raise InputError(f"draw takes a CutTree, not a {type(tree).__name__}. Use draw(cut_tree(network)).")
    if not isinstance(cut, Cut | None):
        raise InputError(f"cut must be a Cut, not a {type(cut).__name__}. Use cut=tree.min_cut(s, t).")
    network = tree.whole_network()
    if cut is None and network.node_count > 1:
        cut = tree.global_min_cut()
    if cut is not None and list(cut.network.labels) != tree.nodes:
        raise InputError("the cut belongs to another network than the tree")
    is_small = network.node_count <= MOST_NODES and network.edge_count <= MOST_EDGES
    named = [*(network.labels if network.node_count <= MOST_LABELS else ()), *((cut.source, cut.target) if cut else ())]
    # A text keeps the families under which it was made.
    with rc_context({"font.family": font_families(named)}):
        figure = Picture(figsize=(13, 6.5) if is_small else (11, 4.6), layout="constrained")
        (_draw_side_by_side if is_small else _draw_distribution)(figure, tree, cut)
    if path is not None:
        _save(figure, path)
    return figure


def _save(figure: Figure, path: str | os.PathLike[str]) -> None:
    # SVG keeps labels as text, so that they can be searched and the viewer supplies the letters.
    with atomic_write(path, "wb") as stream, rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(stream, format=picture_format(path), dpi=150)


def _draw_side_by_side(figure: Figure, tree: CutTree, cut: Cut | None) -> None:
    network, blocks = tree.network, Blocks(tree.network)
    side = np.zeros(network.node_count, bool) if cut is None else cut.answer.side
    left, right = figure.subplots(1, 2)
    colours = np.resize(BLOCK_COLOURS, blocks.count)
    colours[blocks.sizes == 2] = PLAIN_COLOUR
    edges, tree_edges = Arcs(network.tails, network.heads, network.capacities), tree.arcs()
    panels = (
        (left, edges, colours[blocks.edge_block]),
        (right, tree_edges, np.full(len(tree_edges.units), INK)),
    )
    for axes, arcs, edge_colours in panels:
        points = place(network.node_count, arcs.tails, arcs.heads)
        _draw_edges(axes, network, points, arcs, edge_colours, side)
        _draw_nodes(axes, network, points, blocks.is_cut_node, side)
        axes.margins(0.08)
        axes.set_axis_off()
    left.set_aspect("equal", adjustable="datalim")
    cut_nodes = counted(int(blocks.is_cut_node.sum()), "cut node")
    left.set_title(f"Network: {counted(network.node_count, 'node')}, {counted(blocks.count, 'block')}, {cut_nodes}")
    right.set_title("Cut tree: a pair's flow is the lightest edge between them")
    _draw_legend(figure, cut)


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
        text = _rounded(network.to_units(arcs.units[edge]))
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
    labels = list(map(_short, network.labels)) if network.node_count <= MOST_LABELS else []
    fit_inside = bool(labels) and max(map(len, labels)) <= 2
    size = 230 if fit_inside else 90 if labels else 20
    for chosen, marker in ((~is_cut_node, "o"), (is_cut_node, "s")):
        (x, y), fill = points[chosen].T, list(fills[chosen])
        axes.scatter(x, y, s=size, c=fill, marker=marker, edgecolors=INK, linewidths=0.8, zorder=4)
    style: dict[str, Any] = {
        "ha": "center",
        "va": "center",
        "size": 8.5,
        # A font that stands in for other scripts often has no bold face, and Matplotlib would complain.
        "weight": "bold" if len(rcParams["font.family"]) == 1 else "normal",
        "zorder": 5,
        **_PLAIN_TEXT,
    }
    offset, box = ((0, -0.5), None) if fit_inside else ((0, 12), _BACKING)
    for label, point in zip(labels, points, strict=False):
        axes.annotate(label, point, offset, textcoords="offset points", bbox=box, **style)


def _draw_legend(figure: Figure, cut: Cut | None) -> None:
    def node(marker: str, fill: str) -> Line2D:
        return Line2D([], [], linestyle="", marker=marker, markerfacecolor=fill, markeredgecolor=INK, markersize=8)

    entries = [
        (Line2D([], [], color=BLOCK_COLOURS[0]), "block, one colour each"),
        (Line2D([], [], color=PLAIN_COLOUR), "bridge"),
        (node("s", "white"), "cut node"),
    ]
    if cut is not None:
        entries.append((Line2D([], [], color=CUT_COLOUR, linestyle=CUT_DASHES, linewidth=3), _cut_name(cut)))
        entries.append((node("o", SIDE_COLOUR), f"the side of {_short(cut.source)}"))
    handles, names = zip(*entries, strict=True)
    legend = figure.legend(handles, names, loc="outside lower center", ncols=len(entries), frameon=False)
    for text in legend.get_texts():
        text.update(_PLAIN_TEXT)


def _draw_distribution(figure: Figure, tree: CutTree, cut: Cut | None) -> None:
    flows, pairs = np.array(tree.distribution(), float).T
    plotted = (flows > 0) & (flows < math.inf)
    at_least = np.cumsum(pairs[::-1])[::-1] / pairs.sum()
    left, right = figure.subplots(1, 2, sharex=True)
    left.set(title="Pairs by their flow", xlabel="maximum flow", ylabel="pairs of nodes")
    right.set(title="Pairs with at least this flow", xlabel="maximum flow", ylabel="share of all pairs")
    right.yaxis.set_major_formatter(PercentFormatter(1))
    if plotted.any():
        _draw_counts(left, flows[plotted], pairs[plotted])
        right.step(flows[plotted], at_least[plotted], where="pre", color=BLOCK_COLOURS[0], marker=".", markevery=[0])
        right.set_ylim(0, 1.03)
    if cut is not None and 0 < cut.value < math.inf:
        right.axvline(cut.value, color=CUT_COLOUR, linestyle=CUT_DASHES, label=_cut_name(cut))
        right.legend(frameon=False, loc="upper right").get_texts()[0].update(_PLAIN_TEXT)
    for axes in (left, right):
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


def _cut_name(cut: Cut) -> str:
    return f"minimum cut of {_rounded(cut.value)} between {_short(cut.source)} and {_short(cut.target)}"


def _rounded(value: float) -> str:
    return "∞" if value == math.inf else f"{value:.7g}"


def _short(label: object) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in str(label))
    return text if len(text) <= 20 else f"{text[:19]}…"
