"""The figures of the paper's families: their times, threshold, work and phases, and the solvers beyond the paper's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, layout, scales
from cutnodes.experiments.figures.drawing import Drawing, Points
from cutnodes.experiments.figures.experiment_figure import experiment_figure
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import Look
from cutnodes.experiments.figures.threshold_plot import plot_curves
from cutnodes.experiments.statistics.cases import Experiment, Study
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import FLOWS, KINDS, TREES
from cutnodes.experiments.wording import percent, solver_title
from cutnodes.paper.evidence import (
    PROBLEMS,
    by_k,
    family_of,
    instances_of,
    mean_phases,
    pairs_of,
    tables_of,
    threshold_curves,
    work_ratio,
)
from cutnodes.paper.reasons import PHASE_TITLES
from cutnodes.paper.tables import further_solvers, further_speedup
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

_PHASE_COLOURS = ("#0072B2", "#D55E00", "#DDDDDD", "#009E73")


def family_figure(study: Study, table: str) -> Drawing:
    """The table as a plot, with its further seeds."""
    return experiment_figure(replace(study.experiments[table], cases=instances_of(study, table)))


def threshold_figure(study: Study) -> Drawing:
    figure, signs = plot_curves(threshold_curves(study), {f"the paper's {percent(PAPER_THRESHOLD)}": PAPER_THRESHOLD})
    caption = (
        "Time when always splitting over time when never splitting, on TEST: below 1, splitting pays. A point is "
        "the geometric mean over the seeds."
    )
    return Drawing(figure, f"{caption} {signs}")


def phases_figure(study: Study) -> Drawing:
    groups = [(each, k) for each in tables_of(study) for k in by_k(study, each.name)]
    kinds = [kind for kind in PROBLEMS if any(pairs_of(study, kind))]
    legend = [(title, Look(colour, "s", "")) for title, colour in zip(PHASE_TITLES, _PHASE_COLOURS, strict=True)]
    figure, [panels] = layout.lay_out([PanelGrid(len(kinds), 1, legend, labels_height=_family_axis_height())], 1.8)
    for [axes], kind in zip(panels, kinds, strict=True):
        shares = np.zeros((len(groups), len(PHASE_TITLES)))
        for experiment, pair in pairs_of(study, kind):
            for k, cases in by_k(study, experiment.name).items():
                shares[groups.index((experiment, k))] = mean_phases(cases, pair.split) or 0
        ends = 100 * shares.cumsum(axis=1)
        for colour, share, end in zip(_PHASE_COLOURS, 100 * shares.T, ends.T, strict=True):
            axes.bar(range(len(groups)), share, bottom=end - share, color=colour)
        axes.set(title=KINDS[kind], ylabel="Share of the time (%)", ylim=(0, 100))
        _family_axis(axes, groups, is_labelled=kind == kinds[-1])
    return Drawing(figure, "Where CN and MaxFlow_CN spend their time; on TEST, the variants that always split.")


def work_figure(study: Study) -> Drawing:
    by_kind: dict[str, dict[str, Points]] = defaultdict(lambda: defaultdict(list))
    for kind in PROBLEMS:
        for experiment, pair in pairs_of(study, kind):
            ratios = ((work_ratio([case], pair), case) for case in experiment.cases)
            by_kind[kind][pair.split] += [(ratio.value, case.speedup(*pair)) for ratio, case in ratios if ratio]
    grids = [PanelGrid(legend=drawing.solver_legend([*own], study.solvers, joined=False)) for own in by_kind.values()]
    figure, panels = layout.lay_out(grids, 2.4, layout.grids_across(len(grids)))
    drawn = []
    for [[axes]], (kind, series), grid in zip(panels, by_kind.items(), grids, strict=True):
        drawn += drawing.draw_all(axes, [*series.values()], grid.legend, joined=False)
        ends = [end([1, *(x for points in series.values() for x, _ in points)]) for end in (min, max)]
        axes.plot(ends, ends, "--", color=drawing.GUIDE, linewidth=1, zorder=1.5)
        drawing.level_line(axes)
        scales.log_axes(axes, KINDS[kind], "Arcs scanned: whole / split", "Speed-up from splitting")
    caption = (
        "Speed-up against the saving in arcs scanned, for each instance. On the dashed line, time follows "
        "that work. Below it, something else costs time, such as finding the blocks."
    )
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def beyond_figure(study: Study) -> Drawing:
    pairs = dict(zip(PROBLEMS, (TREES, FLOWS), strict=True))
    solvers = {
        kind: further + [pair.split] * (pair.split in study.solvers)
        for kind, pair in pairs.items()
        if (further := further_solvers(study, kind))
    }
    if not solvers:
        return drawing.notice("No further solver finds a cut tree or a single flow.")
    groups = [(each, k, cases) for each in tables_of(study) for k, cases in by_k(study, each.name).items()]
    legends = [drawing.solver_legend(own, study.solvers) for own in solvers.values()]
    figure, panels = layout.lay_out([PanelGrid(legend=each, labels_height=_family_axis_height()) for each in legends])
    drawn = []
    for [[axes]], kind, legend in zip(panels, solvers, legends, strict=True):
        for experiment in tables_of(study):
            own = [(place, cases) for place, (each, _, cases) in enumerate(groups) if each is experiment]
            series: list[Points] = [
                [(place, further_speedup(cases, solver, kind)) for place, cases in own if solver in experiment.kinds]
                for solver in solvers[kind]
            ]
            drawn += drawing.draw_all(axes, series, legend)
        drawing.level_line(axes)
        scales.log_axis(axes, "y")
        axes.set(title=KINDS[kind], ylabel=f"Speed-up over {solver_title(pairs[kind].whole)}")
        _family_axis(axes, [(experiment, k) for experiment, k, _ in groups])
    caption = (
        f"Speed-ups as geometric means over the seeds, with their {CONFIDENCE:.0%} intervals where seeds are many."
    )
    return Drawing(figure, caption + drawing.explain_marks(drawn))


def _family_axis_height() -> float:
    return 1.5 if layout.is_narrow() else 0.8


def _family_axis(axes: Axes, groups: Sequence[tuple[Experiment, object]], is_labelled: bool = True) -> None:
    axes.grid(False, axis="x")
    axes.set_xlim(-0.7, len(groups) - 0.3)
    axes.set_xticks(range(len(groups)), [str(k) for _, k in groups])
    axes.tick_params("x", labelsize=7, labelrotation=90 * layout.is_narrow(), labelbottom=is_labelled)
    if not is_labelled:
        return
    places: dict[str, list[int]] = defaultdict(list)
    for place, (experiment, _) in enumerate(groups):
        places[family_of(experiment.name).replace("_", "_" if layout.is_narrow() else "\n")].append(place)
    below = axes.secondary_xaxis("bottom")
    below.set_xticks([sum(own) / len(own) for own in places.values()], list(places))
    below.tick_params(
        length=0, pad=24 if layout.is_narrow() else 16, labelsize=7, labelrotation=90 * layout.is_narrow()
    )
    below.spines["bottom"].set_visible(False)
    below.set_xlabel("k, by family")
