"""One run of one solver."""

from collections.abc import Callable
from time import perf_counter_ns
from typing import Any

from cutnodes.experiments.measure.protocol import Timing

#: A run lasts at least this long, so that the clock's grain and one interrupt do not matter.
RUN_NANOSECONDS = 20_000_000


def time_run(call: Callable[[], Any], clock: Callable[[], int] = perf_counter_ns) -> tuple[Timing, Any]:
    """The mean time of a call, and what the last one returned.

    A slow solver is called once. A quick one's first call only refills the caches after the others' turns.
    """
    start = clock()
    result = call()
    calls, elapsed = 1, clock() - start
    if elapsed < RUN_NANOSECONDS:
        calls, elapsed, start = 0, 0, clock()
        while elapsed < RUN_NANOSECONDS:
            result = call()
            calls, elapsed = calls + 1, clock() - start
    return Timing(round(elapsed / calls / 1000, 3), calls), result
