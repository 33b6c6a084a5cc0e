"""Each solver's time against the baseline's, instance by instance."""

import math

from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing, Look
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, baseline_for, settings_of
from cutnodes.experiments.tables.table import Unit, unit_for

_MOST_PANELS = 24
_PANEL_INCHES = 2.3


def scatter_figure(study: Study, name: str) -> Drawing:
    experiment, looks = study.experiments[name], drawing.looks_for(study.solvers)
    pairs = [
        (each, baseline)
        for among in (settings_of(experiment, kind) for kind in KINDS)
        for each in among
        if (baseline := baseline_for(experiment, each, among)) is not each and any(cell.time for cell in each.cells)
    ]
    if not pairs:
        return drawing.notice("No solver has times to set against a baseline's.")
    shown, width = pairs[:_MOST_PANELS], drawing.page_width()
    columns = max(1, min(len(shown), int(width / _PANEL_INCHES)))
    columns = math.ceil(len(shown) / (rows := math.ceil(len(shown) / columns)))
    figure = drawing.new_figure(rows * min(0.9 * width / columns, 3.2), min(width, 3.6 * columns))
    unit = unit_for(cell.time for pair in shown for each in pair for cell in each.cells)
    for place, (setting, baseline) in enumerate(shown, start=1):
        _panel(figure.add_subplot(rows, columns, place), setting, baseline, looks[setting.solver], unit)
    caption = (
        "Median times against the baseline's, one point for each instance. Below the diagonal, the solver is faster."
    )
    caption += " An open triangle is a time-out, drawn at its limit." * any(
        cell.status == "timeout" for pair in shown for each in pair for cell in each.cells
    )
    caption += f" These are the first {_MOST_PANELS} of {len(pairs):,} comparisons." * (len(pairs) > len(shown))
    return Drawing(figure, caption + drawing.explain_clocks(each for pair in shown for each in pair))


def _panel(axes: Axes, setting: Setting, baseline: Setting, look: Look, unit: Unit) -> None:
    times = ((one.time, other.time) for one, other in zip(baseline.cells, setting.cells, strict=True))
    points = [
        (x.value / unit.microseconds, y.value / unit.microseconds, "^" if y.bound else ">" if x.bound else "o")
        for x, y in times
        if x and y
    ]
    crowded = {"markersize": 2, "alpha": 0.5} if len(points) > 100 else {}
    for marker in "o^>":
        own = [point for point in points if point[2] == marker]
        style = {"color": look.colour, "markerfacecolor": look.colour if marker == "o" else "none"} | crowded
        axes.plot([point[0] for point in own], [point[1] for point in own], marker, **style)  # type: ignore[arg-type]
    values = [value for point in points for value in point[:2]] or [1]
    ends = min(values) / 1.4, max(values) * 1.4
    axes.plot(ends, ends, color=drawing.GUIDE, linewidth=0.8, zorder=1.5)
    axes.set(xlim=ends, ylim=ends)
    for which in "xy":
        scales.log_axis(axes, which, most_ticks=4)
    axes.set_xlabel(f"{drawing.short(baseline.title)} ({unit.name})")
    axes.set_ylabel(f"{drawing.short(setting.title)} ({unit.name})")
    if lost := len(setting.cases) - len(points):
        axes.set_title(f"{lost:,} failed or skipped", size="small")
