"""Single runs of solvers in a worker, which is replaced whenever one of them brings it down."""

import math
from typing import Any

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.process import Killed, WorkerProcess
from cutnodes.experiments.measure.protocol import Failure, Timing
from cutnodes.experiments.plan.cells import Cell

#: Beyond the limit, for the repeats of a quick call and the reply.
_GRACE_SECONDS = 0.5
#: Least time for what is not timed. Ours may have to compile; a user's solver that hangs should fail soon.
_SET_UP_SECONDS, _OWN_WARM_UP_SECONDS = 600, 10


class Supervisor:
    def __init__(self, threads: int) -> None:
        self.threads = threads
        self.worker: WorkerProcess | None = None
        self.problem: Problem | None = None
        self.warm: set[str] = set()
        self.prepared: set[str] = set()
        self.unwarmable: set[str] = set()

    def run(self, cell: Cell, problem: Problem) -> tuple[Timing, Any]:
        """One run and its unchecked answer, or a Failure."""
        try:
            return self._run(cell, problem)
        except Killed:
            # The signal may have been meant for the whole job. That must not be stored as the solver's fault.
            return self._run(cell, problem)

    def set_up(self, cell: Cell, problem: Problem) -> None:
        """Do what is left to do before the cell can be timed."""
        if cell.key not in self.unwarmable:
            self._warm_up(cell, problem)
        self._load(problem)
        if cell.key not in self.prepared:
            self._ask("prepare", cell, max(cell.time_limit, _SET_UP_SECONDS))
            self.prepared.add(cell.key)

    def close(self) -> None:
        if self.worker:
            self.worker.stop()

    def _run(self, cell: Cell, problem: Problem) -> tuple[Timing, Any]:
        self.set_up(cell, problem)
        timing = self._ask("time", cell, cell.time_limit + _GRACE_SECONDS)
        if timing.microseconds > cell.time_limit * 1e6:
            raise _time_out(cell)
        return timing, self._ask("answer", cell, max(cell.time_limit, _SET_UP_SECONDS))

    def _load(self, problem: Problem) -> None:
        if self.worker is None or self.worker.stopped:
            self.worker, self.problem, self.warm = WorkerProcess(self.threads), None, set()
        if self.problem is not problem:
            self.worker.ask("load", problem, math.inf, math.inf)
            self.problem, self.prepared = problem, set()

    def _warm_up(self, cell: Cell, problem: Problem) -> None:
        self._load(problem)
        if cell.key in self.warm:
            return
        assert self.worker is not None
        least = _OWN_WARM_UP_SECONDS if cell.entrant.plugin else _SET_UP_SECONDS
        try:
            # Imports and compiling happen here, and may need more memory than a tight limit gives.
            self.worker.ask("warm_up", cell, max(cell.time_limit, least), max(cell.memory_limit, 2000))
        except (Failure, TimeoutError, MemoryError):
            # Only the real instance decides whether a solver fails.
            self.unwarmable.add(cell.key)
        self.warm.add(cell.key)

    def _ask(self, action: str, cell: Cell, seconds: float) -> Any:
        assert self.worker is not None
        try:
            return self.worker.ask(action, cell, seconds, cell.memory_limit)
        except TimeoutError:
            raise _time_out(cell) from None
        except MemoryError:
            raise Failure("memory", f"it took more than the limit of {cell.memory_limit:g} MB") from None


def _time_out(cell: Cell) -> Failure:
    return Failure("timeout", f"no answer within the limit of {cell.time_limit:g} s")
