"""The start and the end of a run: its lock, what it shows, and its status. No result depends on these."""

import fcntl
import sys
from itertools import takewhile
from pathlib import Path
from typing import Any

from cutnodes.experiments.plan.digests import TOP
from cutnodes.experiments.stored.set_aside import copies_of, describe_set_aside
from cutnodes.paper.designs import unjudged
from cutnodes.paper.supplement import FINDINGS_FILE
from cutnodes.workflow.console import INTERRUPTED, Console
from cutnodes.workflow.wiring import Wiring, refuse

#: Of the cells that have no time, this many are listed at the end. The log has all.
_MOST_LINES = 20


class Hooks:
    def __init__(self, wiring: Wiring, workflow: Any) -> None:
        self.root, self.config, self.workflow, self.console = wiring.root, wiring.config, workflow, Console()
        self.check_log = self.root / "logs/check.log"
        asked = workflow.output_settings
        if _is_whole_workflow(workflow) and not (asked.dryrun or asked.verbose or asked.printshellcmds):
            self.console.attach()

    def start(self) -> None:
        self._lock()
        _stop_polling(self.workflow)
        self.copies_before, self.checked_before = copies_of(self.root), self._checked_at()
        self.console.start()

    def end(self, has_failed: bool) -> None:
        self.console.stop()
        if self.console.is_interrupted:
            print("\nInterrupted. The same command goes on from here.", file=sys.stderr)
            sys.exit(INTERRUPTED)
        is_checked = self._checked_at() not in (None, self.checked_before)
        if is_checked or not has_failed:
            self._print_results()
        for _, copy in copies_of(self.root).items() - self.copies_before.items():
            print(describe_set_aside(self.root, copy), file=sys.stderr)
        if is_checked:
            self._print_untimed()
        if self.console.has_faults:
            sys.exit(1)

    def _lock(self) -> None:
        """Keep a second run off the study. Snakemake's own lock outlives a killed run; this one does not."""
        self.lock_file = Path(".snakemake", f"{self.config['name']}.lock").open("w")  # noqa: SIM115
        try:
            fcntl.flock(self.lock_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            refuse(f"the study {self.root.name!r} is already running. Wait for it, or stop it.")
        except OSError:
            pass  # Some clusters' file systems have no locks.

    def _print_results(self) -> None:
        """The verdicts and the place of the report, unless they are older than a table."""
        page = (self.root / "report.html").absolute()
        dates = (file.stat().st_mtime for file in self.root.glob("tables/*"))
        is_current = page.exists() and page.stat().st_mtime >= max(dates, default=0)
        lines = ["", *unjudged(self.config)]
        if is_current and (findings := self.root / FINDINGS_FILE).exists():
            rows = findings.read_text(encoding="utf-8").splitlines()
            lines = ["", *(row.removeprefix("> ") for row in rows if row.startswith("> "))]
            start = next((place for place, row in enumerate(rows) if row.startswith("|")), len(rows))
            lines += ["", *takewhile(bool, rows[start:]), ""]
        print(*lines, f"The results are in {page.parent}.", *[f"Open {page}"] * is_current, sep="\n", file=sys.stderr)

    def _checked_at(self) -> int | None:
        return self.check_log.stat().st_mtime_ns if self.check_log.exists() else None

    def _print_untimed(self) -> None:
        for part in filter(None, self.check_log.read_text(encoding="utf-8").split("\n\n")):
            heading, *lines = part.splitlines()
            rest = [f"  and {len(lines) - _MOST_LINES:,} more, in {self.check_log}"] * (len(lines) > _MOST_LINES)
            print("", heading, *lines[:_MOST_LINES], *rest, sep="\n", file=sys.stderr)


def _is_whole_workflow(workflow: Any) -> bool:
    """Or else the study is a part of a user's, whose habits we leave alone."""
    return Path(str(workflow.main_snakefile)).resolve() in (TOP / "Snakefile", TOP / "workflow/main.smk")


def _stop_polling(workflow: Any) -> None:
    """Lift Snakemake's default limit of 100 jobs a second, unless the workflow is a user's.

    For that limit it wakes ever more often and looks at every waiting job's inputs, beside the jobs that are timing.
    No option turns it off.
    """
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if _is_whole_workflow(workflow) and limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
