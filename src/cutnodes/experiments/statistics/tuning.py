"""A solver's best setting, chosen on half of the instances and tested on the other half.

The fastest of many settings is partly the luckiest, so its speed-up on the instances that chose it is too high.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from cutnodes.experiments.statistics.cases import Case, Experiment
from cutnodes.experiments.statistics.estimates import Estimate, geometric_mean, mean_over_seeds
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.statistics.settings import Setting, baseline_for, ranked, settings_of

#: The test half needs so many samples for an interval. Student's on two is 13 standard errors wide on each side.
_FEWEST_TESTED = 3
#: The seeds, or else the instances, that leave it so many.
FEWEST_SAMPLES = 2 * _FEWEST_TESTED - 1


class Halves(NamedTuple):
    """The instances' places. Those of one sample, such as a seed, stay together."""

    training: list[int]
    test_samples: list[list[int]]
    by_seed: bool

    @property
    def test(self) -> list[int]:
        return [place for sample in self.test_samples for place in sample]

    @property
    def gives_interval(self) -> bool:
        return len(self.test_samples) >= _FEWEST_TESTED


class Tuned(NamedTuple):
    best: Setting
    tried: int
    baseline: Setting
    halves: Halves

    @property
    def speedup(self) -> Estimate | None:
        """On the test half. Its interval covers the spread between the samples, if there are enough."""
        if self.best is self.baseline:
            return Estimate(1) if self.best.time(self.halves.test) else None
        samples = (
            geometric_mean(self.baseline.cells[place].over(self.best.cells[place]) for place in sample)
            for sample in self.halves.test_samples
        )
        mean = mean_over_seeds(list(enumerate(samples)))
        return replace(mean, below=math.inf, above=math.inf) if mean and not self.halves.gives_interval else mean


def tuned_solvers(experiment: Experiment) -> Iterator[Tuned]:
    """Each solver that sweeps a parameter. None, if there are fewer than two instances."""
    for kind in KINDS:
        among = settings_of(experiment, kind)
        for solver in experiment.solvers(kind):
            own = [each for each in among if each.solver == solver]
            if experiment.reads[solver] and own and len(own[0].cases) > 1:
                halves = _halves(own[0].cases)
                best = ranked(own, halves.training)[0]
                yield Tuned(best, len(own), baseline_for(experiment, best, among), halves)


def _halves(cases: list[Case]) -> Halves:
    """Every other seed, or else every other instance in the order of size. No time has a say in it."""
    seeds = defaultdict(list)
    for place, case in enumerate(cases):
        seeds[case.values.get("seed")].append(place)
    by_seed = len(seeds) >= FEWEST_SAMPLES
    by_size = sorted(range(len(cases)), key=lambda place: cases[place].instance.edges or 0)
    samples = list(seeds.values()) if by_seed else [[place] for place in by_size]
    return Halves([place for sample in samples[1::2] for place in sample], samples[::2], by_seed)
