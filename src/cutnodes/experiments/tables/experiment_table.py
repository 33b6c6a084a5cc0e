"""Any experiment's times and speed-ups, or a metric in their place.

People get a row for each instance and a column for each setting. Programs get the long form, in which a swept
parameter is a column too.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cutnodes.experiments.statistics.cases import Case, Experiment, Study, across_seeds, mean_of, mean_share, mean_time
from cutnodes.experiments.statistics.metrics import describe_absence, is_positive, mean_metric, narrowed, reporting
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, baseline_for, settings_of
from cutnodes.experiments.statistics.timings import UNUSED
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import FAILURES, group_title, metric_text, number, solver_title
from cutnodes.networks.errors import counted


class _Rows(NamedTuple):
    """The rows of a table for people, each with the instances that it stands for."""

    labelled: Table  # with the columns that describe the instances
    places: list[list[int]]  # in each setting's cases


def experiment_table(study: Study, name: str, kinds: Sequence[str] = tuple(KINDS)) -> Table:
    experiment = study.experiments[name]
    found = _times(experiment, kinds, _rows(experiment), table.INTERVALS)
    groups = [[case] for case in experiment.cases]
    return replace(found, long_form=partial(_long_times, experiment, kinds, experiment.variables, groups))


def means_table(study: Study, name: str, kinds: Sequence[str] = tuple(KINDS)) -> Table:
    """The experiment's table with one row for all seeds."""
    experiment = study.experiments[name]
    found = _times(experiment, kinds, _rows(experiment, over_seeds=True), table.OVER_SEEDS)
    variables = [variable for variable in experiment.variables if variable != "seed"]
    return replace(
        found,
        title=table.extended(experiment.title, f", over {len(experiment.choices.get('seed', []))} seeds"),
        remarks=list(dict.fromkeys([table.OVER_SEEDS, *found.remarks])),
        long_form=partial(_long_times, experiment, kinds, variables, across_seeds(experiment.cases)),
    )


def metric_table(study: Study, name: str, metric: str) -> Table:
    """No value is in bold, since a metric may be better when it is higher."""
    solvers = reporting(study.experiments[name], metric)
    experiment = narrowed(study.experiments[name], solvers)
    geometric = is_positive(experiment, metric)
    entry = partial(_metric_entry, metric=metric, geometric=geometric)
    found, places = _rows(experiment, mean="geometric mean" if geometric else "arithmetic mean")
    among = [each for kind in KINDS for each in settings_of(experiment, kind, True) if each.solver in solvers]
    caption = "Each value is the median over the runs." if solvers else describe_absence(experiment, metric)
    return replace(
        found,
        title=table.extended(experiment.title, f": {metric}"),
        caption=f"{caption} {found.caption}".strip(),
        columns=[*found.columns, *(table.plain_column(each.title, group=metric) for each in among)],
        rows=[
            [*row, *(entry([each.cases[place] for place in own], each.solver) for each in among)]
            for row, own in zip(found.rows, places, strict=True)
        ],
        long_form=partial(_long_metric, experiment, solvers, entry),
    )


def _rows(experiment: Experiment, over_seeds: bool = False, mean: str = "geometric mean") -> _Rows:
    cases: dict[str, Case] = {}
    for case in experiment.cases:
        cases.setdefault(case.instance.name, case)
    place_of = {name: place for place, name in enumerate(cases)}
    variables = [name for name in experiment.variables if name in experiment.instance_variables]
    variables = [name for name in variables if not (over_seeds and name == "seed")] or list(experiment.choices)[:1]
    groups = across_seeds(cases.values()) if over_seeds else [[case] for case in cases.values()]
    rows = [_case_entries(experiment, variables, group) for group in groups]
    columns = _case_columns(experiment, variables)
    present = {case.instance.name for case in experiment.cases if not case.is_skipped}
    files = [case for name, case in cases.items() if name in present and "network" in case.values]
    if has_mean := len(files) > 1:
        groups.append(files)
        rows.append([table.plain(mean), *[Entry("")] * (len(columns) - 1)])
    caption = describe_fixed(experiment, variables)
    labelled = Table(experiment.title, caption, columns, rows, mean_rows=has_mean, key_columns=len(variables))
    return _Rows(labelled, [[place_of[case.instance.name] for case in group] for group in groups])


def _times(experiment: Experiment, kinds: Sequence[str], rows: _Rows, intervals: str) -> Table:
    unit = table.unit_for(cell.time for case in experiment.cases for cell in case.cells.values())
    problems = {kind: among for kind in kinds if (among := settings_of(experiment, kind, with_skipped=True))}
    columns, entries = list(rows.labelled.columns), [list(row) for row in rows.labelled.rows]
    compared = []
    for kind, among in problems.items():
        group = f"{KINDS[kind]}, time ({unit.name})" if len(problems) > 1 else f"Time ({unit.name})"
        pairs = _compared(experiment, among)
        columns += [table.plain_column(each.title, group=group) for each in among]
        columns += [table.plain_column(each.title, group=f"Speed-up over {other.title}") for each, other in pairs]
        for row, places in zip(entries, rows.places, strict=True):
            times = {each: each.time(places) for each in among}
            shown = [_time_entry([each.cases[place] for place in places], each.solver, unit) for each in among]
            speedups = [(each.speedup(other, places), times[other], times[each]) for each, other in pairs]
            row += [*table.with_best(shown), *(table.ratio_entry(speedup) for speedup, _, _ in speedups)]
            compared += speedups
    return replace(
        rows.labelled,
        caption=f"{describe_runs(experiment)} {rows.labelled.caption}".strip(),
        columns=columns,
        rows=entries,
        remarks=[intervals] * bool(compared) + table.explain_speedups(compared),
    )


def _compared(experiment: Experiment, among: list[Setting]) -> list[tuple[Setting, Setting]]:
    """Each setting with its baseline. Those of one baseline stand together."""
    by_baseline = defaultdict(list)
    for each in among:
        by_baseline[baseline_for(experiment, each, among)].append(each)
    return [(each, baseline) for baseline, own in by_baseline.items() for each in own if each is not baseline]


def _long_times(experiment: Experiment, kinds: Sequence[str], variables: list[str], groups: list[list[Case]]) -> Table:
    solvers = [solver for kind in kinds for solver in experiment.solvers(kind)]
    comparisons = [comparison for kind in kinds for comparison in experiment.comparisons(kind)]
    columns = [
        *_case_columns(experiment, variables),
        *map(table.time_column, solvers),
        *(speedup_column(comparison.solver, comparison.against) for comparison in comparisons),
    ]
    rows = [
        [
            *_case_entries(experiment, variables, cases),
            *(_time_entry(cases, solver, table.MICROSECONDS) for solver in solvers),
            *(table.ratio_entry(mean_of(cases, partial(experiment.speedup, comparison=each))) for each in comparisons),
        ]
        for cases in groups
    ]
    return Table("", "", columns, rows)


def _long_metric(experiment: Experiment, solvers: list[str], entry: Callable[[list[Case], str], Entry]) -> Table:
    columns = [*_case_columns(experiment, experiment.variables), *map(table.time_column, solvers)]
    rows = [
        [*_case_entries(experiment, experiment.variables, [case]), *(entry([case], solver) for solver in solvers)]
        for case in experiment.cases
    ]
    return Table("", "", columns, rows)


def _sizes(experiment: Experiment) -> tuple[str, ...]:
    """A generated network's size is among its parameters, and a file's is not."""
    return ("nodes", "edges") if "n" not in experiment.choices else ()


def _case_columns(experiment: Experiment, variables: list[str]) -> list[Column]:
    columns = [table.variable_column(name, experiment.choices[name]) for name in variables]
    return [*columns, *(table.plain_column(size.title()) for size in _sizes(experiment)), table.SHARE_COLUMN]


def _case_entries(experiment: Experiment, variables: list[str], cases: list[Case]) -> list[Entry]:
    sizes = (table.count(getattr(cases[0].instance, size)) for size in _sizes(experiment))
    return [*(table.plain(cases[0].values.get(name)) for name in variables), *sizes, table.share(mean_share(cases))]


def _metric_entry(cases: list[Case], solver: str, metric: str, geometric: bool) -> Entry:
    if (value := mean_metric(cases, solver, metric, geometric)) is not None:
        return Entry(metric_text(value), (int(value) if value == int(value) else value,))
    cell = cases[0].cell(solver)
    has_failed = len(cases) == 1 and cell.status != "ok" and cell is not UNUSED
    return Entry(FAILURES[cell.status], failure=table.failure_text(cell)) if has_failed else table.plain(None)


def _time_entry(cases: list[Case], solver: str, unit: table.Unit) -> Entry:
    cells = [case.cell(solver) for case in cases]
    # A mean over files shows a time-out as a bound, and leaves any other failure to the file's own row.
    is_over_files = "network" in cases[0].values
    shown = [cell for cell in cells if (cell.status != "ok" and not is_over_files) or len(cells) == 1]
    return table.time_entry(shown[0], unit) if shown else table.mean_time_entry(mean_time(cases, solver), unit)


def speedup_column(solver: str, baseline: str) -> Column:
    """`baseline` is already a title."""
    title = solver_title(solver)
    return table.ratio_column(title, f"{title}_speedup_over_{baseline}".replace(" ", "_"), f"Speed-up over {baseline}")


def describe_runs(experiment: Experiment, solvers: Sequence[str] = ()) -> str:
    """Of these solvers, or else of all."""
    runs = sorted({len(case.cell(name).times) for case in experiment.cases for name in solvers or case.cells} - {0})
    if not runs:
        return "No time was recorded."
    if runs == [1]:
        return "Each time is a single run."
    return f"Each time is the median of {f'{runs[0]} to ' * (len(runs) > 1)}{counted(runs[-1], 'run')}."


def describe_fixed(experiment: Experiment, but: Sequence[str] = ()) -> str:
    """The parameters that have one value throughout."""
    fixed = [
        f"{name} = {number(values[0])}"
        for name, values in experiment.choices.items()
        if len(values) == 1 and name not in (*but, "runs")
    ]
    own = [f"{solver_title(name)} has {group_title(its.items())}." for name, its in experiment.fixed.items() if its]
    return " ".join([f"Throughout: {', '.join(fixed)}."] * bool(fixed) + own)
