"""Whether another thread contends for this core.

On a shared host, another machine may run on the core's second hardware thread. No clock shows that, and it slows
solvers unequally. But arithmetic that keeps the whole core busy then takes up to twice as long as at its best.
"""

import math
from time import perf_counter_ns

from cutnodes.solvers.jit.decorators import jit

#: A probe takes a few microseconds. Some that short find the core free even beside a busy thread.
_STEPS = 2000
_PROBES, _FIRST_PROBES = 20, 20_000
#: The core is uncontended if three probes in four take less than this many times the best.
_MOST_SLOWDOWN = 1.2


class ContentionProbe:
    def __init__(self) -> None:
        self.best = math.inf

    def is_uncontended(self) -> bool:
        if self.best == math.inf:
            self.best = min(_probe() for _ in range(_FIRST_PROBES))
        probes = sorted(_probe() for _ in range(_PROBES))
        self.best = min(self.best, probes[0])
        return probes[3 * _PROBES // 4] < _MOST_SLOWDOWN * self.best


def _probe() -> int:
    start = perf_counter_ns()
    _arithmetic(_STEPS)
    return perf_counter_ns() - start


@jit
def _arithmetic(steps: int) -> int:
    """Eight sums that hardly wait for each other."""
    a, b, c, d, e, f, g, h = 1, 2, 3, 4, 5, 6, 7, 8
    for step in range(steps):
        a, b, c, d = a ^ (b + step), b + (c ^ step), c ^ (d + step), d + (e ^ step)
        e, f, g, h = e ^ (f + step), f + (g ^ step), g ^ (h + step), h + (a ^ step)
    return a + b + c + d + e + f + g + h
