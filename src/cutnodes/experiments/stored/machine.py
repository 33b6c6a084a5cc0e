"""The machine and the code that a study ran on."""

import os
import platform
import re
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from cutnodes.experiments.plan.digests import TOP, digest

_PACKAGES = ("numpy", "numba", "llvmlite")


@cache
def this_machine() -> dict[str, Any]:
    """What bears on the times. It has no host name, so that a cluster's like nodes count as one machine."""
    return {
        "cpu": _processor(),
        "cores": os.cpu_count(),
        "memory_gb": round(psutil.virtual_memory().total / 2**30),
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "python": platform.python_version(),
        "packages": {name: metadata.version(name) for name in _PACKAGES},
    }


def machine_id(machine: dict[str, Any]) -> str:
    # The letter keeps a spreadsheet from reading the id as a number.
    return f"m{digest(machine)[:7]}"


def commit() -> str:
    """The checkout's commit, marked if its code has been edited. Empty for an installed package."""
    if not (TOP / ".git").exists():
        return ""
    head = _output("git", "-C", str(TOP), "rev-parse", "--short=12", "HEAD")
    edited = _output("git", "-C", str(TOP), "status", "--porcelain", "-uno", "--", ".", ":!results")
    return f"{head}-dirty" if edited else head


def _processor() -> str:
    with suppress(OSError):
        if found := re.search(r"^model name\s*: (.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return found[1]
    return _output("sysctl", "-n", "machdep.cpu.brand_string") or platform.processor() or platform.machine()


def _output(*command: str) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return ""
