"""Time against size, over all of a study's networks."""

from collections import defaultdict

from cutnodes.experiments.figures import drawing
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.series import Points, draw_solvers, finish, legend_of
from cutnodes.experiments.statistics.cases import Experiment, Study, grouped, mean_time
from cutnodes.experiments.statistics.pairs import KINDS


def scaling_figure(study: Study) -> Drawing:
    """A dot for each network. The first experiment that varies n alone also gets a panel with lines."""
    looks = drawing.looks_for(study.solvers)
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
        drawn += draw_solvers(axes, series, looks, scale=1e3, joined=joined)
        subject = f"family {drawing.short(experiments[0].choices['family'][0])}" if joined else "every network"
        finish(axes, f"{KINDS[kind]}: {subject}", "Size of the network (edges)", "Time (ms)")
        if series:
            drawing.add_legend(axes, legend_of(series, looks), **drawing.BESIDE)
    caption = "Median time against size, on logarithmic axes. Bars span the runs; skipped solvers are left out."
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def _times_by_size(experiment: Experiment, solver: str, pooled: bool) -> Points:
    cases = [case for case in experiment.cases if case.instance.edges and case.cell(solver).status != "skipped"]
    groups = grouped(cases, "n").values() if pooled else [[case] for case in cases]
    points: Points = [(group[0].instance.edges or 1, mean_time(group, solver)) for group in groups]
    return sorted(points, key=lambda point: point[0])
