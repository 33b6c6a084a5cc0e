"""Kernels run as plain Python, with the same results as when they are compiled.

Compiled code widens what it reads from an array, and cuts what it writes to the array's width. NumPy's scalars would
stay narrow and overflow. So a kernel's code runs on arrays that hand out Python's own numbers, and in a copy of its
module in which NumPy makes such arrays and other kernels are plain functions too.
"""

import threading
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from cutnodes.solvers.jit.step_budget import OutOfSteps, steps

_read, _write = np.ndarray.__getitem__, np.ndarray.__setitem__


class _Array(np.ndarray):
    def __getitem__(self, index: Any) -> Any:
        if not next(steps.left, False):
            raise OutOfSteps
        if type(index) is int and self.ndim == 1:
            return self.item(index)
        return _entering(_read(self, index))

    def __setitem__(self, index: Any, value: Any) -> None:
        try:
            _write(self, index, value)
        except OverflowError:
            _write(self, index, _wrapped(value, self.dtype))


class _IntegerType:
    """Stands for one such as `np.uint32`, which is both a dtype and a cast."""

    def __init__(self, kind: type) -> None:
        self.dtype: np.dtype = np.dtype(kind)

    def __call__(self, value: float) -> int:
        return _wrapped(int(value), self.dtype)


class _NumPy:
    def __getattr__(self, name: str) -> Any:
        member = getattr(np, name)
        if isinstance(member, type) and issubclass(member, np.integer):
            member = _IntegerType(member)
        elif callable(member) and not isinstance(member, type):
            member = _with_entering_result(member)
        setattr(self, name, member)
        return member


#: By the id of what a kernel may name. All of these live as long as their modules.
_stand_ins: dict[int, Any] = {id(np): _NumPy(), id(np.int64): int}
_modules: dict[str, dict[str, Any]] = {}
_copying = threading.Lock()


def stand_in(compiled: object, plain: Callable[..., Any]) -> None:
    """Where an interpreted kernel calls the one, it gets the other."""
    _stand_ins[id(compiled)] = plain


def interpret(function: Any, *arguments: Any) -> Any:
    """Takes and gives ordinary arrays. Raises `OutOfSteps` when the process's budget ends."""
    with _copying:
        try:
            copy = _copied(function)
        except KeyboardInterrupt:
            _modules.clear()  # A half-made copy would call compiled kernels.
            raise
    return _leaving(copy(*map(_entering, arguments)))


def _copied(function: FunctionType) -> FunctionType:
    """The same code, so that debuggers and measures of coverage see it run."""
    module = function.__module__
    if module not in _modules:
        _modules[module] = names = dict(function.__globals__)
        for name, value in names.items():
            if id(value) in _stand_ins:
                plain = _stand_ins[id(value)]
                names[name] = _copied(plain) if isinstance(plain, FunctionType) else plain
    return FunctionType(function.__code__, _modules[module], None, function.__defaults__, function.__closure__)


def _wrapped(value: int, dtype: np.dtype) -> int:
    count = 1 << 8 * dtype.itemsize
    lowest = -count // 2 if dtype.kind == "i" else 0
    return (value - lowest) % count + lowest


def _with_entering_result(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments, **options: _entering(function(*arguments, **options))


def _entering(value: Any) -> Any:
    return _viewed(value, _Array)


def _leaving(value: Any) -> Any:
    return _viewed(value, np.ndarray)


def _viewed(value: Any, kind: type[np.ndarray]) -> Any:
    if isinstance(value, np.ndarray):
        return value.view(kind)
    if isinstance(value, tuple):
        return tuple.__new__(type(value), [_viewed(member, kind) for member in value])
    return value.item() if isinstance(value, np.generic) else value
