"""Writing a file so that no reader ever sees half of it."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from cutnodes.networks.errors import InputError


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
