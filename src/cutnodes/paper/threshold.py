"""The curves of the paper's threshold plot, from all the experiments on TEST."""

from cutnodes.experiments.statistics.cases import Study, grouped, mean_share, mean_speedup
from cutnodes.experiments.statistics.intervals import FEWEST_SEEDS
from cutnodes.experiments.statistics.pairs import FORCED_FLOWS, FORCED_TREES, Pair
from cutnodes.experiments.statistics.threshold import PLURALS, Curve, Point
from cutnodes.paper.designs import evidence_for
from cutnodes.paper.evidence import instances_of

_PROBLEMS = {PLURALS["tree"]: FORCED_TREES, PLURALS["flow"]: FORCED_FLOWS}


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
    points = (Point(share, mean_speedup(cases, *pair[::-1])) for cases in groups if (share := mean_share(cases)))
    return sorted(points, key=lambda point: point.share)
