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


def run(executable: str, arguments: list[str], folder: str, streams: list[str]) -> tuple[int | str, ...]:
    """The fields of `program_call.Ended`. The streams are the paths of its input, output and errors."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            for descriptor, path in enumerate(streams):
                os.dup2(os.open(path, os.O_WRONLY if descriptor else os.O_RDONLY), descriptor)
            os.chdir(folder)
            os.write(writing, b"%d %d " % (_waited("self"), time.monotonic_ns()))
            os.execv(executable, arguments)
        except (OSError, ValueError) as error:
            os.write(writing, f"\n{getattr(error, 'strerror', error)}".encode())
        finally:
            os._exit(127)
    os.close(writing)
    # On Linux, the ended process is kept for a moment, so that its counts can still be read.
    ended = None if sys.platform == "linux" else os.wait4(child, 0)
    if not ended:
        os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
    end, waited = time.monotonic_ns(), _waited(str(child))
    _, status, usage = ended or os.wait4(child, 0)
    begun, _, problem = os.read(reading, 1000).decode().partition("\n")
    os.close(reading)
    waited_before, start = map(int, begun.split() or (0, end))
    used = round((usage.ru_utime + usage.ru_stime) * 1e9)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return os.waitstatus_to_exitcode(status), end - start, waited - waited_before, used, peak, problem, _has_children()


def _waited(process: str) -> int:
    """The nanoseconds that it has been ready to run without a core, where the system tells."""
    try:
        with open(f"/proc/{process}/schedstat", "rb") as counts:
            return int(counts.read().split()[1])
    except OSError:
        return 0


def _has_children() -> bool:
    """Those that a program leaves behind are adopted by this process."""
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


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
