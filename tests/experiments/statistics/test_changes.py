"""Two studies on a simulated machine that drifts: how often is a change claimed where there is none?"""

from dataclasses import replace

import numpy as np
import pytest

from cutnodes.experiments.statistics.changes import FASTER, SAME, SLOWER, TimeChanges
from cutnodes.experiments.statistics.timings import CellRuns, Key


def changes(seed, instances, drift=1.0, slowdown=1.0, has_reference=True):
    """Runs scatter by 3%, and each cell as a whole by 4% more. Only the solver x changes."""
    random, pairs = np.random.default_rng(seed), {}

    def cell(pace, time):
        paces = pace * np.exp(random.normal(0, 0.1, 5))
        times = paces * time * np.exp(random.normal(0, 0.04) + random.normal(0, 0.03, 5))
        runs = CellRuns("ok", times=tuple(times), references=tuple(paces))
        return runs if has_reference else replace(runs, references=())

    for instance in range(instances):
        for solver in "xyz":
            pairs[Key("e", str(instance), solver)] = cell(1, 1), cell(drift, slowdown if solver == "x" else 1)
    return TimeChanges(pairs)


@pytest.mark.parametrize("has_reference", [True, False])
def test_drift_between_two_studies_is_no_change(has_reference):
    found = changes(3, 200, drift=1.4, has_reference=has_reference)
    assert found.drift == pytest.approx(1.4, rel=0.05)
    assert sum(change.verdict in (SLOWER, FASTER) for change in found.cells.values()) <= 3
    assert {found.pooled(solver).verdict for solver in "xyz"} == {SAME}


@pytest.mark.parametrize(("slowdown", "least", "most"), [(1, 0, 1), (1.3, 48, 50)])
def test_a_limit_of_a_tenth_fails_when_it_should(slowdown, least, most):
    trials = [changes(seed, 8, slowdown=slowdown) for seed in range(50)]
    assert least <= sum(bool(each.solvers_above(1.1) or each.cells_above(1.1)) for each in trials) <= most
