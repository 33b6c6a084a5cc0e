"""Where we reach into Numba's dispatcher: for our cache, for interpreting, and to survive signals.

These parts of Numba are private, which is why pyproject.toml bounds its version.
"""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

from cutnodes.solvers.jit.kernel_cache import KernelFiles

_LOCK: Any = global_compiler_lock

if hasattr(os, "register_at_fork"):
    # After Ctrl-C, a thread goes on compiling. A child would inherit its lock, with no thread to release it.
    os.register_at_fork(before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release)


def attach_hooks(kernel: Any, may_interpret: Callable[[], bool], interpret: Callable[..., Any]) -> None:
    """Keep the kernel's code in our cache. A call that finds none there is interpreted, if it may be."""
    files, load_or_compile = KernelFiles(kernel.py_func), kernel._compile_for_args

    def find_code(is_small: bool, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        with _LOCK:
            if is_small and files.load(tuple(map(numba.typeof, arguments))) is None:
                return partial(interpret, kernel.py_func)
            return load_or_compile(*arguments)

    # Numba calls this only for argument types that it has no code for, so compiled calls cost nothing more.
    def code_for(*arguments: Any) -> Callable[..., Any]:
        return _beyond_signals(partial(find_code, may_interpret(), arguments))

    kernel._cache, kernel._compile_for_args = _Cache(files), code_for


def _beyond_signals(work: Callable[[], Any]) -> Any:
    """Only the main thread runs signal handlers. It may stop waiting, but the work is never broken off.

    LLVM calls back into Python while it loads code. An exception there is swallowed, and the code is left incomplete.
    """
    if threading.current_thread() is not threading.main_thread():
        return work()
    result: Future[Any] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return result.result()


class _Cache(NullCache):
    """What Numba asks of a kernel's cache."""

    def __init__(self, files: KernelFiles) -> None:
        self.files = files

    def load_overload(self, types: tuple[Any, ...], context: Any) -> Any:
        context.refresh()
        code = self.files.load(tuple(types))
        return None if code is None else CompileResult._rebuild(context, *code)

    def save_overload(self, types: tuple[Any, ...], compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:
            self.files.save(tuple(types), compiled._reduce(), dumps)
