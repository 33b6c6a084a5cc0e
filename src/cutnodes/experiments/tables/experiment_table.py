"""Any experiment's table: its times and speed-ups against whatever it varies."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cutnodes.experiments.statistics.cases import Case, Experiment, Study, across_seeds, mean_of, mean_share, mean_time
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import number, solver_title
from cutnodes.networks.errors import counted


def experiment_table(study: Study, name: str, kinds: Sequence[str] = tuple(KINDS)) -> Table:
    experiment = study.experiments[name]
    found = _table(experiment, kinds, experiment.variables, [[case] for case in experiment.cases])
    return replace(found, remarks=[table.INTERVALS] * any(map(experiment.comparisons, kinds)))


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
    # A generated network's size is among its parameters, and a file's is not.
    sizes = ("nodes", "edges") if "n" not in experiment.choices else ()
    columns = [
        *(_variable_column(name, experiment.choices[name]) for name in variables),
        *(table.plain_column(size.title()) for size in sizes),
        table.SHARE_COLUMN,
        *(table.time_column(solver, f"Time ({unit.name})") for solver in solvers),
        *(speedup_column(comparison.solver, comparison.against) for comparison in comparisons),
    ]
    rows = [
        [
            *(table.plain(cases[0].values.get(name)) for name in variables),
            *(table.count(getattr(cases[0].instance, size)) for size in sizes),
            table.share(mean_share(cases)),
            *(_time_entry(cases, solver, unit) for solver in solvers),
            *(table.ratio_entry(mean_of(cases, partial(experiment.speedup, comparison=each))) for each in comparisons),
        ]
        for cases in groups
    ]
    caption = f"{describe_runs(experiment)} {describe_fixed(experiment, variables)}".strip()
    return Table(experiment.title, caption, columns, rows)


def _time_entry(cases: list[Case], solver: str, unit: table.Unit) -> Entry:
    cells = [case.cell(solver) for case in cases]
    shown = [cell for cell in cells if cell.status != "ok" or len(cells) == 1]
    return table.time_entry(shown[0], unit) if shown else table.mean_time_entry(mean_time(cases, solver), unit)


def speedup_column(solver: str, baseline: str) -> Column:
    """`baseline` is already a title."""
    title = solver_title(solver)
    return table.ratio_column(title, f"{title}_over_{baseline}".replace(" ", "_"), f"Speed-up over {baseline}")


def describe_runs(experiment: Experiment) -> str:
    runs = sorted({len(cell.times) for case in experiment.cases for cell in case.cells.values()} - {0})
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
    return f"Throughout: {', '.join(fixed)}." if fixed else ""


def _variable_column(name: str, values: list[object]) -> Column:
    return table.plain_column(name, name, numeric=not any(isinstance(value, str) for value in values))
