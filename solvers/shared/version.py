"""Hashes of the solvers' source code, and the folder for what is compiled from it."""

import hashlib
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import platformdirs

_SOLVERS = Path(__file__).parents[1]
#: These serve a person or ask questions of a finished answer. No clock covers them.
_NOT_TIMED = {"answers", "solve.py"}


def cache_root() -> Path:
    return Path(os.environ.get("CUTNODES_CACHE_DIR") or platformdirs.user_cache_dir("cutnodes"))


@cache
def solver_version() -> str:
    """Changes with any code that is timed, so that stored times can be told from current ones."""
    return _digest(path for path in _sources() if path.relative_to(_SOLVERS).parts[0] not in _NOT_TIMED)


@cache
def kernel_version() -> str:
    """Changes with any code that a kernel could call."""
    return _digest(_sources())


def _sources() -> list[Path]:
    return sorted(_SOLVERS.rglob("*.py"))


def _digest(paths: Iterable[Path]) -> str:
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()[:12]
