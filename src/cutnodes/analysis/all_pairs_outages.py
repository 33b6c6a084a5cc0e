"""What a failure costs all pairs of nodes together.

Idea: the cut trees of the blocks make a cut tree of the network (the paper's Lemma 4), so a failure changes only the
trees of its own blocks. The sum of all pairs' flows comes from joining the tree's edges, the heaviest first.
Cost: for each case, a cut tree of its blocks and O(n log n).
"""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import NamedTuple

import numpy as np

from cutnodes.analysis.sensitivity import Cases, LinkSums
from cutnodes.answers.table import AmountColumn
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.pair_counts import pairs_by_edge
from cutnodes.solvers.solve import Progress, solve_tree

#: So many cases are handed to the threads at once.
_BATCH = 512


class _Total(NamedTuple):
    """The sum of the finite flows of all pairs, and how many pairs have an infinite one, and any at all."""

    finite: int
    infinite_pairs: int
    joined_pairs: int


class _BlockTrees:
    """Each block's tree has its own rows of `tree`, whose columns are tails, heads and weights."""

    def __init__(self, network: Network) -> None:
        blocks = interpret_if_small(network.node_count + network.edge_count, describe_blocks, network)
        self.network, self.block_of = network, blocks.edge_block
        self.order = np.argsort(blocks.edge_block, kind="stable")
        self.edge_start = np.searchsorted(blocks.edge_block[self.order], np.arange(len(blocks.sizes) + 1))
        self.row_start = np.concatenate(([0], np.cumsum(blocks.sizes - 1)))
        self.parts = cache(self._parts)
        self.tree = np.empty((self.row_start[-1], 3), np.int64)
        for block in range(len(blocks.sizes)):
            self._solve(block, network.capacities, self.tree)

    def total(self, edges: np.ndarray, capacities: np.ndarray) -> _Total:
        """With other capacities for these edges."""
        network, tree, changed = self.network, self.tree.copy(), self.network.capacities.copy()
        changed[edges] = capacities
        for block in set(self.block_of[edges].tolist()):
            self._solve(block, changed, tree)
        tails, heads, weights = tree[np.argsort(-tree[:, 2])].T.copy()
        pairs = interpret_if_small(len(weights), pairs_by_edge, network.node_count, tails, heads)
        is_finite = weights < network.scale.infinite
        finite = sum(map(int.__mul__, weights[is_finite].tolist(), pairs[is_finite].tolist()))
        return _Total(finite, int(pairs[~is_finite].sum()), int(pairs[weights > 0].sum()))

    def _parts(self, block: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The block's edges, its nodes, and the edges' ends as numbers among those."""
        edges = self.order[self.edge_start[block] : self.edge_start[block + 1]]
        nodes, ends = np.unique((self.network.tails[edges], self.network.heads[edges]), return_inverse=True)
        return edges, nodes, ends.reshape(2, -1).astype(np.int32)

    def _solve(self, block: int, capacities: np.ndarray, tree: np.ndarray) -> None:
        rows, network = tree[self.row_start[block] : self.row_start[block + 1]], self.network
        if len(rows) == 1:
            edge = self.order[self.edge_start[block]]
            rows[0] = network.tails[edge], network.heads[edge], capacities[edge]
            return
        edges, nodes, (tails, heads) = self.parts(block)
        parent, weight, *_ = solve_tree(Network(range(len(nodes)), tails, heads, capacities[edges]), threads=1)
        lower = np.flatnonzero(parent >= 0)
        rows[:, 0], rows[:, 1], rows[:, 2] = nodes[lower], nodes[parent[lower]], weight[lower]


def all_pairs_losses(
    network: Network, cases: Cases, threads: int, progress: Progress | None
) -> tuple[AmountColumn, list[int]]:
    """For each case, the fall in the sum of all pairs' flows, and how many pairs are left without any flow."""
    trees, changes = _BlockTrees(network), LinkSums(network, network.link_ways(), True).changes(cases, -1)
    before, starts = (
        trees.total(changes.edges[:0], changes.forward[:0]),
        changes.cases.searchsorted(range(cases.size + 1)),
    )

    def after(case: int) -> _Total:
        own = slice(starts[case], starts[case + 1])
        return trees.total(changes.edges[own], changes.forward[own])

    totals: list[_Total] = []
    pool = ThreadPoolExecutor(threads)
    try:
        while len(totals) < cases.size:
            for total in pool.map(after, range(len(totals), min(len(totals) + _BATCH, cases.size))):
                totals.append(total)
                if progress:
                    progress(len(totals), cases.size)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    infinite = before.finite + 1
    losses = [infinite if t.infinite_pairs < before.infinite_pairs else before.finite - t.finite for t in totals]
    units = np.array(losses, np.int64 if max(losses, default=0) < 2**63 else object)
    return AmountColumn(units, network.scale._replace(unlimited=infinite)), [
        before.joined_pairs - total.joined_pairs for total in totals
    ]
