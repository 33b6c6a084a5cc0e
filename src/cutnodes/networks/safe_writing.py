"""Writing files safely: no reader sees half of one, and no CSV cell such as `=1+1` runs as a formula."""

import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from cutnodes.networks.errors import InputError

# Text that already starts with apostrophes gets one more, so that taking one away is always right.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?")


@contextmanager
def atomic_write(path: str | os.PathLike[str], mode: str = "w") -> Iterator[IO[Any]]:
    """A stream whose content replaces `path` when the block ends well; otherwise the old file stays.

    `mode` is "w" (UTF-8, line ends as written) or "wb". The folder must exist.
    """
    given = Path(path)
    if given.exists() and not given.is_file():
        # A device or a pipe, such as /dev/stdout, must not be replaced by a file.
        with _open(given, mode, given) as stream:
            yield stream
        return
    final = Path(os.path.realpath(given))
    draft = final.with_name(f".{final.name[:40]}.{secrets.token_hex(6)}.tmp")
    stream = _open(draft, mode.replace("w", "x"), given)
    try:
        with stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if final.exists():
            shutil.copymode(final, draft)
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)


def _open(path: Path, mode: str, name: Path) -> IO[Any]:
    try:
        return path.open(mode) if "b" in mode else path.open(mode, encoding="utf-8", newline="")
    except FileNotFoundError:
        raise InputError(f"cannot write {name}: there is no folder {name.parent}") from None
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from None


def guard(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _needs_guard(text) else text


def unguard(cell: str) -> str:
    """The text that `guard` made this cell of."""
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def _needs_guard(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NEGATIVE_NUMBER.fullmatch(text)
