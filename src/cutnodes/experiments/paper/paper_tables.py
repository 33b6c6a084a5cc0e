"""Tables 1 to 6, the work behind their times, and the solvers beyond the paper's."""

import statistics
from collections.abc import Iterator

from cutnodes.experiments.report.contents import (
    FLOWS,
    FORCED_FLOWS,
    FORCED_TREES,
    NUMBERED,
    TREES,
    Design,
    Pair,
)
from cutnodes.experiments.statistics.cases import (
    KINDS,
    Case,
    Experiment,
    Study,
    grouped,
    mean_speedup,
)
from cutnodes.experiments.statistics.estimates import Estimate, geometric_mean
from cutnodes.experiments.statistics.verdicts import lies_in
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.experiment_table import describe_runs, speedup_column
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import STAR, number, solver_title
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD, WORK_COUNTERS

_GROUP_COLUMNS = [table.plain_column("Family", numeric=False), table.plain_column("k")]
_BASELINES = {"tree": (TREES.whole, FORCED_TREES.whole), "flow": (FLOWS.whole, FORCED_FLOWS.whole)}
_MEANS = "A row is the geometric mean over its seeds."


def paper_table(experiment: Experiment, design: Design) -> Table:
    """The paper's columns and no others."""
    columns = [
        table.plain_column("k"),
        Column("S", ("seed", "star")),
        *map(table.time_column, design.columns),
    ]
    rows = [
        [*_k_and_seed(case), *(table.time_entry(case.cell(solver)) for solver in design.columns)]
        for case in experiment.cases
    ]
    return Table(family_of(experiment), _caption(experiment), columns, rows)


def compared_table(experiment: Experiment, design: Design) -> Table:
    """The paper's table, with the faster of each pair marked and its speed-up."""
    columns = [table.plain_column("k"), Column("S", ("seed", "star")), table.SHARE_COLUMN]
    rows = [[*_k_and_seed(case), table.share(case.instance.share)] for case in experiment.cases]
    for pair in design.pairs:
        solvers = [solver for solver in design.columns if solver in pair]
        group = KINDS[experiment.kinds[pair.split]]
        columns += [
            *(table.time_column(solver, group) for solver in solvers),
            table.ratio_column("Speed-up", "speedup", group),
        ]
        for row, case in zip(rows, experiment.cases, strict=True):
            row += _compared_entries(case, solvers, pair)
    return Table(f"{NUMBERED[experiment.name]}: {family_of(experiment)}", _caption(experiment), columns, rows)


def work_table(study: Study) -> Table:
    columns = [table.plain_column("Problem", numeric=False), *_GROUP_COLUMNS]
    for counter in WORK_COUNTERS:
        group = counter.replace("_", " ").capitalize()
        columns += [table.plain_column(side, f"{counter}_{side}", group) for side in Pair._fields]
    columns += [table.plain_column("Arcs", "arcs_whole_over_split", "Whole over split")]
    columns += [table.ratio_column("Time", "speedup", "Whole over split")]
    rows = []
    for kind in KINDS:
        for experiment, pair in pairs_of(study, kind):
            for k, cases in grouped(experiment.cases, "k").items():
                counts = [_mean_work(cases, solver, counter) for counter in WORK_COUNTERS for solver in pair]
                names = (kind, family_of(experiment), k)
                ratios = (work_ratio(cases, pair), mean_speedup(cases, *pair))
                arcs, time = (table.ratio_entry(ratio)._replace(detail="") for ratio in ratios)
                rows.append([*map(table.plain, names), *map(table.count, counts), arcs, time])
    caption = f"The flow kernel's work in one call, for each pair of solvers in the paper's tables. {_MEANS}"
    return Table("Work counts", caption, columns, rows)


def beyond_table(study: Study) -> Table:
    solvers = {kind: further_solvers(study, kind) for kind in KINDS}
    columns = list(_GROUP_COLUMNS)
    for kind, names in solvers.items():
        baseline = solver_title(_BASELINES[kind][0])
        columns += [
            table.plain_column(f"{baseline} (µs)", baseline),
            *(speedup_column(name, baseline) for name in names),
        ]
    rows = [
        [table.plain(family_of(experiment)), table.plain(k), *_beyond_entries(cases, solvers)]
        for experiment in study.numbered
        for k, cases in grouped(experiment.cases, "k").items()
    ]
    rows.append([table.plain("all"), Entry(""), *_beyond_entries(study.paper_cases(*NUMBERED), solvers)])
    remarks = [table.INTERVALS]
    if any(baseline_of(case, kind) != _BASELINES[kind][0] for case in study.paper_cases(*NUMBERED) for kind in KINDS):
        remarks.append("On TEST, CN_0 and MaxFlow_CN_0 stand in where GUS and MaxFlow were not timed.")
    return Table(
        "Beyond the paper",
        f"Further solvers on the instances of its tables. {_MEANS}",
        columns,
        rows,
        remarks,
    )


def baseline_of(case: Case, kind: str) -> str:
    """The solver that does not split, for this problem."""
    return next((solver for solver in _BASELINES[kind] if solver in case.cells), _BASELINES[kind][0])


def further_solvers(study: Study, kind: str) -> list[str]:
    """Those that Tables 1 to 6 leave out."""
    papers = (*TREES, *FLOWS, *FORCED_TREES, *FORCED_FLOWS)
    listed = (solver for experiment in study.numbered for solver in experiment.solvers(kind))
    return [solver for solver in dict.fromkeys(listed) if solver not in papers]


def pairs_of(study: Study, kind: str) -> Iterator[tuple[Experiment, Pair]]:
    for experiment in study.numbered:
        for comparison in experiment.comparisons(kind):
            yield experiment, Pair(comparison.solver, comparison.baseline)


def work_ratio(cases: list[Case], pair: Pair) -> Estimate | None:
    """The arcs scanned in the whole network over those scanned with splitting."""
    split, whole = (_mean_work(cases, solver, "arcs_scanned") for solver in pair)
    return Estimate(whole / split) if split and whole else None


def family_of(experiment: Experiment) -> str:
    return experiment.design.family.upper() if experiment.design else experiment.title


def _beyond_entries(cases: list[Case], solvers: dict[str, list[str]]) -> Iterator[Entry]:
    for kind, names in solvers.items():
        yield table.mean_time_entry(geometric_mean(case.cell(baseline_of(case, kind)).time for case in cases))
        for name in names:
            timed = [case for case in cases if name in case.cells]
            cells = [case.cell(solver) for case in timed for solver in (name, baseline_of(case, kind))]
            yield table.pooled_entry(further_speedup(timed, name, kind), cells)


def further_speedup(cases: list[Case], solver: str, kind: str) -> Estimate | None:
    return geometric_mean(case.speedup(solver, baseline_of(case, kind)) for case in cases)


def _mean_work(cases: list[Case], solver: str, counter: str) -> float | None:
    counts = [case.cell(solver).work.get(counter, -1) for case in cases]
    if min(counts) < 0:
        return None
    return statistics.geometric_mean(counts) if min(counts) else 0


def _compared_entries(case: Case, solvers: list[str], pair: Pair) -> Iterator[Entry]:
    speedup = case.speedup(*pair)
    faster = speedup and (pair.split if speedup.value > 1 else pair.whole)
    emphasis = "faster" if lies_in(speedup, least=1) is None else "faster clearly"
    for solver in solvers:
        yield table.time_entry(case.cell(solver))._replace(emphasis=emphasis * (solver == faster))
    yield table.ratio_entry(speedup)


def _k_and_seed(case: Case) -> list[Entry]:
    seed, star = case.values.get("seed"), STAR * case.instance.starred
    return [table.plain(case.values.get("k")), Entry(number(seed), (seed, star), star)]


def _caption(experiment: Experiment) -> str:
    usual = {"P": [1], "threshold": [PAPER_THRESHOLD]}
    given = [
        name for name in ("n", "m", "density", *usual) if experiment.choices.get(name) not in (None, usual.get(name))
    ]
    sizes = "".join(f", {name} = {number(experiment.choices[name][0])}" for name in given)
    return f"Running times in microseconds (µs){sizes}, by k and seed S. {describe_runs(experiment)}"
