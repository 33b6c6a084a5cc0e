"""Telling a change in a solver's time, between two studies, from the drift of the machine."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.timings import CellRuns, Key
from cutnodes.experiments.statistics.verdicts import lies_in

FASTER, SLOWER, SAME, UNKNOWN = "faster", "slower", "within noise", "too few runs"

#: Less than this is no change. Where memory happens to lie moves a time so much.
_LEAST_CHANGE = math.log(1.05)
#: Solvers follow a machine's drift only roughly, so this share of it is added to the margin.
_DRIFT_LEFT = 0.5
#: So is this multiple of the median distance between a cell's ratio and its solver's: three standard deviations.
_SCATTERS = 4.5


def judge_changes(
    cells: Mapping[Key, tuple[CellRuns, CellRuns]],
) -> tuple[dict[Key, tuple[Estimate, str]], float | None]:
    """For each cell that both studies timed, its ratio without the drift and the verdict. Then the typical drift."""
    if not cells:
        return {}, None
    normalized = all(a.references and b.references for a, b in cells.values())
    ratios = {
        key: ratio
        for key, (a, b) in cells.items()
        if (ratio := b.normalized.apart_from(a.normalized) if normalized else b.apart_from(a))
    }
    by_solver = defaultdict(list)
    for key, ratio in ratios.items():
        by_solver[key.solver].append(math.log(ratio.value))
    centres = {solver: statistics.median(logs) for solver, logs in by_solver.items()}
    scatter = statistics.median(abs(log - centres[solver]) for solver, logs in by_solver.items() for log in logs)
    if normalized:
        drifts = {key: _log_median(b.references) - _log_median(a.references) for key, (a, b) in cells.items()}
    else:
        # Of two solvers in the middle, the one that moved less is taken to be unchanged.
        typical = min(statistics.median_low(centres.values()), statistics.median_high(centres.values()), key=abs)
        drifts = dict.fromkeys(cells, typical)
        ratios = {key: replace(ratio, value=ratio.value / math.exp(typical)) for key, ratio in ratios.items()}
    changes = {
        key: (ratio, _change(ratio, _LEAST_CHANGE + _DRIFT_LEFT * abs(drifts[key]) + _SCATTERS * scatter))
        for key, ratio in ratios.items()
    }
    return changes, math.exp(statistics.median(drifts.values()))


def _log_median(times: tuple[float, ...]) -> float:
    return math.log(statistics.median(times))


def _change(ratio: Estimate, margin: float) -> str:
    if not ratio.has_interval:
        return UNKNOWN
    if lies_in(ratio, least=math.exp(margin)):
        return SLOWER
    return FASTER if lies_in(ratio, most=math.exp(-margin)) else SAME
