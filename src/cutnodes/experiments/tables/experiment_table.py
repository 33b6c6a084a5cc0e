"""Any experiment's table: its times and speed-ups against whatever it varies."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cutnodes.experiments.statistics.cases import Case, Experiment, Study, across_seeds, mean_of, mean_share, mean_time
from cutnodes.experiments.statistics.metrics import describe_absence, is_positive, mean_metric, narrowed, reporting
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.timings import UNUSED
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import FAILURES, group_title, metric_text, number, solver_title
from cutnodes.networks.errors import counted


def experiment_table(study: Study, name: str, kinds: Sequence[str] = tuple(KINDS)) -> Table:
    experiment = study.experiments[name]
    means = _over_files(experiment)
    found = _table(experiment, kinds, experiment.variables, [*([case] for case in experiment.cases), *means])
    return replace(found, remarks=[table.INTERVALS] * any(map(experiment.comparisons, kinds)), mean_rows=len(means))


def metric_table(study: Study, name: str, metric: str) -> Table:
    """The experiment's table with a metric in place of the time."""
    solvers = reporting(study.experiments[name], metric)
    experiment = narrowed(study.experiments[name], solvers)
    variables, means = experiment.variables, _over_files(experiment)
    geometric = is_positive(experiment, metric)
    columns = [*_case_columns(experiment, variables), *(table.time_column(solver, metric) for solver in solvers)]
    rows = [
        [
            *_case_entries(experiment, variables, cases, "geometric mean" if geometric else "arithmetic mean"),
            *(_metric_entry(cases, solver, mean_metric(cases, solver, metric, geometric)) for solver in solvers),
        ]
        for cases in [*([case] for case in experiment.cases), *means]
    ]
    caption = "Each value is the median over the runs." if solvers else describe_absence(experiment, metric)
    caption = f"{caption} {describe_fixed(experiment, variables)}".strip()
    return Table(f"{experiment.title}: {metric}", caption, columns, rows, mean_rows=len(means))


def means_table(study: Study, name: str, kinds: Sequence[str] = tuple(KINDS)) -> Table:
    """The experiment's table with one row for all seeds."""
    experiment = study.experiments[name]
    variables = [variable for variable in experiment.variables if variable != "seed"]
    found = _table(experiment, kinds, variables, across_seeds(experiment.cases))
    title = f"{experiment.title}, over {len(experiment.choices.get('seed', []))} seeds"
    return replace(found, title=title, remarks=[table.OVER_SEEDS])


def _table(experiment: Experiment, kinds: Sequence[str], variables: list[str], groups: list[list[Case]]) -> Table:
    solvers = [solver for kind in kinds for solver in experiment.solvers(kind)]
    comparisons = [comparison for kind in kinds for comparison in experiment.comparisons(kind)]
    unit = table.unit_for(cell.time for case in experiment.cases for cell in case.cells.values())
    columns = [
        *_case_columns(experiment, variables),
        *(table.time_column(solver, f"Time ({unit.name})") for solver in solvers),
        *(speedup_column(comparison.solver, comparison.against) for comparison in comparisons),
    ]
    rows = [
        [
            *_case_entries(experiment, variables, cases),
            *(_time_entry(cases, solver, unit) for solver in solvers),
            *(table.ratio_entry(mean_of(cases, partial(experiment.speedup, comparison=each))) for each in comparisons),
        ]
        for cases in groups
    ]
    caption = f"{describe_runs(experiment)} {describe_fixed(experiment, variables)}".strip()
    return Table(experiment.title, caption, columns, rows)


def _over_files(experiment: Experiment) -> list[list[Case]]:
    """The cases that differ in their file alone, if there are several files."""
    groups = defaultdict(list)
    for case in experiment.cases:
        if "network" in case.values and not case.is_skipped:
            groups[tuple(item for item in case.values.items() if item[0] != "network")].append(case)
    return [cases for cases in groups.values() if len(cases) > 1]


def _sizes(experiment: Experiment) -> tuple[str, ...]:
    """A generated network's size is among its parameters, and a file's is not."""
    return ("nodes", "edges") if "n" not in experiment.choices else ()


def _case_columns(experiment: Experiment, variables: list[str]) -> list[Column]:
    columns = [table.variable_column(name, experiment.choices[name]) for name in variables]
    return [*columns, *(table.plain_column(size.title()) for size in _sizes(experiment)), table.SHARE_COLUMN]


def _case_entries(
    experiment: Experiment, variables: list[str], cases: list[Case], mean: str = "geometric mean"
) -> list[Entry]:
    if len(cases) > 1 and "network" in cases[0].values:
        values = cases[0].values | {"network": mean}
        return [*(table.plain(values.get(name)) for name in variables), *[Entry("")] * (len(_sizes(experiment)) + 1)]
    sizes = (table.count(getattr(cases[0].instance, size)) for size in _sizes(experiment))
    return [*(table.plain(cases[0].values.get(name)) for name in variables), *sizes, table.share(mean_share(cases))]


def _metric_entry(cases: list[Case], solver: str, value: float | None) -> Entry:
    if value is not None:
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
