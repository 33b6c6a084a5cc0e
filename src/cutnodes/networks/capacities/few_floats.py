"""What `on_common_scale` makes of `amounts_of` floats, in plain Python, where the floats are of ordinary sizes."""

import math
from bisect import bisect
from collections.abc import Sequence

import numpy as np

from cutnodes.networks.capacities.amounts import FLOAT_DIGITS
from cutnodes.networks.capacities.common_scale import VISIBLE_CHANGE
from cutnodes.networks.capacities.from_numbers import places_of
from cutnodes.networks.limits import CAPACITY_LIMIT

#: A float holds this power of ten, and no higher one.
_MOST_PLACES = 22
_LIMIT_DIGITS = math.log10(CAPACITY_LIMIT)
#: Where the room for decimals is this near a whole number, only the exact total tells how many fit.
_DOUBT = 1e-5


def _least_with(places: int) -> float:
    """The least float whose digits get so few places. The logarithm's rounding puts it a little below a power."""
    around = 10.0 ** (FLOAT_DIGITS - 1 - places) * (1 + np.arange(-200, 200) * 2.0**-53)
    return float(around[places_of(around) <= places].min())


#: A float's rank is how many of these it reaches. It has `_MOST_PLACES` less its rank.
_SMALLEST, *_STEPS, _LARGEST = map(_least_with, range(_MOST_PLACES, -1, -1))
_POWERS = (10.0 ** np.arange(_MOST_PLACES, 0, -1, dtype=np.int32)).tolist()
#: By the least rank, then by a float's own: what takes its digits to the finest scale.
_FACTORS = [[10 ** max(rank - least, 0) for rank in range(_MOST_PLACES)] for least in range(_MOST_PLACES)]


def scale_few(values: Sequence[float]) -> tuple[list[int], int, float] | None:
    """The fields of a `Scaled`. None unless each value is 0 or of ordinary size, and rounding changes none visibly."""
    try:
        total, least = sum(values), min(values) or min(filter(None, values), default=0)
    except OverflowError:
        return None
    if not _SMALLEST <= least <= total < _LARGEST:
        return None
    units, decimals, error = _significant_digits(values, bisect(_STEPS, least))
    room = _LIMIT_DIGITS - math.log10(total)
    if decimals < room - _DOUBT:
        return units, decimals, error
    most = int(room)
    if abs(room - round(room)) < 2 * _DOUBT or least * VISIBLE_CHANGE < 10.0**-most:
        return None
    divisor = 10 ** (decimals - most)
    return *_shortened([(unit + divisor // 2) // divisor for unit in units], most), error + 0.5 * 10.0**-most


def _significant_digits(values: Sequence[float], least_rank: int) -> tuple[list[int], int, float]:
    """On the one scale that holds them all, however large their total is there."""
    units, factors, highest_changed = [], _FACTORS[least_rank], -1
    for value in values:
        rank = bisect(_STEPS, value)
        power = _POWERS[rank]
        digits = (value * power).__round__()  # The built-in `round` would make this loop a fifth slower.
        if rank > highest_changed and digits / power != value:
            highest_changed = rank
        units.append(digits * factors[rank])
    error = 10.0 ** (highest_changed - _MOST_PLACES) if highest_changed >= 0 else 0.0
    return *_shortened(units, _MOST_PLACES - least_rank), error


def _shortened(units: list[int], decimals: int) -> tuple[list[int], int]:
    common = math.gcd(10**decimals, *units)
    if common % 10:
        return units, decimals
    zeros = len(text := str(common)) - len(text.rstrip("0"))
    divisor = 10**zeros
    return [unit // divisor for unit in units], decimals - zeros
