"""One run of some solvers, which take turns call by call so that a machine's drift touches all alike."""

import os
import random
from collections.abc import Callable, Sequence
from functools import cache
from time import monotonic, perf_counter_ns

import numpy as np

#: Quick calls take more turns than the study asks for: enough to fill this time, up to a most.
_RUN_MICROSECONDS, _MOST_TURNS = 6000, 40
#: The reference load is timed before a run, and about this often within it.
_REFERENCE_SAMPLES = 4

#: Makes one call, and returns its microseconds.
Timer = Callable[[], float]


def turn_count(least: int, turn_microseconds: float) -> int:
    return max(least, min(_MOST_TURNS, int(_RUN_MICROSECONDS / turn_microseconds)))


def take_turns(
    timers: Sequence[Timer],
    turns: int,
    reference: Timer,
    seed: str,
    patience: float,
    is_uncontended: Callable[[], bool],
) -> tuple[np.ndarray, float]:
    """The microseconds of each call, by turn and solver, and those of the reference load meanwhile.

    A turn that does not begin and end on an uncontended core is taken again, for up to `patience` seconds in all.
    """
    shuffler, order = random.Random(seed), list(range(len(timers)))
    times, references = np.empty((turns, len(timers))), [reference()]
    for turn in range(turns):
        while True:
            shuffler.shuffle(order)
            began, began_uncontended = monotonic(), patience > 0 and is_uncontended()
            for solver in order:
                times[turn, solver] = timers[solver]()
            if patience <= 0 or (began_uncontended and is_uncontended()):
                break
            patience -= monotonic() - began
        if (turn + 1) % max(turns // _REFERENCE_SAMPLES, 1) == 0:
            references.append(reference())
    return times, float(np.median(references))


def run_times(times: np.ndarray) -> np.ndarray:
    """Each solver's median share of a turn, times the median turn.

    A lone solver gets its median call. The times of two are in the ratio that their median turn had.
    """
    lengths = times.sum(axis=1, keepdims=True)
    return np.exp(np.median(np.log(times / lengths), axis=0)) * np.median(lengths)


def microseconds_of(call: Callable[[], object], one_thread: bool) -> float:
    """By the wall clock. Work on one thread is not charged for the time that other processes held its core."""
    waited = _waited()
    start = perf_counter_ns()
    call()
    elapsed = perf_counter_ns() - start
    waited = _waited() - waited
    return (elapsed - waited if one_thread and waited < elapsed else max(elapsed, 1)) / 1000


def _waited() -> int:
    """The nanoseconds that this thread has been ready to run without a core, where the system tells."""
    statistics = _scheduler_statistics()
    return 0 if statistics is None else int(os.pread(statistics, 100, 0).split()[1])


@cache
def _scheduler_statistics() -> int | None:
    try:
        return os.open("/proc/thread-self/schedstat", os.O_RDONLY)
    except OSError:
        return None
