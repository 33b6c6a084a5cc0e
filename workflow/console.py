"""What a running study shows: a progress bar on a terminal, and elsewhere a line for each job.

Snakemake's own lines about each job go only to its log file.
"""

import logging
import os
import shutil
import signal
import sys
import threading
import time
from typing import Any, TextIO

_BAR_WIDTH, _CLEAR_LINE = 20, "\r\x1b[K"
#: The status that a shell reports for a program that Ctrl-C has ended.
INTERRUPTED = 130


def has_progress_bar(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def line_start() -> str:
    """What a job prints first, since its standard output is the terminal that the bar is on."""
    return _CLEAR_LINE * has_progress_bar(sys.stdout)


def say(line: str) -> None:
    print(line_start() + line, flush=True)


class Console(logging.Filter):
    """A filter on the handler that writes Snakemake's messages to standard error."""

    def __init__(self) -> None:
        super().__init__()
        self.done = self.total = self.started = 0
        self.running: dict[int, str] = {}
        self.began: float | None = None  # while jobs run
        self.is_interrupted = self.has_faults = False
        self.lock = threading.RLock()

    def attach(self) -> None:
        for handler in logging.getLogger("snakemake.logging").handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(self)

    def start(self) -> None:
        """Snakemake catches Ctrl-C, and would end as if a job had failed."""

        def interrupt(*_: object) -> None:
            self.is_interrupted = True
            raise KeyboardInterrupt

        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)
        self.began = time.monotonic()
        if has_progress_bar(sys.stderr):
            threading.Thread(target=self._tick, daemon=True).start()

    def stop(self) -> None:
        with self.lock:
            self._draw("")
            self.began = None

    def filter(self, record: Any) -> bool:
        event = getattr(getattr(record, "event", None), "value", None)
        with self.lock:
            if event == "run_info":
                self.total = getattr(record, "stats", {}).get("total", self.total)
            if self.began is None:
                return event not in ("run_info", "resources_info")
            if event == "job_info":
                self.started += 1
                self.running[record.jobid] = message = record.rule_msg or record.rule_name
                if not has_progress_bar(sys.stderr):
                    print(f"[{self.started}/{self.total}] {message}", file=sys.stderr)
            elif event == "job_finished":
                self.running.pop(record.job_id, None)
            elif event == "progress":
                self.done, self.total = record.done, record.total
            elif event == "job_error" and record.rule_name == "check_answers":
                self.has_faults = True  # which the study lists itself
            # A job's own error and its log come next, and say more than this.
            is_preface = str(record.msg).startswith("RuleException:\nCalledProcessError")
            is_shown = record.levelno >= logging.WARNING and not (is_preface or self.is_interrupted or self.has_faults)
            self._draw("" if is_shown else self._bar())
            return is_shown

    def _tick(self) -> None:
        while self.began is not None:
            time.sleep(1)
            with self.lock:
                self._draw(self._bar())

    def _bar(self) -> str:
        if self.began is None or not self.total:
            return ""
        filled = "#" * (_BAR_WIDTH * self.done // self.total)
        minutes, seconds = divmod(int(time.monotonic() - self.began), 60)
        latest = next(reversed(self.running.values()), "")
        return f"[{filled:-<{_BAR_WIDTH}}] {self.done}/{self.total} jobs  {minutes}:{seconds:02}  {latest}"

    def _draw(self, text: str) -> None:
        """The cursor stays at the line's start, so that what is printed next can take the line."""
        if self.began is not None and has_progress_bar(sys.stderr):
            sys.stderr.write(f"{_CLEAR_LINE}{text[: shutil.get_terminal_size().columns - 1]}\r")
            sys.stderr.flush()
