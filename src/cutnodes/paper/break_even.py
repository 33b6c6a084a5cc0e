"""A model: at what overhead would findings 1, 5 and 8 come out as in the paper?

A solver's overhead is its measured time outside flows: finding blocks, building subgraphs and joining. The model
multiplies it by one factor on every instance, leaves the flows alone, and applies the rules to the resulting ratios.
It gives no intervals.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cutnodes.experiments.statistics.cases import Case, Study
from cutnodes.experiments.statistics.pairs import FLOWS, FORCED_TREES, TREES, Pair
from cutnodes.paper import conditions
from cutnodes.paper.designs import COMPARING, REPEATED, stated_rows
from cutnodes.paper.evidence import by_k, instances_of
from cutnodes.solvers.shared.interface import FLOWING

#: The factors that are tried, about 1% apart. At 1, the model gives what was measured.
FACTORS = 10 ** (np.arange(-200, 601) / 200)
MEASURED = 200
FINDINGS = (1, 5, 8)


class Span(NamedTuple):
    """The places in FACTORS from `first` to `last`."""

    first: int
    last: int

    @property
    def low(self) -> float | None:
        """None if the span goes on below the factors that are tried."""
        return float(FACTORS[self.first]) if self.first else None

    @property
    def high(self) -> float | None:
        return float(FACTORS[self.last]) if self.last < len(FACTORS) - 1 else None


@dataclass(frozen=True)
class Model:
    """Each array has a value for each factor. A part is None or empty where a time or a phase is missing."""

    test_speedups: dict[int, np.ndarray]  # of CN_1 over CN_0, by k
    test_overhead: float | None  # CN_1's at k = 75, as a share of CN_0's time
    best_savings: list[np.ndarray]  # on the instances of PATH and TREE that finding 5 names
    share_won: np.ndarray | None  # of the instances, by MaxFlow

    @property
    def spans(self) -> dict[int, Span | None]:
        """For each finding that was measured, the factors at which its rule holds."""
        holds = {}
        if self.test_speedups:
            above = [each <= conditions.CLOSE for k, each in self.test_speedups.items() if k > conditions.THRESHOLD_K]
            # Beyond the tie, neighbouring values of k differ so little that noise would decide which is nearest to 1.
            holds[1] = [self.test_speedups[conditions.CLOSEST_K] <= 1, *above]
        if self.best_savings:
            holds[5] = [
                best > paper / 2 for best, paper in zip(self.best_savings, conditions.PAPER_SAVINGS, strict=True)
            ]
        if self.share_won is not None:
            holds[8] = [self.share_won >= conditions.ALMOST_ALL / 100]
        return {number: _longest_span(np.all(parts, axis=0)) for number, parts in holds.items()}

    @property
    def common(self) -> Span | None:
        """The factors at which all three rules hold."""
        spans = [span for span in self.spans.values() if span]
        if len(spans) < len(FINDINGS):
            return None
        first, last = max(span.first for span in spans), min(span.last for span in spans)
        return Span(first, last) if first <= last else None

    @property
    def papers_savings(self) -> list[float | None]:
        """On PATH and on TREE, the factor at which our best saving falls to the paper's. None if it is less."""
        pairs = zip(self.best_savings, conditions.PAPER_SAVINGS, strict=False)
        return [span.high if (span := _longest_span(best >= paper)) else None for best, paper in pairs]


def model_of(study: Study) -> Model:
    groups = by_k(study, "table1", FORCED_TREES)
    closest = groups.get(conditions.CLOSEST_K, [])
    test, overhead = {}, None
    if (
        all(_is_measured(cases, FORCED_TREES) for cases in (closest, *groups.values()))
        and max(groups) > conditions.THRESHOLD_K
    ):
        test = {k: np.exp(np.log(_speedups(cases, FORCED_TREES)).mean(axis=0)) for k, cases in groups.items()}
        shares = np.array([_overhead(case, FORCED_TREES.split) for case in closest])
        overhead = float(np.mean(shares / _speedups(closest, FORCED_TREES)[:, MEASURED]))

    best, named = [], []
    for table, saving in zip(REPEATED, conditions.PAPER_SAVINGS, strict=True):
        named.append([case for _, case in conditions.best_instances(instances_of(study, table, TREES), saving)[:1]])
    if all(_is_measured(cases, TREES) for cases in named):
        best = [1 - 1 / _speedups(cases, TREES)[0] for cases in named]

    won = None
    strata = [(stated_rows(table), cases) for table in COMPARING for cases in by_k(study, table, FLOWS).values()]
    if strata and all(_is_measured(cases, FLOWS) for _, cases in strata):
        wins = [(_speedups(cases, FLOWS) < 1).mean(axis=0) for _, cases in strata]
        won = np.average(wins, axis=0, weights=[weight for weight, _ in strata])
    return Model(test, overhead, best, won)


def _is_measured(cases: list[Case], pair: Pair) -> bool:
    return bool(cases) and all(
        case.cell(pair.split).phases and all(case.cell(each).times for each in pair) for case in cases
    )


def _speedups(cases: list[Case], pair: Pair) -> np.ndarray:
    """By instance and factor. CN_0 has an overhead too, as it finds the blocks."""
    measured = np.array([[speedup.value] for case in cases if (speedup := case.speedup(*pair))])
    split, whole = (1 + np.outer([_overhead(case, solver) for case in cases], FACTORS - 1) for solver in pair)
    return measured * whole / split


def _overhead(case: Case, solver: str) -> float:
    phases = case.cell(solver).phases
    return 1 - phases[FLOWING] if phases else 0


def _longest_span(holds: np.ndarray) -> Span | None:
    edges = np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2)
    return max(
        (Span(int(start), int(end) - 1) for start, end in edges), key=lambda span: span.last - span.first, default=None
    )
