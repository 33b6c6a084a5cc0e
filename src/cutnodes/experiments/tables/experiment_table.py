"""Any experiment's table: its times and speed-ups against whatever it varies."""

from collections.abc import Sequence

from cutnodes.experiments.statistics.cases import KINDS, Experiment
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Column, Table
from cutnodes.experiments.wording import number, solver_title
from cutnodes.networks.errors import counted


def experiment_table(experiment: Experiment, kinds: Sequence[str] = tuple(KINDS)) -> Table:
    variables = experiment.variables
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
            *(table.plain(case.values.get(name)) for name in variables),
            *(table.count(getattr(case.instance, size)) for size in sizes),
            table.share(case.instance.share),
            *(table.time_entry(case.cell(solver), unit) for solver in solvers),
            *(table.ratio_entry(experiment.speedup(case, comparison)) for comparison in comparisons),
        ]
        for case in experiment.cases
    ]
    caption = f"{describe_runs(experiment)} {describe_fixed(experiment, variables)}".strip()
    return Table(experiment.title, caption, columns, rows, [table.INTERVALS] if comparisons else [])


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
