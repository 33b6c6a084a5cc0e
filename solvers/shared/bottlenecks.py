"""The lightest edge on a path of a weighted tree.

Idea: join the tree's edges from the heaviest down, always the smaller group under the larger one's representative.
Two nodes first share a group when the lightest edge between them is joined.
Invariant: from a node up through its representatives, the joins get later and the groups at least double.
Cost: O(n log n) to build, O(log n) a pair, O(n) memory.
Source: Kruskal's algorithm, with union by size and no path compression.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import jit
from cutnodes.solvers.jit.step_budget import interpret_if_small


class Joins(NamedTuple):
    """By node: the join in which it stopped representing a group. The last one represents itself."""

    representative: np.ndarray
    step: np.ndarray
    edge: np.ndarray  # the tree edge, named by its lower end; the tree's root for the last representative
    size: np.ndarray  # the nodes of its own group
    representative_size: np.ndarray  # the nodes of the representative's group, just before


class Bottlenecks:
    """An index over the tree in which node v hangs on `parent[v]` by `weight[v]`. The root has -1 and 0."""

    def __init__(self, parent: np.ndarray, weight: np.ndarray) -> None:
        self.parent, self.weight = parent, weight
        self._root = int(np.argmin(parent)) if len(parent) else 0
        self.joins = interpret_if_small(len(parent), self._joined)

    def _joined(self) -> Joins:
        nodes, lower_ends = len(self.parent), np.flatnonzero(self.parent >= 0)
        joins = Joins(
            representative=np.arange(nodes, dtype=np.int32),
            step=np.full(nodes, nodes, np.int32),
            edge=np.full(nodes, self._root, np.int32),
            size=np.ones(nodes, np.int32),
            representative_size=np.zeros(nodes, np.int32),
        )
        _join(self.parent, lower_ends[np.argsort(-self.weight[lower_ends], kind="stable")], joins)
        return joins

    def edges(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """The lower end of a lightest edge between each pair. A node and itself get the root, of weight 0."""
        found = np.full(len(sources), self._root, np.int32)
        interpret_if_small(
            len(found), _climb, self.joins, np.array(sources, np.int32), np.array(targets, np.int32), found
        )
        return found

    def flows(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return self.weight[self.edges(sources, targets)]

    def rows(self, nodes: np.ndarray) -> Iterator[np.ndarray]:
        """The `edges` from each of these nodes to all of them."""
        return (self.edges(np.full_like(nodes, node), nodes) for node in nodes)

    @cached_property
    def levels(self) -> np.ndarray:
        """By node: the weight at which it was joined, or -1 for the last representative."""
        return np.where(self.joins.representative_size > 0, self.weight[self.joins.edge], -1)

    def representatives(self, nodes: np.ndarray, level: int | np.ndarray) -> np.ndarray:
        """The representative of each node's group when only the edges of at least this weight, from 0, are joined."""
        while (climbing := self.levels[nodes] >= level).any():
            nodes = np.where(climbing, self.joins.representative[nodes], nodes)
        return nodes

    def positions(self) -> np.ndarray:
        """Each node's place in a row where each group of any level is a run that starts with its representative."""
        positions, nodes = np.zeros(len(self.weight), np.int64), np.arange(len(self.weight))
        while (ahead := self.joins.representative_size[nodes]).any():
            positions += ahead
            nodes = self.joins.representative[nodes]
        return positions


@jit
def _join(parent: np.ndarray, heaviest_first: np.ndarray, joins: Joins) -> None:
    for step in range(len(heaviest_first)):
        small, large = heaviest_first[step], parent[heaviest_first[step]]
        while joins.representative[small] != small:
            small = joins.representative[small]
        while joins.representative[large] != large:
            large = joins.representative[large]
        if joins.size[small] > joins.size[large]:
            small, large = large, small
        joins.representative[small], joins.step[small], joins.edge[small] = large, step, heaviest_first[step]
        joins.representative_size[small] = joins.size[large]
        joins.size[large] += joins.size[small]


@jit
def _climb(joins: Joins, sources: np.ndarray, targets: np.ndarray, found: np.ndarray) -> None:
    for pair in range(len(sources)):
        earlier, later = sources[pair], targets[pair]
        while earlier != later:
            if joins.step[earlier] > joins.step[later]:
                earlier, later = later, earlier
            found[pair] = joins.edge[earlier]
            earlier = joins.representative[earlier]
