"""The cheapest plan, by adding cuts to an integer programme.

Idea: let the programme choose candidates under the cuts that are known, which gives a lower bound. Then find a cut that
the choice leaves too light, add it to the programme, and mend it greedily, until none is left. That gives a plan, and
several cuts a round. The best plan is proven once the bound reaches its cost.
Source: Carr, Fleischer, Leung and Phillips (2000) for the knapsack cover inequalities of a cut.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cutnodes.analysis.planning.covering import Covering
from cutnodes.analysis.planning.light_cuts import AllPairs, OneTransfer
from cutnodes.analysis.planning.time_limit import OutOfTime, Watch


class Choices(NamedTuple):
    """Edge i is there if candidate `owners[i]` is built, or always if that is -1. No cut has two of one candidate."""

    owners: np.ndarray
    costs: np.ndarray

    def present(self, plan: np.ndarray) -> np.ndarray:
        return np.append(plan, True)[self.owners]


def cheapest_plan(cuts: OneTransfer | AllPairs, need: int, choices: Choices, watch: Watch) -> tuple[np.ndarray, int]:
    """The best plan that is found in time, and a cost that none gets below. All candidates together must be a plan."""
    costs, programme = choices.costs, Covering(choices.costs, watch)
    best, plan = np.ones(len(costs), bool), np.zeros(len(costs), bool)
    with suppress(OutOfTime):
        while True:
            while light := cuts.lighter_than(need, choices.present(plan)):
                for edges in light:
                    watch.check()
                    _mend(cuts, edges, need, choices, plan, programme)
            best = plan if costs[plan].sum() <= costs[best].sum() else best
            watch.done, watch.total = programme.bound, max(int(costs[best].sum()), 1)
            if (cheaper := programme.cheaper_than(int(costs[best].sum()))) is None:
                break
            plan = cheaper
        watch.done = watch.total
        watch.report()
        # Only what costs nothing can be to spare now.
        for candidate in np.flatnonzero(best & (costs == 0)):
            watch.check()
            best[candidate] = bool(cuts.lighter_than(need, choices.present(best & (np.arange(len(best)) != candidate))))
    return best, min(programme.bound, int(costs[best].sum()))


def _mend(
    cuts: OneTransfer | AllPairs, edges: np.ndarray, need: int, choices: Choices, plan: np.ndarray, programme: Covering
) -> None:
    """Add the cut to the programme, and candidates to the plan until the cut is heavy enough."""
    edges = edges[np.argsort(-cuts.units[edges] * cuts.may_fail[edges], kind="stable")]
    old, new = edges[choices.owners[edges] < 0], edges[choices.owners[edges] >= 0]
    candidates, sizes = choices.owners[new], cuts.units[new]
    # The worst outage takes the largest old links and the largest new ones. For each number of the latter, the lack:
    fragile = min(cuts.survive, int(np.count_nonzero(cuts.may_fail[old])))
    lacks = {cuts.survive - lost: need - sum(cuts.units[old[lost:]].tolist()) for lost in range(fragile + 1)}
    for lost, lack in lacks.items():
        if lack > 0:
            programme.require(candidates, sizes, lack, spare=lost)
    while True:
        built, unbuilt = np.flatnonzero(plan[candidates]), np.flatnonzero(~plan[candidates])
        rest, lost = max((lack - sum(sizes[built[lost:]].tolist()), lost) for lost, lack in lacks.items())
        if rest <= 0:
            return
        left = np.concatenate((built[lost:], unbuilt))
        programme.require(candidates[left], sizes[left], lacks[lost])
        programme.require(candidates[unbuilt], sizes[unbuilt], rest)
        while rest > 0:
            prices = np.where(plan[candidates], np.inf, choices.costs[candidates] / np.minimum(sizes, rest))
            plan[candidates[prices.argmin()]], rest = True, rest - int(sizes[prices.argmin()])
