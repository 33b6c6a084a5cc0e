"""Reading capacities from Python and NumPy numbers."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Context, Decimal
from numbers import Rational
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import FLOAT_DIGITS, Amounts, Where, bad_capacity
from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError
from cutnodes.networks.node_numbering import as_list
from cutnodes.networks.options import NO_HINTS, Faults
from cutnodes.networks.spans import Cells


def amounts_of(values: Iterable[Any], where: Where, faults: Faults = NO_HINTS) -> Amounts:
    """Integers, floats, Decimals, Fractions or numerals, in any mix. Refuses what is no capacity."""
    column = _as_column(values)
    if isinstance(column, list):
        return _from_objects(column, where, faults)
    faulty = ~(column >= 0)
    if faulty.any() and faults.missing:
        return _from_objects(column.tolist(), where, faults)
    if faulty.any():
        edge = int(np.argmax(faulty))
        raise bad_capacity(where(edge), column[edge], "negative" if column[edge] < 0 else "not a number", faults)
    return _from_floats(column) if column.dtype.kind == "f" else Amounts.whole(column)


def _as_column(values: Iterable[Any]) -> np.ndarray | list[Any]:
    """An array where int64 or float64 holds every value as it was meant, and otherwise a list."""
    if isinstance(values, str | bytes | dict | set) or not np.iterable(values):
        raise InputError("capacities must be a sequence with one number for each edge")
    dtype = getattr(values, "dtype", None)
    if isinstance(dtype, np.dtype) and np.ndim(values) == 1:  # type: ignore[arg-type]
        if np.can_cast(dtype, np.int64) or dtype == np.float64:
            return np.asarray(values)
        if dtype.kind == "f":
            # Widening would turn a float32's 0.1 into 0.10000000149.
            return np.asarray(values).astype(str).tolist()
    objects = as_list(values)
    kinds = set(map(type, objects))
    if kinds == {int}:
        with suppress(OverflowError):
            return np.fromiter(objects, np.int64, len(objects))
    if kinds <= {int, float} and (kinds == {float} or max(map(abs, objects), default=0) < 2**53):
        return np.array(objects, np.float64 if float in kinds else np.int64)
    return objects


def _from_floats(values: np.ndarray) -> Amounts:
    """A fraction is taken to 15 significant digits, which gives back any decimal that was typed."""
    infinite = np.isinf(values)
    # Anything from 2**62 up is refused once it is scaled.
    values = np.where(infinite, 0.0, np.minimum(values, 2.0**62))
    is_whole = values == np.floor(values)
    places = np.where(is_whole, 0, np.clip(places_of(np.where(is_whole, 1.0, values)), 1, 308)).astype(np.int32)
    # The tiniest keep a digit, so that scaling sees them go.
    digits = np.maximum(np.rint(values * 10.0**places), ~is_whole).astype(np.int64)
    amounts = Amounts(digits, places, infinite).shortened()
    changed = amounts.digits / 10.0**amounts.places != values
    return amounts._replace(error=10.0 ** -int(places[changed].min())) if changed.any() else amounts


def places_of(values: np.ndarray) -> np.ndarray:
    """How far behind the point the last significant digit of each positive float stands."""
    return FLOAT_DIGITS - 1 - np.floor(np.log10(values))


def _from_objects(values: list[Any], where: Where, faults: Faults) -> Amounts:
    is_float = np.array([isinstance(value, float) and value >= 0 for value in values], bool)
    floats, others = np.flatnonzero(is_float), np.flatnonzero(~is_float)
    numerals = Cells.of([_numeral(values[edge]) for edge in others.tolist()])
    amounts = parse_amounts(numerals, lambda cell: where(int(others[cell])), faults=faults)
    amounts = amounts.followed_by(_from_floats(np.array([values[edge] for edge in floats.tolist()], float)))
    return amounts.take(np.argsort(np.concatenate((others, floats))))


def _numeral(value: Any) -> str:
    if isinstance(value, np.bool_):
        value = bool(value)
    if isinstance(value, Rational):
        return str(Context(prec=40).divide(Decimal(int(value.numerator)), Decimal(int(value.denominator))))
    return "" if value is None else str(value)
