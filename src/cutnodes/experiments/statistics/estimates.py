"""Times and their ratios, each with what the spread of the runs leaves open."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri, stdtrit

CONFIDENCE = 0.95
_QUANTILE = (1 + CONFIDENCE) / 2

#: Runs are noisy if their middle half spans more than this share of their median.
NOISE = 0.1

#: Pairs such as ("machine", its id) and (a body of code, its version).
Origins = frozenset[tuple[str, str]]


@dataclass(frozen=True)
class Estimate:
    """A positive quantity. Its interval reaches `below` and `above` it, in logarithms."""

    value: float
    below: float = math.inf
    above: float = math.inf
    bound: int = 0  # 1 if a time-out makes the value a lower bound, -1 if an upper bound
    noisy: bool = False
    origins: Origins = frozenset()

    @property
    def low(self) -> float:
        return self.value * math.exp(-self.below)

    @property
    def high(self) -> float:
        return self.value * math.exp(self.above)

    @property
    def has_interval(self) -> bool:
        return math.isfinite(self.below + self.above)

    @property
    def mixed(self) -> bool:
        """Whether it rests on two machines, or on two versions of the same code."""
        return len(dict(self.origins)) < len(self.origins)

    def inverse(self) -> "Estimate":
        return replace(self, value=1 / self.value, below=self.above, above=self.below, bound=-self.bound)


def median(times: Sequence[float], origins: Origins = frozenset()) -> Estimate:
    """The median of the runs, between the fastest and the slowest."""
    middle = statistics.median(times)
    if len(times) == 1:
        return Estimate(middle, origins=origins)
    first, _, third = statistics.quantiles(times, method="inclusive")
    below, above = math.log(middle / min(times)), math.log(max(times) / middle)
    return Estimate(middle, below, above, noisy=third - first > NOISE * middle, origins=origins)


def quotient(top: Estimate | None, bottom: Estimate | None) -> Estimate | None:
    return None if top is None or bottom is None else _product([top, bottom.inverse()], 1)


def geometric_mean(estimates: Iterable[Estimate | None]) -> Estimate | None:
    """None if any is missing: a mean over the survivors alone would flatter a solver that failed."""
    given = list(estimates)
    known = [estimate for estimate in given if estimate is not None]
    return _product(known, 1 / len(known)) if known and len(known) == len(given) else None


def ratio_interval(top: Sequence[float], bottom: Sequence[float]) -> tuple[float, float]:
    """The logarithms of the ends of the confidence interval for the ratio of two solvers' times.

    It is the interval of the Mann-Whitney test, which assumes no distribution. Too few runs for that take
    Welch's t on the logarithms.
    """
    tops, bottoms = [math.log(time) for time in top], [math.log(time) for time in bottom]
    if min(len(tops), len(bottoms)) < 2:
        return -math.inf, math.inf
    pairs = len(tops) * len(bottoms)
    rank = math.floor(pairs / 2 + 0.5 - ndtri(_QUANTILE) * math.sqrt(pairs * (len(tops) + len(bottoms) + 1) / 12))
    if rank < 1:
        return _welch_interval(np.array(tops), np.array(bottoms))
    differences = np.sort(np.subtract.outer(tops, bottoms), axis=None)
    return float(differences[rank - 1]), float(differences[-rank])


def _welch_interval(tops: np.ndarray, bottoms: np.ndarray) -> tuple[float, float]:
    centre = float(tops.mean() - bottoms.mean())
    first, second = tops.var(ddof=1) / len(tops), bottoms.var(ddof=1) / len(bottoms)
    if first + second == 0:
        return centre, centre
    freedom = (first + second) ** 2 / (first**2 / (len(tops) - 1) + second**2 / (len(bottoms) - 1))
    reach = float(stdtrit(freedom, _QUANTILE)) * math.sqrt(first + second)
    return centre - reach, centre + reach


def _product(factors: Sequence[Estimate], power: float) -> Estimate | None:
    """The factors were timed apart, so their errors add in squares. Opposite bounds leave nothing known."""
    bounds = {factor.bound for factor in factors} - {0}
    if len(bounds) > 1:
        return None
    return Estimate(
        math.exp(power * sum(math.log(factor.value) for factor in factors)),
        power * math.hypot(*(factor.below for factor in factors)),
        power * math.hypot(*(factor.above for factor in factors)),
        sum(bounds),
        any(factor.noisy for factor in factors),
        frozenset().union(*(factor.origins for factor in factors)),
    )
