"""The time limit and the progress of a search that may take very long."""

import math
import time
from numbers import Integral, Real
from typing import TYPE_CHECKING

from cutnodes.answers.table import ResultTable
from cutnodes.networks.errors import InputError, shown
from cutnodes.solvers.solve import Progress

if TYPE_CHECKING:
    from pandas import DataFrame


class TimeLimitError(TimeoutError):
    """The time ran out before an answer was proven.

    Attributes
    ----------
    best : pandas.DataFrame or None
        The best answer that was found, in the form of a proven one. It is None only if `reinforce` with `survive`
        had not yet shown that any plan reaches the target.
    bound : int or float
        What no answer can get below: the cost of a plan, or the flow after k outages.
    """

    best: "DataFrame | None"
    bound: float


def time_limit_error(known: str, best: ResultTable | None, bound: float) -> TimeLimitError:
    error = TimeLimitError(f"no answer was proven within the time limit. {known}")
    error.best, error.bound = best and best.to_pandas(), bound
    return error


class OutOfTime(Exception):
    """Ends a search, whose caller still holds the best answer."""


class Watch:
    """A search sets `done` and `total`, and calls `check` between its steps."""

    def __init__(self, time_limit: object = None, progress: Progress | None = None) -> None:
        limit = math.inf if time_limit is None else time_limit
        if isinstance(limit, bool) or not isinstance(limit, Real) or not float(limit) >= 0:
            raise InputError(f"the time limit is {shown(limit)}. Give a number of seconds, such as 60.")
        self.progress, self.done, self.total = progress, 0, 1
        self._end = time.monotonic() + float(limit)

    @property
    def seconds_left(self) -> float:
        return max(self._end - time.monotonic(), 0)

    def report(self) -> None:
        if self.progress:
            self.progress(self.done, self.total)

    def check(self) -> None:
        self.report()
        if not self.seconds_left:
            raise OutOfTime


def checked_count(count: object, name: str, least: int) -> int:
    if isinstance(count, bool) or not isinstance(count, Integral) or int(count) < least:
        raise InputError(f"{name} is {shown(count)}. Give a whole number from {least}.")
    return int(count)
