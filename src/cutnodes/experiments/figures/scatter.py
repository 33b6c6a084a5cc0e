"""Each solver's time against the baseline's, instance by instance."""

import math
from typing import NamedTuple

from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, layout, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import MOST_SETTINGS, Look, looks_of
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, baseline_for, leading, settings_of
from cutnodes.experiments.tables.table import Unit, unit_for

_TITLE_SIZE = "medium"


class _Scatter(NamedTuple):
    setting: Setting
    baseline: Setting

    @property
    def title(self) -> str:
        cells = zip(self.setting.cells, self.baseline.cells, strict=True)
        lost = sum(not (one.time and other.time) for one, other in cells)
        return self.setting.title + f"; {lost:,} not shown" * bool(lost)


def scatter_figure(study: Study, name: str) -> Drawing:
    experiment = study.experiments[name]
    baselines: dict[Setting, Setting] = {}
    looks: dict[Setting, Look] = {}
    for among in (settings_of(experiment, kind) for kind in KINDS):
        looks |= dict(zip(among, looks_of([each.solver for each in among], study.solvers), strict=True))
        timed = (each for each in among if any(cell.time for cell in each.cells))
        baselines |= {each: other for each in timed if (other := baseline_for(experiment, each, among)) is not each}
    if not baselines:
        return drawing.notice("No solver has times to set against a baseline's.")
    counts = range(min(len(baselines), 2 * MOST_SETTINGS), 0, -1)
    plans = ([_Scatter(each, baselines[each]) for each in leading([*baselines], most)] for most in counts)
    shown = layout.first_fitting(plans, _grids)
    [grid] = _grids(shown)
    figure, [panels] = layout.lay_out([grid], min(layout.panel_width(grid.columns) + 0.3, 2.8))
    cells = [cell for pair in shown for each in pair for cell in each.cells]
    unit = unit_for(cell.time for cell in cells)
    for axes, each in zip(panels.flat, shown, strict=False):
        _panel(axes, each, looks[each.setting], unit)
    for axes in panels[:, 0]:
        axes.set_ylabel(f"Time ({unit.name})")
    for axes in panels.flat[len(shown) :]:
        axes.remove()
    caption = (
        "Median times against the baseline's, one point for each instance. Below the diagonal, the solver is faster."
    )
    caption += " An open triangle is a time-out, drawn at its limit." * any(cell.status == "timeout" for cell in cells)
    caption += " An instance on which either failed or was skipped is not shown." * any(not cell.time for cell in cells)
    caption += drawing.explain_choice(len(shown), len(baselines))
    return Drawing(figure, caption + drawing.explain_clocks(each for pair in shown for each in pair))


def _grids(shown: list[_Scatter]) -> list[PanelGrid]:
    rows = math.ceil(len(shown) / (1 if layout.is_narrow() and len(shown) < 3 else layout.most_columns()))
    columns = math.ceil(len(shown) / rows)
    width = layout.panel_width(columns)
    labels = [each.title for each in shown], [f"{each.baseline.title} (ms)" for each in shown]
    breaks = sum(max(layout.wrapped(text, width, _TITLE_SIZE).count("\n") for text in texts) for texts in labels)
    return [
        PanelGrid(
            rows, columns, labels_height=rows * (layout.x_axis_height() + breaks * layout.line_height(_TITLE_SIZE))
        )
    ]


def _panel(axes: Axes, scatter: _Scatter, look: Look, unit: Unit) -> None:
    times = ((one.time, other.time) for one, other in zip(scatter.baseline.cells, scatter.setting.cells, strict=True))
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
    axes.set_title(scatter.title, size=_TITLE_SIZE)
    axes.set_xlabel(f"{scatter.baseline.title} ({unit.name})")
