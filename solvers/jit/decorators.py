"""The decorators that make kernels. Each is compiled at its first use, unless `step_budget` has it interpreted."""

from collections.abc import Callable
from functools import partial, update_wrapper
from itertools import repeat
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from cutnodes.solvers.jit.boxing import SignalSafeCompiler
from cutnodes.solvers.jit.interpreter import interpret, stand_in
from cutnodes.solvers.jit.kernel_cache import config
from cutnodes.solvers.jit.notices import announce_interpreting
from cutnodes.solvers.jit.numba_hooks import attach_hooks
from cutnodes.solvers.jit.step_budget import is_noticeable, may_interpret, steps

Function = TypeVar("Function", bound=Callable[..., Any])

#: Widens a number in a kernel. Numba compiles a callee again for each integer type or literal that it is passed.
int64: Callable[[Any], int] = cast(Any, np.int64)

# Numba's type hints do not know all of its options.
_njit: Any = numba.njit

if config.DISABLE_JIT:
    steps.left = repeat(True)


def _compile_lazily(function: Function, inline: str = "never", **undocumented: bool) -> Function:
    kernel: Any
    if config.DISABLE_JIT:
        kernel = update_wrapper(partial(interpret, function), function)
    else:
        options = {"pipeline_class": SignalSafeCompiler, "no_cfunc_wrapper": True, **undocumented}
        kernel = _njit(function, nogil=True, error_model="numpy", inline=inline, **options)
        attach_hooks(kernel, may_interpret, _interpret_with_notice)
    stand_in(kernel, function)
    return kernel


def _interpret_with_notice(function: Callable[..., Any], *arguments: Any) -> Any:
    result = interpret(function, *arguments)
    if is_noticeable():
        announce_interpreting()
    return result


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
