"""Hashes of the solvers' source code."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path


def _sources() -> list[bytes]:
    return [path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))]


def _digest(sources: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:12]


@cache
def solver_version() -> str:
    """Changes with any solver's code, so that stored times can be told from current ones."""
    return _digest(_sources())


@cache
def kernel_version() -> str:
    """Changes with the compiled code: the files that use Numba, and the constants of `answers`."""
    return _digest(
        source
        for source in _sources()
        if b"solvers.jit" in source or b"numba" in source or b"WORK_COUNTERS" in source
    )
