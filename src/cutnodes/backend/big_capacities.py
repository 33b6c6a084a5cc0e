"""Capacities of any size and type, through 64-bit surrogates whose cuts come in the same order.

The capacities become whole numbers over one denominator. If those are too large, the gaps between their tiers are
closed: where the large ones are multiples of a step that outweighs all the small ones, any such step does as well.
`sys.maxsize` beside 5 is such a case, and so is 1.0 beside `exp(-50)`. Floats that still do not fit are rounded.
The surrogates only choose a cut. Its value is added up from the capacities themselves.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from numbers import Integral, Rational
from typing import Any

import numpy as np

from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.network import Network
from cutnodes.solvers.check import induced_cuts
from cutnodes.solvers.jit.step_budget import interpret_if_small

#: A surrogate that is rounded to at least so many units is right to one part in a million.
FINE_UNITS = 2**20

#: Pieces of so many bits add up within `CAPACITY_LIMIT` over any number of edges that a network may have.
_PIECE_BITS = 30


class BigCapacities:
    """Capacity i is `numerators[i] / denominator`. The values must be finite numbers from 0 up.

    `surrogates` is None if none fit. Each unit of the lowest tier stands for `unit` of a numerator. `rounding_error`
    is the most units by which the surrogates that were rounded to less than `FINE_UNITS` can change a cut.
    """

    def __init__(self, values: Sequence[Any]) -> None:
        kinds = set(map(type, values))
        self.kind = _common_kind(kinds)
        if self.kind is int:
            self.numerators, self.denominator = list(map(int, values)), 1
        else:
            ratios = list(map(_ratio, values))
            self.denominator = math.lcm(*{below for _, below in ratios})
            self.numerators = [above * (self.denominator // below) for above, below in ratios]
        units, self.unit, self.rounding_error = self.numerators, 1, 0
        if sum(units) >= CAPACITY_LIMIT:
            units, self.unit = _without_gaps(units)
        if sum(units) >= CAPACITY_LIMIT and self.kind is float:
            divisor = sum(units) // (CAPACITY_LIMIT - len(units)) + 1
            units, self.unit = [amount and (amount // divisor or 1) for amount in units], self.unit * divisor
            self.rounding_error = sum(0 < amount < FINE_UNITS for amount in units)
        self.surrogates = np.array(units, np.int64) if sum(units) < CAPACITY_LIMIT else None

    def number(self, numerator: int) -> Any:
        """In the capacities' own type."""
        if self.kind is int:
            return numerator
        if self.kind is Fraction:
            return Fraction(numerator, self.denominator)
        if self.kind is Decimal:
            return Decimal(numerator) / self.denominator
        try:
            return numerator / self.denominator
        except OverflowError:
            return math.inf

    def total(self, edges: np.ndarray) -> int:
        """The sum of these edges' numerators."""
        return sum(map(self.numerators.__getitem__, edges.tolist()))

    def induced_cuts(self, network: Network, parent: np.ndarray) -> list[int]:
        """For each node, the sum of the numerators between its subtree and the rest, some bits at a time."""
        numerators, cuts = np.array(self.numerators, object), np.zeros(len(parent), object)
        for shift in range(0, max(self.numerators, default=0).bit_length(), _PIECE_BITS):
            pieces = (numerators >> shift & (2**_PIECE_BITS - 1)).astype(np.int64)
            layer = Network(network.labels, network.tails, network.heads, pieces)
            cuts += interpret_if_small(len(parent) + len(pieces), induced_cuts, layer, parent).astype(object) << shift
        return cuts.tolist()


def _common_kind(kinds: Iterable[type]) -> type:
    """The type of a sum of such numbers."""
    fractional = [kind for kind in kinds if not issubclass(kind, Integral)]
    if not fractional:
        return int
    if all(issubclass(kind, Rational) for kind in fractional):
        return Fraction
    return Decimal if fractional == [Decimal] else float


def _ratio(value: Any) -> tuple[int, int]:
    """A float is the shortest decimal that gives it back, so that 0.1 is one tenth."""
    if isinstance(value, float) or not isinstance(value, Rational):
        return Decimal(str(value)).as_integer_ratio()
    return int(value.numerator), int(value.denominator)


def _without_gaps(numerators: list[int]) -> tuple[list[int], int]:
    """Smaller numbers under which any two cuts compare as before, and what a unit of the lowest tier stands for."""
    counts = Counter(filter(None, numerators))
    rising = sorted(counts)
    steps = list(accumulate(reversed(rising), math.gcd))[::-1]
    smaller, step, new_step, total, new_total = {0: 0}, 1, 1, 0, 0
    for value, common_step in zip(rising, steps, strict=True):
        # Twice the total, so that rounding cannot make the lower tiers outweigh a step.
        if common_step > 2 * total:
            step, new_step = common_step, 2 * new_total + 1
        smaller[value] = value // step * new_step
        total += counts[value] * value
        new_total += counts[value] * smaller[value]
    return [smaller[value] for value in numerators], steps[0]
