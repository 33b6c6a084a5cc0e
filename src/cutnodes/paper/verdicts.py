"""The conditions of a rule, each of which holds, fails or is inconclusive, and the verdict that they give."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from cutnodes.experiments.statistics.estimates import Estimate, lies_in
from cutnodes.experiments.wording import estimate_text


class FindingVerdict(Enum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    INCONCLUSIVE = "inconclusive"


class Check(NamedTuple):
    """One condition of a rule. `holds` is None where the measurements are inconclusive."""

    condition: str
    measured: str
    holds: bool | None
    mixed: bool = False
    kind: str = "tree"  # of the solvers whose times it rests on

    @property
    def outcome(self) -> str:
        return {True: "holds", False: "fails", None: "inconclusive"}[self.holds]


def verdict(checks: Iterable[Check]) -> FindingVerdict:
    outcomes = {check.holds for check in checks}
    if False in outcomes:
        return FindingVerdict.NOT_REPRODUCED
    return FindingVerdict.REPRODUCED if outcomes == {True} else FindingVerdict.INCONCLUSIVE


def check(condition: str, estimate: Estimate | None, least: float = 0, most: float = float("inf")) -> Check:
    holds = lies_in(estimate, least, most)
    return Check(condition, estimate_text(estimate) + boundary_note(estimate, holds), holds, is_mixed(estimate))


def boundary_note(estimate: Estimate | None, holds: bool | None) -> str:
    on_boundary = holds is None and estimate is not None and estimate.has_interval
    return "; the true value may lie on the rule's boundary" * on_boundary


def is_mixed(*estimates: Estimate | None) -> bool:
    return any(estimate.mixed for estimate in estimates if estimate)
