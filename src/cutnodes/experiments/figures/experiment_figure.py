"""Any experiment's plot: times and speed-ups against whatever it varies."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cutnodes.experiments.figures import drawing, layout, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import Look
from cutnodes.experiments.statistics.cases import Case, Comparison, Experiment, Study, grouped, mean_of, mean_time
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.metrics import describe_absence, is_positive, mean_metric, narrowed, reporting
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting
from cutnodes.experiments.statistics.timings import UNUSED
from cutnodes.experiments.tables.table import unit_for
from cutnodes.experiments.wording import axis_label, number

_MOST_PANELS = 4

Mean = Callable[[list[Case]], Estimate | None]


class View(NamedTuple):
    """Some of the cases, drawn against one variable."""

    variable: str
    cases: list[Case]
    title: str = ""


class Measure(NamedTuple):
    """What one axis shows, for each solver."""

    label: str
    series: dict[str, Mean]
    scale: float | None = None  # microseconds to a unit; None for a ratio
    is_logarithmic: bool = True


class _Problem(NamedTuple):
    """One grid of panels."""

    measures: list[Measure]
    views: list[View]

    def first(self, measures: int, views: int) -> "_Problem":
        return _Problem(self.measures[:measures], self.views[:views])


def times_figure(study: Study, name: str) -> Drawing:
    return experiment_figure(study.experiments[name], study.solvers)


def metric_figure(study: Study, name: str, metric: str) -> Drawing:
    """The experiment's plot with a metric in place of the time."""
    experiment = study.experiments[name]
    if not (solvers := reporting(experiment, metric)):
        return drawing.notice(describe_absence(experiment, metric))
    positive, problems = is_positive(experiment, metric), []

    def mean(cases: list[Case], solver: str) -> Estimate | None:
        value = mean_metric(cases, solver, metric, positive)
        return None if value is None else Estimate(value)

    for kind, title in KINDS.items():
        if own := [each for each in experiment.solvers(kind) if each in solvers]:
            measure = Measure(f"{title}: {metric}", {each: partial(mean, solver=each) for each in own}, 1, positive)
            problems.append(_Problem([measure], _views(narrowed(experiment, own))))
    figure, views, notes = _draw(experiment, problems, study.solvers)
    return Drawing(figure, f"The median of {metric} against {_against(views)}.{_explain_means(views, positive)}{notes}")


def experiment_figure(experiment: Experiment, study_solvers: Sequence[str] = ()) -> Drawing:
    """A problem is not drawn against a parameter that only the solvers of another have."""
    by_kind = {kind: narrowed(experiment, experiment.solvers(kind)) for kind in KINDS}
    problems = [_Problem(measures, _views(own)) for kind, own in by_kind.items() if (measures := _measures(own, kind))]
    figure, views, notes = _draw(experiment, problems, study_solvers)
    clocks = drawing.explain_clocks(Setting(solver, {}, experiment.cases) for solver in experiment.kinds)
    return Drawing(figure, _caption(experiment, views) + notes + clocks)


def _draw(
    experiment: Experiment, problems: list[_Problem], study_solvers: Sequence[str]
) -> tuple[Figure, list[View], str]:
    """The figure, its views, and what its caption must add. If a page cannot hold all, speed-ups go before views."""

    def grids_of(shown: list[_Problem]) -> list[PanelGrid]:
        return [_grid(*each, study_solvers) for each in shown]

    counts = range(max(len(each.views) for each in problems), 0, -1)
    shown = layout.first_fitting([problems, *([each.first(1, n) for each in problems] for n in counts)], grids_of)
    grids, families = grids_of(shown), experiment.choices.get("family", [])
    figure, panels = layout.lay_out(grids, 2 if _side_by_side(len(counts)) else 1.6)
    drawn = [found for each in zip(shown, grids, panels, strict=True) for found in _fill(*each, families)]
    views, every = ([view for each in own for view in each.views] for own in (shown, problems))
    notes = " The speed-ups are in the table." * (shown is not problems and any(each.measures[1:] for each in problems))
    notes += f" Only {len(views)} of {len(every)} panels fit." * (len(views) < len(every))
    return figure, views, notes + drawing.explain_marks(drawn)


def _fill(problem: _Problem, grid: PanelGrid, panels: np.ndarray, families: list[str]) -> list[Estimate | None]:
    measures, views = problem
    looks = {solver: look for solver, (_, look) in zip(measures[0].series, grid.legend, strict=True)}
    is_stacked, unused, drawn = not _side_by_side(len(views)), list(panels.flat), []
    for order, measure in enumerate(measures):
        own = panels[order :: len(measures)].flatten() if is_stacked else panels[:, order]
        for place, (axes, view) in enumerate(zip(own, views, strict=False)):
            unused.remove(axes)
            if place:
                axes.sharey(own[0])
            drawn += _panel(axes, measure, view, looks, layout.panel_width(grid.columns))
            is_left, is_lowest = place % grid.columns == 0, not is_stacked or measure is measures[-1]
            axes.set_title(view.title * (order == 0))
            axes.set(xlabel=axis_label(view.variable, families) * is_lowest, ylabel=measure.label * is_left)
            axes.tick_params(labelleft=is_left, labelbottom=is_lowest)
        if measure.is_logarithmic:
            scales.log_axis(own[0], "y")
    for axes in unused:
        axes.remove()
    return drawn


def _side_by_side(views: int) -> bool:
    """Otherwise each speed-up stands below its times, and they share the x axis."""
    return views == 1 and not layout.is_narrow()


def _grid(measures: list[Measure], views: list[View], study_solvers: Sequence[str]) -> PanelGrid:
    lines = math.ceil(len(views) / layout.most_columns())
    rows, columns = lines * len(measures), math.ceil(len(views) / lines)
    if _side_by_side(len(views)):
        rows, columns = 1, len(measures)
    named = (values for view in views if not _is_numeric(values := list(grouped(view.cases, view.variable))))
    names = max((scales.names_height(values, layout.panel_width(columns)) for values in named), default=0)
    titles = max(layout.wrapped(view.title, layout.panel_width(columns), "large").count("\n") + 1 for view in views)
    labels = layout.x_axis_height() + names + titles * layout.line_height("large") * bool(views[0].title)
    legend = drawing.solver_legend([*measures[0].series], study_solvers)
    return PanelGrid(rows, columns, legend, labels_height=lines * labels)


def _views(experiment: Experiment) -> list[View]:
    """With two variables, a panel for each value of the lesser. With more, a panel against each variable."""
    variables = [name for name in experiment.independent_variables if name != "seed"] or [*experiment.variables]
    if not variables:
        return [View("network", [])]
    cases = [case for case in experiment.cases if not case.is_skipped] or experiment.cases
    variables.sort(key=lambda name: (not _is_numeric(experiment.choices[name]), -len(experiment.choices[name])))
    if len(variables) == 2:
        for along, across in (variables, variables[::-1]):
            parts = grouped(cases, across)
            if len(parts) <= _MOST_PANELS:
                return [View(along, part, _title(across, value)) for value, part in parts.items()]
    return [View(name, cases) for name in variables]


def _title(variable: str, value: Any) -> str:
    return value if variable in ("network", "family") else f"{variable} = {number(value)}"


def _measures(experiment: Experiment, kind: str) -> list[Measure]:
    design = experiment.design
    solvers = [solver for solver in experiment.solvers(kind) if not design or solver in design.columns]
    if not solvers:
        return []
    unit = unit_for(case.cell(solver).time for case in experiment.cases for solver in solvers)
    times: dict[str, Mean] = {solver: partial(mean_time, solver=solver) for solver in solvers}
    measures = [Measure(f"{KINDS[kind]}: time ({unit.name})", times, unit.microseconds)]
    if comparisons := experiment.comparisons(kind):
        # Beside other solvers, the baseline's gain over itself would need its own axis. The table has it.
        shown = [comparison for comparison in comparisons if comparison.held == comparisons[-1].held]
        label = f"Speed-up over {shown[0].against}"
        measures.append(Measure(label, {each.solver: partial(_mean_speedup, experiment, each) for each in shown}))
    return measures


def _mean_speedup(experiment: Experiment, comparison: Comparison, cases: list[Case]) -> Estimate | None:
    return mean_of(cases, partial(experiment.speedup, comparison=comparison))


def _panel(axes: Axes, measure: Measure, view: View, looks: dict[str, Look], width: float) -> list[Estimate | None]:
    groups = grouped(view.cases, view.variable)
    numeric = _is_numeric(groups)
    values = sorted(groups) if numeric else list(groups)
    places = values if numeric else list(range(len(values)))
    drawn = []
    for order, (solver, mean) in enumerate(measure.series.items()):
        taken = ([case for case in groups[value] if case.cell(solver) is not UNUSED] for value in values)
        # Names have no place between them, so each solver steps aside a little.
        aside = 0 if numeric else 0.4 * ((order + 0.5) / len(measure.series) - 0.5)
        points = [(place + aside, mean(cases)) for place, cases in zip(places, taken, strict=True) if cases]
        drawing.draw_series(axes, points, looks[solver], measure.scale or 1, numeric and view.variable != "seed")
        drawn += [estimate for _, estimate in points]
    if measure.scale is None:
        drawing.level_line(axes)
    if numeric:
        scales.number_axis(axes, values)
    else:
        scales.name_axis(axes, values, width)
    return drawn


def _is_numeric(values: Any) -> bool:
    return bool(values) and all(type(value) in (int, float) for value in values)


def _caption(experiment: Experiment, views: list[View]) -> str:
    against = _against(views)
    bars = f"The bar of a time spans its runs, and that of a speed-up its {CONFIDENCE:.0%} confidence interval."
    if len(experiment.choices.get("seed", [])) > 1 and against != "seed":
        bars = f"A bar is a {CONFIDENCE:.0%} confidence interval, which covers the spread between seeds."
    return f"Median times against {against}. {bars}{_explain_means(views)}"


def _against(views: list[View]) -> str:
    return " and ".join(dict.fromkeys(view.variable for view in views))


def _explain_means(views: list[View], geometric: bool = True) -> str:
    if all(len(cases) == 1 for view in views for cases in grouped(view.cases, view.variable).values()):
        return ""
    others = "the seeds" if len({view.variable for view in views}) == 1 else "all else that varies"
    return f" A point is the {'geometric' if geometric else 'arithmetic'} mean over {others}."
