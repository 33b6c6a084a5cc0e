"""One integer scale for all the capacities of a network."""

import math
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import FLOAT_DIGITS, POWERS_OF_TEN, Amounts, Where
from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.limits import CAPACITY_LIMIT, MAX_DECIMALS

#: Rounding may not change a capacity by both this share of itself and this much, which is a linear program's noise.
VISIBLE_CHANGE, _NOISE = 1e-6, 1e-12


class Scaled(NamedTuple):
    """Capacities in units of 10**-decimals, each within `error` of what was given. Infinite ones hold 0."""

    units: np.ndarray
    decimals: int
    error: float


def on_common_scale(amounts: Amounts, where: Where) -> Scaled:
    """Exact if the total stays below `CAPACITY_LIMIT`, and otherwise with as many decimals as do."""
    bound = (int(amounts.digits.max(initial=0)) + 1) * len(amounts.digits) * _copies(amounts)
    if not amounts.places.any() and bound < CAPACITY_LIMIT:
        return Scaled(amounts.digits.copy(), 0, amounts.error)
    given = amounts.shortened()
    needed = int(given.places.max(initial=0))
    most = _most_decimals(given)
    if needed <= most and (units := _units(given, needed)) is not None:
        return Scaled(units, needed, given.error)
    # Digits past the fifteenth are most likely the noise of a printed float. Without it, ties are ties.
    lengths = np.searchsorted(POWERS_OF_TEN, given.digits, side="right")
    cleaned = given.rounded(np.maximum(given.places - lengths + FLOAT_DIGITS, 1))
    for decimals in range(max(min(needed, most), 0), -1, -1):
        rounded = cleaned.rounded(decimals).shortened()
        used = int(rounded.places.max(initial=0))
        if most >= 0 and (units := _units(rounded, used)) is not None:
            _refuse_visible_change(given, rounded, where)
            return Scaled(units, used, rounded.error)
    raise _too_large(given, where)


def _copies(amounts: Amounts) -> int:
    """Each infinite edge will hold the total of the finite ones once more."""
    return int(np.count_nonzero(amounts.infinite)) + 1


def _most_decimals(amounts: Amounts) -> int:
    """Never too few, and few enough that every single capacity fits into an int64."""
    total = float(amounts.as_floats().sum()) * _copies(amounts)
    if total == 0:
        return MAX_DECIMALS
    return min(math.floor(math.log10(CAPACITY_LIMIT) - math.log10(total) + 1e-6), MAX_DECIMALS)


def _units(amounts: Amounts, decimals: int) -> np.ndarray | None:
    units = amounts.digits * POWERS_OF_TEN[np.minimum(decimals - amounts.places, 18)]
    total = (int((units >> 32).sum()) << 32) + int((units & 0xFFFFFFFF).sum())
    return units if (total + 1) * _copies(amounts) <= CAPACITY_LIMIT else None


def _refuse_visible_change(given: Amounts, rounded: Amounts, where: Where) -> None:
    before, after = given.as_floats(), rounded.as_floats()
    for edge in np.flatnonzero(abs(after - before) > np.maximum(VISIBLE_CHANGE * before, _NOISE))[:1].tolist():
        largest = int(before.argmax())
        raise InputError(
            f"{where(edge)}: the capacity {before[edge]:.15g} would be rounded to {after[edge]:.15g}, since exact sums "
            f"have 18 digits, and another capacity is {before[largest]:.15g} ({where(largest)}). "
            "If the largest stand for 'no limit', write inf instead. Otherwise round the small ones yourself."
        )


def _too_large(amounts: Amounts, where: Where) -> InputError:
    copies = _copies(amounts)
    totals = np.cumsum(amounts.as_floats())
    edge = int(np.argmax(totals >= min(CAPACITY_LIMIT / copies, totals[-1])))
    limit = "2^62 (about 4.6e18), the range of exact integers"
    if copies > 1:
        limit = f"{CAPACITY_LIMIT / copies:.2g}, the limit beside {counted(copies - 1, 'infinite edge')}"
    return InputError(
        f"{where(edge)}: with this capacity the total is too large: it reaches {limit}. "
        "Use a larger unit, or inf for an edge without limit."
    )
