"""What a person is told while kernels compile, or have been interpreted for long.

The notices are warnings of the logger `cutnodes`, so they go to standard error unless the program says otherwise.
"""

import logging
import math
import time
from functools import cache
from typing import Any

from numba.core import event

from cutnodes.solvers.jit.kernel_cache import is_cache_writable

#: Kernels that compile within so many seconds of each other are one wait, and get one notice.
SECONDS_BETWEEN_WAITS = 10

_log = logging.getLogger("cutnodes")


def announce_compiling() -> None:
    if is_cache_writable():
        later = "Later runs reuse them, and `cutnodes compile` prepares all at once."
    else:
        later = "To keep them for later runs, set CUTNODES_CACHE_DIR to a writable folder."
    _log.warning("cutnodes: compiling the solvers, which can take a minute. %s", later)


@cache
def announce_interpreting() -> None:
    """Once in a process."""
    where = "" if is_cache_writable() else ", with CUTNODES_CACHE_DIR set to a writable folder"
    _log.warning(
        "cutnodes: the solvers are not compiled yet, and run as plain Python, which is many times slower. "
        "To end that, run `cutnodes compile` once%s.",
        where,
    )


class _CompileListener(event.Listener):
    """Numba tells it of each function that is not in a cache, and of those that this one calls."""

    depth, last_end = 0, -math.inf

    def on_start(self, started: Any) -> None:
        if self._is_ours(started):
            if not self.depth and time.monotonic() > self.last_end + SECONDS_BETWEEN_WAITS:
                announce_compiling()
            self.depth += 1

    def on_end(self, ended: Any) -> None:
        if self._is_ours(ended):
            self.depth, self.last_end = self.depth - 1, time.monotonic()

    @staticmethod
    def _is_ours(compiling: Any) -> bool:
        return str(getattr(compiling.data.get("dispatcher"), "__module__", "")).startswith("cutnodes.")


event.register("numba:compile", _CompileListener())
