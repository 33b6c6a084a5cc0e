"""The child process in which solvers run. It does as its supervisor asks, and may be killed at any time."""

import os
import signal
import sys
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from cutnodes.experiments.measure.calls import answer_of, prepare_call, warm_up
from cutnodes.experiments.measure.clock import time_run
from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import Failure, Timing
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.plan.plugins import describe_error
from cutnodes.solvers.answers.check import WrongAnswer


class Bench:
    """One problem, and the calls that are prepared for it."""

    warm_up = staticmethod(warm_up)

    def load(self, problem: Problem) -> None:
        self.problem = problem
        self.calls: dict[str, Callable[[], Any]] = {}

    def prepare(self, cell: Cell) -> None:
        self.calls[cell.key] = prepare_call(cell, self.problem)

    def time(self, cell: Cell) -> Timing:
        timing, self.result = time_run(self.calls[cell.key])
        return timing

    def answer(self, cell: Cell) -> Any:
        result, self.result = self.result, None
        return answer_of(self.calls[cell.key], result)


def serve(connection: Connection) -> None:
    bench = Bench()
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
    channel, lifeline = map(int, sys.argv[1:])
    _end_with_supervisor(lifeline, channel)
    serve(Connection(channel))
