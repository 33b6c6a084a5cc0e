"""The threshold-tuning plot."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing, Look
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.intervals import CONFIDENCE, ci_half_width
from cutnodes.experiments.wording import percent, solver_title
from cutnodes.paper.evidence import FEWEST_SEEDS
from cutnodes.paper.threshold import Curve, curves
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

#: A curve is smoothed if it has enough points and seeds for that.
_FEWEST_POINTS = 10


def threshold_figure(study: Study) -> Drawing:
    all_curves, looks = curves(study), drawing.looks_for([])
    figure = drawing.new_figure(3.3)
    for axes, curve in zip(figure.subplots(1, len(all_curves), squeeze=False)[0], all_curves, strict=True):
        _panel(axes, curve, looks[curve.pair.split])
    caption = (
        "Time when always splitting over time when never splitting, on TEST: below 1, splitting pays. A point is "
        f"the geometric mean over the seeds. A band or bar is a {CONFIDENCE:.0%} confidence interval, which covers "
        "the spread between seeds."
    )
    return Drawing(figure, caption + drawing.explain_marks([p.ratio for curve in all_curves for p in curve.points]))


def _panel(axes: Axes, curve: Curve, look: Look) -> None:
    seeds = {tuple(seed for seed, _ in point.ratio.seeds) if point.ratio else () for point in curve.points}
    if len(curve.points) >= _FEWEST_POINTS and len(seeds) == 1 and len(*seeds) >= FEWEST_SEEDS:
        _draw_band(axes, curve, look)
    else:
        drawing.draw_series(axes, [(100 * point.share, point.ratio) for point in curve.points], look)
    drawing.level_line(axes)
    axes.set_ymargin(0.12)
    paper = axes.axvline(100 * PAPER_THRESHOLD, color=drawing.GUIDE, linestyle="--", linewidth=1)
    legend = {f"the paper's {percent(PAPER_THRESHOLD)}": paper}
    if ours := curve.threshold:
        axes.axvspan(100 * ours.low, 100 * ours.high, color="black", alpha=0.08, linewidth=0)
        legend[f"ours: {ours}"] = axes.axvline(100 * ours.share, color="black", linestyle=":", linewidth=1.3)
    else:
        legend["ours: none"] = Line2D([], [], linestyle="none")
    axes.legend(legend.values(), legend, loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2, columnspacing=1)
    scales.log_axis(axes, "y")
    axes.set_title(f"{curve.problem}: {' / '.join(map(solver_title, curve.pair))}")
    axes.annotate("↓ splitting pays", (0.03, 1), (0, -3), axes.get_yaxis_transform(), "offset points", va="top")
    axes.set_xlabel("Largest block (% of the nodes)")
    axes.set_ylabel("Time with splitting / time without")


def _draw_band(axes: Axes, curve: Curve, look: Look) -> None:
    """Each seed's curve is smoothed alone, by local parabolas. The band comes from the spread of those curves."""
    shares = np.array([100 * share for share, _ in curve.known])
    logs = np.array([[log for _, log in ratio.seeds] for _, ratio in curve.known])
    grid = np.linspace(shares[0], shares[-1], 101)
    # The window narrows where the points lie close, which is where the curve bends.
    widths = np.polyval(np.polyfit(shares, np.gradient(shares), 1), grid).clip(1) * 2.5
    weights = np.exp(-(((shares - grid[:, None]) / widths[:, None]) ** 2) / 4)
    smooth = np.array([np.polyfit(shares - x, logs, 2, w=w)[-1] for x, w in zip(grid, weights, strict=True)])
    middle, half_width = smooth.mean(axis=1), np.array(list(map(ci_half_width, smooth)))
    axes.fill_between(
        grid, np.exp(middle - half_width), np.exp(middle + half_width), color=look.colour, alpha=0.2, linewidth=0
    )
    axes.plot(grid, np.exp(middle), color=look.colour)
    axes.plot(shares, np.exp(logs.mean(axis=1)), look.marker, color=look.colour, markersize=2.5)
