"""What a person sees on standard error, and what Ctrl-C does."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

SECONDS_BEFORE_PROGRESS = 0.5
SECONDS_BETWEEN_PROGRESS = 0.1
BAR_WIDTH = 24

_CLEAR_LINE = "\r\033[K"


def remark(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextmanager
def progress_bar(what: str) -> Iterator[Callable[[int, int], None] | None]:
    """A callback that draws on a terminal once the work proves long, and wipes its line at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    due, is_drawn = time.monotonic() + SECONDS_BEFORE_PROGRESS, False

    def draw(done: int, total: int) -> None:
        nonlocal due, is_drawn
        if time.monotonic() >= due:
            due, is_drawn = time.monotonic() + SECONDS_BETWEEN_PROGRESS, True
            share = min(done / total, 1)
            bar = ("#" * round(BAR_WIDTH * share)).ljust(BAR_WIDTH, ".")
            # The cursor goes back, so that any other message overwrites the bar.
            print(f"{_CLEAR_LINE}{what} [{bar}] {share:4.0%}\r", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if is_drawn:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)


def stop_at_once() -> AbstractContextManager[None]:
    """Let the system end the process on Ctrl-C. Python would wait for the compiler or a kernel to return."""
    return _handling(signal.SIGINT, signal.default_int_handler, signal.SIG_DFL)


@contextmanager
def stop_tidily() -> Iterator[None]:
    """Make Ctrl-C and `kill` exceptions while a file is written, so that its draft is removed."""
    with (
        _handling(signal.SIGINT, signal.SIG_DFL, signal.default_int_handler),
        _handling(signal.SIGTERM, signal.SIG_DFL, lambda number, _: sys.exit(128 + number)),
    ):
        yield


@contextmanager
def _handling(number: int, usual: Any, handler: Any) -> Iterator[None]:
    """Swap the usual handler for another. One that the caller set, or an ignored signal, stays."""
    if signal.getsignal(number) != usual or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, usual)
