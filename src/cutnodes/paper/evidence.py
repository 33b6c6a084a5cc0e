"""The measurements that bear on each of the paper's tables: its own rows, and further seeds of its family."""

import statistics
from collections.abc import Iterable, Iterator
from dataclasses import replace

from cutnodes.config.sweeps import multiple_of_n
from cutnodes.experiments.statistics.cases import Case, Experiment, Study, grouped, mean_share, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.intervals import FEWEST_SEEDS
from cutnodes.experiments.statistics.pairs import Pair
from cutnodes.experiments.statistics.threshold import PLURALS, Curve, Point
from cutnodes.paper.designs import DESIGNS, NUMBERED, THRESHOLD, evidence_for
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

#: The paper's two problems, in the order of a design's pairs.
PROBLEMS = ("tree", "flow")


def tables_of(study: Study, names: Iterable[str] = NUMBERED) -> list[Experiment]:
    """Those of these tables that the study has."""
    return [study.experiments[name] for name in names if name in study.experiments and study.experiments[name].design]


def rows_of(study: Study, *tables: str) -> list[Case]:
    return [case for experiment in tables_of(study, tables) for case in experiment.cases]


def instances_of(study: Study, table: str, pair: Pair | None = None, every_k: bool = False) -> list[Case]:
    """The instances of the table's family on which this pair was timed; by default, all the table's pairs.

    They are in the order of k and seed, whichever experiments hold them. The further values of k that the experiment
    `threshold` has count only with `every_k`.
    """
    experiments = [study.experiments[name] for name in evidence_for(study.record["config"], table)]
    found: dict[tuple[int, int], Case] = {}
    own = set()
    for experiment in experiments:
        assert experiments[0].design is not None
        is_timed = set(pair or experiments[0].design.columns) <= set(experiment.kinds)
        for case in experiment.cases:
            k, seed = case.values.get("k", 0), case.values.get("seed", 1)
            k = multiple_of_n(k, case.values["n"]) if isinstance(k, str) else k
            if experiment.name != THRESHOLD:
                own.add(k)
            if is_timed and (k, seed) not in found:
                found[k, seed] = replace(case, values={"family": case.values.get("family"), "k": k, "seed": seed})
    return [found[k, seed] for k, seed in sorted(found) if every_k or k in own]


def by_k(study: Study, table: str, pair: Pair | None = None) -> dict[int, list[Case]]:
    return grouped(instances_of(study, table, pair), "k")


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


def threshold_curves(study: Study) -> list[Curve]:
    """From all the experiments on TEST."""
    designs = [study.experiments[name].design for name in evidence_for(study.record["config"], "table1")]
    return [
        Curve(PLURALS[kind], pair, _points(study, pair))
        for kind, pair in zip(PROBLEMS, DESIGNS["table1"].pairs, strict=True)
        if any(design and pair in design.pairs for design in designs)
    ]


def _points(study: Study, pair: Pair) -> list[Point]:
    """If enough seeds were timed at every k, only those count, so that the points can be compared seed by seed."""
    groups = list(grouped(instances_of(study, "table1", pair, every_k=True), "k").values())
    shared = set.intersection(*({case.values["seed"] for case in cases} for cases in groups)) if groups else set()
    if len(shared) >= FEWEST_SEEDS:
        groups = [[case for case in cases if case.values["seed"] in shared] for cases in groups]
    points = (Point(share, mean_speedup(cases, *pair[::-1])) for cases in groups if (share := mean_share(cases)))
    return sorted(points, key=lambda point: point.share)
