"""Every use of Numba's private parts. Where a version of Numba lacks them, a kernel is a plain `njit` function.

It then gives the same answers, but each process compiles it for itself, and never interprets it.
"""

import os
from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name
from typing import Any

import numba

from cutnodes.solvers.jit.kernel_cache import KernelFiles


def _private(name: str) -> Any:
    try:
        return resolve_name(f"numba.core.{name}")
    except (ImportError, AttributeError):
        return None


_OPTIONS = _private("cpu:CPUTargetOptions")
_LOCK = _private("compiler_lock:global_compiler_lock")
_NULL_CACHE = _private("caching:NullCache")
_DUMPS = _private("serialize:dumps")
_REDUCE, _REBUILD = _private("compiler:CompileResult._reduce"), _private("compiler:CompileResult._rebuild")

#: Whether kernels can be cached and interpreted.
HAS_HOOKS = all((_LOCK, _NULL_CACHE, _DUMPS, _REDUCE, _REBUILD)) and all(
    hasattr(numba.njit(lambda: 0), name) for name in ("_cache", "_compile_for_args")
)

if _LOCK and hasattr(os, "register_at_fork"):
    # After Ctrl-C, a solver's thread goes on compiling. A child would inherit its lock, with no thread to release it.
    os.register_at_fork(before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release)


def known_options(**options: bool) -> dict[str, bool]:
    """Those of these undocumented options of `njit` that this Numba has. They change only the speed."""
    return {name: value for name, value in options.items() if hasattr(_OPTIONS, name)}


def attach_hooks(kernel: Any, may_interpret: Callable[[], bool], interpret: Callable[..., Any]) -> None:
    """Keep the kernel's code in our cache. A call that finds none there is interpreted, if it may be."""
    if not HAS_HOOKS:
        return
    files, load_or_compile = KernelFiles(kernel.py_func), kernel._compile_for_args

    # Numba calls this only for argument types that it has no code for, so compiled calls cost nothing more.
    def code_for(*arguments: Any) -> Callable[..., Any]:
        with _LOCK:
            if may_interpret() and files.load(tuple(map(numba.typeof, arguments))) is None:
                return partial(interpret, kernel.py_func)
            return load_or_compile(*arguments)

    kernel._cache, kernel._compile_for_args = _Cache(files), code_for


class _Cache(_NULL_CACHE or object):  # type: ignore[misc]
    """What Numba asks of a kernel's cache."""

    def __init__(self, files: KernelFiles) -> None:
        self.files = files

    def load_overload(self, types: tuple[Any, ...], context: Any) -> Any:
        context.refresh()
        code = self.files.load(tuple(types))
        return None if code is None else _REBUILD(context, *code)

    def save_overload(self, types: tuple[Any, ...], compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:
            self.files.save(tuple(types), _REDUCE(compiled), _DUMPS)
