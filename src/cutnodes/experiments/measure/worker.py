"""The child process in which solvers run. It does as its supervisor asks, and may be killed at any time."""

import errno
import os
import statistics
import sys
import tempfile
import traceback
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

from cutnodes.experiments.measure.calls import answer_of, prepare_call, warm_up
from cutnodes.experiments.measure.clock import microseconds_of, run_times, take_turns, warm_time
from cutnodes.experiments.measure.contention import ContentionProbe
from cutnodes.experiments.measure.heap import scattered_blocks
from cutnodes.experiments.measure.peak_memory import peak_beyond, reset_peak
from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import (
    CALLER,
    CALLS_BEGUN,
    LAUNCHER,
    DiskFull,
    Failure,
    Returned,
    Run,
    Timing,
    out_of_memory,
    shared_progress,
    time_out,
)
from cutnodes.experiments.measure.reference_load import time_reference_load
from cutnodes.experiments.measure.timed import SECONDS, Timed, checked_metrics
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.plan.plugins import describe_error
from cutnodes.solvers.check import WrongAnswer
from cutnodes.solvers.jit.step_budget import always_compile

#: The adjacency arrays of a network up to this size are built anew, in another place, for each run.
_MOVED_EDGES = 20_000


class _Observed:
    """What one solver's calls in a run showed, beside their times."""

    def __init__(self) -> None:
        self.longest = self.peak = 0.0
        self.metrics: dict[str, list[float]] = defaultdict(list)

    def add(self, microseconds: float, megabytes: float, metrics: dict[str, float]) -> None:
        if self.longest and (SECONDS in metrics) != (SECONDS in self.metrics):
            raise ValueError("only some of its calls give their own time")
        self.longest, self.peak = max(self.longest, microseconds), max(self.peak, megabytes)
        for name, value in metrics.items():
            self.metrics[name].append(value)

    @property
    def medians(self) -> dict[str, float]:
        return {name: statistics.median_low(values) for name, values in self.metrics.items()}


class Worker:
    """One problem, the calls that are prepared for it, and what each last returned."""

    warm_up = staticmethod(warm_up)

    def __init__(self, progress: memoryview, folder: Path) -> None:
        self.folder = folder
        self.progress, self.contention, self.blocks = progress, ContentionProbe(), scattered_blocks()
        time_reference_load()  # so that its code is loaded before any limit applies

    def load(self, problem: Problem) -> None:
        self.problem = problem
        self.calls: dict[str, Callable[..., Any]] = {}
        self.results: dict[str, Any] = {}

    def prepare(self, cell: Cell) -> None:
        if cell.patience:
            self.contention.is_uncontended()  # it learns the core's best before any limit applies
        self.blocks = scattered_blocks()
        if cell.solver.program:
            # Only users' solvers pay for importing SciPy.
            from cutnodes.experiments.measure.program_call import ProgramCall

            self.calls[cell.key] = ProgramCall(cell, self.problem, self._launcher)
        else:
            self.calls[cell.key] = prepare_call(cell, self.problem)

    def time(self, run: Run) -> list[Timing]:
        for cell in run.cells:
            if cell.solver.is_ours and self.problem.network.edge_count <= _MOVED_EDGES:
                self.prepare(cell)
        patience = max(cell.patience for cell in run.cells) if run.turns > 1 else 0
        observed = [_Observed() for _ in run.cells]
        self.has_helpers = any(cell.solver.plugin for cell in run.cells) and self._finds_helpers()
        timers = [partial(self._time_turn, run, place, each) for place, each in enumerate(observed)]
        times, reference = take_turns(
            timers, run.turns, self._pause, run.seed, patience, self.contention.is_uncontended
        )
        return [
            Timing(max(round(time, 3), 0.001), run.turns, round(reference, 3), each.longest, each.medians, each.peak)
            for time, each in zip(run_times(times).tolist(), observed, strict=True)
        ]

    def answer(self, cell: Cell) -> Any:
        return answer_of(self.calls[cell.key], self.results.pop(cell.key))

    @cached_property
    def _launcher(self) -> Any:
        from cutnodes.experiments.measure.program_call import Launcher

        launcher = Launcher(self.folder)
        self.progress[LAUNCHER] = launcher.process.pid
        return launcher

    def _pause(self) -> float:
        """Between turns: move the arrays of the next calls, and time the reference load."""
        self.blocks = scattered_blocks()
        return time_reference_load()

    def _finds_helpers(self) -> bool:
        """Whether a function keeps processes between its calls, as a pool does. No count has their processor time."""
        others = {child.pid for child in psutil.Process(os.getppid()).children(recursive=True)}
        return bool(others - {os.getpid(), self.progress[LAUNCHER]})

    def _time_turn(self, run: Run, place: int, observed: _Observed) -> float:
        call = partial(self._time_call, run, place, observed)
        return warm_time(call) if run.cells[place].key in run.warmed else call()[1]

    def _time_call(self, run: Run, place: int, observed: _Observed) -> tuple[float, float]:
        """The microseconds by our clock, and those that count."""
        cell = run.cells[place]
        self.progress[CALLER] = place
        self.progress[CALLS_BEGUN] += 1
        self.results.pop(cell.key, None)  # freed off the clock
        result, microseconds, megabytes = self._call(cell, run)
        if microseconds > cell.time_limit * 1e6:
            raise time_out(cell)
        if megabytes > cell.memory_limit:
            raise out_of_memory(cell)
        try:
            metrics = checked_metrics(result) if isinstance(result, Timed) else {}
            observed.add(microseconds, megabytes, metrics)
        except ValueError as error:
            raise Failure("garbled", str(error)) from None
        self.results[cell.key] = result.answer if isinstance(result, Timed) else result
        return microseconds, metrics[SECONDS] * 1e6 if SECONDS in metrics else microseconds

    def _call(self, cell: Cell, run: Run) -> Returned:
        call = self.calls[cell.key]
        if cell.solver.program:
            return call(run.number)
        in_use, results = reset_peak() if run.is_trial else None, []
        microseconds = microseconds_of(lambda: results.append(call()), self.has_helpers and bool(cell.solver.plugin))
        return Returned(results.pop(), microseconds, peak_beyond(in_use))


def serve(connection: Connection, worker: Worker) -> None:
    while True:
        try:
            action, argument = connection.recv()
        except (EOFError, ConnectionError):
            return
        connection.send(_attempt(getattr(worker, action), argument))


def _attempt(action: Callable[[Any], Any], argument: Any) -> Any:
    try:
        return action(argument)
    except Failure as failure:
        return failure
    except WrongAnswer as error:
        return Failure("wrong", str(error))
    except MemoryError:
        return Failure("memory", "it ran out of memory")
    except (Exception, SystemExit) as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
            return DiskFull(error.errno, error.strerror, error.filename or tempfile.gettempdir())
        traceback.print_exc()
        return Failure("crashed", describe_error(error))


if __name__ == "__main__":
    folder, (channel, shared) = sys.argv[1], map(int, sys.argv[2:])
    progress = shared_progress(shared)
    # A user's own solver may call the library, which would interpret its first small networks.
    always_compile()
    serve(Connection(channel), Worker(progress, Path(folder)))
