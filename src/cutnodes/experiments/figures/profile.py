"""A performance profile (Dolan and Moré, 2002): on how many instances is each solver within a factor of the best?"""

from itertools import cycle

from matplotlib.ticker import PercentFormatter

from cutnodes.experiments.figures import drawing, layout, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.figures.layout import PanelGrid
from cutnodes.experiments.figures.looks import DASHES, MOST_SETTINGS, Look, looks_of
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, leading, performance_ratios, settings_of


def profile_figure(study: Study, name: str) -> Drawing:
    experiment = study.experiments[name]
    kinds = {kind: among for kind in KINDS if (among := settings_of(experiment, kind))}
    kinds = {kind: among for kind, among in kinds.items() if len(among) > 1} or kinds
    if not kinds:
        return drawing.notice("No instance was timed.")

    def grids_of(shown: list[list[Setting]]) -> list[PanelGrid]:
        return [PanelGrid(legend=_legend(study, own)) for own in shown]

    across = layout.grids_across(len(kinds))
    plans = ([leading(among, most) for among in kinds.values()] for most in range(MOST_SETTINGS, 0, -1))
    shown = layout.first_fitting(plans, grids_of, across)
    grids = grids_of(shown)
    figure, panels = layout.lay_out(grids, 2 if layout.is_narrow() else 2.5, across)
    for [[axes]], (kind, among), own, grid in zip(panels, kinds.items(), shown, grids, strict=True):
        ratios, count = dict(zip(among, performance_ratios(among), strict=True)), len(among[0].cases)
        end = 1.15 * max([1.5, *(ratio for each in own for ratio in ratios[each])])
        for each, (_, look) in zip(own, grid.legend, strict=True):
            shares = [solved / count for solved in (*range(len(ratios[each]) + 1), len(ratios[each]))]
            axes.step([1, *ratios[each], end], shares, where="post", color=look.colour, linestyle=look.dashes)
        scales.log_axis(axes, "x")
        axes.set(xlim=(1 / end**0.01, end), ylim=(-0.02, 1.03), title=KINDS[kind])
        axes.set(xlabel="Time over the fastest solver's", ylabel="Instances within that factor")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    caption = (
        "Performance profile: the share of the instances on which a solver's median time is within a factor of the "
        "best. Higher is better. A failure or a time-out is never within it, so a curve ends at the share solved."
    )
    drawn = [each for own in shown for each in own]
    caption += drawing.explain_choice(len(drawn), sum(map(len, kinds.values())))
    return Drawing(figure, caption + drawing.explain_clocks(drawn))


def _legend(study: Study, shown: list[Setting]) -> list[tuple[str, Look]]:
    """A curve has no markers, so each gets other dashes."""
    looks = looks_of([each.solver for each in shown], study.solvers)
    return [
        (f"{each.title}: {each.solved:,} of {len(each.cases):,} solved", Look(look.colour, "", dashes))
        for each, look, dashes in zip(shown, looks, cycle(DASHES))
    ]
