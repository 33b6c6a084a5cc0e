"""One experiment's times against size, with the power laws that fit them."""

from collections import defaultdict

from cutnodes.experiments.figures import drawing, scales
from cutnodes.experiments.figures.drawing import Drawing
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.growth import Group, Points, fit_power_law, size_name, times_by_size
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, settings_of
from cutnodes.experiments.tables.table import unit_for
from cutnodes.experiments.wording import group_title

_MOST_PANELS = 6


def growth_figure(study: Study, name: str) -> Drawing:
    experiment = study.experiments[name]
    groups: dict[tuple[str, Group], list[tuple[Setting, Points]]] = defaultdict(list)
    for kind in KINDS:
        for setting in settings_of(experiment, kind):
            for group, points in times_by_size(experiment, setting).items():
                groups[kind, group].append((setting, points))
    if not (shown := list(groups.items())[:_MOST_PANELS]):
        return drawing.notice("No instance was timed.")
    figure, panels = drawing.panels_with_legends([len(series) for _, series in shown])
    drawn = [time for _, series in shown for _, points in series for _, time in points]
    unit = unit_for(drawn)
    for (axes, beside), ((kind, group), series) in zip(panels, shown, strict=True):
        looks, labels = drawing.setting_looks(study.solvers, [setting.solver for setting, _ in series]), []
        for (setting, points), look in zip(series, looks, strict=True):
            drawing.draw_series(axes, points, look, unit.microseconds, joined=False)
            if fit := fit_power_law(points):
                sizes = [size for size, time in points if time and not time.bound]
                line = [fit.at(size) / unit.microseconds for size in (sizes[0], sizes[-1])]
                axes.plot([sizes[0], sizes[-1]], line, color=look.colour, linestyle=look.dashes, linewidth=1)
            labels.append(f"{drawing.short(setting.title, 40)}: {fit.text if fit else 'no fit'}")
            axes.update_datalim([(size, 1) for size, _ in points], updatey=False)
        for which in "xy":
            scales.log_axis(axes, which)
        axes.set_title(drawing.short(": ".join(filter(None, (KINDS[kind], group_title(group)))), 50))
        axes.set(xlabel=size_name(experiment).title(), ylabel=f"Time ({unit.name})")
        drawing.fill_legend(beside, labels, looks, f"Exponent [{CONFIDENCE:.0%} interval]")
    caption = (
        "Median time against size, on logarithmic axes. A line is the power law that fits a solver's times by least "
        "squares, without failures and time-outs."
    )
    caption += f" These are {_MOST_PANELS} of {len(groups):,} panels; the table has all." * (len(groups) > len(shown))
    clocks = drawing.explain_clocks(setting for _, series in shown for setting, _ in series)
    return Drawing(figure, caption + drawing.explain_marks(drawn) + clocks)
