"""The measurements that bear on each of the paper's tables: its own rows, and further seeds of its family."""

import statistics
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from cutnodes.experiments.paper.designs import DESIGNS, NUMBERED, evidence_for
from cutnodes.experiments.statistics.cases import Case, Experiment, Study, grouped, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.pairs import Pair
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

#: The paper's two problems, in the order of a design's pairs.
PROBLEMS = ("tree", "flow")


def tables_of(study: Study, names: Iterable[str] = NUMBERED) -> list[Experiment]:
    """Those of these tables that the study has."""
    return [study.experiments[name] for name in names if name in study.experiments and study.experiments[name].design]


def rows_of(study: Study, *tables: str) -> list[Case]:
    return [case for experiment in tables_of(study, tables) for case in experiment.cases]


def instances_of(study: Study, table: str, pair: Pair | None = None, every_k: bool = False) -> list[Case]:
    """The table's rows, and the further seeds on which this pair was timed; by default, all the table's pairs."""
    experiments = [study.experiments[name] for name in evidence_for(study.record["config"], table)]
    designs = [experiment.design for experiment in experiments if experiment.design]
    found: dict[tuple[Any, Any], Case] = {}
    for experiment, design in zip(experiments, designs, strict=True):
        if experiment is experiments[0] or set([pair] if pair else designs[0].pairs) <= set(design.pairs):
            for case in experiment.cases:
                place = {key: case.values.get(key) for key in ("family", "k", "seed")}
                found.setdefault((place["k"], place["seed"]), replace(case, values=place))
    own = grouped(rows_of(study, table), "k")
    return [case for (k, _), case in found.items() if every_k or k in own]


def by_k(study: Study, table: str, pair: Pair | None = None) -> dict[int, list[Case]]:
    groups = grouped(instances_of(study, table, pair), "k")
    return {k: groups[k] for k in sorted(k for k in groups if isinstance(k, int))}


def speedups_by_k(study: Study, table: str, pair: Pair) -> dict[int, Estimate | None]:
    return {k: mean_speedup(cases, *pair) for k, cases in by_k(study, table, pair).items()}


def pair_of(table: str, kind: str) -> Pair:
    return DESIGNS[table].pairs[PROBLEMS.index(kind)]


def pairs_of(study: Study, kind: str, names: Iterable[str] = NUMBERED) -> Iterator[tuple[Experiment, Pair]]:
    for experiment in tables_of(study, names):
        for comparison in experiment.comparisons(kind):
            yield experiment, Pair(comparison.solver, comparison.baseline)


def family_of(table: str) -> str:
    return DESIGNS[table].family.upper()


def is_starred(case: Case) -> bool:
    return (case.instance.share or 0) > PAPER_THRESHOLD


def mean_work(cases: list[Case], solver: str, counter: str) -> float | None:
    counts = [case.cell(solver).work.get(counter, -1) for case in cases]
    if min(counts, default=-1) < 0:
        return None
    return statistics.geometric_mean(counts) if min(counts) else 0


def work_ratio(cases: list[Case], pair: Pair) -> Estimate | None:
    """The arcs scanned in the whole network over those scanned with splitting."""
    split, whole = (mean_work(cases, solver, "arcs_scanned") for solver in pair)
    return Estimate(whole / split) if split and whole else None


def mean_phases(cases: list[Case], solver: str) -> list[float] | None:
    """Each phase's share of the solver's time."""
    phases = [case.cell(solver).phases for case in cases]
    return list(map(statistics.fmean, zip(*phases, strict=True))) if phases and all(phases) else None
