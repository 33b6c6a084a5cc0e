"""One integer scale for all the capacities of a network."""

import math
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import FLOAT_DIGITS, POWERS_OF_TEN, Amounts, Where
from cutnodes.networks.errors import InputError, RoundingWarning, counted, warn
from cutnodes.networks.limits import CAPACITY_LIMIT, MAX_DECIMALS

#: A capacity that rounding changes by more than this share of itself earns a warning.
VISIBLE_CHANGE = 1e-6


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
            _warn_if_visible(given, rounded, decimals, where)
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


def _warn_if_visible(given: Amounts, rounded: Amounts, decimals: int, where: Where) -> None:
    before, after = given.as_floats(), rounded.as_floats()
    visible = np.flatnonzero((abs(after - before) > VISIBLE_CHANGE * before) | (after == 0) & (given.digits > 0))
    if len(visible):
        edge = int(visible[0])
        others = f", and those of {counted(len(visible) - 1, 'other edge')} change too" * (len(visible) > 1)
        reason = (
            "The capacities span so wide a range that their total leaves room for only "
            f"{counted(decimals, 'decimal')}. If the largest stand for 'no limit', write inf instead."
        )
        if decimals == MAX_DECIMALS or before[edge] < 10.0**-MAX_DECIMALS:
            reason = f"The limit is {MAX_DECIMALS} decimals. Use a smaller unit."
        value = f"{before[edge]:.15g}" if before[edge] >= 10.0**-MAX_DECIMALS else f"below 1e-{MAX_DECIMALS}"
        warn(f"{where(edge)}: the capacity {value} is rounded to {after[edge]:.15g}{others}. {reason}", RoundingWarning)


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
