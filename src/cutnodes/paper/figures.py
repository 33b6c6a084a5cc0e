"""The figures of the paper's families: their times, work and phases, and the solvers beyond the paper's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.experiment_figure import experiment_figure
from cutnodes.experiments.figures.series import Points, draw_solvers, finish, legend_of
from cutnodes.experiments.statistics.cases import Experiment, Study
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import FLOWS, KINDS, TREES
from cutnodes.experiments.wording import solver_title
from cutnodes.paper.evidence import (
    PROBLEMS,
    by_k,
    family_of,
    instances_of,
    mean_phases,
    pairs_of,
    tables_of,
    work_ratio,
)
from cutnodes.paper.reasons import PHASE_TITLES
from cutnodes.paper.tables import further_solvers, further_speedup

_PHASE_COLOURS = ("#0072B2", "#D55E00", "#DDDDDD", "#009E73")


def family_figure(study: Study, table: str) -> Drawing:
    """The table as a plot, with its further seeds."""
    return experiment_figure(replace(study.experiments[table], cases=instances_of(study, table)), drawing.looks_for([]))


def phases_figure(study: Study) -> Drawing:
    groups = [(each, k) for each in tables_of(study) for k in by_k(study, each.name)]
    kinds = [kind for kind in PROBLEMS if any(pairs_of(study, kind))]
    figure = drawing.new_figure(0.8 + 1.8 * len(kinds))
    column = figure.subplots(len(kinds), squeeze=False, sharex=True)[:, 0]
    for axes, kind in zip(column, kinds, strict=True):
        shares = np.zeros((len(groups), len(PHASE_TITLES)))
        for experiment, pair in pairs_of(study, kind):
            for k, cases in by_k(study, experiment.name).items():
                shares[groups.index((experiment, k))] = mean_phases(cases, pair.split) or 0
        ends = 100 * shares.cumsum(axis=1)
        for title, colour, share, end in zip(PHASE_TITLES, _PHASE_COLOURS, 100 * shares.T, ends.T, strict=True):
            axes.bar(range(len(groups)), share, bottom=end - share, color=colour, label=title)
        axes.set(title=KINDS[kind], ylabel="Share of the time (%)", ylim=(0, 100))
        axes.grid(False, axis="x")
    if groups:
        column[0].legend(reverse=True, **drawing.BESIDE)
    _family_axis(column[-1], groups)
    return Drawing(figure, "Where CN and MaxFlow_CN spend their time; on TEST, the variants that always split.")


def work_figure(study: Study) -> Drawing:
    looks = drawing.looks_for(study.solvers)
    kinds = [kind for kind in PROBLEMS if any(pairs_of(study, kind))]
    figure, drawn = drawing.new_figure(3.1), []
    for axes, kind in zip(figure.subplots(1, len(kinds), squeeze=False)[0], kinds, strict=True):
        series: dict[str, Points] = defaultdict(list)
        for experiment, pair in pairs_of(study, kind):
            ratios = ((work_ratio([case], pair), case) for case in experiment.cases)
            series[pair.split] += [(ratio.value, case.speedup(*pair)) for ratio, case in ratios if ratio]
        drawn += draw_solvers(axes, series, looks, joined=False)
        ends = [end([1, *(x for points in series.values() for x, _ in points)]) for end in (min, max)]
        axes.plot(ends, ends, "--", color=drawing.GUIDE, linewidth=1, zorder=1.5)
        drawing.level_line(axes)
        finish(axes, KINDS[kind], "Arcs scanned: whole / split", "Speed-up from splitting")
        drawing.add_legend(axes, legend_of(series, looks), loc="upper left")
    caption = (
        "Speed-up against the saving in arcs scanned, for each instance. On the dashed line, time follows "
        "that work. Below it, something else costs time, such as finding the blocks."
    )
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def beyond_figure(study: Study) -> Drawing:
    looks = drawing.looks_for(study.solvers)
    kinds = [kind for kind in PROBLEMS if further_solvers(study, kind)] or ["tree"]
    groups = [(each, k, cases) for each in tables_of(study) for k, cases in by_k(study, each.name).items()]
    figure, drawn = drawing.new_figure(0.8 + 2.2 * len(kinds)), []
    column = figure.subplots(len(kinds), squeeze=False, sharex=True)[:, 0]
    for axes, kind in zip(column, kinds, strict=True):
        pair = TREES if kind == "tree" else FLOWS
        solvers = further_solvers(study, kind) + [pair.split] * (pair.split in study.solvers)
        for experiment in tables_of(study):
            own = [(place, cases) for place, (each, _, cases) in enumerate(groups) if each is experiment]
            series: dict[str, Points] = {
                solver: [(place, further_speedup(cases, solver, kind)) for place, cases in own]
                for solver in solvers
                if solver in experiment.kinds
            }
            drawn += draw_solvers(axes, series, looks)
        drawing.level_line(axes)
        scales.log_axis(axes, "y")
        axes.set_title(KINDS[kind])
        axes.set_ylabel(f"Speed-up over {solver_title(pair.whole)}")
        axes.grid(False, axis="x")
        drawing.add_legend(axes, [(solver_title(solver), looks[solver]) for solver in solvers], **drawing.BESIDE)
    _family_axis(column[-1], [(experiment, k) for experiment, k, _ in groups])
    caption = (
        f"Speed-ups as geometric means over the seeds, with their {CONFIDENCE:.0%} intervals where seeds are many."
    )
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def _family_axis(axes: Axes, groups: Sequence[tuple[Experiment, object]]) -> None:
    axes.set_xticks(range(len(groups)), [str(k) for _, k in groups], size=7)
    places: dict[str, list[int]] = defaultdict(list)
    for place, (experiment, _) in enumerate(groups):
        places[family_of(experiment.name).replace("_", "\n")].append(place)
    below = axes.secondary_xaxis("bottom")
    below.set_xticks([sum(own) / len(own) for own in places.values()], list(places), size=7)
    below.tick_params(length=0, pad=16)
    below.spines["bottom"].set_visible(False)
    below.set_xlabel("k, by family")
