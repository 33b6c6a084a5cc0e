"""Telling a change in a solver's time, between two studies, from noise and from the drift of the machine."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from cutnodes.experiments.statistics.estimates import Estimate, geometric_mean
from cutnodes.experiments.statistics.intervals import CONFIDENCE, ci_half_width
from cutnodes.experiments.statistics.timings import CellRuns, Key

SLOWER, FASTER, SAME, UNDECIDED = VERDICTS = "slower", "faster", "the same", "undecided"

#: Less than this is no change. Where memory happens to lie moves a time so much.
_LEAST_CHANGE = math.log(1.05)
#: Solvers follow a machine's drift only roughly, so this share of it is added to the margin.
_DRIFT_LEFT = 0.5
#: So is this multiple of the median distance between a cell's ratio and its solver's: three standard deviations.
_SCATTERS = 4.5
#: More scatter than this is no noise, but a change that touches the cells unequally.
_MOST_SCATTER = math.log(1.2)


class TimeChange(NamedTuple):
    ratio: Estimate  # B's time over A's, without the drift
    margin: float  # the factor, above 1, within which two times count as the same

    @property
    def verdict(self) -> str:
        if self.ratio.low > self.margin:
            return SLOWER
        if self.ratio.high < 1 / self.margin:
            return FASTER
        return SAME if 1 / self.margin <= self.ratio.low <= self.ratio.high <= self.margin else UNDECIDED


class TimeChanges:
    """The changes in the cells that two studies both timed, each given as its runs in A and in B."""

    def __init__(self, pairs: Mapping[Key, tuple[CellRuns, CellRuns]]) -> None:
        self._pairs = pairs
        self.has_reference = all(a.references and b.references for a, b in pairs.values())
        #: The cells whose rows are the very same, as where only another solver was timed again.
        self.copied = {key for key, (a, b) in pairs.items() if (a.times, a.references) == (b.times, b.references)}
        logs = {key: math.log(self._ratio(key).value) for key in pairs if key not in self.copied}
        by_solver = defaultdict(list)
        for key, log in logs.items():
            by_solver[key.solver].append(log)
        centres = {solver: statistics.median(own) for solver, own in by_solver.items()}
        distances = [abs(log - centres[key.solver]) for key, log in logs.items()]
        self._scatter = min(_SCATTERS * statistics.median(distances or [0]), _MOST_SCATTER)
        if self.has_reference:
            self._drifts = {key: _log_drift(*pairs[key]) for key in logs}
        else:
            # Of two solvers in the middle, the one that moved less is taken to be unchanged.
            middle = (median(centres.values() or [0]) for median in (statistics.median_low, statistics.median_high))
            self._drifts = dict.fromkeys(logs, min(middle, key=abs))
        self.cells = {key: self._change(key) for key in pairs}

    @property
    def drift(self) -> float:
        """How many times as long the machine typically takes in B."""
        return math.exp(statistics.median(self._drifts.values() or [0]))

    def pooled(self, solver: str) -> TimeChange | None:
        """The geometric mean over its cells, in which their scatter averages out."""
        keys = [key for key in self.cells if key.solver == solver]
        if not (mean := geometric_mean(self.cells[key].ratio for key in keys)):
            return None
        if not mean.has_interval:  # With one run a cell, only the spread between the cells tells the noise.
            half_width = ci_half_width([math.log(self.cells[key].ratio.value) for key in keys])
            mean = replace(mean, below=half_width, above=half_width)
        drift = statistics.fmean(self._drifts.get(key, 0) for key in keys)
        return TimeChange(mean, _margin(drift, self._scatter / math.sqrt(len(keys))))

    def solvers_above(self, factor: float) -> dict[str, TimeChange]:
        """Those that are slower, and by clearly more than the factor."""
        pooled = {solver: self.pooled(solver) for solver in dict.fromkeys(key.solver for key in self.cells)}
        return {solver: each for solver, each in pooled.items() if each and each.ratio.low > max(factor, each.margin)}

    def cells_above(self, factor: float) -> list[Key]:
        """Among many cells some are off by chance, so these must pass the factor by their margin, at a joint level."""
        confidence = 1 - (1 - CONFIDENCE) / max(len(self.cells) - len(self.copied), 1)
        slower = {key: self._change(key, confidence) for key, each in self.cells.items() if each.verdict == SLOWER}
        return [key for key, each in slower.items() if each.ratio.low > factor * each.margin]

    def _ratio(self, key: Key, confidence: float = CONFIDENCE) -> Estimate:
        a, b = (cell.normalized if self.has_reference else cell for cell in self._pairs[key])
        ratio = b.apart_from(a, confidence)
        assert ratio is not None
        return ratio

    def _change(self, key: Key, confidence: float = CONFIDENCE) -> TimeChange:
        if key in self.copied:
            return TimeChange(Estimate(1, 0, 0), _margin(0, 0))
        ratio, drift = self._ratio(key, confidence), self._drifts[key]
        if not self.has_reference:
            ratio = replace(ratio, value=ratio.value / math.exp(drift))
        return TimeChange(ratio, _margin(drift, self._scatter))


def _log_drift(a: CellRuns, b: CellRuns) -> float:
    return math.log(statistics.median(b.references) / statistics.median(a.references))


def _margin(drift: float, scatter: float) -> float:
    return math.exp(_LEAST_CHANGE + _DRIFT_LEFT * abs(drift) + scatter)
