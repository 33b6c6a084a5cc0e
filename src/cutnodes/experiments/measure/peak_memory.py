"""The most that this process's resident memory grows within one call. Linux keeps that count."""

import ctypes
import re
from contextlib import suppress
from pathlib import Path

_LIBC = ctypes.CDLL(None)


def reset_peak() -> float | None:
    """The megabytes in use now, or None where the system cannot tell a peak."""
    with suppress(AttributeError):
        # Or the call would reuse what earlier calls have freed, and seem to need nothing.
        _LIBC.malloc_trim(0)
    try:
        Path("/proc/self/clear_refs").write_bytes(b"5")
        return _megabytes(b"VmRSS")
    except OSError:
        return None


def peak_beyond(in_use: float | None) -> float:
    return 0 if in_use is None else max(_megabytes(b"VmHWM") - in_use, 0)


def _megabytes(field: bytes) -> float:
    found = re.search(field + rb":\s*([0-9]+) kB", Path("/proc/self/status").read_bytes())
    return int(found[1]) * 1024 / 1e6 if found else 0
