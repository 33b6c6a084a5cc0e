"""What a failure costs all pairs of the nodes that survive it.

Idea: the cut trees of the blocks make a cut tree of the network (the paper's Lemma 4), so a failure changes only the
trees of its own blocks. The sum of all pairs' flows comes from joining the tree's edges, the heaviest first. For a
batch of cases, the tree outside their blocks is first contracted. A bridge, or a node with only bridges, costs just the
pairs whose path passes through it, and one computation gives that for all of them.
Cost: O(n log² n) for those. Each other case takes a cut tree of its blocks, and a sort of the contracted tree.
"""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import NamedTuple

import numpy as np

from cutnodes.analysis.sensitivity import Cases, Changes, LinkSums
from cutnodes.answers.table import AmountColumn
from cutnodes.networks.links import totals
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.sensitivity.pair_sums import joined_pieces, sums_through
from cutnodes.solvers.shared.blocks import describe_blocks, find_blocks
from cutnodes.solvers.shared.graph import build_graph
from cutnodes.solvers.solve import Progress, solve_tree

#: So many cases share one contracted tree, and are handed to the threads at once.
_BATCH = 256

#: The rows of `_Measures.of`: whether a flow is above zero, whether it is infinite, and then its digits.
_JOINED, _INFINITE, _DIGITS = range(3)


class _Measures(NamedTuple):
    """What is summed over the pairs. A sum of flows may pass 64 bits, but not one of their digits of so many `bits`."""

    infinite: int
    bits: int
    digits: int

    def of(self, weights: np.ndarray) -> np.ndarray:
        is_infinite = weights >= self.infinite
        digits = weights * ~is_infinite >> self.bits * np.arange(self.digits)[:, None] & (1 << self.bits) - 1
        return np.concatenate(((weights > 0, is_infinite), digits))

    def finite_total(self, sums: np.ndarray) -> np.ndarray:
        """From the sums of the digits, as Python's integers."""
        return np.array([1 << self.bits * digit for digit in range(self.digits)], object) @ sums[_DIGITS:].astype(
            object
        )


class _BlockTrees:
    """Each block's tree has its own columns of `tree`, whose rows are tails, heads and weights."""

    def __init__(self, network: Network) -> None:
        blocks = interpret_if_small(network.node_count + network.edge_count, describe_blocks, network)
        self.network, self.block_of, self.is_bridge = network, blocks.edge_block, blocks.sizes[blocks.edge_block] == 2
        self.edges = np.argsort(blocks.edge_block, kind="stable")
        self.edge_start = np.searchsorted(blocks.edge_block[self.edges], np.arange(len(blocks.sizes) + 1))
        self.column_block = np.repeat(np.arange(len(blocks.sizes)), blocks.sizes - 1)
        self.column_start = np.append(0, np.cumsum(blocks.sizes - 1))
        self.parts = cache(self._parts)
        # A bridge is its own tree.
        first_edges = self.edges[self.edge_start[self.column_block]]
        self.tree = np.stack((network.tails, network.heads, network.capacities)).take(first_edges, axis=1)
        for block in np.flatnonzero(blocks.sizes > 2).tolist():
            columns = slice(*self.column_start[block : block + 2])
            self.tree[:, columns] = self.solve(block, self.edges[:0], network.capacities[:0])
        self.falling = np.argsort(-self.tree[2], kind="stable")
        bits = 62 - 2 * network.node_count.bit_length()
        self.measures = _Measures(
            network.scale.infinite, bits, int(self.tree[2].max(initial=0)).bit_length() // bits + 1
        )

    def solve(self, block: int, changed: np.ndarray, capacities: np.ndarray) -> np.ndarray:
        """The block's tree, with other capacities for some of its edges."""
        edges, nodes, (tails, heads) = self.parts(block)
        own = self.network.capacities[edges]
        own[edges.searchsorted(changed)] = capacities
        if len(edges) == 1:
            return np.stack((nodes[tails], nodes[heads], own))
        parent, weight, *_ = solve_tree(Network(range(len(nodes)), tails, heads, own), threads=1)
        lower = np.flatnonzero(parent >= 0)
        return np.stack((nodes[lower], nodes[parent[lower]], weight[lower]))

    def sums_through(self) -> tuple[np.ndarray, np.ndarray]:
        """The measures of the pairs whose path passes through each column's edge, and through each node."""
        tails, heads, weights = self.tree[:, self.falling]
        nodes, numbers = self.network.node_count, np.arange(len(weights))
        # In depth-first order, the nodes of a subtree lie together in memory.
        order = find_blocks(build_graph(nodes, tails.astype(np.int32), heads.astype(np.int32), numbers)).order
        place = np.argsort(order).astype(np.int32)
        tree = build_graph(nodes, place[tails], place[heads], numbers)
        by_edge, by_node = sums_through(tree, self.measures.of(weights))
        return by_edge[:, np.argsort(self.falling)], by_node[:, place]

    def _parts(self, block: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The block's edges, its nodes, and the edges' ends as numbers among those."""
        edges = self.edges[self.edge_start[block] : self.edge_start[block + 1]]
        nodes, ends = np.unique((self.network.tails[edges], self.network.heads[edges]), return_inverse=True)
        return edges, nodes, ends.reshape(2, -1).astype(np.int32)


class _ContractedTree:
    """The trees of some blocks, and as much of the rest as tells how their changes bear on the sum of all flows.

    The blocks' nodes come first. All other nodes that join one of them at one weight are a single leaf, which stands
    for `counts` nodes. The pairs within a leaf are left out of all sums.
    """

    def __init__(self, trees: _BlockTrees, blocks: np.ndarray) -> None:
        self.trees, nodes = trees, trees.network.node_count
        is_chosen = np.isin(trees.column_block, blocks)
        self.column_block, own = trees.column_block[is_chosen], trees.tree[:, is_chosen]
        is_kept = np.bincount(own[:2].ravel(), minlength=nodes) > 0
        kept, self.number = int(is_kept.sum()), np.empty(nodes, np.int64)
        self.number[np.argsort(~is_kept, kind="stable")] = np.arange(nodes)
        rest = self._renumbered(trees.tree[:, trees.falling[~is_chosen[trees.falling]]])
        (one, other), sizes = _joined_pieces(rest, np.ones(nodes, np.int64), kept)
        is_between, is_leaf = other < kept, (one < kept) & (other >= kept)
        weights, weight_numbers = np.unique(rest[2, is_leaf], return_inverse=True)
        keys, leaves = np.unique(weight_numbers * kept + one[is_leaf], return_inverse=True)
        self.counts = np.append(np.ones(kept, np.int64), totals(len(keys), leaves, sizes[1, is_leaf]))
        between = np.stack((one, other, rest[2]))[:, is_between]
        to_leaves = np.stack((keys % kept, kept + np.arange(len(keys)), weights[keys // kept]))
        self.tree = np.hstack((self._renumbered(own), between, to_leaves))
        self.intact = self._summing(self.tree)
        self.intact_sums = self.intact(self.counts)

    def loss(self, edges: np.ndarray, capacities: np.ndarray, failed: np.ndarray) -> np.ndarray:
        """How the sums of the measures fall, with these capacities for these edges, and without the failed nodes."""
        tree, counts, places = self.tree.copy(), self.counts.copy(), defaultdict(list)
        for place, block in enumerate(self.trees.block_of[edges].tolist()):
            places[block].append(place)
        for block, own in places.items():
            solved, start = self.trees.solve(block, edges[own], capacities[own]), self.column_block.searchsorted(block)
            tree[:, start : start + solved.shape[1]] = self._renumbered(solved)
        counts[self.number[failed]] = 0
        return (self.intact(counts) if len(failed) else self.intact_sums) - self._summing(tree)(counts)

    def _renumbered(self, tree: np.ndarray) -> np.ndarray:
        tree[:2] = self.number[tree[:2]]
        return tree

    def _summing(self, tree: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """The sums of the measures over this tree's pairs, as a function of the counts."""
        tree = tree.take(np.argsort(-tree[2]), axis=1)
        measures = self.trees.measures.of(tree[2])
        return lambda counts: measures @ np.multiply(*_joined_pieces(tree, counts, 0)[1])


def _joined_pieces(tree: np.ndarray, counts: np.ndarray, leaders: int) -> tuple[np.ndarray, np.ndarray]:
    tails, heads = np.ascontiguousarray(tree[:2])
    return interpret_if_small(len(counts), joined_pieces, tails, heads, counts, leaders)


def all_pairs_losses(
    network: Network, cases: Cases, threads: int, progress: Progress | None
) -> tuple[AmountColumn, np.ndarray]:
    """For each case, the fall in the sum of the surviving pairs' flows, and how many of them are left without any."""
    trees, changes = _BlockTrees(network), LinkSums(network, network.link_ways(), True).changes(cases, -1)
    has_links = np.bincount(np.append(network.tails, network.heads), minlength=network.node_count)[cases.nodes] > 0
    cases = cases._replace(node_cases=cases.node_cases[has_links], nodes=cases.nodes[has_links])
    sums = np.zeros((_DIGITS + trees.measures.digits, cases.size), np.int64)
    _solve_cases(trees, cases, changes, _settle_bridges(trees, cases, changes, sums), sums, threads, progress)
    losses = trees.measures.finite_total(sums)
    infinite = losses.max(initial=0) + 1
    losses[sums[_INFINITE] > 0] = infinite
    units = losses.astype(np.int64) if infinite < 2**63 else losses
    return AmountColumn(units, network.scale._replace(unlimited=infinite)), sums[_JOINED]


def _settle_bridges(trees: _BlockTrees, cases: Cases, changes: Changes, sums: np.ndarray) -> np.ndarray:
    """Fill in the cases that remove one bridge, or one node with only bridges. Returns the others with a change."""
    edges, nodes = (np.bincount(numbers, minlength=cases.size) for numbers in (changes.cases, cases.node_cases))
    is_removed = trees.is_bridge[changes.edges] & (changes.forward == 0)
    only_bridges = np.bincount(changes.cases[is_removed], minlength=cases.size) == edges
    one_bridge, one_node = only_bridges & (edges == 1) & (nodes == 0), only_bridges & (nodes == 1)
    if (one_bridge | one_node).any():
        by_column, by_node = interpret_if_small(trees.network.node_count, trees.sums_through)
        sums[:, one_bridge] = by_column[:, trees.column_start[trees.block_of[changes.edges[one_bridge[changes.cases]]]]]
        sums[:, one_node] = by_node[:, cases.nodes[one_node[cases.node_cases]]]
    return np.flatnonzero((edges > 0) & ~one_bridge & ~one_node)


def _solve_cases(
    trees: _BlockTrees,
    cases: Cases,
    changes: Changes,
    waiting: np.ndarray,
    sums: np.ndarray,
    threads: int,
    progress: Progress | None,
) -> None:
    """Fill in the waiting cases. Those of one block, and of blocks that lie near it, share a batch."""
    starts, node_starts = (
        numbers.searchsorted(np.arange(cases.size + 1)) for numbers in (changes.cases, cases.node_cases)
    )
    blocks, done = trees.block_of[changes.edges], cases.size - len(waiting)
    waiting = waiting[np.argsort(blocks[starts[waiting]], kind="stable")]

    def loss(tree: _ContractedTree, case: int) -> np.ndarray:
        own, failed = slice(*starts[case : case + 2]), cases.nodes[slice(*node_starts[case : case + 2])]
        return tree.loss(changes.edges[own], changes.forward[own], failed)

    if progress and done:
        progress(done, cases.size)
    pool = ThreadPoolExecutor(threads)
    try:
        for first in range(0, len(waiting), _BATCH):
            batch = waiting[first : first + _BATCH].tolist()
            tree = _ContractedTree(trees, np.concatenate([blocks[starts[case] : starts[case + 1]] for case in batch]))
            for case, lost in zip(batch, pool.map(loss, [tree] * len(batch), batch), strict=True):
                sums[:, case], done = lost, done + 1
                if progress:
                    progress(done, cases.size)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
