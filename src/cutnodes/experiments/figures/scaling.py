"""Time against size: one experiment's, with the power laws that fit a family, and that of all a study's networks."""

from collections import defaultdict
from itertools import chain, zip_longest
from typing import NamedTuple

from cutnodes.experiments.figures import drawing, layout, scales
from cutnodes.experiments.figures.drawing import Drawing, Points
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import MOST_SETTINGS, looks_of
from cutnodes.experiments.statistics.cases import Experiment, Study, grouped, mean_time
from cutnodes.experiments.statistics.growth import Group, fit_power_law, size_name, times_by_size
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, leading, settings_of
from cutnodes.experiments.tables.table import unit_for
from cutnodes.experiments.wording import group_title

_MOST_PANELS = 6


class _Growth(NamedTuple):
    """One panel."""

    title: str
    series: dict[Setting, Points]

    def with_at_most(self, settings: int) -> "_Growth":
        return self._replace(series={each: self.series[each] for each in leading([*self.series], settings)})


def growth_figure(study: Study, name: str) -> Drawing:
    """Files are unrelated, so no power law is fitted to them."""
    experiment = study.experiments[name]
    is_fitted, by_kind = (
        "files" not in experiment.config,
        [own for kind in KINDS if (own := _growths(experiment, kind))],
    )
    # The problems take turns, so that each has a panel.
    if not (growths := [each for each in chain.from_iterable(zip_longest(*by_kind)) if each]):
        return drawing.notice("No instance was timed.")

    def grids_of(shown: list[_Growth]) -> list[PanelGrid]:
        return [_grid(study, each, is_fitted) for each in shown]

    sizes = [(count, MOST_SETTINGS) for count in range(min(len(growths), _MOST_PANELS), len(by_kind), -1)]
    sizes += [(len(by_kind), most) for most in range(MOST_SETTINGS, 0, -1)]
    across = layout.grids_across(len(growths))
    plans = ([each.with_at_most(most) for each in growths[:count]] for count, most in sizes)
    shown = layout.first_fitting(plans, grids_of, across)
    grids = grids_of(shown)
    figure, panels = layout.lay_out(grids, 2 if layout.is_narrow() else 2.5, across)
    drawn = [time for each in shown for points in each.series.values() for _, time in points]
    unit = unit_for(drawn)
    for [[axes]], growth, grid in zip(panels, shown, grids, strict=True):
        for points, (_, look) in zip(growth.series.values(), grid.legend, strict=True):
            drawing.draw_series(axes, points, look, unit.microseconds, joined=False)
            if is_fitted and (fit := fit_power_law(points)):
                ends = [end(size for size, time in points if time and not time.bound) for end in (min, max)]
                line = [fit.at(size) / unit.microseconds for size in ends]
                axes.plot(ends, line, color=look.colour, linestyle=look.dashes, linewidth=1)
            axes.update_datalim([(size, 1) for size, _ in points], updatey=False)
        scales.log_axes(axes, growth.title, size_name(experiment).title(), f"Time ({unit.name})")
    caption = "Median time against size, on logarithmic axes."
    caption += " A line is the power law that fits by least squares, without failures and time-outs." * is_fitted
    caption += f" These are {len(shown)} of {len(growths):,} panels; the table has all." * (len(growths) > len(shown))
    caption += drawing.explain_choice(*(len({one for each in own for one in each.series}) for own in (shown, growths)))
    clocks = drawing.explain_clocks(setting for each in shown for setting in each.series)
    return Drawing(figure, caption + drawing.explain_marks(drawn) + clocks)


def _growths(experiment: Experiment, kind: str) -> list[_Growth]:
    groups: dict[Group, dict[Setting, Points]] = defaultdict(dict)
    for setting in settings_of(experiment, kind):
        for group, points in times_by_size(experiment, setting).items():
            groups[group][setting] = points
    return [_Growth(": ".join(filter(None, (KINDS[kind], group_title(group)))), own) for group, own in groups.items()]


def _grid(study: Study, growth: _Growth, is_fitted: bool) -> PanelGrid:
    looks = looks_of([each.solver for each in growth.series], study.solvers)
    if not is_fitted:
        return PanelGrid(
            legend=[(each.title, look._replace(dashes="")) for each, look in zip(growth.series, looks, strict=True)]
        )
    fits = map(fit_power_law, growth.series.values())
    labels = [f"{each.title}: {fit.text if fit else 'no fit'}" for each, fit in zip(growth.series, fits, strict=True)]
    return PanelGrid(legend=list(zip(labels, looks, strict=True)), legend_title=f"Exponent [{CONFIDENCE:.0%} interval]")


def scaling_figure(study: Study) -> Drawing:
    """A dot for each network. The first experiment that varies n alone also gets a panel with lines."""
    experiments = list(study.experiments.values())
    growing = [each for each in experiments if set(each.variables) - {"seed"} == {"n"}][:1]
    subjects = [(f"family {each.choices['family'][0]}", [each], True) for each in growing]
    subjects += [("every network", experiments, False)] * (len(experiments) > len(growing))
    shown = [
        (f"{KINDS[kind]}: {subject}", series, joined)
        for subject, own, joined in subjects
        for kind in KINDS
        if (series := _by_solver(own, kind, joined))
    ]
    if not shown:
        return drawing.notice("No instance was timed.")
    across = layout.grids_across(len(shown))
    grids = [PanelGrid(legend=drawing.solver_legend([*series], study.solvers, joined)) for _, series, joined in shown]
    # The panels of every network come last, and are the ones to keep.
    first = layout.first_fitting(range(len(grids)), lambda first: grids[first:], across)
    figure, panels = layout.lay_out(grids[first:], 2 if layout.is_narrow() else 2.5, across)
    drawn = []
    for [[axes]], (title, series, joined), grid in zip(panels, shown[first:], grids[first:], strict=True):
        drawn += drawing.draw_all(axes, [*series.values()], grid.legend, scale=1e3, joined=joined)
        scales.log_axes(axes, title, "Size of the network (edges)", "Time (ms)")
    caption = "Median time against size, on logarithmic axes. Bars span the runs; skipped solvers are left out."
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def _by_solver(experiments: list[Experiment], kind: str, pooled: bool) -> dict[str, Points]:
    series: dict[str, Points] = defaultdict(list)
    for experiment in experiments:
        for solver in experiment.solvers(kind):
            cases = [case for case in experiment.cases if case.instance.edges and case.cell(solver).status != "skipped"]
            groups = grouped(cases, "n").values() if pooled else [[case] for case in cases]
            series[solver] += [(group[0].instance.edges or 1, mean_time(group, solver)) for group in groups]
    return {solver: sorted(points, key=lambda point: point[0]) for solver, points in series.items() if points}
