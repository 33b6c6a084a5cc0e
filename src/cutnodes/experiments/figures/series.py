"""Panels with one series of points for each solver."""

from matplotlib.axes import Axes

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Look, Looks
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.wording import solver_title

Points = list[tuple[float, Estimate | None]]


def draw_solvers(
    axes: Axes, series: dict[str, Points], looks: Looks, scale: float = 1, joined: bool = True
) -> list[Estimate | None]:
    crowd = max(map(len, series.values()), default=0)
    for solver, points in series.items():
        drawing.draw_series(axes, points, looks[solver], scale, joined, crowd)
    return [estimate for points in series.values() for _, estimate in points]


def legend_of(series: dict[str, Points], looks: Looks) -> list[tuple[str, Look]]:
    return [(solver_title(solver), looks[solver]) for solver in series]


def finish(axes: Axes, title: str, across: str, up: str) -> None:
    scales.log_axis(axes, "x")
    scales.log_axis(axes, "y")
    axes.set(title=title, xlabel=across, ylabel=up)
