"""Where the machine code of kernels is kept.

Numba's own cache misses an edit to a callee in another file, a changed flag, and two unlike processors that write to
one shared disk, and it does not read a folder that it cannot write. Here each kernel has one file for each tuple of
argument types, in a folder that is named after the processor and the code. No index is shared, so any number of
processes may compile at once. A file carries a checksum, and one that is damaged counts as missing.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.registry import cpu_target

from cutnodes.solvers.jit.version import cache_root, kernel_version

# Numba's type hints do not know its settings.
config: Any = numba.config

_CHECKSUM_BYTES = 32
#: These change the machine code too, and are not in Numba's key for the processor.
_CODE_SETTINGS = ("OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")


@cache
def cache_folder() -> Path:
    """The folder for this processor, Python and Numba. It need not exist."""
    target = (
        numba.__version__,
        sys.version,
        cpu_target.target_context.codegen().magic_tuple(),
        bool(config.BOUNDSCHECK),
        *(getattr(config, setting) for setting in _CODE_SETTINGS),
    )
    return cache_root() / f"kernels-{_digest(target)}"


def is_cache_writable() -> bool:
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
    return os.access(cache_folder(), os.W_OK | os.X_OK)


class KernelFiles:
    """One kernel's files. Its source is hashed at import, since a later edit is not in the code that runs."""

    def __init__(self, function: Callable[..., Any]) -> None:
        source = Path(function.__code__.co_filename)
        self._name = f"{source.stem}-{kernel_version(source)}/{function.__name__}"

    def load(self, types: tuple[Any, ...]) -> Any:
        """The code that was saved, or None. Unpickling can raise any exception."""
        with suppress(Exception):
            stored = self._path(types).read_bytes()
            if stored[:_CHECKSUM_BYTES] == hashlib.sha256(stored[_CHECKSUM_BYTES:]).digest():
                stored_types, code = pickle.loads(stored[_CHECKSUM_BYTES:])
                return code if stored_types == types else None
        return None

    def save(self, types: tuple[Any, ...], code: Any, dumps: Callable[[Any], bytes]) -> None:
        """The file appears whole or not at all. A folder that cannot be written is no error."""
        path, content = self._path(types), dumps((types, code))
        draft = path.with_name(f".{uuid.uuid4().hex}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(path)
        except OSError:
            with suppress(OSError):
                draft.unlink()

    def _path(self, types: tuple[Any, ...]) -> Path:
        return cache_folder() / f"{self._name}-{_digest(types)}.code"


def _digest(values: tuple[Any, ...]) -> str:
    return hashlib.sha256(" ".join(map(str, values)).encode()).hexdigest()[:12]
