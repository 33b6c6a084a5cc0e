"""Values, lists and ranges, and the combinations that they multiply to."""

import itertools
import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from cutnodes.networks.errors import InputError

#: More combinations than this in one experiment are taken for a slip.
MOST_COMBINATIONS = 100_000


def values(sweep: Any) -> list[Any]:
    """The values that a key stands for. Whole numbers come as int, however they were written.

    >>> values({"from": 0.1, "to": 0.3, "step": 0.1})
    [0.1, 0.2, 0.3]
    >>> values({"from": 1e3, "to": 1e5, "factor": 10})
    [1000, 10000, 100000]
    """
    if isinstance(sweep, Mapping):
        sweep = _spell_out(sweep)
    listed = sweep if isinstance(sweep, list) else [sweep]
    return [int(value) if isinstance(value, float) and value.is_integer() else value for value in listed]


def combinations(sweeps: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Every way to pick one value for each key. The last key varies fastest."""
    choices = [values(sweep) for sweep in sweeps.values()]
    count = math.prod(map(len, choices))
    if count > MOST_COMBINATIONS:
        raise InputError(f"the lists multiply to {count:,} combinations; the most is {MOST_COMBINATIONS:,}.")
    return [dict(zip(sweeps, picked, strict=True)) for picked in itertools.product(*choices)]


def multiple_of_n(text: str, n: int) -> int:
    """Rounded down.

    >>> multiple_of_n("1.4n", 45)
    63
    """
    return math.floor(Fraction(text.strip().removesuffix("n")) * n)


def _spell_out(bounds: Mapping[str, float]) -> list[float]:
    # Exact arithmetic, so that a range of tenths reaches its end.
    first, last = Fraction(str(bounds["from"])), Fraction(str(bounds["to"]))
    step = Fraction(str(bounds.get("step", 0 if "factor" in bounds else 1)))
    factor = Fraction(str(bounds.get("factor", 1)))
    if "factor" in bounds and first <= 0:
        raise InputError("a range with a factor must start above 0.")
    if first != last and (last < first) != (step < 0):
        raise InputError(f"the range from {bounds['from']} to {bounds['to']} is empty; swap its ends.")
    count = (last - first) / step if step else math.log(last / first) / math.log(factor)
    if count >= MOST_COMBINATIONS:
        raise InputError(f"the range has more than {MOST_COMBINATIONS:,} values; give it a larger step.")
    spelled, value = [], first
    while min(first, last) <= value <= max(first, last):
        spelled.append(int(value) if value.denominator == 1 else float(value))
        value = value * factor + step
    return spelled
