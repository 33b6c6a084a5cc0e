"""A user's program as a call: its instance as a file, its run, and the reason if that fails."""

import fcntl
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
from typing import Any, NamedTuple

from cutnodes.experiments.measure import launcher
from cutnodes.experiments.measure.clock import own_nanoseconds
from cutnodes.experiments.measure.descendants import adopt_orphans, kill_descendants
from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.program_input import write_instance
from cutnodes.experiments.measure.program_output import Printed, read_answer, read_metrics
from cutnodes.experiments.measure.protocol import BareValue, Failure, Returned, ended_by
from cutnodes.experiments.measure.timed import Timed
from cutnodes.experiments.plan.cells import Cell
from cutnodes.networks.scale import WHOLE
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer

#: A program that prints more than this, and more than its answer can take, is stopped.
_MOST_BYTES, _BYTES_A_NODE = 64 << 20, 200
_PIPE_BYTES, _LOGGED_BYTES = 1 << 20, 4000


class Ended(NamedTuple):
    """What the launcher tells of a program's process. Times are in nanoseconds."""

    code: int
    elapsed: int
    waited: int  # for a core
    used: int  # of processor time
    peak_bytes: int
    problem: str  # why it could not start
    has_left_processes: bool


class Launcher:
    """The process of `launcher.py`, seen from the worker.

    A program prints into pipes, as in a terminal or a pipeline. A file would be emptied where it opens /dev/stdout.
    """

    def __init__(self, folder: Path) -> None:
        self.folder, self.paths, self.pipes = folder, [str(folder / "output"), str(folder / "errors")], []
        for path in self.paths:
            os.mkfifo(path)
            self.pipes.append(os.open(path, os.O_RDWR | os.O_NONBLOCK))  # as a writer too, it meets no end of file
            with suppress(AttributeError, OSError):
                fcntl.fcntl(self.pipes[-1], fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        command, pipe = [sys.executable, "-I", "-S", launcher.__file__], subprocess.PIPE
        self.process: Any = subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0, preexec_fn=adopt_orphans)

    def run(self, request: tuple[str, list[str], str], given: str, most_bytes: int) -> tuple[Ended, Printed]:
        """The request has the executable, its arguments and its folder. The file `given` is its standard input."""
        self.process.stdin.write(marshal.dumps((*request, [given, *self.paths])))
        streams = {pipe: bytearray() for pipe in self.pipes}

        def is_too_long() -> bool:
            return sum(map(len, streams.values())) > most_bytes

        while self.process.stdout not in (ready := select.select([self.process.stdout, *self.pipes], [], [])[0]):
            for pipe in ready:
                streams[pipe] += os.read(pipe, _PIPE_BYTES)
            if is_too_long():
                kill_descendants(self.process.pid)
        ended = Ended(*marshal.load(self.process.stdout))
        if ended.has_left_processes:  # They would disturb the next solver's time.
            kill_descendants(self.process.pid)
        for pipe, stream in streams.items():
            with suppress(BlockingIOError):
                for _ in range(2):  # which is more than a pipe holds
                    stream += os.read(pipe, _PIPE_BYTES)
        if is_too_long():
            raise Failure("garbled", f"it printed more than {most_bytes / 1e6:.0f} MB")
        return ended, Printed(*map(bytes, streams.values()))


class ProgramCall:
    """The program sees nodes from 1 and whole capacities, and its answer is checked in those terms."""

    def __init__(self, cell: Cell, problem: Problem, launcher: Launcher) -> None:
        assert cell.solver.program is not None
        self.kind, self.program, self.launcher = cell.solver.kind, cell.solver.program, launcher
        self.network = replace(problem.network, labels=range(1, problem.network.node_count + 1), scale=WHOLE)
        terminals = {"source": problem.source + 1, "sink": problem.sink + 1} if self.kind == "flow" else {}
        # Each cell has a folder and a file of its own, so that no program can spoil another's input.
        folder = tempfile.mkdtemp(dir=launcher.folder)
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        instance = write_instance(problem._replace(network=self.network), self.program.input, Path(folder))
        self.given = str(instance) if self.program.stdin else os.devnull
        self.values = dict(cell.parameters) | terminals | {"instance": instance}
        self.executable = str(self.program.executable({"run": 1} | self.values))
        self.is_logged = False

    def __call__(self, run: int) -> Returned:
        request = self.executable, self.program.arguments({"run": run} | self.values), str(self.program.folder)
        ended, printed = self.launcher.run(request, self.given, _MOST_BYTES + _BYTES_A_NODE * self.network.node_count)
        errors = printed.errors[-_LOGGED_BYTES:].decode(errors="replace")
        if ended.code or not self.is_logged:
            self.is_logged = True
            # Where patterns read it, a person who writes them needs to see it.
            sys.stderr.write(printed.output[-_LOGGED_BYTES:].decode(errors="replace") * bool(self.program.patterns))
            sys.stderr.write(errors)
        if ended.problem:
            raise Failure("crashed", f"it could not be started: {ended.problem}")
        if ended.code:
            raise ended_by(ended.code, errors.strip().rpartition("\n")[2][-200:])
        answer = Timed(printed, metrics=read_metrics(printed, dict(self.program.patterns)))
        return Returned(answer, own_nanoseconds(ended.elapsed, ended.waited, ended.used) / 1000, ended.peak_bytes / 1e6)

    def answer(self, printed: Printed) -> TreeAnswer | FlowAnswer | BareValue:
        return read_answer(self.kind, self.network, printed, dict(self.program.patterns))
