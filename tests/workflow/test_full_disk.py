"""A full disk, by mocks: one plain line, and no traceback."""

import logging
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from cutnodes.workflow import full_disk


def test_a_run_does_not_start_on_a_full_disk(monkeypatch, capsys):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(total=10**9, free=0))
    with pytest.raises(SystemExit, match="1"):
        full_disk.report_plainly()
    assert "No space left on device. Free some space" in capsys.readouterr().err


def test_snakemakes_traceback_becomes_one_line(monkeypatch, caplog):
    from snakemake.logging import logger

    monkeypatch.setattr(logging, "raiseExceptions", True)
    monkeypatch.setattr(logger, "filters", [])
    monkeypatch.setattr(logger, "handlers", [caplog.handler])
    full_disk.report_plainly()
    logger.error("Traceback (most recent call last):\nOSError: [Errno 28] No space left on device")
    assert set(caplog.messages) == {full_disk.describe(Path.cwd())}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_job_says_so_outside_its_log():
    job = ["generate", "study/logs/job.log", "/dev/full"]
    script = f"import os; from cutnodes.workflow.jobs import main; main(os.getppid(), *{job})"
    done = subprocess.run([sys.executable, "-c", script], input="{}", capture_output=True, text=True)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (1, full_disk.describe("study"), "")
