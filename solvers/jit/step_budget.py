"""When kernels run as plain Python: while they are not compiled, and the process has asked little of them.

Compiling a solver takes as long as thousands of small answers. So each process has a budget of steps. The work that
exhausts it starts again in compiled code, and so does all work after it. Only `interpret_if_small` draws on it: a
kernel that is called in any other way, as a study calls them, is always compiled.
"""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from itertools import islice, repeat
from operator import length_hint
from typing import Any, TypeVar

Result = TypeVar("Result")

#: A step is one read of an array. So many take about two seconds.
STEPS = 4_000_000
#: After so many, a person is told how to get compiled code.
NOTICEABLE_STEPS = STEPS // 10
#: Looking for a kernel in the cache and handing it its arrays takes about as long as so many steps.
STEPS_TO_ENTER = 1000
#: Work on more nodes and edges than this would hardly end within the budget, so it is not tried.
LARGEST = 20_000


class OutOfSteps(Exception):
    """The budget ended within a kernel, whose arrays are left half done."""


class _Steps:
    #: Threads can share this iterator, since it counts without leaving C.
    left: Iterator[bool] = repeat(True, STEPS)


steps = _Steps()
_is_small = ContextVar("is_small", default=False)


def interpret_if_small(size: int, work: Callable[..., Result], *arguments: Any) -> Result:
    """`work(*arguments)`, without compiling if it is small. It may be broken off and called once more."""
    if size <= LARGEST:
        token = _is_small.set(True)
        try:
            return work(*arguments)
        except OutOfSteps:
            pass
        finally:
            _is_small.reset(token)
    return work(*arguments)


def may_interpret() -> bool:
    """Whether a kernel that is not compiled may start as plain Python. Asking costs steps."""
    return _is_small.get() and next(islice(steps.left, STEPS_TO_ENTER, None), False)


def is_noticeable() -> bool:
    """Whether this process has interpreted for long enough that a person would notice."""
    return STEPS - length_hint(steps.left) >= NOTICEABLE_STEPS


def always_compile() -> None:
    """Give up the budget of this process."""
    steps.left = repeat(True, 0)
