"""Timing some solvers on one instance: who takes turns with whom, run after run."""

import math
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache, partial
from typing import Any

from cutnodes.experiments.measure.checking import checked_value, checked_weight, true_weight
from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import BareValue, Failure, Run, Timing
from cutnodes.experiments.measure.supervisor import Supervisor
from cutnodes.experiments.measure.timed import PEAK, SECONDS
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.stored.outcomes import Result
from cutnodes.solvers.shared.interface import WORK_COUNTERS

#: A solver whose call takes this long is called once a run.
_SLOW_MICROSECONDS = 100_000
#: Cold caches add some 0.2 ms to a call, which matters below this.
_SHORT_MICROSECONDS = 10_000


def time_cells(supervisor: Supervisor, cells: Sequence[Cell], problem: Problem, seed: str) -> dict[str, Result]:
    """The results by the cells' keys. A solver that fails takes no further turn."""
    runs, shuffler = _InstanceRuns(supervisor, cells, problem), random.Random(seed)
    # A trial call tells each solver's time and peak memory.
    for cell in shuffler.sample(cells, len(cells)):
        runs.run(Run([cell], 1, seed, is_trial=True))
    timed = runs.left(cells, 0)
    warmed = frozenset(cell.key for cell in timed if runs.results[cell.key].trial_microseconds < _SHORT_MICROSECONDS)
    groups = _groups(timed, runs.results)
    for round_ in range(max((cell.rounds for cell in cells), default=0)):
        for group, turns in shuffler.sample(groups, len(groups)):
            if not round_:
                if turns == 1 and warmed.isdisjoint(cell.key for cell in group):
                    continue  # Where a run is one call, the trial was the first.
                for cell in group:
                    runs.results[cell.key].forget_runs()
            runs.run(Run(runs.left(group, round_), turns, f"{seed} {round_}", round_ + 1, warmed))
    return runs.results


def is_quick(result: Result) -> bool:
    """Whether the solver takes turns with others."""
    return result.status == "ok" and result.trial_microseconds < _SLOW_MICROSECONDS


def time_control(supervisor: Supervisor, cell: Cell, problem: Problem, seed: str) -> list[float]:
    """Time a solver against itself, as if it were two. Each run gives a ratio, which should be 1."""
    first, second = time_cells(supervisor, [cell, replace(cell, twin=True)], problem, seed).values()
    return [round(one / other, 5) for one, other in zip(first.microseconds, second.microseconds, strict=False)]


def _groups(cells: Sequence[Cell], trials: dict[str, Result]) -> list[tuple[list[Cell], int]]:
    """The cells that take turns with each other, and their turns in a run."""
    groups, quick = [], defaultdict(list)
    for cell in cells:
        if not is_quick(trials[cell.key]):
            groups.append(([cell], 1))
        else:
            quick[cell.solver.kind, cell.turns].append(cell)
    return groups + [(group, turns) for (_, turns), group in quick.items()]


class _InstanceRuns:
    """The runs on one instance so far."""

    def __init__(self, supervisor: Supervisor, cells: Sequence[Cell], problem: Problem) -> None:
        self.supervisor, self.problem = supervisor, problem
        self.true_weight = cache(partial(true_weight, problem))
        now = datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        self.results = {cell.key: Result(cell.time_limit, cell.memory_limit, timed_at=now) for cell in cells}
        for cell in cells:
            if cell.solver.missing:
                self.results[cell.key].fail("skipped", cell.solver.missing)

    def left(self, cells: Sequence[Cell], round_: int) -> list[Cell]:
        return [cell for cell in cells if round_ < cell.rounds and self.results[cell.key].status == "ok"]

    def run(self, run: Run) -> None:
        """If one cell fails, the others make the run again."""
        while cells := self.left(run.cells, 0):
            try:
                replies = self.supervisor.run(run._replace(cells=cells), self.problem)
            except Failure as failure:
                assert self.supervisor.failed_cell is not None
                self.results[self.supervisor.failed_cell.key].fail(failure.status, failure.reason)
            else:
                for cell, reply in zip(cells, replies, strict=True):
                    self._record(cell, *reply)
                return

    def _record(self, cell: Cell, timing: Timing, answer: Any) -> None:
        result = self.results[cell.key]
        try:
            if isinstance(answer, BareValue):
                weight = checked_value(cell.solver.kind, answer, self.true_weight(cell.solver.kind))
            else:
                weight = checked_weight(cell.solver.kind, self.problem, answer)
        except Failure as failure:
            result.fail(failure.status, failure.reason)
            return
        result.total_weight = max(result.total_weight, weight)
        metrics = dict(timing.metrics)
        self_timed = metrics.pop(SECONDS, None) is not None
        if result.trial_microseconds and self_timed != result.self_timed:
            result.fail("garbled", "only some of its calls give their own time")
            return
        result.self_timed = self_timed
        result.trial_microseconds = result.trial_microseconds or timing.wall_microseconds
        result.longest_microseconds = max(result.longest_microseconds, timing.wall_microseconds)
        # The system's counts are no finer than a tenth.
        peak = metrics.pop(PEAK, (math.floor(10 * timing.megabytes) + 1) / 10)
        result.peak_megabytes = max(result.peak_megabytes, peak)
        result.metrics.append(metrics)
        result.microseconds.append(timing.microseconds)
        result.calls.append(timing.calls)
        result.reference.append(timing.reference)
        if isinstance(answer, BareValue):
            return
        if answer.work is not None:
            result.work = dict(zip(WORK_COUNTERS, answer.work.tolist(), strict=True))
        if answer.laps is not None:
            laps = answer.laps[:-1]
            result.phases.append((laps / max(laps.sum(), 1)).round(4).tolist())
