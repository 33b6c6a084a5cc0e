"""The k edges whose loss leaves the least flow, by branch and bound.

Idea: cap each edge that may fail at a level L. No k edges then carry more than kL, so the maximum flow there, less kL,
is a lower bound. It is concave in L, and the cuts that are known lie above it, so a few flows find its peak. Each of
their cuts, without its k largest edges, is an answer. Where the two differ, branch on an edge: it fails, or it cannot.
Cost: a few flows if the bound is tight. It is weak where the outages do little harm, and the problem is NP-hard.
Source: Wood (1993) for the problem; Royset and Wood (2007) for the bound.
"""

from bisect import bisect_right
from heapq import heappop, heappush
from itertools import accumulate, count
from typing import NamedTuple

import numpy as np

from cutnodes.analysis.planning.flow_model import FlowModel
from cutnodes.analysis.planning.time_limit import Watch
from cutnodes.analysis.sensitivity import Cases, Sensitivity
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.transfer import Transfer


class Outage(NamedTuple):
    """Once the edges `failed` are lost, the cut around `side` has `value` left."""

    value: int
    side: np.ndarray
    failed: np.ndarray


class _Branch(NamedTuple):
    """The outages that have the edges `failed` and lack those that are `safe`, and some cuts to start from."""

    failed: list[int]
    safe: list[int]
    cuts: list[np.ndarray]


class _Capped:
    """A cut's capacity when the edges that may fail are capped at a level, less `k` times that level."""

    def __init__(self, edges: np.ndarray, units: np.ndarray, may_fail: np.ndarray, k: int) -> None:
        self.edges, self.k, self.units = edges, k, sorted(units[edges[may_fail[edges]]].tolist())
        self.sums = list(accumulate(self.units, initial=sum(units[edges[~may_fail[edges]]].tolist())))
        self.peak = self.units[-max(k, 1)] if len(self.units) >= max(k, 1) else 0

    def at(self, level: int) -> int:
        below = bisect_right(self.units, level)
        return self.sums[below] + (len(self.units) - below - self.k) * level


class Interdiction:
    """Searches in one model with these `units`. `best` and `bound` hold at any moment, so they outlast a time limit.

    If what fails are links, `transfer` is the one that the model stands for.
    """

    def __init__(
        self, model: FlowModel, units: np.ndarray, may_fail: np.ndarray, transfer: Transfer | None, watch: Watch
    ) -> None:
        self.transfer = transfer
        self.model, self.units, self.may_fail, self.watch = model, units, may_fail & (units > 0), watch
        self.intact = model.solve(units * model.is_open)
        # What serves every k: some cuts, and the level and the flow of each bound that was found without branching.
        self._sides, self._levels = [self.intact.side], [(0, 0)]

    def search(self, k: int, enough: int | None = None) -> Outage:
        """The worst outage; or with `enough`, the first that leaves less than that, if there is one.

        Then `others` may have more such.
        """
        self._k, self._enough, numbers = k, enough, count(1)
        self.others: list[Outage] = []
        self.best = min(map(self._outage, self._sides), key=lambda outage: outage.value)
        self.bound = max(flow - k * level for level, flow in self._levels) if k else self.best.value
        heap = [(self.bound, 0, _Branch([], [], list(map(self.model.edges_out_of, self._sides))))]
        while heap and not self._is_settled(heap[0][0]):
            self.bound, _, branch = heappop(heap)
            bound, branches = self._explore(branch)
            for branch in branches:
                heappush(heap, (bound, -next(numbers), branch))
        return self.best

    def _explore(self, branch: _Branch) -> tuple[int, list[_Branch]]:
        """Its best bound, and its two halves unless that settles it."""
        (failed, safe, cuts), units, may_fail = branch, self.units.copy(), self.may_fail.copy()
        units[failed], may_fail[failed + safe] = 0, False
        k, bound, is_root = self._k - len(failed), self.bound, not (failed or safe)
        known = [_Capped(edges, units, may_fail, k) for edges in cuts]
        while not self._is_settled(bound):
            level, peak = _highest_point(known)
            if peak <= bound and k == 1 and self.transfer:
                self._try_each(self.transfer, units, np.flatnonzero(may_fail))
                break
            if peak <= bound:
                cuts = _meeting_at(level, known)
                edges = np.setxor1d(cuts[0], cuts[1])
                edge = int(edges[np.argmax(units[edges] * may_fail[edges])])
                lesser = np.flatnonzero(self._parallel_to(edge) & (units <= units[edge])).tolist()
                return bound, [_Branch(failed, safe + lesser, cuts), _Branch([*failed, edge], safe, cuts)]
            self.watch.check()
            answer = self.model.solve(np.where(may_fail, np.minimum(units, level), units) * self.model.is_open)
            known.append(_Capped(self.model.edges_out_of(answer.side), units, may_fail, k))
            bound, outage = max(bound, answer.value - k * level), self._outage(answer.side)
            if is_root or outage.value < self.best.value:
                self._sides.append(answer.side)
            if outage.value < self.best.value:
                self.best = outage
            if is_root:
                self._levels.append((level, answer.value))
                self.bound = bound
        return bound, []

    def _try_each(self, transfer: Transfer, units: np.ndarray, links: np.ndarray) -> None:
        """Rerouting the flow of each link costs far less than a branch for each."""
        network, cases = transfer.network, Cases(len(links), np.arange(len(links)), links)

        def solve() -> np.ndarray:
            today = Sensitivity(transfer, units[: network.link_count] > 0)
            return today.without(cases, lambda *_: self.watch.check()) - today.own_use

        flows = interpret_if_small(network.node_count + network.edge_count, solve)
        worse = np.flatnonzero(flows < (self.best.value if self._enough is None else self._enough))
        found = []
        for link in links[worse[np.argsort(flows[worse], kind="stable")]][: 1 if self._enough is None else None]:
            self.watch.check()
            side = self.model.solve(np.where(np.arange(len(units)) == link, 0, units) * self.model.is_open).side
            found.append(self._outage(side))
        if found:
            self.best, self.others = min(self.best, found[0], key=lambda outage: outage.value), found[1:]
            self._sides.append(self.best.side)

    def _is_settled(self, bound: int) -> bool:
        if self._enough is None:
            return bound >= self.best.value
        return bound >= self._enough or self.best.value < self._enough

    def _outage(self, side: np.ndarray) -> Outage:
        edges = self.model.edges_out_of(side)
        edges = edges[np.argsort(-self.units[edges] * self.may_fail[edges], kind="stable")]
        lost = min(self._k, int(np.count_nonzero(self.may_fail[edges])))
        return Outage(min(sum(self.units[edges[lost:]].tolist()), self.model.infinite), side, edges[:lost])

    def _parallel_to(self, edge: int) -> np.ndarray:
        """Of parallel edges, the larger fail first."""
        ends, is_open = self.model.ends, self.model.is_open
        same, turned = (
            ((ends == ends[order, [edge]]) & (is_open == is_open[order, [edge]])).all(axis=0)
            for order in (slice(None), slice(None, None, -1))
        )
        return same | turned


def _highest_point(cuts: list[_Capped]) -> tuple[int, int]:
    """The level at which the least of the cuts is greatest, and its value there."""

    def least(level: int) -> int:
        return min(cut.at(level) for cut in cuts)

    low, high = min(cut.peak for cut in cuts), max(cut.peak for cut in cuts)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if least(middle) < least(middle + 1) else (low, middle)
    return low, least(low)


def _meeting_at(level: int, cuts: list[_Capped]) -> list[np.ndarray]:
    """The least cut at this level, and the one that stops it from rising. They differ in an edge that may fail."""
    least = min(cuts, key=lambda cut: cut.at(level))
    uphill = level + 1 if least.at(level + 1) > least.at(level) else level - 1
    return [least.edges, min(cuts, key=lambda cut: cut.at(uphill)).edges]


def weakest_in_series(model: FlowModel, units: np.ndarray, may_fail: np.ndarray, of: str = "links") -> np.ndarray:
    """Along a path without branches, any one failure does the same harm. So only one edge, or node, there may fail."""
    from scipy.sparse import csgraph, csr_array

    ends = model.ends[:, units > 0]
    is_inner = np.bincount(ends.ravel(), minlength=model.nodes) == 2
    is_inner[model.sources] = is_inner[model.sinks] = False
    ends = ends[:, is_inner[ends].all(axis=0)]
    inner_edges = csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(model.nodes, model.nodes))
    paths = np.where(is_inner, csgraph.connected_components(inner_edges, directed=False)[1], -1)
    if of == "links":
        paths = np.where(units > 0, paths[model.ends].max(axis=0), -1)
    members, is_kept = np.flatnonzero(may_fail & (paths >= 0)), may_fail & (paths < 0)
    if of == "links":
        members = members[np.argsort(units[members], kind="stable")]
    is_kept[members[np.unique(paths[members], return_index=True)[1]]] = True
    return is_kept
