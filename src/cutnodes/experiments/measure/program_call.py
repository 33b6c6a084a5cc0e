"""A user's program as a call: its instance as a file, its run, and the reason if that fails."""

import errno
import marshal
import os
import select
import shutil
import subprocess
import sys
import tempfile
import weakref
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil

from cutnodes.experiments.measure import launcher
from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.program_output import read_answer, read_metrics
from cutnodes.experiments.measure.protocol import Failure, Returned, ended_by
from cutnodes.experiments.measure.timed import Timed
from cutnodes.experiments.plan.cells import Cell
from cutnodes.networks.reading.formats.dimacs import write_cut
from cutnodes.networks.scale import WHOLE
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer

#: A program that prints more than this, and more than its answer can take, is stopped.
_MOST_BYTES, _BYTES_A_NODE = 64 << 20, 200
_POLL_SECONDS = 0.02
_LOGGED_BYTES = 4000


class Launcher:
    """The process of `launcher.py`, seen from the worker. All its files are in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.output, self.errors = folder, folder / "output", folder / "errors"
        command = [sys.executable, "-I", "-S", launcher.__file__]
        self.process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)

    def run(self, executable: Path, arguments: list[str], folder: Path, most_bytes: int) -> tuple[int, int]:
        """The nanoseconds and the peak of resident bytes, or a Failure."""
        for file in (self.output, self.errors):
            # A new file, since a process that an earlier program left behind may still write to the old one.
            file.unlink(missing_ok=True)
            file.touch()
        self.process.stdin.write(marshal.dumps((str(executable), arguments, *map(str, (folder, *self._files)))))
        while not select.select([self.process.stdout], [], [], _POLL_SECONDS)[0]:
            if self._printed() > most_bytes:
                for child in psutil.Process(self.process.pid).children(recursive=True):
                    with suppress(psutil.Error):
                        child.kill()
        code, nanoseconds, peak, problem = marshal.load(self.process.stdout)
        if self._printed() > most_bytes:
            raise Failure("garbled", f"it printed more than {most_bytes / 1e6:.0f} MB")
        disk = shutil.disk_usage(self.folder)
        if disk.total and not disk.free:  # its output may be cut short through no fault of its own
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(self.folder))
        if problem:
            raise Failure("crashed", f"it could not be started: {problem}")
        if code:
            raise ended_by(code, self.log_errors().strip().rpartition("\n")[2][-200:])
        return nanoseconds, peak

    def log_errors(self) -> str:
        """The end of what the latest program wrote to standard error, which also goes to the log."""
        with self.errors.open("rb") as stream:
            stream.seek(max(self.errors.stat().st_size - _LOGGED_BYTES, 0))
            text = stream.read(_LOGGED_BYTES).decode(errors="replace")
        sys.stderr.write(text)
        return text

    @property
    def _files(self) -> tuple[Path, Path]:
        return self.output, self.errors

    def _printed(self) -> int:
        return sum(file.stat().st_size for file in self._files)


class ProgramCall:
    """The program sees nodes from 1 and whole capacities, and its answer is checked in those terms."""

    def __init__(self, cell: Cell, problem: Problem, launcher: Launcher) -> None:
        assert cell.solver.program is not None
        self.kind, self.program, self.launcher = cell.solver.kind, cell.solver.program, launcher
        nodes = range(1, problem.network.node_count + 1)
        self.network = replace(problem.network, labels=nodes, scale=WHOLE)
        terminals = {"source": problem.source + 1, "sink": problem.sink + 1} if self.kind == "flow" else {}
        # Each cell has a folder and a file of its own, so that no program can spoil another's input.
        folder = tempfile.mkdtemp(dir=launcher.folder)
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self.instance = Path(folder, "instance.dimacs")
        with self.instance.open("w") as stream:
            write_cut(self.network, stream)
        values = dict(cell.parameters) | terminals | {"instance": self.instance}
        self.executable, self.arguments = self.program.executable(values), self.program.arguments(values)
        self.is_logged = False

    def __call__(self) -> Returned:
        most_bytes = _MOST_BYTES + _BYTES_A_NODE * self.network.node_count
        nanoseconds, peak = self.launcher.run(self.executable, self.arguments, self.program.folder, most_bytes)
        if not self.is_logged:
            self.is_logged = True
            self.launcher.log_errors()
        output = self.launcher.output.read_bytes()
        return Returned(Timed(output, metrics=read_metrics(output)), nanoseconds / 1000, peak / 1e6)

    def answer(self, output: bytes) -> TreeAnswer | FlowAnswer:
        return read_answer(self.kind, self.network, output)
