"""The timer of all benchmarks, and their tables in Markdown.

A time is the least processor time of several calls. Calls that are compared take turns, so that noise hits them alike.
"""

import time
from collections.abc import Callable
from typing import Any, NamedTuple


class Timing(NamedTuple):
    seconds: float
    result: Any


def in_turns(
    *calls: Callable[[], Any], rounds: int = 3, seconds: float = 1, clock: Callable[[], float] = time.process_time
) -> list[Timing]:
    """Each call's least time and last result, of so many rounds. One that has used up its `seconds` sits out.

    Work on several cores needs the clock `time.perf_counter`.
    """
    times: list[list[float]] = [[] for _ in calls]
    results: list[Any] = [None] * len(calls)
    for _ in range(rounds):
        for place, call in enumerate(calls):
            if not times[place] or sum(times[place]) < seconds:
                results[place] = None  # Freeing the last result is no part of the next call.
                start = clock()
                results[place] = call()
                times[place].append(clock() - start)
    return [Timing(min(own), result) for own, result in zip(times, results, strict=True)]


def timed(call: Callable[[], Any], **options: Any) -> Timing:
    """`in_turns` for one call."""
    return in_turns(call, **options)[0]


def rounded(number: float) -> str:
    """To two significant digits."""
    return f"{float(f'{number:.2g}'):,.10g}"


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
