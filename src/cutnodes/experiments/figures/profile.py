"""A performance profile (Dolan and Moré, 2002): on how many instances is each solver within a factor of the best?"""

from matplotlib.ticker import PercentFormatter

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import performance_ratios, settings_of


def profile_figure(study: Study, name: str) -> Drawing:
    experiment = study.experiments[name]
    kinds = {kind: among for kind in KINDS if (among := settings_of(experiment, kind))}
    kinds = {kind: among for kind, among in kinds.items() if len(among) > 1} or kinds
    if not kinds:
        return drawing.notice("No instance was timed.")
    figure, panels = drawing.panels_with_legends([len(among) for among in kinds.values()])
    for (axes, beside), (kind, among) in zip(panels, kinds.items(), strict=True):
        ratios, count = performance_ratios(among), len(among[0].cases)
        end = 1.15 * max(1.5, *(own[-1] if own else 1 for own in ratios))
        looks = drawing.setting_looks(study.solvers, [each.solver for each in among])
        for own, look in zip(ratios, looks, strict=True):
            shares = [solved / count for solved in (*range(len(own) + 1), len(own))]
            axes.step([1, *own, end], shares, where="post", color=look.colour, linestyle=look.dashes)
        scales.log_axis(axes, "x")
        axes.set(xlim=(1 / end**0.01, end), ylim=(-0.02, 1.03), title=KINDS[kind])
        axes.set(xlabel="Time over the fastest solver's", ylabel="Instances within that factor")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        labels = [f"{drawing.short(each.title, 40)}: {each.solved:,} of {count:,} solved" for each in among]
        drawing.fill_legend(beside, labels, [look._replace(marker="") for look in looks])
    caption = (
        "Performance profile: the share of the instances on which a solver's median time is within a factor of the "
        "best. Higher is better. A failure or a time-out is never within it, so a curve ends at the share solved."
    )
    return Drawing(figure, caption + drawing.explain_clocks(each for among in kinds.values() for each in among))
