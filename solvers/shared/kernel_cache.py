"""Where the machine code of kernels is kept.

Numba's own cache misses an edit to a callee in another file, a changed flag, and two unlike processors
that write to one shared disk. So the cache folder is named after all of these. Numba also trusts whatever it finds
there, so each file here carries a checksum, and one that is damaged counts as missing.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core import caching, codegen, serialize

from cutnodes.solvers.shared.version import cache_root, kernel_version

# Numba's type hints do not know its settings.
config: Any = numba.config


@cache
def cache_folder() -> Path | None:
    """The folder for this code on this processor, or None where it cannot be written."""
    target = (
        numba.__version__,
        sys.version,
        config.CPU_NAME or binding.get_host_cpu_name(),
        config.CPU_FEATURES or codegen.get_host_cpu_features(),
        config.BOUNDSCHECK,
    )
    folder = cache_root() / f"kernels-{kernel_version()}-{hashlib.sha256(repr(target).encode()).hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


class KernelCache(caching.FunctionCache):
    """One kernel's machine code, for each tuple of argument types."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        # Numba reads the setting here. The caller's own kernels keep their folder.
        previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            config.CACHE_DIR = previous
        self._cache_file = _CheckedFiles(
            self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def holds(self, types: tuple[Any, ...], context: Any) -> bool:
        return self._cache_file.load(self._index_key(types, context.codegen())) is not None


class _CheckedFiles(caching.IndexDataCacheFile):
    """A data file repeats its key, since two processes that compile at once may give one file two meanings.

    Unpickling damaged bytes can raise any exception.
    """

    def save(self, key: Any, data: Any) -> None:
        content = serialize.dumps((key, data))
        with suppress(OSError):
            super().save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        with suppress(Exception):
            checksum, content = super().load(key)
            if checksum == hashlib.sha256(content).digest():
                stored_key, data = pickle.loads(content)
                return data if stored_key == key else None
        return None

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):
            index = super()._load_index()
            if set(index.values()) == {self._data_name(number + 1) for number in range(len(index))}:
                return index
        return {}
