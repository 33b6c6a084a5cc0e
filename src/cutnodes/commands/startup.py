"""Two savings that matter when the whole process lasts about a second. The library does without them."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module


@contextmanager
def short_lived() -> Iterator[None]:
    """Spare the collector its searches through the objects that imports create, which live to the end."""
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.freeze()


def spare_linear_algebra() -> None:
    """Numba imports all of scipy.linalg just to learn whether it is there. No kernel uses it."""
    if "scipy.linalg" in sys.modules:
        return
    sys.modules["scipy.linalg"] = None  # type: ignore[assignment]
    try:
        with suppress(ImportError):
            import_module("numba.np.arraymath")
    finally:
        del sys.modules["scipy.linalg"]
