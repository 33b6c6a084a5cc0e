"""Times and their ratios, each with a confidence interval from the runs or the seeds."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cutnodes.experiments.statistics.intervals import CONFIDENCE, Interval, ci_half_width, median_interval

#: Runs are noisy if their middle half spans more than this share of their median.
NOISE = 0.1

#: Pairs such as ("machine", its id) and (a body of code, its version).
Origins = frozenset[tuple[str, str]]
#: The origin of a time that its solver reported.
SELF_TIMED = ("the clock", "the solver's own")


@dataclass(frozen=True)
class Estimate:
    """A positive quantity. Its interval extends `below` and `above` it, in logarithms."""

    value: float
    below: float = math.inf
    above: float = math.inf
    bound: int = 0  # 1 if a time-out makes the value a lower bound, -1 if an upper bound
    noisy: bool = False
    origins: Origins = frozenset()
    seeds: tuple[tuple[Any, float], ...] = ()  # of a mean over seeds: each one, with the logarithm of its value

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
        """Whether it rests on two machines, two versions of a solver, or solvers that were not timed together."""
        return len(dict(self.origins)) < len(self.origins)

    def inverse(self) -> "Estimate":
        seeds = tuple((seed, -log) for seed, log in self.seeds)
        return replace(self, value=1 / self.value, below=self.above, above=self.below, bound=-self.bound, seeds=seeds)

    def within(self, logs: Interval) -> "Estimate":
        """With this interval, which is given in logarithms and is stretched to hold the value."""
        centre = math.log(self.value)
        return replace(self, below=max(centre - logs[0], 0), above=max(logs[1] - centre, 0))


def median(times: Sequence[float], origins: Origins = frozenset()) -> Estimate:
    """The median of the runs, between the fastest and the slowest."""
    middle = statistics.median(times)
    if len(times) == 1:
        return Estimate(middle, origins=origins)
    first, _, third = statistics.quantiles(times, method="inclusive")
    below, above = math.log(middle / min(times)), math.log(max(times) / middle)
    return Estimate(middle, below, above, noisy=third - first > NOISE * middle, origins=origins)


def median_ratio(ratios: Sequence[float], confidence: float = CONFIDENCE) -> Estimate:
    """The median of one ratio from each run, with its confidence interval."""
    logs = list(map(math.log, ratios))
    return Estimate(math.exp(statistics.median(logs))).within(median_interval(logs, confidence))


def quotient(top: Estimate | None, bottom: Estimate | None) -> Estimate | None:
    return None if top is None or bottom is None else _product([top, bottom.inverse()], [1, 1])


def geometric_mean(estimates: Iterable[Estimate | None]) -> Estimate | None:
    """A mean over seeds weighs as much as its seeds.

    None if any is missing: a mean over the survivors alone would flatter a solver that failed.
    """
    given = list(estimates)
    known = [estimate for estimate in given if estimate is not None]
    weights = [len(estimate.seeds) or 1 for estimate in known]
    total = sum(weights)
    return _product(known, [weight / total for weight in weights]) if known and len(known) == len(given) else None


def mean_over_seeds(by_seed: Sequence[tuple[Any, Estimate | None]]) -> Estimate | None:
    """The interval comes from the spread between the seeds, which holds the noise of the clock too."""
    mean = geometric_mean(estimate for _, estimate in by_seed)
    if mean is None or len(by_seed) < 2:
        return mean
    seeds = tuple(sorted(((seed, math.log(each.value)) for seed, each in by_seed if each), key=lambda s: str(s[0])))
    half_width = math.inf if mean.bound else ci_half_width([log for _, log in seeds])
    return replace(mean, below=half_width, above=half_width, noisy=False, seeds=seeds)


def lies_in(estimate: Estimate | None, least: float = 0, most: float = float("inf")) -> bool | None:
    """True if the whole interval is between the two, False if none of it is."""
    if estimate is None:
        return None
    low = estimate.value if estimate.bound > 0 else estimate.low
    high = estimate.value if estimate.bound < 0 else estimate.high
    if high < least or low > most:
        return False
    return True if (low > least or least == 0) and (high < most or most == float("inf")) else None


def _product(factors: Sequence[Estimate], powers: Sequence[float]) -> Estimate | None:
    """Factors over the same seeds are multiplied seed by seed. Other errors are independent, and add in squares."""
    bounds = {factor.bound for factor in factors} - {0}
    if len(bounds) > 1:  # Opposite bounds leave nothing known.
        return None
    half_widths, blocks = [(math.inf, math.inf)] * len(bounds), defaultdict(list)
    for factor, power in zip(factors, powers, strict=True):
        if factor.seeds:
            blocks[tuple(seed for seed, _ in factor.seeds)].append([power * log for _, log in factor.seeds])
        else:
            half_widths.append((power * factor.below, power * factor.above))
    sums = {seeds: list(map(sum, zip(*rows, strict=True))) for seeds, rows in blocks.items()}
    one_block = len(sums) == 1 and all(factor.seeds for factor in factors)
    half_widths += [(half_width, half_width) for half_width in map(ci_half_width, sums.values())]
    return Estimate(
        math.exp(sum(power * math.log(factor.value) for factor, power in zip(factors, powers, strict=True))),
        math.hypot(*(below for below, _ in half_widths)),
        math.hypot(*(above for _, above in half_widths)),
        sum(bounds),
        any(factor.noisy for factor in factors),
        frozenset().union(*(factor.origins for factor in factors)),
        tuple(pair for seeds, logs in sums.items() if one_block for pair in zip(seeds, logs, strict=True)),
    )
