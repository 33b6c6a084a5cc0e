"""The threshold-tuning plot, and the threshold that the measurements support."""

import math
from itertools import accumulate
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing, Looks
from cutnodes.experiments.report.contents import FORCED_FLOWS, FORCED_TREES, TUNING, Pair
from cutnodes.experiments.statistics.cases import Case, Study, grouped, mean_share, mean_speedup
from cutnodes.experiments.statistics.estimates import CONFIDENCE, Estimate
from cutnodes.experiments.statistics.verdicts import lies_in
from cutnodes.experiments.wording import percent, solver_title
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

_PROBLEMS = {"Cut trees": FORCED_TREES, "Single flows": FORCED_FLOWS}


class Point(NamedTuple):
    share: float  # of the nodes, in the largest block
    ratio: Estimate | None  # the time with splitting over the time without
    cases: list[Case]


class Curve(NamedTuple):
    problem: str
    pair: Pair
    points: list[Point]

    @property
    def supported(self) -> float | None:
        """The threshold that saves most overall, lowered to a share where the saving is beyond noise."""
        known = [(point.share, point.ratio) for point in self.points if point.ratio]
        totals = list(accumulate((math.log(ratio.value) for _, ratio in known), initial=0.0))
        split = known[: totals.index(min(totals))]
        return max((share for share, ratio in split if lies_in(ratio, most=1)), default=None)

    @property
    def conclusion(self) -> str:
        known = [point for point in self.points if point.ratio]
        if not known:
            return f"{self.problem}: no ratio was measured."
        span = f"from {percent(known[0].share)} to {percent(known[-1].share)}"
        if self.supported is None:
            losses = sum(lies_in(point.ratio, most=1) is False for point in known)
            return (
                f"{self.problem}: the measurements support no threshold {span}. "
                f"Splitting is clearly slower at {losses} of these {len(known)} shares."
            )
        rest = [point for point in known if point.share > self.supported]
        slower = next((point.share for point in rest if lies_in(point.ratio, most=1) is False), None)
        beyond = "Above it, no share shows splitting to be clearly slower." if rest else "No larger share was measured."
        if slower is not None:
            beyond = f"Splitting is first clearly slower at {percent(slower)}."
        return f"{self.problem}: the measurements support a threshold of {percent(self.supported)}. {beyond}"


def curves(study: Study) -> list[Curve]:
    found = []
    for problem, pair in _PROBLEMS.items():
        names = [name for name in TUNING if name in study.layout.paper and pair in study.layout.paper[name].pairs]
        points = [
            Point(share, mean_speedup(cases, pair.whole, pair.split), cases)
            for cases in grouped(study.paper_cases(*names), "k").values()
            if (share := mean_share(cases)) is not None
        ]
        found += [Curve(problem, pair, sorted(points, key=lambda point: point.share))] if names else []
    return found


def threshold_figure(study: Study, looks: Looks) -> Drawing:
    all_curves = curves(study)
    figure = drawing.new_figure(3.3)
    for axes, curve in zip(figure.subplots(1, len(all_curves), squeeze=False)[0], all_curves, strict=True):
        _panel(axes, curve, looks[curve.pair.split])
    caption = (
        "Time when always splitting over time when never splitting, on TEST: below 1, splitting pays. "
        f"The line is the geometric mean over the instances, with its {CONFIDENCE:.0%} confidence interval. "
        "The dots are single runs."
    )
    return Drawing(figure, caption + drawing.explain_marks([p.ratio for curve in all_curves for p in curve.points]))


def _panel(axes: Axes, curve: Curve, look: drawing.Look) -> None:
    rounds = [
        (100 * point.share, split / whole)
        for point in curve.points
        for case in point.cases
        for split, whole in zip(*(case.cell(solver).times for solver in curve.pair), strict=False)
    ]
    dots = axes.plot(
        [x for x, _ in rounds], [y for _, y in rounds], ".", color=look.colour, alpha=0.4, markeredgewidth=0
    )
    drawing.draw_series(axes, [(100 * point.share, point.ratio) for point in curve.points], look)
    drawing.level_line(axes)
    axes.set_ymargin(0.12)
    paper = axes.axvline(100 * PAPER_THRESHOLD, color=drawing.GUIDE, linestyle="--", linewidth=1)
    legend = {"one run": dots[0], f"the paper's {percent(PAPER_THRESHOLD)}": paper}
    if curve.supported is not None:
        ours = axes.axvline(100 * curve.supported, color="black", linestyle=":", linewidth=1.3)
        legend[f"ours: {percent(curve.supported)}"] = ours
    else:
        legend["ours: none"] = Line2D([], [], linestyle="none")
    axes.legend(
        legend.values(),
        legend,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.2),
        ncols=3,
        columnspacing=1,
        handletextpad=0.4,
    )
    scales.log_axis(axes, "y")
    axes.set_title(f"{curve.problem}: {' / '.join(map(solver_title, curve.pair))}")
    axes.text(0.03, 0.02, "↓ splitting pays", transform=axes.transAxes, color=drawing.GUIDE, va="bottom")
    axes.set_xlabel("Largest block (% of the nodes)")
    axes.set_ylabel("Time with splitting / time without")
