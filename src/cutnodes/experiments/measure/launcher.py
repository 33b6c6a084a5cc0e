"""A small process that starts users' programs, and measures their time and memory.

The system counts a parent's memory towards its child's peak, so the worker cannot start them itself. For the same
reason this file runs as a script, and imports only what is built into Python.
"""

import marshal
import os
import sys
import time

#: Python ignores SIGPIPE and SIGXFSZ, and a program would inherit that.
_IGNORED_SIGNALS = (13, 25)


def run(executable: str, arguments: list[str], folder: str, output: str, errors: str) -> tuple[int, int, int, str]:
    """The exit code, the nanoseconds, the peak of resident bytes, and why it could not start, if so."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            for descriptor, path in enumerate((os.devnull, output, errors)):
                os.dup2(os.open(path, os.O_RDWR), descriptor)
            os.chdir(folder)
            os.write(writing, b"%d" % time.monotonic_ns())
            os.execv(executable, arguments)
        except (OSError, ValueError) as error:
            os.write(writing, f" {getattr(error, 'strerror', error)}".encode())
        finally:
            os._exit(127)
    os.close(writing)
    _, status, usage = os.wait4(child, 0)
    end = time.monotonic_ns()
    start, _, problem = os.read(reading, 1000).decode().partition(" ")
    os.close(reading)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return os.waitstatus_to_exitcode(status), end - int(start or end), peak, problem


def serve() -> None:
    signals = sys.modules["_signal"]  # `signal` itself would import enum and double this process
    for number in _IGNORED_SIGNALS:
        signals.signal(number, signals.SIG_DFL)
    while True:
        try:
            request = marshal.load(sys.stdin.buffer)
        except EOFError:
            return
        os.write(1, marshal.dumps(run(*request)))


if __name__ == "__main__":
    serve()
