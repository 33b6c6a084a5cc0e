"""Tables 1 to 6, their families' means, the work and phases behind their times, and further solvers."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from cutnodes.experiments.statistics.cases import (
    Case,
    Experiment,
    Study,
    grouped,
    mean_of,
    mean_share,
    mean_speedup,
    mean_time,
)
from cutnodes.experiments.statistics.estimates import Estimate, lies_in
from cutnodes.experiments.statistics.intervals import FEWEST_SEEDS
from cutnodes.experiments.statistics.pairs import FLOWS, FORCED_FLOWS, FORCED_TREES, KINDS, TREES, Pair
from cutnodes.experiments.stored.outcomes import PHASE_COLUMNS
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.experiment_table import describe_runs, speedup_column
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import number, solver_title
from cutnodes.paper.designs import DESIGNS, NUMBERED, TABLES
from cutnodes.paper.evidence import (
    PROBLEMS,
    by_k,
    family_of,
    instances_of,
    is_starred,
    mean_phases,
    mean_work,
    pairs_of,
    rows_of,
    tables_of,
    work_ratio,
)
from cutnodes.paper.reasons import PHASE_TITLES
from cutnodes.paper.variants import stacked
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD, WORK_COUNTERS

_NO_PHASES: list[float | None] = [None] * len(PHASE_TITLES)
_STAR = "*"
_STAR_NOTE = {_STAR: f"A block has more than {PAPER_THRESHOLD:.0%} of the nodes."}
GROUP_COLUMNS = [table.plain_column("Family", numeric=False), table.plain_column("k")]
_BASELINES = {"tree": (TREES.whole, FORCED_TREES.whole), "flow": (FLOWS.whole, FORCED_FLOWS.whole)}
OVER_ENOUGH_SEEDS = f"{table.OVER_SEEDS} A mean over fewer than {FEWEST_SEEDS} seeds is given without one."
_MEANS = "A row is the geometric mean over its seeds."


def paper_table(study: Study, name: str) -> Table:
    """The paper's columns and no others."""
    experiment = study.experiments[name]
    design = experiment.design
    assert design is not None
    columns = [
        table.plain_column("k"),
        Column("S", ("seed", "star")),
        *map(table.time_column, design.columns),
    ]
    rows = [_k_and_seed(case) for case in experiment.cases]
    for pair in design.pairs:
        for row, case in zip(rows, experiment.cases, strict=True):
            row += table.with_best([table.time_entry(case.cell(name)) for name in design.columns if name in pair])
    title = experiment.config.get("title") or family_of(name)
    return Table(title, _caption(experiment, design.columns), columns, rows, own_marks=_STAR_NOTE)


def compared_table(experiment: Experiment) -> Table:
    """The paper's table, with the faster of each pair marked and its speed-up."""
    design = experiment.design
    assert design is not None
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
    subject = experiment.config.get("title") or family_of(experiment.name)
    remarks = table.explain_speedups(
        (case.speedup(*pair), case.cell(pair.whole).time, case.cell(pair.split).time)
        for pair in design.pairs
        for case in experiment.cases
    )
    title = f"{NUMBERED.get(experiment.name, 'As published')}: {subject}"
    return Table(title, _caption(experiment, design.columns), columns, rows, remarks, _STAR_NOTE)


def families_table(study: Study) -> Table:
    return stacked(study, _families_table)


def _families_table(study: Study) -> Table:
    columns = [*GROUP_COLUMNS, table.plain_column("Seeds"), table.SHARE_COLUMN]
    columns += [table.ratio_column(KINDS[kind], f"{kind}_speedup", "Speed-up from splitting") for kind in PROBLEMS]
    rows = []
    for name in TABLES:
        groups = {pair: by_k(study, name, pair) for pair in DESIGNS[name].pairs}
        for k in sorted(set().union(*groups.values())):
            fewest = min((own[k] for own in groups.values() if k in own), key=len)
            means = (table.ratio_entry(mean_speedup(own.get(k, []), *pair)) for pair, own in groups.items())
            rows.append([*map(table.plain, (family_of(name), k, len(fewest))), table.share(mean_share(fewest)), *means])
    caption = (
        "CN over GUS and MaxFlow_CN over MaxFlow; on TEST, always splitting over never splitting. Single flows may "
        "have more seeds than are given here."
    )
    return Table("The families", caption, columns, rows, [table.OVER_SEEDS])


def phases_table(study: Study) -> Table:
    columns = [table.plain_column("Solver", numeric=False), *GROUP_COLUMNS]
    columns.append(table.plain_column("Time (µs)", "microseconds"))
    columns += [table.plain_column(*names, "Share") for names in zip(PHASE_TITLES, PHASE_COLUMNS, strict=True)]
    rows = [
        [
            *map(table.plain, (solver_title(pair.split), family_of(experiment.name), k)),
            table.mean_time_entry(mean_time(cases, pair.split)),
            *map(table.share, mean_phases(cases, pair.split) or _NO_PHASES),
        ]
        for kind in PROBLEMS
        for experiment, pair in pairs_of(study, kind)
        for k, cases in by_k(study, experiment.name).items()
    ]
    return Table("Phases", "Where the solvers that split spend their time, as means over the seeds.", columns, rows)


def work_table(study: Study) -> Table:
    columns = [table.plain_column("Problem", numeric=False), *GROUP_COLUMNS]
    for counter in WORK_COUNTERS:
        group = counter.replace("_", " ").capitalize()
        columns += [table.plain_column(side, f"{counter}_{side}", group) for side in Pair._fields]
    columns += [table.plain_column("Arcs", "arcs_whole_over_split", "Whole over split")]
    columns += [table.ratio_column("Time", "speedup", "Whole over split")]
    rows = []
    for kind in PROBLEMS:
        for experiment, pair in pairs_of(study, kind):
            for k, cases in grouped(experiment.cases, "k").items():
                counts = [mean_work(cases, solver, counter) for counter in WORK_COUNTERS for solver in pair]
                names = (kind, family_of(experiment.name), k)
                ratios = (work_ratio(cases, pair), mean_speedup(cases, *pair))
                arcs, time = (table.ratio_entry(ratio)._replace(detail="") for ratio in ratios)
                rows.append([*map(table.plain, names), *map(table.count, counts), arcs, time])
    caption = f"The flow kernel's work in one call, for each pair of solvers in the paper's tables. {_MEANS}"
    return Table("Work counts", caption, columns, rows)


def beyond_table(study: Study) -> Table:
    solvers = {kind: further_solvers(study, kind) for kind in PROBLEMS}
    columns = list(GROUP_COLUMNS)
    for kind, names in solvers.items():
        baseline = solver_title(_BASELINES[kind][0])
        columns += [
            table.plain_column(f"{baseline} (µs)", baseline),
            *(speedup_column(name, baseline) for name in names),
        ]
    rows = [
        [table.plain(family_of(experiment.name)), table.plain(k), *_beyond_entries(cases, solvers)]
        for experiment in tables_of(study)
        for k, cases in by_k(study, experiment.name).items()
    ]
    every = [case for experiment in tables_of(study) for case in instances_of(study, experiment.name)]
    rows.append([table.plain("all"), Entry(""), *_beyond_entries(every, solvers)])
    remarks = [OVER_ENOUGH_SEEDS]
    if any(baseline_of(case, kind) != _BASELINES[kind][0] for case in rows_of(study, *NUMBERED) for kind in PROBLEMS):
        remarks.append("On TEST, CN_0 and MaxFlow_CN_0 stand in where GUS and MaxFlow were not timed.")
    return Table(
        "Beyond the paper",
        "Further solvers on the families of its tables, over the seeds on which they were timed.",
        columns,
        rows,
        remarks,
        key_columns=len(GROUP_COLUMNS),
    )


def baseline_of(case: Case, kind: str) -> str:
    """The solver that does not split, for this problem."""
    return next((solver for solver in _BASELINES[kind] if solver in case.cells), _BASELINES[kind][0])


def further_solvers(study: Study, kind: str) -> list[str]:
    """Those that Tables 1 to 6 leave out."""
    papers = (*TREES, *FLOWS, *FORCED_TREES, *FORCED_FLOWS)
    listed = (solver for experiment in tables_of(study) for solver in experiment.solvers(kind))
    return [solver for solver in dict.fromkeys(listed) if solver not in papers]


def _beyond_entries(cases: list[Case], solvers: dict[str, list[str]]) -> Iterator[Entry]:
    for kind, names in solvers.items():
        yield table.mean_time_entry(mean_of(cases, partial(_baseline_time, kind=kind)))
        for name in names:
            timed = [case for case in cases if name in case.cells]
            cells = [case.cell(solver) for case in timed for solver in (name, baseline_of(case, kind))]
            yield table.pooled_entry(further_speedup(timed, name, kind), cells)


def _baseline_time(case: Case, kind: str) -> Estimate | None:
    return case.cell(baseline_of(case, kind)).time


def further_speedup(cases: list[Case], solver: str, kind: str) -> Estimate | None:
    timed = [case for case in cases if solver in case.cells]
    return useful_interval(mean_of(timed, lambda case: case.speedup(solver, baseline_of(case, kind))), timed)


def useful_interval(mean: Estimate | None, cases: list[Case]) -> Estimate | None:
    """The mean over these cases, without its interval if that rests on a few seeds."""
    is_useful = len(grouped(cases, "seed")) >= FEWEST_SEEDS
    return mean if mean is None or is_useful else replace(mean, below=math.inf, above=math.inf)


def _compared_entries(case: Case, solvers: list[str], pair: Pair) -> Iterator[Entry]:
    speedup = case.speedup(*pair)
    clear_winner = {True: pair.split, False: pair.whole, None: None}[lies_in(speedup, least=1)]
    times = table.with_best([table.time_entry(case.cell(solver)) for solver in solvers])
    for solver, time in zip(solvers, times, strict=True):
        yield time._replace(emphasis="clearly" * (solver == clear_winner))
    yield table.ratio_entry(speedup)


def _k_and_seed(case: Case) -> list[Entry]:
    seed, star = case.values.get("seed"), _STAR * is_starred(case)
    return [table.plain(case.values.get("k")), Entry(number(seed), (seed, star), star)]


def _caption(experiment: Experiment, solvers: tuple[str, ...]) -> str:
    usual = {"P": [1], "threshold": [PAPER_THRESHOLD]}
    given = [
        name for name in ("n", "m", "density", *usual) if experiment.choices.get(name) not in (None, usual.get(name))
    ]
    sizes = "".join(f", {name} = {number(experiment.choices[name][0])}" for name in given)
    return f"Running times in microseconds (µs){sizes}, by k and seed S. {describe_runs(experiment, solvers)}"
