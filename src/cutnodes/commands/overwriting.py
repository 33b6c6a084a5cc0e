"""No command writes into a file that it reads, under whatever name it reaches that file.

Python reports each file that is opened to an audit hook, so no reader and no option can be forgotten here.
"""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import IO, Any

from cutnodes.networks.errors import InputError

Identity = tuple[int, int]

#: The existing files that the running command will write, with the names that it has for them.
_outputs: dict[Identity, str] = {}


class _OpensOutput(BaseException):
    """No reader catches it on the way up."""


def identity(file: Any) -> Identity | None:
    """Of a path or a stream, if that is an ordinary file."""
    try:
        status = os.stat(file.fileno() if hasattr(file, "fileno") else file)
    except (OSError, ValueError, TypeError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


@contextmanager
def protecting_inputs(outputs: Iterable[str | IO[str]]) -> Iterator[None]:
    """Refuse as soon as one of these is opened for reading, which is before any solving."""
    for output in outputs:
        if found := identity(output):
            _outputs[found] = output if isinstance(output, str) else "to standard output"
    try:
        if _outputs:
            _listen()
            _refuse_if_output(sys.stdin)
        yield
    except _OpensOutput as name:
        raise InputError(f"cannot write {name}: this command already uses that file. Choose another name.") from None
    finally:
        _outputs.clear()


@cache
def _listen() -> None:
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and _outputs and not arguments[2] & os.O_WRONLY:
        _refuse_if_output(arguments[0])


def _refuse_if_output(file: Any) -> None:
    if (found := identity(file)) and found in _outputs:
        raise _OpensOutput(_outputs[found])
