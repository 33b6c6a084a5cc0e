"""Where splitting pays, over size and density."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from cutnodes.config.solver_entries import solver_names
from cutnodes.experiments import wording
from cutnodes.experiments.figures import drawing
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.statistics.cases import Case, Study, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate, lies_in
from cutnodes.experiments.statistics.pairs import splitting_pairs

#: The colours run from this many halvings of the speed to this many doublings.
_DOUBLINGS = 2
_MOST_ROWS, _MOST_COLUMNS = 30, 12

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
    pairs = splitting_pairs(solver_names(experiment.config))
    figure = drawing.new_figure(len(pairs) * (1.1 + 0.3 * min(max(len(rows), 4), _MOST_ROWS)))
    for axes, pair in zip(figure.subplots(len(pairs), squeeze=False)[:, 0], pairs, strict=True):
        squares = [[mean_speedup(groups[row, column], *pair) for column in columns] for row in rows]
        bar = figure.colorbar(_paint(axes, squares), extend="both", label="Speed-up from splitting", aspect=25)
        powers = range(-_DOUBLINGS, _DOUBLINGS + 1)
        bar.set_ticks(powers, labels=[f"{2.0**power:g}" for power in powers])
        axes.set_xticks(*_ticks([wording.number(column) for column in columns], _MOST_COLUMNS))
        axes.set_yticks(*_ticks([";  ".join(map(wording.number, row)) for row in rows], _MOST_ROWS))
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


def _paint(axes: Axes, squares: Squares) -> AxesImage:
    doublings = np.array([[math.log2(each.value) if each else math.nan for each in row] for row in squares])
    colours = colormaps["PuOr"].with_extremes(bad="#bbbbbb")
    image = axes.imshow(doublings, cmap=colours, vmin=-_DOUBLINGS, vmax=_DOUBLINGS, aspect="auto", interpolation="none")
    axes.grid(False)
    if len(squares) <= _MOST_ROWS and len(squares[0]) <= _MOST_COLUMNS:
        axes.hlines(np.arange(len(squares)) - 0.5, -0.5, len(squares[0]) - 0.5, color="white", linewidth=1)
        axes.vlines(np.arange(len(squares[0])) - 0.5, -0.5, len(squares) - 0.5, color="white", linewidth=1)
        for (row, column), value in np.ndenumerate(doublings):
            ink = "white" if abs(value) > 0.6 * _DOUBLINGS else "black"
            axes.text(column, row, _text(squares[row][column]), ha="center", va="center", color=ink, size=7.5)
    return image


def _text(speedup: Estimate | None) -> str:
    if speedup is None:
        return wording.NOTHING
    text = wording.value_text(speedup) + wording.MIXED * speedup.mixed
    return f"({text})" if lies_in(speedup, least=1) is None else text


def _ticks(names: list[str], most: int) -> tuple[range, list[str]]:
    step = math.ceil(len(names) / most)
    return range(0, len(names), step), [drawing.short(name) for name in names[::step]]
