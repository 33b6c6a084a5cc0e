"""One run of some solvers, which take turns so that a machine's drift touches all alike."""

import os
import random
import resource
import statistics
from collections.abc import Callable, Sequence
from functools import cache
from time import monotonic, perf_counter_ns, process_time_ns

import numpy as np

#: Caches and branch predictors take this long, or this many calls, to forget the solver that ran before.
_WARM_MICROSECONDS, _MOST_CALLS = 2000, 16
#: The reference load is timed before a run, and about this often within it.
_REFERENCE_SAMPLES = 4

#: Makes one solver's part of a turn, and returns the microseconds of a call.
Timer = Callable[[], float]


def warm_time(call: Callable[[], tuple[float, float]]) -> float:
    """The time of a call that follows others like it. Each gives the microseconds that it took, and those that count.

    After another solver, and most of all after a program, a first short call takes up to four times as long.
    """
    calls = [call(), call()]
    while len(calls) < _MOST_CALLS and sum(took for took, _ in calls[:-1]) < _WARM_MICROSECONDS:
        calls.append(call())
    return statistics.median(counted for _, counted in calls[3 * len(calls) // 4 :])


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


def microseconds_of(call: Callable[[], object], has_helpers: bool = False) -> float:
    """By the wall clock, less the time that other processes held the core, unless they may be the call's helpers."""
    used, waited = _used(), _waited()
    start = perf_counter_ns()
    call()
    elapsed = perf_counter_ns() - start
    waited = _waited() - waited
    return own_nanoseconds(elapsed, 0 if has_helpers else waited, _used() - used) / 1000


def own_nanoseconds(elapsed: int, waited: int, used: int) -> int:
    """A solver's thread may also wait for its own threads and children, so their processor time is never taken off."""
    return max(elapsed - waited, min(used, elapsed), 1)


def _used() -> int:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return process_time_ns() + round((children.ru_utime + children.ru_stime) * 1e9)


def _waited() -> int:
    """The nanoseconds that this thread has been ready to run without a core, where the system tells."""
    file = _scheduler_statistics()
    return 0 if file is None else int(os.pread(file, 100, 0).split()[1])


@cache
def _scheduler_statistics() -> int | None:
    try:
        return os.open("/proc/thread-self/schedstat", os.O_RDONLY)
    except OSError:
        return None
