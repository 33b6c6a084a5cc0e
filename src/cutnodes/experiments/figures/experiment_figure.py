"""Any experiment's plot: times and speed-ups against whatever it varies."""

import textwrap
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing, Looks
from cutnodes.experiments.statistics.cases import Case, Experiment, Study, grouped, mean_of
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.tables.table import unit_for
from cutnodes.experiments.wording import axis_label, number, solver_title

_MOST_PANELS = 4


class View(NamedTuple):
    """Some of the cases, drawn against one variable."""

    variable: str
    cases: list[Case]
    title: str = ""


class Measure(NamedTuple):
    """What one axis shows, for each solver."""

    label: str
    series: dict[str, Callable[[Case], Estimate | None]]
    scale: float | None = None  # microseconds to a unit; None for a ratio


def own_figure(study: Study, name: str) -> Drawing:
    return experiment_figure(study.experiments[name], drawing.looks_for(study.solvers))


def experiment_figure(experiment: Experiment, looks: Looks) -> Drawing:
    """One view puts time and speed-up side by side. Several views are columns, with time above speed-up."""
    views = _views(experiment)
    measures = [kind for kind in (_measures(experiment, kind) for kind in KINDS) if kind]
    if len(views) == 1:
        lines = [[(measure, views[0]) for measure in kind] for kind in measures]
    else:
        lines = [[(measure, view) for view in views] for kind in measures for measure in kind]
    columns = max(map(len, lines))
    room_for_names = 0.7 * any(not _is_numeric(grouped(view.cases, view.variable)) for view in views)
    width = max(drawing.PAGE_WIDTH, 1.7 * columns + 1.5)
    figure = drawing.new_figure(len(lines) * ((2.5 if len(views) == 1 else 2.2) + room_for_names), width)
    grid = figure.subplots(len(lines), columns, squeeze=False, sharey="row" if len(views) > 1 else False)
    drawn = []
    for row, line in zip(grid, lines, strict=True):
        for axes, (measure, view) in zip(row, line, strict=False):
            drawn += _panel(axes, experiment, measure, view, looks)
            if len(views) == 1 or axes is row[0]:
                axes.set_ylabel(measure.label)
        for axes in row[: len(line) if len(views) == 1 else 1]:
            scales.log_axis(axes, "y")
        for axes in row[len(line) :]:
            axes.remove()
        solvers = [(solver_title(solver), looks[solver]) for solver in line[0][0].series]
        drawing.add_legend(row[len(line) - 1], solvers, **drawing.BESIDE)
    return Drawing(figure, _caption(experiment, views) + drawing.explain_marks(drawn))


def _views(experiment: Experiment) -> list[View]:
    """With two variables, a panel for each value of the lesser. With more, a panel against each variable."""
    variables = [name for name in experiment.variables if name != "seed"] or experiment.variables
    if not variables:
        return [View("network", [])]
    variables.sort(key=lambda name: (not _is_numeric(experiment.choices[name]), -len(experiment.choices[name])))
    if len(variables) == 2:
        for along, across in (variables, variables[::-1]):
            parts = grouped(experiment.cases, across)
            if len(parts) <= _MOST_PANELS:
                return [View(along, cases, _title(across, value)) for value, cases in parts.items()]
    return [View(name, experiment.cases) for name in variables]


def _title(variable: str, value: Any) -> str:
    return drawing.short(value if variable == "network" else f"{variable} = {number(value)}", 22)


def _measures(experiment: Experiment, kind: str) -> list[Measure]:
    design = experiment.design
    solvers = [solver for solver in experiment.solvers(kind) if not design or solver in design.columns]
    if not solvers:
        return []
    unit = unit_for(case.cell(solver).time for case in experiment.cases for solver in solvers)
    times: dict[str, Callable[[Case], Estimate | None]] = {solver: partial(_time, solver=solver) for solver in solvers}
    measures = [Measure(f"{KINDS[kind]}: time ({unit.name})", times, unit.microseconds)]
    if comparisons := experiment.comparisons(kind):
        # Beside other solvers, the baseline's gain over itself would need its own axis. The table has it.
        shown = [comparison for comparison in comparisons if not comparison.held] or comparisons
        label = textwrap.fill(f"Speed-up over {drawing.short(shown[0].against)}", 28)
        measures.append(Measure(label, {each.solver: partial(experiment.speedup, comparison=each) for each in shown}))
    return measures


def _time(case: Case, solver: str) -> Estimate | None:
    return case.cell(solver).time


def _panel(axes: Axes, experiment: Experiment, measure: Measure, view: View, looks: Looks) -> list[Estimate | None]:
    groups = grouped(view.cases, view.variable)
    numeric = _is_numeric(groups)
    values = sorted(groups) if numeric else list(groups)
    places = values if numeric else list(range(len(values)))
    drawn = []
    for order, (solver, estimate) in enumerate(measure.series.items()):
        means = [mean_of(groups[value], estimate) for value in values]
        # Names have no place between them, so each solver steps aside a little.
        aside = 0 if numeric else 0.4 * ((order + 0.5) / len(measure.series) - 0.5)
        points = [(place + aside, mean) for place, mean in zip(places, means, strict=True)]
        drawing.draw_series(axes, points, looks[solver], measure.scale or 1, numeric and view.variable != "seed")
        drawn += means
    if measure.scale is None:
        drawing.level_line(axes)
    (scales.number_axis if numeric else scales.name_axis)(axes, values)
    axes.set_xlabel(drawing.short(axis_label(view.variable, experiment.choices.get("family", [])), 36))
    axes.set_title(view.title)
    return drawn


def _is_numeric(values: Any) -> bool:
    return bool(values) and all(type(value) in (int, float) for value in values)


def _caption(experiment: Experiment, views: list[View]) -> str:
    against = " and ".join(dict.fromkeys(view.variable for view in views))
    bars = f"The bar of a time spans its runs, and that of a speed-up its {CONFIDENCE:.0%} confidence interval."
    if len(experiment.choices.get("seed", [])) > 1 and against != "seed":
        bars = f"A bar is a {CONFIDENCE:.0%} confidence interval, which covers the spread between seeds."
    caption = f"Median times against {against}. {bars}"
    if any(len(cases) > 1 for view in views for cases in grouped(view.cases, view.variable).values()):
        others = "the seeds" if views[0].title or len(views) == 1 else "all else that varies"
        caption += f" A point is the geometric mean over {others}."
    return caption
