"""The cheapest candidates that give each known cut what it lacks, as an integer programme.

HiGHS works in floats and within tolerances, so its constraints are only ever in small whole numbers. A cut's row is
rounded in favour of the candidates: no true plan is lost, and the caller's exact flow finds a false one. The demand
for a plan that is cheaper than the best is written digit by digit. So where floats cannot tell one cost from the next,
the proof is that no plan meets it.
"""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from cutnodes.analysis.planning.highs import INFEASIBLE, OPTIMAL, STOPPED, Highs
from cutnodes.analysis.planning.time_limit import Watch

#: No coefficient of a row exceeds this, so that a unit is far above HiGHS's tolerances of about a millionth.
LARGEST = 2**14
#: The costs in the objective are scaled to at most this.
LARGEST_COST = 2**20
#: How far HiGHS's bound is mistrusted: by this share of itself, and by so much for each candidate.
TOLERANCE = 1e-6
#: A local search takes a step for each row, up to so many.
MOST_STEPS = 200


class _Rows(NamedTuple):
    """Entry i gives row `rows[i]` the `shares[i]` if candidate `used[columns[i]]` is built. Each needs its `least`."""

    used: np.ndarray
    rows: np.ndarray
    columns: np.ndarray
    shares: np.ndarray
    least: np.ndarray


class Covering:
    """A plan tells of each candidate whether it is built. `bound` is a cost that no plan gets below."""

    def __init__(self, costs: np.ndarray, watch: Watch) -> None:
        self._unit, self._watch, self._highs = max(int(np.gcd.reduce(costs)), 1), watch, Highs(watch)
        self._costs, self.bound = costs // self._unit, 0
        self._rows: dict[tuple[bytes, bytes], tuple[np.ndarray, np.ndarray, int]] = {}
        self._tried = -1  # The greatest budget for which a local search has failed since HiGHS gave a plan.
        self._last: np.ndarray | None = None

    def require(self, candidates: np.ndarray, units: np.ndarray, lack: int, spare: int = 0) -> None:
        """Those that are built of these candidates must have `lack` units together, even without any `spare`."""
        order = np.argsort(candidates)
        candidates, sizes = candidates[order], np.minimum(units[order], lack).tolist()
        unit = math.gcd(*sizes)
        shares, whole = [size // unit for size in sizes], -(-lack // unit)
        if whole > LARGEST:
            shares, whole = [-(-size * LARGEST // lack) for size in sizes], LARGEST
        self._add(candidates, np.array(shares), whole)
        fewest = 1 + spare + sum(total < lack for total in accumulate(sorted(sizes, reverse=True)))
        if fewest > 1:
            self._add(candidates, np.ones(len(sizes), int), fewest)

    def cheaper_than(self, cost: int) -> np.ndarray | None:
        """A plan for less than `cost` that meets all rows, or None once `bound` has reached that."""
        while self.bound < cost:
            budget, least = cost // self._unit - 1, self.bound // self._unit
            candidates, shares, needs = zip(*self._rows.values(), strict=True)
            used, columns = np.unique(np.concatenate(candidates), return_inverse=True)
            owners = np.repeat(np.arange(len(needs)), list(map(len, shares)))
            rows = _Rows(used, owners, columns, np.concatenate(shares).astype(float), np.array(needs, float))
            budgets = sorted(most for most in {least, (least + budget) // 2, budget} if most > self._tried)
            nearby = (self._search_nearby(rows, most) for most in budgets)
            chosen = next((chosen for chosen in nearby if chosen is not None), None)
            if chosen is None:
                if (chosen := self._solve(rows, budget)) is None:
                    continue
                self._tried = -1
            if self._costs[used[chosen]].sum() <= budget:
                self._last = np.isin(np.arange(len(self._costs)), used[chosen])
                return self._last.copy()
            # A tolerance let it through. Neither it nor any plan that contains it is cheap enough.
            self._add(used[chosen], np.full(chosen.sum(), -1), 1 - int(chosen.sum()))
        return None

    def _add(self, candidates: np.ndarray, shares: np.ndarray, least: int) -> None:
        key = candidates.tobytes(), shares.tobytes()
        if key not in self._rows or self._rows[key][2] < least:
            self._rows[key] = candidates, shares, least

    def _search_nearby(self, rows: _Rows, budget: int) -> np.ndarray | None:
        """From the last plan, build what helps most and drop what is missed least. Rows gain weight while unmet.

        This finds most cuts, and good plans, in a fraction of the time of HiGHS, which is left with the proof.
        """
        if self._last is None:
            return None
        chosen, costs, whole = self._last[rows.used], self._costs[rows.used], np.maximum(rows.least, 1)
        shares, weights, changed = np.maximum(rows.shares, 0), 1 / whole, np.full(len(costs), -2)

        def lacks() -> np.ndarray:
            return rows.least - np.bincount(rows.rows, shares * chosen[rows.columns])

        def worth(lack: np.ndarray) -> np.ndarray:
            """For its cost. Of equals, the one that was changed longest ago changes next."""
            return np.bincount(rows.columns, weights[rows.rows] * np.clip(lack, 0, shares)) / np.maximum(costs, 0.01)

        for step in range(min(len(whole), MOST_STEPS)):
            self._watch.check()
            while costs[chosen].sum() > budget:
                dropped = np.lexsort((changed, worth(lacks()[rows.rows] + shares), changed == step - 1, ~chosen))[0]
                chosen[dropped], changed[dropped] = False, step
            if (lack := lacks()).max() <= 0:
                return chosen
            weights += (lack > 0) / whole
            built = np.lexsort((changed, -worth(lack[rows.rows]), changed == step, chosen))[0]
            chosen[built], changed[built] = True, step
        self._tried = budget
        return None

    def _solve(self, rows: _Rows, budget: int) -> np.ndarray | None:
        """Raise the bound, and give the cheapest plan within the budget, unless there is none or the time ran out."""
        from scipy.sparse import block_array, csr_array

        is_affordable = self._costs[rows.used] <= budget
        costs = self._costs[rows.used] * is_affordable
        digits, carries, limits = _digit_rows(costs, budget)
        cuts = csr_array((rows.shares, (rows.rows, rows.columns)))
        matrix = block_array([[cuts, None], [csr_array(-digits), csr_array(-carries)]], format="csr")
        scale, extra = 2 ** (int(costs.max()) // LARGEST_COST).bit_length(), carries.shape[1]
        result = self._highs.solve(
            c=np.pad(costs / scale, (0, extra)),
            integrality=1,
            bounds=(0, np.append(is_affordable, np.full(extra, len(costs)))),
            constraints=(matrix, np.append(rows.least, -limits), np.inf),
        )
        if result.status == INFEASIBLE:
            self.bound = (budget + 1) * self._unit
        elif result.status not in (OPTIMAL, STOPPED):
            raise ArithmeticError(f"HiGHS failed: {result.message}")
        elif (bound := result.mip_dual_bound) is not None and math.isfinite(bound):
            trusted = math.ceil((bound - TOLERANCE * (abs(bound) + len(costs))) * scale)
            self.bound = max(self.bound, min(trusted, budget + 1) * self._unit)
        return None if result.x is None else result.x[: len(costs)] > 0.5


def _digit_rows(costs: np.ndarray, budget: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`costs @ x <= budget` holds just if `digits @ x + carries @ y <= limits` does for some whole y from 0 up."""
    shifts = np.arange(0, max(budget.bit_length(), 1), LARGEST.bit_length() - 1)
    count = len(shifts)
    carries = np.eye(count, count - 1, -1) - LARGEST * np.eye(count, count - 1)
    return (costs >> shifts[:, None]) % LARGEST, carries, (budget >> shifts) % LARGEST
