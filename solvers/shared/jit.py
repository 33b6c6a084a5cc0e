"""How kernels are compiled, and where the machine code is kept.

Numba's own cache misses an edit to a callee in another file, a changed flag, and two unlike processors
that write to one shared disk. So the cache folder is named after all of these.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding
from numba.core import codegen, event
from numba.extending import register_jitable

from cutnodes.solvers.shared.version import cache_root, kernel_version

Function = TypeVar("Function", bound=Callable[..., Any])

#: Widens a number in a kernel. Numba compiles a callee again for each integer type or literal that it is passed.
int64: Callable[[Any], int] = cast(Any, np.int64)

# Numba's type hints know neither its settings nor all of its options.
config: Any = numba.config
_njit: Any = numba.njit


@cache
def cache_folder() -> Path | None:
    """The folder for this code on this processor, or None where it cannot be written."""
    target = (
        numba.__version__,
        sys.version,
        config.CPU_NAME or binding.get_host_cpu_name(),
        config.CPU_FEATURES or codegen.get_host_cpu_features(),
        config.BOUNDSCHECK,
    )
    folder = cache_root() / f"kernels-{kernel_version()}-{hashlib.sha256(repr(target).encode()).hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def _compile_lazily(function: Function, **options: bool) -> Function:
    folder = cache_folder()
    # Numba reads the setting as it wraps a function. The caller's own kernels keep their folder.
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return _njit(
            function,
            cache=folder is not None,
            nogil=True,
            error_model="numpy",
            no_cfunc_wrapper=True,
            **options,
        )
    finally:
        config.CACHE_DIR = previous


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


def allocator(function: Function) -> Function:
    """A function that makes arrays, for kernels and Python alike.

    Called from Python it stays NumPy, which asks for huge pages. Numba does not, and random access to a large
    array is the slower for it.
    """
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
