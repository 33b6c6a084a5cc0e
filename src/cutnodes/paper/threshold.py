"""The curves of the threshold plot, and the threshold that the measurements support."""

import math
from itertools import accumulate
from typing import NamedTuple

from cutnodes.experiments.statistics.cases import Case, Study, grouped, mean_share, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate, lies_in
from cutnodes.experiments.statistics.pairs import FORCED_FLOWS, FORCED_TREES, Pair
from cutnodes.experiments.wording import estimate_text, percent
from cutnodes.paper.designs import evidence_for
from cutnodes.paper.evidence import FEWEST_SEEDS, instances_of

_PROBLEMS = {"Cut trees": FORCED_TREES, "Single flows": FORCED_FLOWS}


class Point(NamedTuple):
    share: float  # of the nodes, in the largest block
    ratio: Estimate | None  # the time with splitting over the time without
    cases: list[Case]


class Threshold(NamedTuple):
    """Where the curve crosses 1, between a share at which splitting clearly pays and one at which it clearly loses."""

    share: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.share:.0%} [{percent(self.low)}, {percent(self.high)}]"


class Curve(NamedTuple):
    problem: str
    pair: Pair
    points: list[Point]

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
        return Threshold(crossing, low, high)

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


def curves(study: Study) -> list[Curve]:
    designs = [study.experiments[name].design for name in evidence_for(study.record["config"], "table1")]
    return [
        Curve(problem, pair, _points(study, pair))
        for problem, pair in _PROBLEMS.items()
        if any(design and pair in design.pairs for design in designs)
    ]


def _points(study: Study, pair: Pair) -> list[Point]:
    """If enough seeds were timed at every k, only those count, so that the points can be compared seed by seed."""
    groups = list(grouped(instances_of(study, "table1", pair, every_k=True), "k").values())
    shared = set.intersection(*({case.values["seed"] for case in cases} for cases in groups)) if groups else set()
    if len(shared) >= FEWEST_SEEDS:
        groups = [[case for case in cases if case.values["seed"] in shared] for cases in groups]
    points = (Point(share, mean_speedup(cases, *pair[::-1]), cases) for cases in groups if (share := mean_share(cases)))
    return sorted(points, key=lambda point: point.share)
