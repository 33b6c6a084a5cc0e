"""When a kernel is interpreted, compiled or loaded, and what a person is told of it."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from numba.core import codegen

from cutnodes.solvers.jit import decorators, kernel_cache, notices, numba_hooks, step_budget
from cutnodes.solvers.jit.step_budget import LARGEST, STEPS_TO_ENTER, interpret_if_small
from cutnodes.solvers.jit.version import with_imports


def running_sums(values):
    sums = np.zeros(len(values) + 1, np.uint32)
    for place, value in enumerate(values):
        sums[place + 1] = sums[place] + 2 * value
    return sums, np.uint32(values[0]) + 1


VALUES = np.array([-2, 2**31 - 1, 2**31 - 1, 7], np.int32)
SUMS = [0, 2**32 - 4, 2**32 - 6, 2**32 - 8, 6], 2**32 - 1


def ask(kernel, size=1, values=VALUES):
    sums, first = interpret_if_small(size, kernel, values)
    return sums.tolist(), first


@pytest.fixture
def new_kernel(monkeypatch, tmp_path):
    """Makes the kernel as a new process would, with a budget for about ten calls."""
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: tmp_path)

    def make():
        monkeypatch.setattr(step_budget.steps, "left", repeat(True, 10 * STEPS_TO_ENTER + 500))
        return decorators.jit(running_sums)

    return make


def test_a_loop_soon_turns_to_compiled_code(new_kernel):
    kernel = new_kernel()
    assert [ask(kernel) for _ in range(10)] == [SUMS] * 10 and not kernel.signatures
    assert ask(kernel) == SUMS and kernel.signatures


def test_slow_work_starts_again_in_compiled_code(new_kernel):
    kernel = new_kernel()
    assert ask(kernel, values=np.ones(9000, np.int32)) == (list(range(0, 18001, 2)), 2) and kernel.signatures


def test_large_work_is_compiled_at_once(new_kernel):
    kernel = new_kernel()
    assert ask(kernel, LARGEST + 1) == SUMS and kernel.signatures


def test_a_plain_call_is_compiled_and_its_cache_is_then_used(new_kernel):
    first, later = new_kernel(), new_kernel()
    first(VALUES)
    assert first.signatures
    assert ask(later, values=VALUES.astype(np.int64)) == SUMS and not later.signatures
    assert ask(later) == SUMS and later.stats.cache_hits


def test_threads_share_the_budget_but_not_the_permission_to_interpret(new_kernel):
    kernel, values = new_kernel(), np.ones(300, np.int32)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: ask(kernel, values=values), range(20)))
        assert answers == [(list(range(0, 601, 2)), 2)] * 20 and kernel.signatures
        new_kernel()
        assert interpret_if_small(1, step_budget.may_interpret)
        assert not interpret_if_small(1, lambda: pool.submit(step_budget.may_interpret).result())


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[:-40], flipped, bytes.swapcase])
def test_a_damaged_cache_file_is_replaced(new_kernel, tmp_path, damage):
    new_kernel()(VALUES)
    [path] = tmp_path.rglob("*.code")
    path.write_bytes(damage(path.read_bytes()))
    second, third = new_kernel(), new_kernel()
    assert ask(second, LARGEST + 1) == SUMS
    assert ask(third) == SUMS and third.stats.cache_hits


def test_a_cache_that_cannot_be_written_is_still_read(new_kernel, monkeypatch):
    new_kernel()(VALUES)

    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(os, "access", lambda *_: False)
    monkeypatch.setattr(Path, "write_bytes", refuse)
    monkeypatch.setattr(Path, "mkdir", refuse)
    later = new_kernel()
    assert ask(later) == SUMS and later.stats.cache_hits
    assert ask(later, LARGEST + 1, VALUES.astype(np.int64)) == SUMS


def test_a_kernel_is_compiled_again_after_an_edit_to_what_it_can_call():
    solvers = Path(decorators.__file__).parents[1]
    reached = {path.relative_to(solvers).as_posix() for path in with_imports(solvers / "paper/cn.py")}
    assert {"paper/cn.py", "paper/gus.py", "shared/graph.py", "jit/decorators.py", "jit/numba_hooks.py"} <= reached
    assert not any(name.startswith("sweep/") for name in reached)


def test_compiling_is_announced_once_for_each_wait_and_loading_never(new_kernel, monkeypatch, caplog):
    monkeypatch.setattr(running_sums, "__module__", "cutnodes.solvers")
    monkeypatch.setattr(notices, "SECONDS_BETWEEN_WAITS", 0)
    new_kernel()(VALUES)
    new_kernel()(VALUES)
    assert len(caplog.messages) == 1 and "compiling" in caplog.text and "`cutnodes compile`" in caplog.text
    monkeypatch.setattr(notices, "SECONDS_BETWEEN_WAITS", 1000)
    new_kernel()(VALUES.astype(np.int64))
    assert len(caplog.messages) == 1


def test_a_process_that_interprets_for_long_says_once_how_to_end_that(new_kernel, monkeypatch, caplog):
    kernel = new_kernel()
    monkeypatch.setattr(step_budget.steps, "left", repeat(True, step_budget.STEPS))
    monkeypatch.setattr(step_budget, "NOTICEABLE_STEPS", 5 * STEPS_TO_ENTER)
    notices.announce_interpreting.cache_clear()
    assert ask(kernel) == SUMS and not caplog.messages
    assert [ask(kernel) for _ in range(9)] == [SUMS] * 9
    assert len(caplog.messages) == 1 and "`cutnodes compile`" in caplog.text


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_while_another_thread_compiles_can_compile(new_kernel):
    kernel, is_compiling = new_kernel(), threading.Event()

    def compile_slowly():
        with numba_hooks._LOCK:
            is_compiling.set()
            time.sleep(0.2)

    threading.Thread(target=compile_slowly).start()
    is_compiling.wait()
    if not (child := os.fork()):
        try:
            signal.alarm(120)
            os._exit(ask(kernel, LARGEST + 1) != SUMS)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0


@pytest.mark.parametrize("setting", ["NUMBA_ENABLE_AVX=0", "NUMBA_CPU_NAME=generic", "NUMBA_OPT=1"])
def test_settings_that_change_the_machine_code_get_a_folder_of_their_own(setting):
    if "AVX" in setting and "+avx" not in codegen.get_host_cpu_features():
        pytest.skip("this processor has no AVX")
    script = "from cutnodes.solvers.jit.kernel_cache import cache_folder; print(cache_folder())"
    other = Path(subprocess.check_output(["env", setting, sys.executable, "-c", script], text=True).strip())
    assert other != kernel_cache.cache_folder() and other.parent == kernel_cache.cache_folder().parent


class Halves(NamedTuple):
    left: np.ndarray
    right: np.ndarray


def halves(values):
    return Halves(values[:2].copy(), values[2:].copy()), values.copy(), len(values)


def test_returning_from_a_kernel_runs_no_python_code_in_which_a_signal_could_raise(new_kernel):
    for kernel in (decorators.jit(halves), decorators.jit(halves)):  # compiled, and then loaded
        kernel(VALUES)
        events, references = [], sys.getrefcount(Halves)
        sys.setprofile(lambda frame, event, _, seen=events: seen.append((event, frame.f_code.co_name)))
        try:
            both, whole, count = kernel(VALUES)
        finally:
            sys.setprofile(None)
        assert [name for event, name in events if event == "call"] == ["halves"]
        assert type(both) is Halves and [*both.left, *both.right] == list(whole) == list(VALUES) and count == 4
        del both
        assert sys.getrefcount(Halves) == references
