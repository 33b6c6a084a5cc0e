"""The curves of the threshold plot, and the threshold that the measurements support."""

import math
from itertools import accumulate
from typing import NamedTuple

from cutnodes.experiments.statistics.cases import Experiment, across_seeds, mean_share
from cutnodes.experiments.statistics.estimates import Estimate, lies_in
from cutnodes.experiments.statistics.pairs import Pair, splitting_pairs
from cutnodes.experiments.statistics.settings import Setting, closest, settings_of
from cutnodes.experiments.wording import estimate_text, group_title, percent

PLURALS = {"tree": "Cut trees", "flow": "Single flows"}


class Point(NamedTuple):
    share: float  # of the nodes, in the largest block
    ratio: Estimate | None  # the time with splitting over the time without


class Threshold(NamedTuple):
    """Where the curve crosses 1, between a share at which splitting clearly pays and one at which it clearly loses."""

    share: float
    low: float
    high: float
    is_bound: bool  # whether it is the largest share that was measured, so that splitting may pay beyond it

    def __str__(self) -> str:
        return "at least " * self.is_bound + f"{self.share:.0%} [{percent(self.low)}, {percent(self.high)}]"


class Curve(NamedTuple):
    problem: str
    pair: Pair
    points: list[Point]  # by rising share
    is_joined: bool = True  # whether the points differ in one parameter alone

    @property
    def known(self) -> list[tuple[float, Estimate]]:
        return [(point.share, point.ratio) for point in self.points if point.ratio]

    @property
    def threshold(self) -> Threshold | None:
        """The crossing that saves most overall, so that one stray point does not decide it."""
        known = self.known
        logs = [math.log(ratio.value) for _, ratio in known]
        totals = list(accumulate(logs, initial=0.0))
        count = totals.index(min(totals))
        low = max((share for share, ratio in known[:count] if lies_in(ratio, most=1)), default=None)
        if low is None:
            return None
        high = next((share for share, ratio in known[count:] if lies_in(ratio, most=1) is False), 1.0)
        crossing = known[count - 1][0]
        if count < len(known):
            crossing += (known[count][0] - crossing) * logs[count - 1] / (logs[count - 1] - logs[count])
        return Threshold(crossing, low, high, count == len(known) and crossing < 1)

    @property
    def conclusion(self) -> str:
        if not (known := self.known):
            return f"{self.problem}: no ratio was measured."
        (first, _), (last, ratio) = known[0], known[-1]
        end = f"At {percent(last)}, the speed-up from splitting is {estimate_text(ratio.inverse())}."
        if self.threshold:
            return f"{self.problem}: the measurements support a threshold of {self.threshold}. {end}"
        losses = sum(lies_in(ratio, most=1) is False for _, ratio in known)
        return (
            f"{self.problem}: the measurements support no threshold from {percent(first)} to {percent(last)}. "
            f"Splitting is clearly slower at {losses} of these {len(known)} shares. {end}"
        )


def curves_of(experiment: Experiment) -> list[Curve]:
    """A curve for each problem, and for each setting of the solver that splits at its largest threshold."""
    varied = set(experiment.independent_variables) & experiment.instance_variables - {"seed"}
    curves = []
    for pair, threshold in splitting_pairs(experiment.config).items():
        among = settings_of(experiment, kind := experiment.kinds[pair.split])
        for split in among:
            if split.solver == pair.split and split.values.get("threshold", threshold) == threshold:
                whole = closest([each for each in among if each.solver == pair.whole], split.values)
                others = group_title(item for item in split.values.items() if item[0] != "threshold")
                points = _points(split, whole, threshold, over_seeds=bool(varied))
                problem = ", ".join(filter(None, (PLURALS[kind], others)))
                curves.append(Curve(problem, pair, points, len(varied) == 1 and varied != {"network"}))
    return curves


def _points(split: Setting, whole: Setting, threshold: float, over_seeds: bool) -> list[Point]:
    """An instance whose largest block is above the threshold was not split, and says nothing."""
    places = {case.instance.name: place for place, case in enumerate(split.cases)}
    cases = [case for case in split.cases if 0 < (case.instance.share or 0) <= threshold]
    points = (
        Point(mean_share(group) or 0, whole.speedup(split, (places[case.instance.name] for case in group)))
        for group in (across_seeds(cases) if over_seeds else ([case] for case in cases))
    )
    return sorted(points, key=lambda point: point.share)
