"""The worker's parent, which outlives it, and then leaves none of its processes or files behind.

It prints the worker's id, and later its exit code. It kills the worker once standard input closes, as that does however
the supervisor ends. A thread of the worker could not: a solver that hangs in compiled code may hold the interpreter.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress

from cutnodes.experiments.measure.descendants import adopt_orphans, kill_descendants


def guard(folder: str, *descriptors: int) -> None:
    adopt_orphans()
    worker = subprocess.Popen(
        [sys.executable, "-P", "-u", "-m", "cutnodes.experiments.measure.worker", folder, *map(str, descriptors)],
        pass_fds=descriptors,
        stdin=subprocess.DEVNULL,
        stdout=2,  # what a solver prints goes to the log
        process_group=0,
    )
    for descriptor in descriptors:
        os.close(descriptor)

    def kill() -> None:
        kill_descendants(os.getpid())
        with suppress(ProcessLookupError, PermissionError):  # for systems where orphans cannot be adopted
            os.killpg(worker.pid, signal.SIGKILL)

    def kill_when_asked() -> None:
        os.read(0, 1)
        kill()

    threading.Thread(target=kill_when_asked, daemon=True).start()
    signal.signal(signal.SIGTERM, lambda *_: kill())
    _tell(worker.pid)
    code = worker.wait()
    kill()
    shutil.rmtree(folder, ignore_errors=True)
    _tell(code)


def _tell(number: int) -> None:
    with suppress(BrokenPipeError):
        os.write(1, b"%d\n" % number)


if __name__ == "__main__":
    guard(sys.argv[1], *map(int, sys.argv[2:]))
