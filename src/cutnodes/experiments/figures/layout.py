"""Fitting a figure to its width and to a page: its panels, the legends below them, and its text. Sizes are inches."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from matplotlib import rcParams, rcParamsDefault
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from cutnodes.drawing.fonts import font_families
from cutnodes.experiments.figures.looks import Look
from cutnodes.experiments.wording import one_line

#: The width of a journal's page, and the height that leaves room on it for a caption.
PAGE_WIDTH, MOST_HEIGHT = 7.2, 9
#: The least size of a legible panel, in lines of an axis's label. Its width includes its y axis.
_LEAST_WIDTH, _LEAST_HEIGHT = 11, 7
#: A figure of less width has one full panel to a row.
_NARROW = 5.5
_MOST_LINES = 3
#: Where a line may end, the best first: between words but not at a parameter's `=`, within a name, anywhere.
_BREAKS = (r"(?<=[^=] )(?!=)", r"(?<=[ _/-])", "")
#: In units of a legend's font size: a handle, and the gaps after it, between columns and between rows.
_HANDLE, _HANDLE_GAP, _COLUMN_GAP, _ROW_GAP = 2.4, 0.5, 1.4, 0.3

Plan = TypeVar("Plan")


class PanelGrid(NamedTuple):
    """Panels that share a legend."""

    rows: int = 1
    columns: int = 1
    legend: Sequence[tuple[str, Look]] = ()
    legend_title: str = ""
    labels_height: float | None = None  # of all its x axes and titles; by default, one of each for each row


class _LegendLayout(NamedTuple):
    labels: list[str]
    columns: int
    height: float


def page_width() -> float:
    """The study's `width` while one of its figures is rendered."""
    size = rcParams["figure.figsize"]
    return PAGE_WIDTH if size == rcParamsDefault["figure.figsize"] else size[0]


def is_narrow() -> bool:
    return page_width() < _NARROW


def most_columns() -> int:
    """Of small panels."""
    return max(1, int(page_width() / _LEAST_WIDTH / line_height(rcParams["axes.labelsize"])))


def panel_width(columns: int) -> float:
    """Roughly, without its y axis."""
    return page_width() / columns - 4 * line_height(rcParams["ytick.labelsize"])


def x_axis_height() -> float:
    return 0.2 + line_height(rcParams["xtick.labelsize"]) + line_height(rcParams["axes.labelsize"])


def grids_across(count: int) -> int:
    """How many of so many single panels stand side by side, each above its own legend."""
    return 1 if is_narrow() or count < 2 else 2


def first_fitting(plans: Iterable[Plan], grids_of: Callable[[Plan], Sequence[PanelGrid]], across: int = 1) -> Plan:
    """Of plans that show less and less, the first whose panels are legible on a page. Failing that, the last."""
    for plan in plans:
        if _room_for_a_panel(_lines(grids_of(plan), across), across) >= _LEAST_HEIGHT * line_height(
            rcParams["axes.labelsize"]
        ):
            break
    return plan


def lay_out(grids: Sequence[PanelGrid], height: float = 2, across: int = 1) -> tuple[Figure, list[np.ndarray]]:
    """A figure, and each grid's axes by row and column. A panel has this height, or what the page leaves."""
    lines = _lines(grids, across)
    height = max(min(height, _room_for_a_panel(lines, across)), 0.5)
    heights = [
        part
        for line in lines
        for part in (max(grid.rows * height + _labels_height(grid) for grid in line), _legends_height(line, across))
    ]
    figure = Figure(figsize=(page_width(), min(sum(heights), MOST_HEIGHT)), layout="constrained")
    places, found = figure.add_gridspec(len(heights), across, height_ratios=heights, hspace=0, wspace=0), []
    for place, grid in enumerate(grids):
        line, column = divmod(place, across)
        found.append(figure.add_subfigure(places[2 * line, column]).subplots(grid.rows, grid.columns, squeeze=False))
        if grid.legend:
            _add_legend(figure, grid, column, across, sum(heights[2 * line + 1 :]) / sum(heights))
    figure.get_layout_engine().set(hspace=0, wspace=0)  # type: ignore[union-attr, call-arg]
    return figure, found


def text_width(text: str, size: float | str) -> float:
    font = FontProperties(size=size, family=None if text.isascii() else font_families([text]))
    # Hinting makes the letters of an image a little wider.
    return 1.03 * text_to_path.get_text_width_height_descent(text, font, False)[0] / 72


def line_height(size: float | str) -> float:
    return 1.25 * FontProperties(size=size).get_size_in_points() / 72


def wrapped(text: str, width: float, size: float | str) -> str:
    """In lines of this width. What takes too many of them loses its middle."""
    if all(text_width(line, size) <= width for line in text.splitlines()):
        return text
    lines = [""]
    for piece in _pieces(one_line(text), width, size):
        if lines[-1] and text_width((lines[-1] + piece).rstrip(), size) > width:
            lines.append("")
        lines[-1] += piece
    lines = [line.rstrip() for line in lines]
    if len(lines) > _MOST_LINES:
        lines = [f"{lines[0][:-2]}…", *lines[1 - _MOST_LINES :]]
    return "\n".join(lines)


def _pieces(text: str, width: float, size: float | str, level: int = 0) -> Iterator[str]:
    """Each fits a line, and is broken no further than that takes."""
    for piece in filter(None, re.split(_BREAKS[level], text)):
        if level + 1 < len(_BREAKS) and text_width(piece.rstrip(), size) > width:
            yield from _pieces(piece, width, size, level + 1)
        else:
            yield piece


def fit_text(figure: Figure) -> None:
    """Lay the figure out for good, with titles and labels wrapped to their panels, and ticks that do not collide."""
    if (engine := figure.get_layout_engine()) is None:
        return
    originals: dict[Text, str] = {}
    _wrap_labels(figure, originals)  # roughly, or a long title would leave its panel no room
    # More lines leave a smaller panel, so this may take another round.
    for _ in range(4):
        engine.execute(figure)
        thinned = [_thin_ticks(*each) for axes in figure.axes for each in ((axes.xaxis, 0), (axes.yaxis, 1))]
        if not (_wrap_labels(figure, originals) or any(thinned)):
            break
    figure.set_layout_engine("none")


def _wrap_labels(figure: Figure, originals: dict[Text, str]) -> bool:
    """Tells whether any now has another number of lines."""
    changed = False
    for axes in figure.axes:
        width, height = axes.bbox.width / figure.dpi, axes.bbox.height / figure.dpi
        titles = [(text, width) for text in axes.get_children() if isinstance(text, Text) and text not in axes.texts]
        for text, room in (*titles, (axes.xaxis.label, width + 0.1), (axes.yaxis.label, height + 0.1)):
            fitted = wrapped(originals.setdefault(text, text.get_text()), room, text.get_fontsize())
            changed |= fitted.count("\n") != text.get_text().count("\n")
            text.set_text(fitted)
    return changed


def _thin_ticks(axis: Axis, direction: int) -> bool:
    """Keep every second tick, or third and so on, until their labels stand apart. Tells whether that was needed."""
    low, high = sorted(axis.get_view_interval())
    shown = [
        (place, label.get_window_extent().get_points()[:, direction])
        for place, label in zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=False)
        if low <= place <= high and label.get_text()
    ]
    is_end_to_end = direction == 0 and not axis.get_tick_params().get("rotation")
    gap = (0.05 if is_end_to_end else 0.01) * axis.figure.dpi
    for step in range(1, len(shown) + 1):
        if all(one[1] + gap <= other[0] for one, other in pairwise(sorted(tuple(ends) for _, ends in shown[::step]))):
            if step > 1:
                axis.set_ticks([place for place, _ in shown[::step]])
            return step > 1
    return False


def _lines(grids: Sequence[PanelGrid], across: int) -> list[Sequence[PanelGrid]]:
    return [grids[start : start + across] for start in range(0, len(grids), across)]


def _room_for_a_panel(lines: list[Sequence[PanelGrid]], across: int) -> float:
    taken = sum(max(map(_labels_height, line)) + _legends_height(line, across) for line in lines)
    return (MOST_HEIGHT - taken) / sum(max(grid.rows for grid in line) for line in lines)


def _labels_height(grid: PanelGrid) -> float:
    title = 0.05 + line_height(rcParams["axes.titlesize"])
    return grid.rows * (x_axis_height() + title) if grid.labels_height is None else grid.labels_height


def _legends_height(line: Sequence[PanelGrid], across: int) -> float:
    return max(_legend_layout(grid, across).height for grid in line)


def _legend_layout(grid: PanelGrid, across: int) -> _LegendLayout:
    """In as few rows as the width allows."""
    if not grid.legend:
        return _LegendLayout([], 1, 0.001)
    size = rcParams["legend.fontsize"]
    unit, room = FontProperties(size=size).get_size_in_points() / 72, page_width() / across - 0.15
    handle, gap = (_HANDLE + _HANDLE_GAP) * unit, _COLUMN_GAP * unit
    labels = [wrapped(one_line(label), room - handle, size) for label, _ in grid.legend]
    widths = np.array([handle + max(text_width(line, size) for line in label.split("\n")) for label in labels])
    heights = np.array([(1 + label.count("\n")) * line_height(size) + _ROW_GAP * unit for label in labels])
    counts = sorted({math.ceil(len(labels) / rows) for rows in range(1, len(labels) + 1)}, reverse=True)
    columns = next((n for n in counts if sum(own.max() + gap for own in np.array_split(widths, n)) - gap <= room), 1)
    title = (line_height(size) + _ROW_GAP * unit) * bool(grid.legend_title)
    return _LegendLayout(labels, columns, max(map(sum, np.array_split(heights, columns))) + title + 0.1)


def _add_legend(figure: Figure, grid: PanelGrid, column: int, across: int, top: float) -> None:
    layout = _legend_layout(grid, across)
    handles = [Line2D([], [], color=look.colour, marker=look.marker, linestyle=look.dashes) for _, look in grid.legend]
    legend = figure.legend(
        handles,
        ["."] * len(handles),
        loc="upper center",
        bbox_to_anchor=((column + 0.5) / across, top),
        ncols=layout.columns,
        title=grid.legend_title or None,
        title_fontsize=rcParams["legend.fontsize"],
        borderpad=0,
        borderaxespad=0,
        handlelength=_HANDLE,
        handletextpad=_HANDLE_GAP,
        columnspacing=_COLUMN_GAP,
        labelspacing=_ROW_GAP,
        frameon=False,
    )
    # Set afterwards, as Matplotlib drops a label that starts with an underscore.
    for text, label in zip(legend.get_texts(), layout.labels, strict=True):
        text.set_text(label)
