"""Capacities as exact decimal numbers, before they share a scale."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.options import Faults

#: Names the line or edge that the i-th value came from.
Where = Callable[[int], str]

POWERS_OF_TEN = 10 ** np.arange(19, dtype=np.int64)

#: How programs and people write that there is no value, in lower case.
NO_VALUE = frozenset(("", "nan", "na", "<na>", "n/a", "#n/a", "null", "none", "\\n", "-", "\u2013", "?"))

#: Every decimal of this many significant digits survives being stored as a float.
FLOAT_DIGITS = 15


class Amounts(NamedTuple):
    """Value i is `digits[i] / 10**places[i]`, or unlimited where `infinite`, with digits 0.

    No value is further than `error` from what the user gave. `filled` of them were missing from the input.
    """

    digits: np.ndarray
    places: np.ndarray
    infinite: np.ndarray
    error: float = 0.0
    filled: int = 0

    @classmethod
    def whole(cls, values: np.ndarray) -> "Amounts":
        return cls(values.astype(np.int64), np.zeros(len(values), np.int32), np.zeros(len(values), bool))

    def take(self, chosen: np.ndarray | slice) -> "Amounts":
        return Amounts(self.digits[chosen], self.places[chosen], self.infinite[chosen], self.error, self.filled)

    def followed_by(self, other: "Amounts") -> "Amounts":
        return Amounts(
            np.concatenate((self.digits, other.digits)),
            np.concatenate((self.places, other.places)),
            np.concatenate((self.infinite, other.infinite)),
            max(self.error, other.error),
            self.filled + other.filled,
        )

    def times(self, other: "Amounts") -> "Amounts":
        """Each product, to 18 significant digits. Nothing times infinity is nothing."""
        one, two = self.shortened(), other.shortened()
        digits, places = one.digits * two.digits, one.places + two.places
        error = one.error * two.as_floats().max(initial=0) + two.error * one.as_floats().max(initial=0)
        for long in np.flatnonzero(one.digits * 1.0 * two.digits >= 1e18).tolist():
            product = int(one.digits[long]) * int(two.digits[long])
            excess = max(len(str(product)) - 18, 0)
            digits[long], places[long] = round(product, -excess) // 10**excess, places[long] - excess
            error = max(error, 10.0 ** -max(int(places[long]), 0) * bool(product % 10**excess))
        infinite = (one.infinite | two.infinite) & ~one.are_zero() & ~two.are_zero()
        return Amounts(digits, places, infinite, float(error))

    def are_zero(self) -> np.ndarray:
        return (self.digits == 0) & ~self.infinite

    def as_floats(self) -> np.ndarray:
        """The finite values, nearly; those beyond the range of a float are cut to it."""
        return self.digits * 10.0 ** -np.clip(self.places, -200, 320)

    def shortened(self) -> "Amounts":
        """The same values with no zero at the end of a fraction, so that 2.50 needs one decimal."""
        digits, places = self.digits.copy(), np.where(self.digits == 0, 0, self.places)
        chosen = np.flatnonzero(places > 0)
        chosen = chosen[digits[chosen] % 10 == 0]
        for step in (16, 8, 4, 2, 1):
            divisible = chosen[(digits[chosen] % 10**step == 0) & (places[chosen] >= step)]
            digits[divisible] //= 10**step
            places[divisible] -= step
        return self._replace(digits=digits, places=places)

    def rounded(self, decimals: int | np.ndarray) -> "Amounts":
        """The nearest values that have at most so many decimals."""
        excess = np.maximum(self.places - decimals, 0)
        divisor = POWERS_OF_TEN[np.minimum(excess, 18)]
        quotient, remainder = np.divmod(self.digits, divisor)
        digits = np.where(excess > 18, 0, quotient + (2 * remainder >= divisor))
        places = (self.places - excess).astype(np.int32)
        changed = (remainder != 0) | ((excess > 18) & (self.digits != 0))
        error = 0.5 * 10.0 ** -int(places[changed].min()) if changed.any() else 0.0
        return Amounts(digits, places, self.infinite, self.error + error)


def bad_capacity(place: str, value: object, fault: str, faults: Faults) -> InputError:
    """The error for a capacity that is missing, negative or no number."""
    what = f"the {faults.noun} is missing" if fault == "missing" else f"the {faults.noun} {shown(value)} is {fault}"
    hints = [faults.missing_hint * (str(value).lower() in NO_VALUE), faults.hint]
    allowed = "a number from 0 up" + ", or inf" * (faults.noun != "cost")
    return InputError(" ".join(filter(None, [f"{place}: {what}. It must be {allowed}.", *hints])))
