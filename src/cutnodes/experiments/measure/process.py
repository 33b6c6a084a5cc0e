"""A worker process, seen from outside: requests under limits on time and memory."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from multiprocessing import Pipe
from typing import Any, NamedTuple

import psutil

from cutnodes.experiments.measure.protocol import (
    CALLER,
    CALLS_BEGUN,
    LAUNCHER,
    PROGRESS_BYTES,
    DiskFull,
    Failure,
    ended_by,
    shared_progress,
)

_POLL_SECONDS = 0.025
#: Listing a process's children reads all of /proc, so only a long request pays for it.
_POLLS_A_CHILD_SEARCH = 20
_LIBRARY_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Limit(NamedTuple):
    seconds: float
    megabytes: float


class WorkerProcess:
    """Lives until a request fails beyond repair, `stop` is called, or this process ends in any way."""

    def __init__(self, threads: int) -> None:
        self.connection, theirs = Pipe()
        with tempfile.TemporaryFile() as file:
            file.truncate(PROGRESS_BYTES)
            progress = os.dup(file.fileno())
        self.progress = shared_progress(progress)
        folder = tempfile.mkdtemp(prefix="cutnodes-")  # for the files of programs
        shared = (theirs.fileno(), progress)
        self.guard: Any = subprocess.Popen(
            [sys.executable, "-P", "-m", "cutnodes.experiments.measure.guard", folder, *map(str, shared)],
            pass_fds=shared,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | dict.fromkeys(_LIBRARY_THREADS, str(threads)),
            process_group=0,
        )
        theirs.close()
        os.close(progress)
        self.exit_code = -signal.SIGKILL.value
        #: The most megabytes that a sample found the latest request to have added.
        self.sampled_peak = 0.0

    @property
    def stopped(self) -> bool:
        return self.connection.closed

    def ask(self, action: str, argument: Any, limits: Sequence[Limit]) -> Any:
        """The result of a method of the worker's `Worker`, or a Failure. Each solver in it has a limit for one call."""
        try:
            self.progress[CALLER], self.sampled_peak, in_use = 0, 0, self._megabytes()
            self.connection.send((action, argument))
            self._wait(limits, in_use)
            reply = self.connection.recv()
        except (EOFError, ConnectionError, psutil.NoSuchProcess):
            raise self._cause_of_death() from None
        if isinstance(reply, Failure | DiskFull):
            raise reply
        return reply

    def stop(self) -> None:
        """Kill the worker, and whatever its solvers have started."""
        if not self.stopped:
            self.connection.close()
            self.guard.stdin.close()
            self.guard.wait()
            with suppress(EOFError, psutil.Error):
                self._worker.kill()  # if its guard was killed before it
            self.exit_code = int(self.guard.stdout.readline() or self.exit_code)
            self.guard.stdout.close()

    @cached_property
    def _worker(self) -> psutil.Process:
        if not (line := self.guard.stdout.readline()):
            raise EOFError
        return psutil.Process(int(line))

    def _wait(self, limits: Sequence[Limit], in_use: float) -> None:
        polls, begun, since = 0, self.progress[CALLS_BEGUN], time.monotonic()
        while not self.connection.poll(_POLL_SECONDS):
            polls += 1
            if self.guard.poll() is not None:
                raise EOFError
            if self.progress[CALLS_BEGUN] != begun:
                begun, since = self.progress[CALLS_BEGUN], time.monotonic()
            limit = limits[self.progress[CALLER]]
            added = self._megabytes(children=polls % _POLLS_A_CHILD_SEARCH == 0) - in_use
            self.sampled_peak = max(self.sampled_peak, added)
            if added > limit.megabytes:
                self.stop()
                raise MemoryError
            if time.monotonic() > since + limit.seconds:
                self.stop()
                raise TimeoutError

    def _megabytes(self, children: bool = False) -> float:
        total = self._worker.memory_info().rss
        for child in psutil.Process(self.guard.pid).children(recursive=True) if children else ():
            with suppress(psutil.Error):
                # A forked child shares most of its pages with the worker.
                is_solvers = child.pid not in (self._worker.pid, self.progress[LAUNCHER])
                total += child.memory_full_info().uss * is_solvers
        return total / 1e6

    def _cause_of_death(self) -> Failure:
        with suppress(subprocess.TimeoutExpired):
            self.guard.wait(timeout=5)
        self.stop()
        return ended_by(self.exit_code)
