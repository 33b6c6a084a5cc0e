"""Figures over several experiments: work against time, further solvers, and time against size."""

from collections import defaultdict

from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing, Look, Looks
from cutnodes.experiments.paper.paper_tables import (
    family_of,
    further_solvers,
    further_speedup,
    pairs_of,
    work_ratio,
)
from cutnodes.experiments.report.contents import FLOWS, TREES
from cutnodes.experiments.statistics.cases import KINDS, Experiment, Study, grouped, mean_time
from cutnodes.experiments.statistics.estimates import CONFIDENCE, Estimate
from cutnodes.experiments.wording import solver_title

Points = list[tuple[float, Estimate | None]]


def work_figure(study: Study, looks: Looks) -> Drawing:
    kinds = [kind for kind in KINDS if any(pairs_of(study, kind))]
    figure, drawn = drawing.new_figure(3.1), []
    for axes, kind in zip(figure.subplots(1, len(kinds), squeeze=False)[0], kinds, strict=True):
        series: dict[str, Points] = defaultdict(list)
        for experiment, pair in pairs_of(study, kind):
            ratios = ((work_ratio([case], pair), case) for case in experiment.cases)
            series[pair.split] += [(ratio.value, case.speedup(*pair)) for ratio, case in ratios if ratio]
        drawn += _draw(axes, series, looks, joined=False)
        ends = [end([1, *(x for points in series.values() for x, _ in points)]) for end in (min, max)]
        axes.plot(ends, ends, "--", color=drawing.GUIDE, linewidth=1, zorder=1.5)
        drawing.level_line(axes)
        _finish(axes, KINDS[kind], "Arcs scanned: whole / split", "Speed-up from splitting")
        drawing.add_legend(axes, _legend(series, looks), loc="upper left")
    caption = (
        "Speed-up against the saving in arcs scanned, for each instance. On the dashed line, time follows "
        "that work. Below it, something else costs time, such as finding the blocks."
    )
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def beyond_figure(study: Study, looks: Looks) -> Drawing:
    kinds = [kind for kind in KINDS if further_solvers(study, kind)] or ["tree"]
    groups = [(each, k, cases) for each in study.numbered for k, cases in grouped(each.cases, "k").items()]
    figure, drawn = drawing.new_figure(0.8 + 2.2 * len(kinds)), []
    column = figure.subplots(len(kinds), squeeze=False, sharex=True)[:, 0]
    for axes, kind in zip(column, kinds, strict=True):
        pair = TREES if kind == "tree" else FLOWS
        solvers = further_solvers(study, kind) + [pair.split] * (pair.split in study.solvers)
        for experiment in study.numbered:
            own = [(place, cases) for place, (each, _, cases) in enumerate(groups) if each is experiment]
            series: dict[str, Points] = {
                solver: [(place, further_speedup(cases, solver, kind)) for place, cases in own]
                for solver in solvers
                if solver in experiment.kinds
            }
            drawn += _draw(axes, series, looks)
        drawing.level_line(axes)
        scales.log_axis(axes, "y")
        axes.set_title(KINDS[kind])
        axes.set_ylabel(f"Speed-up over {solver_title(pair.whole)}")
        axes.grid(False, axis="x")
        drawing.add_legend(axes, [(solver_title(solver), looks[solver]) for solver in solvers], **drawing.BESIDE)
    _family_axis(column[-1], [(experiment, k) for experiment, k, _ in groups])
    caption = f"Speed-ups as geometric means over the seeds, with their {CONFIDENCE:.0%} intervals."
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def scaling_figure(study: Study, looks: Looks) -> Drawing:
    """A dot for each network. The first experiment that varies n alone also gets a panel with lines."""
    growing = [each for each in study.experiments.values() if set(each.variables) - {"seed"} == {"n"}][:1]
    kinds = [kind for kind in KINDS if any(each.solvers(kind) for each in study.experiments.values())]
    panels = [(kind, [each], True) for each in growing for kind in KINDS if each.solvers(kind)]
    panels += (
        [(kind, list(study.experiments.values()), False) for kind in kinds]
        if len(study.experiments) > len(growing)
        else []
    )
    figure, drawn = drawing.new_figure(2.7 * len(panels)), []
    for axes, (kind, experiments, joined) in zip(
        figure.subplots(len(panels), squeeze=False)[:, 0], panels, strict=True
    ):
        series: dict[str, Points] = defaultdict(list)
        for experiment in experiments:
            for solver in experiment.solvers(kind):
                series[solver] += _times_by_size(experiment, solver, joined)
        series = {solver: points for solver, points in series.items() if points}
        drawn += _draw(axes, series, looks, scale=1e3, joined=joined)
        subject = f"family {drawing.short(experiments[0].choices['family'][0])}" if joined else "every network"
        _finish(axes, f"{KINDS[kind]}: {subject}", "Size of the network (edges)", "Time (ms)")
        if series:
            drawing.add_legend(axes, _legend(series, looks), **drawing.BESIDE)
    caption = "Median time against size, on logarithmic axes. Bars span the runs; skipped solvers are left out."
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def _times_by_size(experiment: Experiment, solver: str, pooled: bool) -> Points:
    cases = [case for case in experiment.cases if case.instance.edges and case.cell(solver).status != "skipped"]
    groups = grouped(cases, "n").values() if pooled else [[case] for case in cases]
    points: Points = [(group[0].instance.edges or 1, mean_time(group, solver)) for group in groups]
    return sorted(points, key=lambda point: point[0])


def _draw(
    axes: Axes, series: dict[str, Points], looks: Looks, scale: float = 1, joined: bool = True
) -> list[Estimate | None]:
    crowd = max(map(len, series.values()), default=0)
    for solver, points in series.items():
        drawing.draw_series(axes, points, looks[solver], scale, joined, crowd)
    return [estimate for points in series.values() for _, estimate in points]


def _legend(series: dict[str, Points], looks: Looks) -> list[tuple[str, Look]]:
    return [(solver_title(solver), looks[solver]) for solver in series]


def _finish(axes: Axes, title: str, across: str, up: str) -> None:
    scales.log_axis(axes, "x")
    scales.log_axis(axes, "y")
    axes.set(title=title, xlabel=across, ylabel=up)


def _family_axis(axes: Axes, groups: list[tuple[Experiment, object]]) -> None:
    axes.set_xticks(range(len(groups)), [str(k) for _, k in groups], size=7)
    places: dict[str, list[int]] = defaultdict(list)
    for place, (experiment, _) in enumerate(groups):
        places[family_of(experiment).replace("_", "\n")].append(place)
    below = axes.secondary_xaxis(-0.12)
    below.set_xticks([sum(own) / len(own) for own in places.values()], list(places), size=7)
    below.tick_params(length=0)
    below.spines["bottom"].set_visible(False)
    below.set_xlabel("k, by family")
