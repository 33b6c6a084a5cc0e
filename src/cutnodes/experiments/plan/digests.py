"""Hashes that name a result after everything that it depends on."""

import hashlib
import json
from functools import cache
from pathlib import Path

from cutnodes import solvers
from cutnodes.networks.errors import InputError
from cutnodes.solvers.jit.version import with_imports
from cutnodes.solvers.registry import SOLVERS

#: The folder that holds solvers/, workflow/ and the rest of the top level: the checkout, or the installed package.
TOP = Path(solvers.__file__).resolve().parents[1]
_PACKAGE = Path(__file__).parents[2]
_CODE_SUFFIXES = {".py", ".cpp", ".html", ".css"}


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def builtin_version(name: str) -> str:
    """Changes with this solver's line in the registry and with the code that it can run, and with no other."""
    solver = SOLVERS[name]
    code = _imported_digest(solver.maker.partition(":")[0])
    return digest(code, solver.maker, dict(solver.options), solver.fixed_threshold)[:12]


@cache
def _imported_digest(module: str) -> str:
    source = Path(solvers.__file__).parent / f"{module.replace('.', '/')}.py"
    return digest([file_digest(file) for file in with_imports(source)])


@cache
def code_digest(*places: str) -> str:
    """Changes with the code in these folders of the package."""
    files = [file for place in places for file in sorted((_PACKAGE / place).rglob("*"))]
    return digest([file_digest(file) for file in files if file.suffix in _CODE_SUFFIXES])
