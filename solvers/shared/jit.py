"""The decorators that make kernels. Each is compiled at its first use, unless `allowance` lets it be interpreted."""

from collections.abc import Callable
from functools import partial, update_wrapper
from itertools import repeat
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

from cutnodes.solvers.shared.interpreter import interpret, stand_in
from cutnodes.solvers.shared.kernel_cache import KernelCache, cache_folder, config
from cutnodes.solvers.shared.step_budget import may_interpret, steps

Function = TypeVar("Function", bound=Callable[..., Any])

#: Widens a number in a kernel. Numba compiles a callee again for each integer type or literal that it is passed.
int64: Callable[[Any], int] = cast(Any, np.int64)

# Numba's type hints do not know all of its options.
_njit: Any = numba.njit

if config.DISABLE_JIT:
    steps.left = repeat(True)


def _compile_lazily(function: Function, **options: bool | str) -> Function:
    kernel: Any
    if config.DISABLE_JIT:
        kernel = update_wrapper(partial(interpret, function), function)
    else:
        kernel = _njit(function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
        if folder := cache_folder():
            kernel._cache = KernelCache(function, folder)
        # Numba calls this only for argument types that it has no code for, so compiled calls cost nothing more.
        kernel._compile_for_args = partial(_code_for, kernel, kernel._compile_for_args)
    stand_in(kernel, function)
    return kernel


def _code_for(kernel: Any, load_or_compile: Callable[..., Any], *arguments: Any) -> Callable[..., Any]:
    if may_interpret() and not _is_cached(kernel, arguments):
        return partial(interpret, kernel.py_func)
    return load_or_compile(*arguments)


def _is_cached(kernel: Any, arguments: tuple[Any, ...]) -> bool:
    cache = kernel._cache
    return isinstance(cache, KernelCache) and cache.holds(tuple(map(numba.typeof, arguments)), kernel.targetctx)


def jit(function: Function) -> Function:
    """A kernel that may allocate arrays and be called from Python."""
    return _compile_lazily(function, _nrt=True)


def hot(function: Function) -> Function:
    """A kernel that only kernels call, and that neither allocates nor returns arrays.

    It counts no references, so passing it tuples of arrays costs no atomic operations.
    """
    return _compile_lazily(function, _nrt=False, no_cpython_wrapper=True)


def inline(function: Function) -> Function:
    """A `hot` kernel that is copied into its callers, for the steps of an inner loop."""
    return _compile_lazily(function, _nrt=False, no_cpython_wrapper=True, forceinline=True)


def folded(function: Function) -> Function:
    """A large step of one `hot` kernel, compiled only as part of that. Each kernel compiles all below it once more."""
    return _compile_lazily(function, inline="always")


def allocator(function: Function) -> Function:
    """A function that makes arrays, for kernels and Python alike.

    Called from Python it stays NumPy, which asks for huge pages. Numba does not, and random access to a large
    array is the slower for it.
    """
    stand_in(function, function)
    return register_jitable(function)


class _FirstCompile(event.Listener):
    def __init__(self, callback: Callable[[], None]) -> None:
        self.pending = [callback]

    def on_start(self, started: event.Event) -> None:
        if self.pending and started.data["dispatcher"].py_func.__module__.startswith("cutnodes."):
            self.pending.pop()()

    def on_end(self, ended: event.Event) -> None:
        pass


def on_first_compile(callback: Callable[[], None]) -> None:
    """Call back once, when a kernel is not in the cache and starts to compile."""
    event.register("numba:compile", _FirstCompile(callback))
