"""The control: a solver that is timed against itself must have a speed-up of 1, or no interval can be trusted."""

from collections import defaultdict
from typing import NamedTuple

from scipy.special import bdtrc

from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.estimates import Estimate, lies_in, median_ratio
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.wording import estimate_text, solver_title
from cutnodes.networks.errors import counted

#: A ratio counts as off if its whole interval is further than this from 1.
_TOLERANCE = 1.02
#: The control fails if so many instances would be off by chance with less than this probability.
_SIGNIFICANCE = 0.001


class Control(NamedTuple):
    """All controls of one problem's solvers."""

    kind: str
    solvers: list[str]
    ratio: Estimate  # over all their runs
    instances: int
    off: int

    @property
    def failed(self) -> bool:
        too_many = self.off > 0 and bdtrc(self.off - 1, self.instances, 1 - CONFIDENCE) < _SIGNIFICANCE
        return _is_off(self.ratio) or too_many

    @property
    def sentence(self) -> str:
        outcome = "failed" if self.failed else "passed" if self.ratio.has_interval else "has too few runs to tell"
        return (
            f"{KINDS[self.kind]}: the control {outcome}. Timed against itself on {counted(self.instances, 'instance')}"
            f", a solver ({', '.join(map(solver_title, self.solvers))}) has a speed-up of {estimate_text(self.ratio)}"
            f", and is clearly more than {_TOLERANCE - 1:.0%} off on {self.off} of them."
        )


def controls(study: Study) -> list[Control]:
    by_kind = defaultdict(list)
    for key, cell in study.cells.items():
        if cell.control:
            by_kind[cell.kind].append((key.solver, cell.control))
    return [
        Control(
            kind,
            list(dict.fromkeys(solver for solver, _ in found)),
            median_ratio([ratio for _, ratios in found for ratio in ratios]),
            len(found),
            sum(_is_off(median_ratio(ratios)) for _, ratios in found),
        )
        for kind in KINDS
        if (found := by_kind[kind])
    ]


def _is_off(ratio: Estimate) -> bool:
    return lies_in(ratio, 1 / _TOLERANCE, _TOLERANCE) is False
