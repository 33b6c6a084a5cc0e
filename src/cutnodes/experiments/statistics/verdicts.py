"""Three-valued tests on estimates: a difference counts only if it is beyond the spread of the runs."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.wording import estimate_text


class Judgement(Enum):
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


def verdict(checks: Iterable[Check]) -> Judgement:
    outcomes = {check.holds for check in checks}
    if False in outcomes:
        return Judgement.NOT_REPRODUCED
    return Judgement.REPRODUCED if outcomes == {True} else Judgement.INCONCLUSIVE


def lies_in(estimate: Estimate | None, least: float = 0, most: float = float("inf")) -> bool | None:
    """True if the whole interval is between the two, False if none of it is."""
    if estimate is None:
        return None
    low = estimate.value if estimate.bound > 0 else estimate.low
    high = estimate.value if estimate.bound < 0 else estimate.high
    if high < least or low > most:
        return False
    return True if (low > least or least == 0) and (high < most or most == float("inf")) else None


def check(condition: str, estimate: Estimate | None, least: float = 0, most: float = float("inf")) -> Check:
    holds = lies_in(estimate, least, most)
    return Check(condition, estimate_text(estimate) + boundary_note(estimate, holds), holds, is_mixed(estimate))


def boundary_note(estimate: Estimate | None, holds: bool | None) -> str:
    on_boundary = holds is None and estimate is not None and estimate.has_interval
    return "; the true value may lie on the rule's boundary" * on_boundary


def is_mixed(*estimates: Estimate | None) -> bool:
    return any(estimate.mixed for estimate in estimates if estimate)
