"""The child process in which solvers run. It does as its supervisor asks, and may be killed at any time."""

import os
import signal
import sys
import traceback
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from cutnodes.experiments.measure.calls import answer_of, prepare_call, warm_up
from cutnodes.experiments.measure.calm import Lookout
from cutnodes.experiments.measure.clock import microseconds_of, run_times, take_turns
from cutnodes.experiments.measure.heap import scattered_blocks
from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import CALLER, CALLS_BEGUN, Failure, Run, Timing, shared_progress, time_out
from cutnodes.experiments.measure.reference_load import time_reference_load
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.plan.plugins import describe_error
from cutnodes.solvers.answers.check import WrongAnswer
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.step_budget import always_compile

#: The adjacency arrays of a network up to this size are built anew, in another place, for each run.
_MOVED_EDGES = 20_000


class Bench:
    """One problem, the calls that are prepared for it, and what each last returned."""

    warm_up = staticmethod(warm_up)

    def __init__(self, progress: memoryview) -> None:
        self.progress, self.lookout, self.blocks = progress, Lookout(), scattered_blocks()
        time_reference_load()  # so that its code is loaded before any limit applies

    def load(self, problem: Problem) -> None:
        self.problem = problem
        self.calls: dict[str, Callable[[], Any]] = {}
        self.results: dict[str, Any] = {}

    def prepare(self, cell: Cell) -> None:
        if cell.patience:
            self.lookout.is_calm()  # it learns the core's best before any limit applies
        self.blocks = scattered_blocks()
        self.calls[cell.key] = prepare_call(cell, self.problem)

    def time(self, run: Run) -> list[Timing]:
        for cell in run.cells:
            if cell.entrant.name in SOLVERS and self.problem.network.edge_count <= _MOVED_EDGES:
                self.prepare(cell)
        patience = max(cell.patience for cell in run.cells) if run.turns > 1 else 0
        timers = [partial(self._time_call, run, place) for place in range(len(run.cells))]
        times, reference = take_turns(timers, run.turns, self._pause, run.seed, patience, self.lookout.is_calm)
        return [Timing(round(time, 3), run.turns, round(reference, 3)) for time in run_times(times).tolist()]

    def answer(self, cell: Cell) -> Any:
        return answer_of(self.calls[cell.key], self.results.pop(cell.key))

    def _pause(self) -> float:
        """Between turns: move the arrays of the next calls, and time the reference load."""
        self.blocks = scattered_blocks()
        return time_reference_load()

    def _time_call(self, run: Run, place: int) -> float:
        cell = run.cells[place]
        self.progress[CALLER] = place
        self.progress[CALLS_BEGUN] += 1
        self.results.pop(cell.key, None)  # freed off the clock
        call, returned = self.calls[cell.key], []
        microseconds = microseconds_of(lambda: returned.append(call()), run.one_thread)
        if microseconds > cell.time_limit * 1e6:
            raise time_out(cell)
        self.results[cell.key] = returned.pop()
        return microseconds


def serve(connection: Connection, bench: Bench) -> None:
    while True:
        try:
            action, argument = connection.recv()
        except (EOFError, ConnectionError):
            return
        connection.send(_attempt(getattr(bench, action), argument))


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
        traceback.print_exc()
        return Failure("crashed", describe_error(error))


def _end_with_supervisor(lifeline: int, channel: int) -> None:
    """Fork a guard that kills this process group once the supervisor's end of the lifeline closes.

    A thread would not do: a solver that hangs in compiled code may hold the interpreter's lock.
    """
    if os.fork() == 0:
        os.close(channel)
        os.read(lifeline, 1)
        os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    channel, lifeline, progress = map(int, sys.argv[1:])
    _end_with_supervisor(lifeline, channel)
    # A user's own solver may call the library, which would interpret its first small networks.
    always_compile()
    serve(Connection(channel), Bench(shared_progress(progress)))
