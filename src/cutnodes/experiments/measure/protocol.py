"""What the supervisor of a timing job and its worker say to each other."""

import mmap
import signal
from decimal import Decimal
from typing import Any, NamedTuple

from cutnodes.experiments.plan.cells import Cell


class Failure(Exception):
    """A solver gave no valid time. The status is one of those in measurements.csv."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(status, reason)
        self.status, self.reason = status, reason


class Killed(Failure):
    """A process got a signal that solvers do not cause by themselves."""


class DiskFull(OSError):
    """No solver is at fault, so this ends the job and marks no cell."""


class Returned(NamedTuple):
    """A call's result. A program's call brings the time and the peak memory of its process."""

    result: Any
    microseconds: float
    megabytes: float = 0


class BareValue(NamedTuple):
    """An answer without its cut: the value of a flow or a global cut, or a tree's total weight."""

    value: int | Decimal


class Run(NamedTuple):
    """A request for one run of cells that take turns."""

    cells: list[Cell]
    turns: int
    seed: str
    number: int = 1  # from 1
    warmed: frozenset[str] = frozenset()  # the keys of the cells whose calls are short enough to need warm caches
    is_trial: bool = False  # a single call, whose peak memory is measured


class Timing(NamedTuple):
    """One solver's run: the time of a call, from so many turns, and the reference load's time meanwhile."""

    microseconds: float
    calls: int
    reference: float
    wall_microseconds: float  # of the longest call, whatever time the solver reported
    metrics: dict[str, float]  # the median of each over the calls
    megabytes: float  # the peak, where it was measured


#: The worker keeps these in shared memory: the cell that a hang or a crash belongs to, a count of the calls, and the
#: id of the child process whose memory is no solver's.
CALLER, CALLS_BEGUN, LAUNCHER = range(3)
PROGRESS_BYTES = 24
_OUTSIDE_SIGNALS = (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


def shared_progress(descriptor: int) -> memoryview:
    return memoryview(mmap.mmap(descriptor, PROGRESS_BYTES)).cast("q")


def ended_by(code: int, last_line: str = "") -> Failure:
    """For a process with this exit code, which is negative for a signal."""
    said = f": {last_line}" if last_line else ""
    if code >= 0:
        return Failure("crashed", f"its process exited with status {code}{said}")
    failure = Killed if -code in _OUTSIDE_SIGNALS else Failure
    return failure("crashed", f"its process ended by signal {-code} ({signal.strsignal(-code)}){said}")


def out_of_memory(cell: Cell) -> Failure:
    return Failure("memory", f"it took more than the limit of {cell.memory_limit:g} MB")


def time_out(cell: Cell) -> Failure:
    return Failure("timeout", f"no answer within the limit of {cell.time_limit:g} s")
