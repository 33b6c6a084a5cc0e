"""What the supervisor of a timing job and its worker say to each other."""

import mmap
from typing import NamedTuple

from cutnodes.experiments.plan.cells import Cell


class Failure(Exception):
    """A solver gave no valid time. The status is one of those in measurements.csv."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(status, reason)
        self.status, self.reason = status, reason


class Run(NamedTuple):
    """A request for one run of cells that take turns."""

    cells: list[Cell]
    turns: int
    seed: str
    one_thread: bool  # whether all that is compared on this instance works on one thread


class Timing(NamedTuple):
    """One solver's run: the time of a call, from so many calls, and the reference load's time meanwhile."""

    microseconds: float
    calls: int
    reference: float


#: The worker keeps these in shared memory, so that the supervisor knows whom to blame for a hang or a crash.
CALLER, CALLS_BEGUN = range(2)
PROGRESS_BYTES = 16


def shared_progress(descriptor: int) -> memoryview:
    return memoryview(mmap.mmap(descriptor, PROGRESS_BYTES)).cast("q")


def time_out(cell: Cell) -> Failure:
    return Failure("timeout", f"no answer within the limit of {cell.time_limit:g} s")
