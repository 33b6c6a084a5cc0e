"""An experiment's tables with one row for each solver: its means, its best setting, and its growth."""

import math

from cutnodes.experiments.statistics.cases import Experiment, Study
from cutnodes.experiments.statistics.growth import Fit, fit_power_law, size_name, times_by_size
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, baseline_for, performance_ratios, settings_of
from cutnodes.experiments.statistics.tuning import FEWEST_SAMPLES, Halves, tuned_solvers
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import group_title, solver_title
from cutnodes.networks.errors import counted


def solvers_table(study: Study, name: str) -> Table:
    experiment = study.experiments[name]
    unit = table.unit_for(cell.time for case in experiment.cases for cell in case.cells.values())
    rows, compared = [], []
    for among in (settings_of(experiment, kind) for kind in KINDS):
        # One that solved nothing would leave no instance in common.
        solving = [each.cells for each in among if each.solved]
        common = [place for place, cells in enumerate(zip(*solving, strict=True)) if all(cell.times for cell in cells)]
        times = table.with_best([table.mean_time_entry(each.time(common), unit) for each in among])
        for setting, ratios, time in zip(among, performance_ratios(among), times, strict=True):
            baseline, places = baseline_for(experiment, setting, among), common if setting.solved else []
            speedup = None if baseline is setting else setting.speedup(baseline, places)
            compared.append((speedup, baseline.time(places), setting.time(places)))
            rows.append(
                [
                    *_names(experiment, setting),
                    Entry(f"{setting.solved:,} of {len(setting.cells):,}", (setting.solved, len(setting.cells))),
                    *map(table.count, (ratios.count(1), len(places))),
                    time if places else table.plain(None),
                    table.ratio_entry(speedup),
                    table.plain(None if baseline is setting else baseline.title),
                ]
            )
    columns = [
        *_name_columns(experiment),
        Column("Solved", ("solved", "instances")),
        table.plain_column("Fastest on"),
        table.plain_column("Networks", "networks_in_mean", "Geometric mean"),
        table.plain_column(f"Time ({unit.name})", "geometric_mean_microseconds", "Geometric mean"),
        table.ratio_column("Speed-up", "geometric_mean_speedup", "Geometric mean"),
        table.plain_column("Baseline", numeric=False),
    ]
    caption = "The means are over the networks that every solver solved, apart from one that solved none."
    title, remarks = (
        table.extended(experiment.title, ", by solver"),
        [table.INTERVALS, *table.explain_speedups(compared)],
    )
    return Table(title, caption, columns, rows, remarks, key_columns=len(_name_columns(experiment)))


def best_table(study: Study, name: str) -> Table:
    experiment = study.experiments[name]
    tuned = list(tuned_solvers(experiment))
    columns = [
        *_name_columns(experiment),
        table.plain_column("Settings tried"),
        table.ratio_column("Speed-up", "speedup"),
        table.plain_column("Baseline", numeric=False),
    ]
    rows = []
    for each in tuned:
        cells = [setting.cells[place] for place in each.halves.test for setting in (each.best, each.baseline)]
        entries = table.count(each.tried), table.pooled_entry(each.speedup, cells), table.plain(each.baseline.title)
        rows.append([*_names(experiment, each.best), *entries])
    title = table.extended(experiment.title, ", best settings")
    if not tuned:
        return Table(
            title, "No setting is chosen, as that takes two instances: one to choose and one to test.", columns, []
        )
    halves = tuned[0].halves
    caption = (
        f"Each setting is the best on {counted(len(halves.training), 'instance')}, and its speed-up is the geometric "
        f"mean over the other {len(halves.test):,}."
    )
    return Table(title, caption, columns, rows, [_explain_halves(halves)], key_columns=len(_name_columns(experiment)))


def _explain_halves(halves: Halves) -> str:
    taken = "seed" if halves.by_seed else "instance, in the order of size"
    method = f"Each half takes every other {taken}. The best setting solves the most, in the least geometric mean time."
    if not halves.gives_interval:
        return f"{method} There is no confidence interval, as that takes at least {FEWEST_SAMPLES} instances in all."
    covers = f"the spread between {'seeds' if halves.by_seed else 'instances'}"
    return f"{method} In brackets: the {CONFIDENCE:.0%} confidence interval, which covers {covers}."


def exponents_table(study: Study, name: str) -> Table:
    experiment = study.experiments[name]
    fits = [
        (setting, group, fit_power_law(points))
        for kind in KINDS
        for setting in settings_of(experiment, kind)
        for group, points in times_by_size(experiment, setting).items()
    ]
    has_groups = any(group for _, group, _ in fits)
    columns = [*_name_columns(experiment), *[table.plain_column("Instances", numeric=False)] * has_groups]
    columns += [table.plain_column("Points"), table.ratio_column("Exponent", "exponent")]
    rows = [
        [*_names(experiment, setting), *[table.plain(group_title(group))] * has_groups, *_fit_entries(fit)]
        for setting, group, fit in fits
    ]
    caption = f"The exponent of the number of {size_name(experiment)} in a power law that is fitted to the times."
    remark = (
        f"In brackets: the {CONFIDENCE:.0%} confidence interval of a least-squares fit to the logarithms, which takes "
        "three points. Failures and time-outs are left out."
    )
    return Table(table.extended(experiment.title, ", growth"), caption, columns, rows, [remark])


def _fit_entries(fit: Fit | None) -> list[Entry]:
    if fit is None:
        return [table.plain(None)] * 2
    ends = (fit.exponent - fit.half_width, fit.exponent + fit.half_width) if math.isfinite(fit.half_width) else ()
    values = tuple(round(value, 4) for value in (fit.exponent, *ends))
    return [table.count(fit.points), Entry(f"{fit.exponent:.2f}", values, detail=fit.interval_text)]


def _swept(experiment: Experiment) -> list[str]:
    return [name for name in experiment.variables if name not in experiment.instance_variables]


def _name_columns(experiment: Experiment) -> list[Column]:
    swept = (table.variable_column(name, experiment.choices[name]) for name in _swept(experiment))
    return [table.plain_column("Solver", numeric=False), *swept]


def _names(experiment: Experiment, setting: Setting) -> list[Entry]:
    return [
        table.plain(value) for value in (solver_title(setting.solver), *map(setting.values.get, _swept(experiment)))
    ]
