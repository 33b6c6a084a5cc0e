"""An answer together with what its solver measured."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from cutnodes.networks.errors import shown

#: The metrics that have a meaning of their own.
SECONDS, PEAK = "seconds", "peak_megabytes"
_NAME = re.compile(r"\w[\w.-]{0,59}")


@dataclass(frozen=True)
class Timed:
    """What a solver in a study may return in place of its bare answer.

    Parameters
    ----------
    answer
        The tree or cut, in any form that the solver could return by itself.
    seconds : float, optional
        The solver's own time, which then counts in place of the time of the call. Tables mark such times.
    metrics : mapping of str to float, optional
        Further numbers to record. A name has up to 60 letters, digits, ``_``, ``.`` and ``-``.

    Examples
    --------
    >>> import cutnodes
    >>> def solve(network):
    ...     tree = cutnodes.cut_tree(network)
    ...     return cutnodes.Timed(tree, metrics={"tree_edges": len(tree.edges())})
    >>> solve(cutnodes.generate("cycle", n=5)).metrics
    {'tree_edges': 4}
    """

    answer: Any
    seconds: float | None = None
    metrics: Mapping[str, float] | None = None


def checked_metrics(timed: Timed) -> dict[str, float]:
    """The metrics, with the seconds among them. Raises ValueError for what cannot be recorded."""
    if not isinstance(timed.metrics, Mapping | None):
        raise ValueError("its metrics must be a mapping from names to numbers")
    metrics = dict(timed.metrics or {}) | ({} if timed.seconds is None else {SECONDS: timed.seconds})
    for name, value in metrics.items():
        if not (isinstance(name, str) and _NAME.fullmatch(name)):
            raise ValueError(f"a metric is named {shown(name)}, but a name has up to 60 letters, digits, _, . and -")
        if not isinstance(value, Real) or not math.isfinite(value):
            raise ValueError(f"the metric {name} is {shown(value)}, but must be a finite number")
        if name == SECONDS and not 0 < float(value) < 1e9:
            hint = " (give more digits, or read a finer clock)" * (value == 0)
            raise ValueError(f"its own time is {value:g} seconds, which cannot be{hint}")
    return {name: float(value) for name, value in metrics.items()}
