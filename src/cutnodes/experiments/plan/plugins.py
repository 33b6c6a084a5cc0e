"""A user's own solver or generator, named as `module:function`."""

import ast
import inspect
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from cutnodes.experiments.plan.digests import digest, file_digest
from cutnodes.networks.errors import InputError, unknown

_REFERENCE = re.compile(r"\w+(\.\w+)*:\w+")


@dataclass(frozen=True)
class Plugin:
    module: str
    function: str
    folder: Path | None  # None for an installed module

    def load(self) -> Callable[..., Any]:
        if self.folder is not None:
            # A folder goes last, so that its other files cannot shadow a library.
            if str(self.folder) not in sys.path:
                sys.path.append(str(self.folder))
            # Cached bytecode misses an edit that keeps the file's size within the same second.
            sys.dont_write_bytecode = True
        try:
            module = import_module(self.module)
        except (Exception, SystemExit) as error:
            raise InputError(f"importing {self.module!r} failed: {describe_error(error)}") from None
        own = self.folder and _module_file(self.folder, self.module.split("."))
        if own and Path(getattr(module, "__file__", None) or "").resolve() != own.resolve():
            raise InputError(f"Python already has a module named {self.module!r}; rename your module.")
        if not callable(getattr(module, self.function, None)):
            functions = [name for name, _ in inspect.getmembers(module, inspect.isfunction)]
            raise InputError(f"module {self.module!r}: {unknown('function', self.function, functions)}")
        return getattr(module, self.function)

    def version(self) -> str:
        """Changes with the module, and with the files of the same folder that it imports."""
        self.load()
        file = Path(sys.modules[self.module].__file__ or "")
        if self.folder is None:
            return digest(file.is_file() and file_digest(file))
        return digest([file_digest(file) for file in _imported_files(file, self.folder)])


def find_plugin(reference: str, folders: Sequence[Path]) -> Plugin | None:
    """The plugin in the first folder that has its module, or else among the installed. None for a plain name."""
    module, colon, function = reference.partition(":")
    if not colon:
        return None
    if not _REFERENCE.fullmatch(reference) or module.endswith(".py"):
        raise InputError(f"{reference!r} must be module:function, such as mine:solve for solve() in mine.py.")
    holders = (folder.resolve() for folder in folders if _module_file(folder, module.split(".")))
    return Plugin(module, function, next(holders, None))


def describe_error(error: BaseException) -> str:
    """An exception in one short line."""
    return " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")[:300]


def _module_file(folder: Path, parts: Sequence[str]) -> Path | None:
    place = folder.joinpath(*parts)
    return next((file for file in (place / "__init__.py", Path(f"{place}.py")) if file.is_file()), None)


def _imported_files(start: Path, folder: Path) -> list[Path]:
    files = [start]
    for file in files:  # grows as imports are found
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                base, names = folder, [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                base = file.parents[node.level - 1] if node.level else folder
                names = [f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names]
            else:
                continue
            for parts in (name.split(".") for name in names):
                found = (_module_file(base, parts[:length]) for length in range(1, len(parts) + 1))
                files += [other for other in found if other and other not in files]
    return files
