"""Any experiment's plot: times and speed-ups against whatever it varies."""

import textwrap
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing, Looks
from cutnodes.experiments.statistics.cases import Case, Comparison, Experiment, Study, grouped, mean_of, mean_time
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.metrics import describe_absence, is_positive, mean_metric, narrowed, reporting
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting
from cutnodes.experiments.statistics.timings import UNUSED
from cutnodes.experiments.tables.table import unit_for
from cutnodes.experiments.wording import axis_label, number, solver_title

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


def times_figure(study: Study, name: str) -> Drawing:
    return experiment_figure(study.experiments[name], drawing.looks_for(study.solvers))


def metric_figure(study: Study, name: str, metric: str) -> Drawing:
    """The experiment's plot with a metric in place of the time."""
    experiment = study.experiments[name]
    if not (solvers := reporting(experiment, metric)):
        return drawing.notice(describe_absence(experiment, metric))
    experiment = narrowed(experiment, solvers)
    views, positive, measures = _views(experiment), is_positive(experiment, metric), []

    def mean(cases: list[Case], solver: str) -> Estimate | None:
        value = mean_metric(cases, solver, metric, positive)
        return None if value is None else Estimate(value)

    for kind, title in KINDS.items():
        series: dict[str, Mean] = {
            each: partial(mean, solver=each) for each in experiment.solvers(kind) if each in solvers
        }
        measures += [[Measure(f"{title}: {drawing.short(metric)}", series, 1, positive)]] if series else []
    figure, drawn = _draw(experiment, views, measures, drawing.looks_for(study.solvers))
    caption = f"The median of {metric} against {_against(views)}.{_explain_means(views, positive)}"
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def experiment_figure(experiment: Experiment, looks: Looks) -> Drawing:
    views = _views(experiment)
    figure, drawn = _draw(
        experiment, views, [kind for kind in (_measures(experiment, kind) for kind in KINDS) if kind], looks
    )
    clocks = drawing.explain_clocks(Setting(solver, {}, experiment.cases) for solver in experiment.kinds)
    return Drawing(figure, _caption(experiment, views) + drawing.explain_marks(drawn) + clocks)


def _draw(
    experiment: Experiment, views: list[View], measures: list[list[Measure]], looks: Looks
) -> tuple[Figure, list[Estimate | None]]:
    """One view puts time and speed-up side by side. Several views are columns, with time above speed-up."""
    if drawing.is_narrow():
        lines = [[(measure, view)] for kind in measures for view in views for measure in kind]
    elif len(views) == 1:
        lines = [[(measure, views[0]) for measure in kind] for kind in measures]
    else:
        lines = [[(measure, view) for view in views] for kind in measures for measure in kind]
    columns = max(map(len, lines))
    room_for_names = 0.7 * any(not _is_numeric(grouped(view.cases, view.variable)) for view in views)
    width = max(drawing.page_width(), 1.7 * columns + 1.5)
    figure = drawing.new_figure(len(lines) * ((2.5 if len(views) == 1 else 2.2) + room_for_names), width)
    grid = figure.subplots(len(lines), columns, squeeze=False)
    drawn, legends = [], []
    first_axes: dict[int, Axes] = {}
    for row, line in zip(grid, lines, strict=True):
        for axes, (measure, view) in zip(row, line, strict=False):
            if (first := first_axes.setdefault(id(measure), axes)) is not axes:
                axes.sharey(first)
            drawn += _panel(axes, experiment, measure, view, looks)
            if first is axes or axes is row[0]:
                axes.set_ylabel(measure.label)
            else:
                axes.tick_params(labelleft=False)
        for axes in row[len(line) :]:
            axes.remove()
        legends.append((row[len(line) - 1], [(solver_title(solver), looks[solver]) for solver in line[0][0].series]))
    for measure in (measure for kind in measures for measure in kind if measure.is_logarithmic):
        scales.log_axis(first_axes[id(measure)], "y")
    if drawing.is_narrow():
        entries = list(dict(entry for _, legend in legends for entry in legend).items())
        drawing.add_legend(figure, entries, loc="outside lower center", ncols=2)
    for axes, legend in [] if drawing.is_narrow() else legends:
        drawing.add_legend(axes, legend, **drawing.BESIDE)
    return figure, drawn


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
    return drawing.short(value if variable == "network" else f"{variable} = {number(value)}", 22)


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
        shown = [comparison for comparison in comparisons if not comparison.held] or comparisons
        label = textwrap.fill(f"Speed-up over {drawing.short(shown[0].against)}", 28)
        measures.append(Measure(label, {each.solver: partial(_mean_speedup, experiment, each) for each in shown}))
    return measures


def _mean_speedup(experiment: Experiment, comparison: Comparison, cases: list[Case]) -> Estimate | None:
    return mean_of(cases, partial(experiment.speedup, comparison=comparison))


def _panel(axes: Axes, experiment: Experiment, measure: Measure, view: View, looks: Looks) -> list[Estimate | None]:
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
    (scales.number_axis if numeric else scales.name_axis)(axes, values)
    axes.set_xlabel(drawing.short(axis_label(view.variable, experiment.choices.get("family", [])), 36))
    axes.set_title(view.title)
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
    others = "the seeds" if views[0].title or len(views) == 1 else "all else that varies"
    return f" A point is the {'geometric' if geometric else 'arithmetic'} mean over {others}."
