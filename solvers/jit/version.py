"""Hashes of the solvers' source code, and the folder for what is compiled from it."""

import hashlib
import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import platformdirs

_SOLVERS = Path(__file__).parents[1]
_IMPORT = re.compile(r"from cutnodes\.solvers\.?(\S*) import (\([^)]*|.*)")
#: These serve a person or ask questions of a finished answer. No clock covers them.
_NOT_TIMED = {"solve.py", "transfer.py", "check.py", "bottlenecks.py", "min_cost.py", "sensitivity"}


def cache_root() -> Path:
    return Path(os.environ.get("CUTNODES_CACHE_DIR") or platformdirs.user_cache_dir("cutnodes"))


@cache
def solver_version() -> str:
    """Changes with any code that is timed, so that stored times can be told from current ones."""
    return _digest(path for path in _sources() if _NOT_TIMED.isdisjoint(path.relative_to(_SOLVERS).parts))


@cache
def kernel_version(source: Path) -> str:
    """Changes with any code that a kernel in this file could call."""
    return _digest(with_imports(source))


def with_imports(source: Path) -> list[Path]:
    """The file, and the files of `solvers` that it imports, directly or not. The order is the same in any folder."""
    found = [source]
    for path in found:
        found += [imported for imported in _imports(path) if imported not in found]
    return found


@cache
def _imports(source: Path) -> list[Path]:
    paths = []
    for module, names in _IMPORT.findall(_content(source).decode()):
        package = _SOLVERS.joinpath(*module.split("."))
        paths += [package.with_suffix(".py"), *(package / f"{name}.py" for name in re.findall(r"\w+", names))]
    return [path for path in dict.fromkeys(paths) if path in _sources()]


@cache
def _content(source: Path) -> bytes:
    return source.read_bytes()


@cache
def _sources() -> list[Path]:
    return sorted(_SOLVERS.rglob("*.py"))


def _digest(paths: Iterable[Path]) -> str:
    return hashlib.sha256(b"\0".join(map(_content, paths))).hexdigest()[:12]
