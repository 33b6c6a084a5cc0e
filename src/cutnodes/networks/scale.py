"""Between the user's amounts and the solvers' integers."""

import math
from fractions import Fraction
from typing import NamedTuple, overload

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.limits import CAPACITY_LIMIT

#: Infinity, in any units. It exceeds every finite total of a network, but two of them overflow 64 bits in a sum.
#: So where the solvers add capacities, a link without limit has the smaller `Scale.unlimited` instead.
INFINITE = CAPACITY_LIMIT


class Scale(NamedTuple):
    """A unit is 10**-decimals of the user's. From `unlimited` units on, an amount is infinite. None means that none is.

    Units are int64, or Python's integers where they may pass that range.
    """

    decimals: int = 0
    unlimited: int | None = None

    @property
    def infinite(self) -> int:
        """A number of units that no finite capacity or flow reaches."""
        return self.unlimited or INFINITE

    @overload
    def amount(self, units: int | np.integer) -> float: ...
    @overload
    def amount(self, units: np.ndarray) -> np.ndarray: ...
    def amount(self, units: int | np.integer | np.ndarray) -> float | np.ndarray:
        """An int without decimals, else the nearest float. An array that holds an infinite value is of floats."""
        decimals, unlimited = self
        if not isinstance(units, np.ndarray):
            if unlimited is not None and units >= unlimited:
                return math.inf
            return int(units) / 10**decimals if decimals else int(units)
        if decimals > 22 or (decimals and (units.dtype == object or units.max(initial=0) > 2**53)):
            # Floats no longer hold both operands, so dividing them would round twice.
            distinct = np.unique(units)
            return np.array(self.amounts(distinct.tolist()), float)[np.searchsorted(distinct, units)]
        result = units / 10.0**decimals if decimals else units
        if unlimited is not None and units.max(initial=0) >= unlimited:
            return np.where(units >= unlimited, np.inf, result).astype(float)
        return result

    def amounts(self, units: list[int]) -> list[float]:
        """`amount` of each. Whole numbers stay whole beside an infinite one."""
        if self.unlimited is not None:
            return list(map(self.amount, units))
        one = 10**self.decimals
        return [value / one for value in units] if self.decimals else list(units)

    def text(self, units: int | np.integer) -> str:
        """The exact value or `inf`, with no exponent and no needless zero."""
        if self.unlimited is not None and units >= self.unlimited:
            return "inf"
        if not self.decimals:
            return str(units)
        whole, fraction = divmod(abs(int(units)), 10**self.decimals)
        return f"{'-' * bool(units < 0)}{whole}.{fraction:0{self.decimals}}".rstrip("0").rstrip(".")

    def exact(self, units: np.ndarray) -> Amounts:
        """The decimal numbers themselves, to be put on another scale."""
        infinite = units >= self.infinite
        return Amounts(units * ~infinite, np.full(len(units), self.decimals, np.int32), infinite)

    def units(self, amount: Fraction | float) -> Fraction | float:
        """The other way. It is whole only if the amount has no more decimals than the scale."""
        return amount * 10**self.decimals


#: Whole numbers, none of them infinite.
WHOLE = Scale()
