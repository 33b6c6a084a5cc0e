"""The threshold plot: does splitting pay, by the largest block's share of the nodes?"""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, layout, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import Look, looks_of
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.intervals import CONFIDENCE, FEWEST_SEEDS, ci_half_width
from cutnodes.experiments.statistics.pairs import splitting_pairs
from cutnodes.experiments.statistics.threshold import Curve, curves_of
from cutnodes.experiments.wording import percent, solver_title

#: A curve is smoothed if it has enough points and seeds for that.
_FEWEST_POINTS = 10
_MARKED, _SUPPORTED = Look(drawing.GUIDE, dashes="--"), Look("black", dashes=":")


def threshold_figure(study: Study, name: str) -> Drawing:
    experiment = study.experiments[name]
    limits = "".join(
        f" {solver_title(pair.split)} splits only up to {percent(threshold)}; with `threshold: 1` it always does."
        for pair, threshold in splitting_pairs(experiment.config).items()
        if any((case.instance.share or 0) > threshold for case in experiment.cases)
    )
    if not (curves := [curve for curve in curves_of(experiment) if len({point.share for point in curve.points}) > 1]):
        return drawing.notice(f"The instances that were split have no range of largest blocks.{limits}")
    if any(point.ratio and point.ratio.seeds for curve in curves for point in curve.points):
        points = "A point is the geometric mean over the seeds."
    else:
        points = "A point is one instance."
    points += " The points differ in more than their largest block." * any(not curve.is_joined for curve in curves)
    figure, caption = plot_curves(curves, {}, study.solvers)
    return Drawing(
        figure, f"Time with splitting over time without: below 1, splitting pays. {points} {caption}{limits}"
    )


def plot_curves(curves: Sequence[Curve], marks: Mapping[str, float], study_solvers: Sequence[str] = ()) -> Drawing:
    """A panel for each, with a line at each marked share. The caption is only the part that explains the signs."""
    across = layout.grids_across(len(curves))
    grids = [PanelGrid(legend=[*((label, _MARKED) for label in marks), _supported(curve)]) for curve in curves]
    count = layout.first_fitting(range(len(curves), 0, -1), lambda count: grids[:count], across)
    figure, panels = layout.lay_out(grids[:count], 2.1 if layout.is_narrow() else 2.5, across)
    for [[axes]], curve in zip(panels, curves, strict=False):
        _panel(axes, curve, looks_of([curve.pair.split], study_solvers)[0])
        for share in marks.values():
            axes.axvline(100 * share, color=_MARKED.colour, linestyle=_MARKED.dashes, linewidth=1)
    ratios = [point.ratio for curve in curves for point in curve.points]
    spread = ", which covers the spread between seeds" * any(ratio.seeds for ratio in ratios if ratio)
    caption = f"A band or bar is a {CONFIDENCE:.0%} confidence interval{spread}.{drawing.explain_marks(ratios)}"
    if any(curve.threshold for curve in curves):
        caption += " The dotted line is the threshold that the points support, and the grey strip its range."
    return Drawing(figure, caption + f" Only {count} of {len(curves)} panels fit." * (count < len(curves)))


def _supported(curve: Curve) -> tuple[str, Look]:
    return (f"supported: {curve.threshold}", _SUPPORTED) if curve.threshold else ("none supported", Look("none"))


def _panel(axes: Axes, curve: Curve, look: Look) -> None:
    seeds = {tuple(seed for seed, _ in point.ratio.seeds) if point.ratio else () for point in curve.points}
    shares = {point.share for point in curve.points}
    if curve.is_joined and len(shares) >= _FEWEST_POINTS and len(seeds) == 1 and len(*seeds) >= FEWEST_SEEDS:
        _draw_band(axes, curve, look)
    else:
        points = [(100 * point.share, point.ratio) for point in curve.points]
        drawing.draw_series(axes, points, look, joined=curve.is_joined)
    drawing.level_line(axes)
    axes.set_ymargin(0.12)
    if ours := curve.threshold:
        axes.axvspan(100 * ours.low, 100 * ours.high, color=_SUPPORTED.colour, alpha=0.08, linewidth=0)
        axes.axvline(100 * ours.share, color=_SUPPORTED.colour, linestyle=_SUPPORTED.dashes, linewidth=1.3)
    scales.log_axis(axes, "y")
    axes.set_title(f"{curve.problem}:\n{' / '.join(map(solver_title, curve.pair))}")
    axes.annotate("↓ splitting pays", (0.03, 1), (0, -3), axes.get_yaxis_transform(), "offset points", va="top")
    axes.set_xlabel("Largest block (% of the nodes)")
    axes.set_ylabel("Time with splitting / without")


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
