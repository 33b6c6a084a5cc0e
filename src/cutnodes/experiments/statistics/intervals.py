"""Confidence intervals for the centre of a sample, and for the shift between two."""

import math
import statistics
from collections.abc import Sequence

import numpy as np
from scipy.special import bdtr, ndtri, stdtrit

CONFIDENCE = 0.95
#: The interval of a mean over fewer seeds than this is too wide to be of use.
FEWEST_SEEDS = 5

Interval = tuple[float, float]
_UNKNOWN = (-math.inf, math.inf)


def ci_half_width(sample: Sequence[float], confidence: float = CONFIDENCE) -> float:
    """Half the width of Student's interval for the mean."""
    if len(sample) < 2:
        return math.inf
    error = float(np.std(sample, ddof=1)) / math.sqrt(len(sample))
    return float(stdtrit(len(sample) - 1, (1 + confidence) / 2)) * error


def median_interval(sample: Sequence[float], confidence: float = CONFIDENCE) -> Interval:
    """The sign test's interval, which assumes no distribution. Too few values for that take Student's."""
    size = len(sample)
    rank = int(np.sum(bdtr(np.arange(size), size, 0.5) <= (1 - confidence) / 2))
    if rank:
        ordered = sorted(sample)
        return ordered[rank - 1], ordered[-rank]
    centre, half_width = statistics.fmean(sample), ci_half_width(sample, confidence)
    return centre - half_width, centre + half_width


def shift_interval(one: Sequence[float], other: Sequence[float], confidence: float = CONFIDENCE) -> Interval:
    """For two samples that are not paired: the Mann-Whitney test's interval, or Welch's for too few values."""
    if min(len(one), len(other)) < 2:
        return _UNKNOWN
    pairs, quantile = len(one) * len(other), (1 + confidence) / 2
    rank = math.floor(pairs / 2 + 0.5 - ndtri(quantile) * math.sqrt(pairs * (len(one) + len(other) + 1) / 12))
    if rank >= 1:
        differences = np.sort(np.subtract.outer(one, other), axis=None)
        return float(differences[rank - 1]), float(differences[-rank])
    centre = statistics.fmean(one) - statistics.fmean(other)
    first, second = (statistics.variance(sample) / len(sample) for sample in (one, other))
    if first + second == 0:
        return centre, centre
    freedom = (first + second) ** 2 / (first**2 / (len(one) - 1) + second**2 / (len(other) - 1))
    half_width = float(stdtrit(freedom, quantile)) * math.sqrt(first + second)
    return centre - half_width, centre + half_width
