"""Where splitting pays, over size and density."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from cutnodes.experiments import wording
from cutnodes.experiments.figures import layout
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.statistics.cases import Case, Study, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate, lies_in
from cutnodes.experiments.statistics.pairs import splitting_pairs

#: The colours run from this many halvings of the speed to this many doublings.
_DOUBLINGS = 2
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_NAME = 30, 12, 16
#: The font sizes and significant digits that are tried for the figures in the squares.
_FORMS = ((7.5, 3), (6.5, 2))

Squares = list[list[Estimate | None]]


def heat_map(study: Study, subject: str) -> Drawing:
    """Size against density. If more varies, the next variable runs across, and those two run down."""
    experiment = study.experiments[subject]
    density = "density" if "density" in experiment.choices else "m"
    others = [name for name in experiment.variables if name not in ("n", density, "seed")]
    across = max(others, key=lambda name: len(experiment.choices[name]), default=density)
    down = ["n", density] if others else ["n"]
    groups: dict[tuple[Any, Any], list[Case]] = defaultdict(list)
    for case in experiment.cases:
        groups[tuple(case.values.get(name) for name in down), case.values.get(across)].append(case)
    rows, columns = (list(dict.fromkeys(place[side] for place in groups)) or [()] for side in (0, 1))
    pairs = splitting_pairs(experiment.config)
    names = [wording.shortened(";  ".join(map(wording.number, row)), _LONGEST_NAME) for row in rows]
    # The title, the x axis and the colour bar, which stands below a narrow map and beside a wide one.
    side, below, beside = ("bottom", 1.4, 0.5) if layout.is_narrow() else ("right", 0.8, 1.4)
    figure, panels = layout.lay_out([PanelGrid(labels_height=below)] * len(pairs), 0.28 * max(len(rows), 5))
    width = layout.page_width() - beside - max(layout.text_width(name, "medium") for name in names)
    square = width / len(columns), (figure.get_figheight() / len(pairs) - below) / len(rows)
    for [[axes]], pair in zip(panels, pairs, strict=True):
        squares = [[mean_speedup(groups[row, column], *pair) for column in columns] for row in rows]
        image = _paint(axes, squares, *square)
        bar = axes.figure.colorbar(
            image, extend="both", label="Speed-up from splitting", aspect=25, location=side, pad=0.03
        )
        powers = range(-_DOUBLINGS, _DOUBLINGS + 1)
        bar.set_ticks(powers, labels=[f"{2.0**power:g}" for power in powers])
        axes.set_xticks(*_ticks([wording.number(column) for column in columns], _MOST_COLUMNS))
        axes.set_yticks(*_ticks(names, _MOST_ROWS))
        families = experiment.choices.get("family", [])
        axes.set_xlabel(wording.axis_label(across, families))
        axes.set_ylabel(";  ".join(wording.axis_label(name, families) for name in down))
        axes.set_title(" over ".join(map(wording.solver_title, pair)))
    caption = (
        "Where splitting pays: purple above 1, orange below. A figure in parentheses is within the spread of "
        "the runs or seeds, and a grey square has no time. Each is the geometric mean over all else that varies."
    )
    mixed = any(each.mixed for pair in pairs for cases in groups.values() if (each := mean_speedup(cases, *pair)))
    return Drawing(figure, caption + f" {wording.MIXED} {wording.MARKS[wording.MIXED]}" * mixed)


def _paint(axes: Axes, squares: Squares, width: float, height: float) -> AxesImage:
    """A square of this size shows its figure too, if that fits."""
    doublings = np.array([[math.log2(each.value) if each else math.nan for each in row] for row in squares])
    colours = colormaps["PuOr"].with_extremes(bad="#bbbbbb")
    image = axes.imshow(doublings, cmap=colours, vmin=-_DOUBLINGS, vmax=_DOUBLINGS, aspect="auto", interpolation="none")
    axes.grid(False)
    if len(squares) <= _MOST_ROWS and len(squares[0]) <= _MOST_COLUMNS:
        axes.hlines(np.arange(len(squares)) - 0.5, -0.5, len(squares[0]) - 0.5, color="white", linewidth=1)
        axes.vlines(np.arange(len(squares[0])) - 0.5, -0.5, len(squares) - 0.5, color="white", linewidth=1)
    for size, digits in _FORMS if height > layout.line_height(_FORMS[0][0]) else ():
        texts = [[_text(each, digits) for each in row] for row in squares]
        if all(layout.text_width(text, size) < width for row in texts for text in row):
            for (row, column), value in np.ndenumerate(doublings):
                ink = "white" if abs(value) > 0.6 * _DOUBLINGS else "black"
                axes.text(column, row, texts[row][column], ha="center", va="center", color=ink, size=size)
            break
    return image


def _text(speedup: Estimate | None, digits: int) -> str:
    if speedup is None:
        return wording.NOTHING
    text = wording.BOUND_SIGNS[speedup.bound] + wording.rounded(speedup.value, digits) + wording.MIXED * speedup.mixed
    return f"({text})" if lies_in(speedup, least=1) is None else text


def _ticks(names: list[str], most: int) -> tuple[range, list[str]]:
    step = math.ceil(len(names) / most)
    return range(0, len(names), step), [wording.shortened(name, _LONGEST_NAME) for name in names[::step]]
