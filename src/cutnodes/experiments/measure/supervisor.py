"""Runs of solvers in a worker, which is replaced whenever one of them ends it."""

import math
from typing import Any

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.process import Limit, WorkerProcess
from cutnodes.experiments.measure.protocol import CALLER, Failure, Killed, Run, Timing, out_of_memory, time_out
from cutnodes.experiments.plan.cells import Cell

#: Beyond the limit, for the reference load and the reply.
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
        #: The cell that the latest Failure belongs to.
        self.failed_cell: Cell | None = None

    def run(self, run: Run, problem: Problem) -> list[tuple[Timing, Any]]:
        """Each cell's time and its last answer, unchecked. Or a Failure."""
        try:
            return self._run(run, problem)
        except Killed:
            # The signal may have been meant for the whole job. That must not be stored as the solver's fault.
            return self._run(run, problem)

    def start(self) -> WorkerProcess:
        """A new worker takes a second to get ready, in which the caller can do other work."""
        if self.worker is None or self.worker.stopped:
            self.worker, self.problem, self.warm = WorkerProcess(self.threads), None, set()
        return self.worker

    def close(self) -> None:
        if self.worker:
            self.worker.stop()

    def _run(self, run: Run, problem: Problem) -> list[tuple[Timing, Any]]:
        for cell in run.cells:
            self._set_up(cell, problem)
        timings = self._ask("time", run, run.cells, beyond=_GRACE_SECONDS)
        if run.is_trial and self.worker:
            timings = [each._replace(megabytes=max(each.megabytes, self.worker.sampled_peak)) for each in timings]
        return [(timing, self._ask("answer", cell, [cell])) for cell, timing in zip(run.cells, timings, strict=True)]

    def _set_up(self, cell: Cell, problem: Problem) -> None:
        self.failed_cell = cell
        if not cell.solver.program and cell.key not in self.unwarmable:
            self._warm_up(cell, problem)
        self._load(problem)
        if cell.key not in self.prepared:
            self._ask("prepare", cell, [cell])
            self.prepared.add(cell.key)

    def _load(self, problem: Problem) -> None:
        worker = self.start()
        if self.problem is not problem:
            worker.ask("load", problem, [Limit(math.inf, math.inf)])
            self.problem, self.prepared = problem, set()

    def _warm_up(self, cell: Cell, problem: Problem) -> None:
        self._load(problem)
        if cell.key in self.warm:
            return
        assert self.worker is not None
        least = _OWN_WARM_UP_SECONDS if cell.solver.plugin else _SET_UP_SECONDS
        try:
            # Imports and compiling happen here, and may need more memory than a tight limit gives.
            self.worker.ask("warm_up", cell, [Limit(max(cell.time_limit, least), max(cell.memory_limit, 2000))])
        except (Failure, TimeoutError, MemoryError):
            # Only the real instance decides whether a solver fails.
            self.unwarmable.add(cell.key)
        self.warm.add(cell.key)

    def _ask(self, action: str, argument: Any, cells: list[Cell], beyond: float = _SET_UP_SECONDS) -> Any:
        assert self.worker is not None
        limits = [Limit(cell.time_limit + beyond, cell.memory_limit) for cell in cells]
        try:
            return self.worker.ask(action, argument, limits)
        except (Failure, TimeoutError, MemoryError) as error:
            self.failed_cell = cell = cells[self.worker.progress[CALLER]]
            if isinstance(error, MemoryError):
                raise out_of_memory(cell) from None
            raise (time_out(cell) if isinstance(error, TimeoutError) else error) from None
