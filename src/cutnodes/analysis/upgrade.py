"""What more capacity on one edge would buy.

Idea: at capacity c, a pair's flow is min(f0 + c, f_best), where f0 is its flow without the edge and f_best
its flow when the edge has no limit. So the pair gains until c = f_best - f0, and never after.
Cost: three cut trees and O(n log n). No step visits all pairs, of which nearly every one may gain.
Source: Elmaghraby (1964), "Sensitivity analysis of multi-terminal flow networks".
"""

from collections.abc import Hashable, Iterator
from itertools import starmap
from typing import NamedTuple

import numpy as np

from cutnodes.analysis.extremes import edges_between, extreme_tree, solver_of_several
from cutnodes.analysis.variation import edge_name
from cutnodes.answers.table import AmountColumn, AnyColumn, NodeColumn, ResultTable
from cutnodes.networks.display import public_names
from cutnodes.networks.errors import counted
from cutnodes.networks.network import Network
from cutnodes.networks.queries import pair_of
from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.shared.bottlenecks import Bottlenecks
from cutnodes.solvers.solve import Progress

PAIRS_AT_ONCE = 1 << 16


class Gain(NamedTuple):
    """A pair's flow grows from `flow` to `best_flow` as the edge's capacity grows to `limit`."""

    source: Hashable
    target: Hashable
    flow: float
    best_flow: float
    limit: float


class Runs(NamedTuple):
    """Runs of the nodes in `row`, family by family. Pairs from two runs of one family gain."""

    row: np.ndarray
    start: np.ndarray
    size: np.ndarray
    earlier: np.ndarray  # the nodes in the earlier runs of the family


class Upgrade:
    """The effect of more capacity on one edge.

    Attributes
    ----------
    edge : (u, v)
    capacity : int or float
        Its present capacity, which is 0 for a new edge.
    pair_count : int
        How many pairs gain.
    limit : int or float
        The capacity past which more buys nothing. That leaves out the edge's own two ends, which gain without
        bound, and nodes tied to them by infinite edges.
    summary : str

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges(["a", "b", "c"], ["b", "c", "d"], [5, 1, 4])
    >>> upgrade = cutnodes.upgrade(network, "b", "c")
    >>> upgrade.capacity, upgrade.pair_count, upgrade.limit
    (1, 4, 5)
    >>> sorted(upgrade.pairs())[0]
    Gain(source='a', target='c', flow=1, best_flow=5, limit=5)
    """

    def __init__(
        self,
        network: Network,
        u: Hashable,
        v: Hashable,
        solver: str | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        ends = pair_of(network.undirected(), u, v)
        self.network, self.edge = network, (network.labels[ends[0]], network.labels[ends[1]])
        self.capacity_units = int(network.capacities[edges_between(network, [ends])].sum())
        solve = solver_of_several(3 if self.capacity_units else 2, solver, threads, progress)
        self._without = extreme_tree(network, [ends], [], solve)
        self._best = extreme_tree(network, [], [ends], solve)
        self._now = extreme_tree(network, [], [], solve) if self.capacity_units else self._without
        self._runs = _gaining_runs(self._now, self._best)
        self.limit_units = _last_useful_capacity(self._without, self._best)
        self.capacity, self.limit = network.scale.amount(self.capacity_units), network.scale.amount(self.limit_units)
        self.pair_count = int((self._runs.size * self._runs.earlier).sum())

    def pairs(self) -> Iterator[Gain]:
        """The pairs that gain, one by one, since there may be n(n-1)/2 of them.

        Returns
        -------
        iterator of Gain
            Named tuples of `source`, `target`, `flow`, `best_flow` and `limit`.
        """
        for batch in self.gains():
            yield from starmap(Gain, self.table(*batch).rows())

    @property
    def summary(self) -> str:
        """A few lines for a person."""
        nodes, text = self.network.node_count, self.network.scale.text
        tied = "" if self.network.scale.unlimited is None else ", and nodes tied to them by infinite edges,"
        lines = (
            f"{edge_name(*self.edge)}: capacity {text(self.capacity_units)}",
            f"pairs that gain from more: {self.pair_count:,} of {nodes * (nodes - 1) // 2:,}",
            f"capacity past which only the edge's own ends{tied} gain: {text(self.limit_units)}",
        )
        return "\n".join(lines)

    __dir__ = public_names("capacity edge limit pair_count pairs summary")

    def __repr__(self) -> str:
        return f"<Upgrade of the {edge_name(*self.edge)}, with a gain for {counted(self.pair_count, 'pair')}>"

    def table(self, sources: np.ndarray, targets: np.ndarray, *amounts: np.ndarray) -> ResultTable:
        """Of one batch of `gains`."""
        scale = self.network.scale._replace(unlimited=INFINITE)
        ends = NodeColumn(sources, self.network), NodeColumn(targets, self.network)
        columns: list[AnyColumn] = [*ends, *(AmountColumn(units, scale) for units in amounts)]
        return ResultTable(dict(zip(Gain._fields, columns, strict=True)))

    def gains(self) -> Iterator[tuple[np.ndarray, ...]]:
        """The fields of `Gain` as arrays of node numbers and of units, a batch at a time."""
        for sources, targets in _pairs_between(self._runs):
            best = self._best.flows(sources, targets)
            limit = np.where(best < INFINITE, best - self._without.flows(sources, targets), INFINITE)
            yield sources, targets, self._now.flows(sources, targets), best, limit


def _last_useful_capacity(without: Bottlenecks, best: Bottlenecks) -> int:
    """The largest f_best - f0 among the pairs whose f_best is finite.

    Along a pair's path in the best tree, every edge has at least its f_best, and the ends of some edge have
    at most its f0. So the tree's edges are the only candidates. An infinite edge is no candidate itself, and
    passes its f0 to the finite edges that leave its group.
    """
    lower = np.flatnonzero(best.parent >= 0)
    upper, flows = best.parent[lower], without.flows(lower, best.parent[lower])
    finite = best.weight[lower] < INFINITE
    group = best.representatives(np.arange(len(best.parent)), INFINITE)
    least_inside = np.full(len(group), INFINITE, np.int64)
    np.minimum.at(least_inside, group[lower[~finite]], flows[~finite])
    flows = np.minimum(flows, np.minimum(least_inside[group[lower]], least_inside[group[upper]]))
    return int((best.weight[lower] - flows)[finite].max(initial=0))


def _gaining_runs(now: Bottlenecks, best: Bottlenecks) -> Runs:
    """A pair whose flow is now w gains if the best tree still joins it above w.

    The runs are the groups that are joined at each level w, as they were just above it. A family is the runs
    that share a group at w now, and share one above w in the best tree.
    """
    joins = now.joins
    joined = np.flatnonzero((now.levels >= 0) & (now.levels < INFINITE))
    representative = np.concatenate((joined, joins.representative[joined]))
    size = np.concatenate((joins.size[joined], joins.representative_size[joined])).astype(np.int64)
    level = np.tile(now.levels[joined], 2)
    keys = np.stack(
        (
            level,
            now.representatives(representative, level),
            best.representatives(representative, level + 1),
            representative,
        )
    )
    order = np.lexsort((size, *keys[::-1]))
    # A representative grows with each of its joins at one level, and only its size before the first is wanted.
    order = order[np.diff(keys[:, order], prepend=-1).any(axis=0)]
    starts_family = np.diff(keys[:3, order], prepend=-1).any(axis=0)
    before = np.cumsum(size[order]) - size[order]
    earlier = before - np.maximum.accumulate(before * starts_family)
    positions = now.positions()
    return Runs(np.argsort(positions), positions[representative[order]], size[order], earlier)


def _pairs_between(runs: Runs) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each node of a run with each node of the earlier runs of its family."""
    node_bounds = np.concatenate(([0], np.cumsum(runs.size)))
    pair_bounds = np.concatenate(([0], np.cumsum(runs.size * runs.earlier)))
    for first in range(0, pair_bounds[-1], PAIRS_AT_ONCE):
        pairs = np.arange(first, min(first + PAIRS_AT_ONCE, pair_bounds[-1]))
        run = np.searchsorted(pair_bounds, pairs, side="right") - 1
        outside, inside = np.divmod(pairs - pair_bounds[run], runs.size[run])
        outside += node_bounds[run] - runs.earlier[run]
        other_run = np.searchsorted(node_bounds, outside, side="right") - 1
        one = runs.row[runs.start[run] + inside]
        other = runs.row[runs.start[other_run] + outside - node_bounds[other_run]]
        yield np.minimum(one, other), np.maximum(one, other)
