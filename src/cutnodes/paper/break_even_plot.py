"""The plot of the break-even model."""

from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from cutnodes.experiments.figures import drawing, layout
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import Look
from cutnodes.experiments.statistics.cases import Study
from cutnodes.paper.break_even import FACTORS, FINDINGS, Model
from cutnodes.paper.break_even_text import models_by_kernel
from cutnodes.paper.conditions import ALMOST_ALL, CLOSEST_K, PAPER_SAVINGS
from cutnodes.paper.designs import Variant

_COLOURS = {"tuned": "#0072B2", "plain": "#D55E00"}
_FAMILY_LINES = {"PATH": "-", "TREE": "--"}


def break_even_figure(study: Study) -> Drawing:
    models = models_by_kernel(study)
    rows, columns = (len(FINDINGS), 1) if layout.is_narrow() else (1, len(FINDINGS))
    legend = [(str(variant), Look(_COLOURS[variant.kernel])) for variant in models]
    figure, grids = layout.lay_out([PanelGrid(rows, columns, labels_height=0.45 * rows), PanelGrid(legend=legend)], 1.7)
    panels = dict(zip(("1", "5", "8", "spans"), (axes for grid in grids for axes in grid.flat), strict=True))
    for variant, model in models.items():
        colour = _COLOURS[variant.kernel]
        if model.test_speedups:
            panels["1"].plot(FACTORS, model.test_speedups[CLOSEST_K], color=colour)
        for best, line in zip(model.best_savings, _FAMILY_LINES.values(), strict=False):
            panels["5"].plot(FACTORS, best, line, color=colour)
        if model.share_won is not None:
            panels["8"].plot(FACTORS, model.share_won, color=colour)
    _draw_spans(panels["spans"], models)
    _mark(panels["1"], 1, "a tie")
    for (family, line), saving in zip(_FAMILY_LINES.items(), PAPER_SAVINGS, strict=True):
        _mark(panels["5"], saving, family, line)
    _mark(panels["8"], ALMOST_ALL / 100, "almost all")
    panels["1"].set(title=f"Finding 1: k = {CLOSEST_K}", ylabel="CN_1's speed-up")
    panels["5"].set(title="Finding 5: PATH, TREE", ylabel="CN's best saving")
    panels["5"].set_ylim(
        0, 1.1 * max([*PAPER_SAVINGS, *(best[0] for each in models.values() for best in each.best_savings)])
    )
    panels["8"].set(title="Finding 8: one flow", ylabel="MaxFlow's wins", ylim=(0, 1.03))
    for name, axes in panels.items():
        axes.set(xscale="log", xlim=(FACTORS[0], FACTORS[-1]))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.axvline(1, color="black", linestyle=":", linewidth=1)
        if name in ("5", "8"):
            axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    caption = (
        "A model: what findings 1, 5 and 8 would measure if the time outside flows were multiplied by a factor. "
        "The grey lines are the paper's results. One overhead explains all three where a kernel's three bars overlap."
    )
    return Drawing(figure, caption)


def _draw_spans(axes: Axes, models: dict[Variant, Model]) -> None:
    height = 0.7 / len(models)
    for place, (variant, model) in enumerate(models.items()):
        spans = [*map(model.spans.get, FINDINGS), model.common]
        for row, span in enumerate(spans):
            middle, colour = row - 0.35 + (place + 0.5) * height, _COLOURS[variant.kernel]
            if span:
                low, high = FACTORS[span.first], FACTORS[span.last]
                axes.barh(middle, high - low, 0.85 * height, low, color=colour, edgecolor=colour, linewidth=0.5)
            elif len(model.spans) == len(FINDINGS):
                axes.text(FACTORS[5], middle, "never", color=colour, size="small", va="center")
    axes.set_yticks(range(len(FINDINGS) + 1), [*(f"Finding {number}" for number in FINDINGS), "All three"])
    axes.set(title="Where the rules would hold", ylim=(len(FINDINGS) + 0.5, -0.5))
    axes.set_xlabel("Factor on our measured overhead")
    axes.grid(False, axis="y")


def _mark(axes: Axes, level: float, label: str, line: str = "-") -> None:
    axes.axhline(level, color=drawing.GUIDE, linestyle=line, linewidth=0.8)
    place = axes.get_yaxis_transform()
    axes.annotate(label, (1, level), (0, 2), place, "offset points", ha="right", color=drawing.GUIDE, size="small")
