"""The part of an undirected network that its light cuts pass through, as flows whose cuts they are.

Idea: contract the pairs that the cut tree shows no light cut to part. A minimal cut lies within
one block of the rest. Number a block's nodes from the tree's root down. Then the cuts that first part node i from the
earlier ones are those of one flow, whose value is the weight of the tree's edge above i.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from cutnodes.analysis.planning.flow_model import FlowModel
from cutnodes.analysis.planning.rising_cuts import CutFamily, Side
from cutnodes.networks.links import number_pairs, totals
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import TreeAnswer
from cutnodes.solvers.shared.subtrees import subtree_counts, tops


class LightBlocks:
    """The blocks of the network in which only the tree's light edges are left uncontracted.

    Node i there stands for `tops[i]` and what hangs on it by heavy edges. Its family parts it from the earlier ones.
    """

    def __init__(self, network: Network, tree: TreeAnswer, is_light: np.ndarray) -> None:
        top, sizes = tops(tree.parent, is_light), subtree_counts(tree.parent, np.ones(network.node_count, bool))
        self.tops = np.flatnonzero(is_light | (tree.parent < 0))
        self.tops = self.tops[np.argsort(-sizes[self.tops], kind="stable")]
        number = np.empty(network.node_count, np.int32)
        number[self.tops] = np.arange(len(self.tops))
        self.number = number[top]
        self.parent = np.append(-1, self.number[tree.parent[self.tops[1:]]])
        # Each subtree gets a range of ranks, as in a preorder.
        self.sizes, ranks, free = sizes[self.tops], [0], [1]
        for parent, size in zip(self.parent[1:].tolist(), self.sizes[1:].tolist(), strict=True):
            ranks.append(free[parent])
            free.append(free[parent] + 1)
            free[parent] += size
        self.ranks = np.array(ranks)

        ends = self.number[np.stack((network.tails, network.heads))]
        is_kept = (ends[0] != ends[1]) & (network.capacities > 0)
        first, pairs = number_pairs(*ends[:, is_kept])
        self.ends = ends[:, is_kept][:, first]
        self.units = totals(len(first), pairs, network.capacities[is_kept])
        self.infinite = int(self.units.sum()) + 1

        contracted = Network(range(len(self.tops)), self.ends[0].copy(), self.ends[1].copy(), self.units)
        block = interpret_if_small(len(self.tops) + len(first), describe_blocks, contracted).edge_block
        self.by_block = np.argsort(block, kind="stable")
        self.starts = np.append(0, np.bincount(block).cumsum())
        # A node is the first of all its blocks but one, which has its edge of the tree.
        firsts = np.minimum.reduceat(self.ends.min(axis=0)[self.by_block], self.starts[:-1])
        is_later = self.ends != firsts[block]
        self.block = np.full(len(self.tops), -1)
        self.block[self.ends[is_later]] = np.stack((block, block))[is_later]
        self._model: Callable[[int], Any] = lru_cache(1)(self._model_of)
        self._nearest: Callable[[int], Any] = lru_cache(1)(self._nearest_in)

    def on_cycles(self) -> list[int]:
        return (np.flatnonzero(np.diff(self.starts)[self.block[1:]] > 1) + 1).tolist()

    def family(self, node: int) -> CutFamily:
        nodes, model = self._model(self.block[node])
        sink = int(np.searchsorted(nodes, node))
        return CutFamily(replace(model, sinks=np.array([sink])), sink, ~self._are_below(node, nodes))

    def tree_side(self, node: int) -> np.ndarray:
        return self._are_below(node, self.number)

    def whole_side(self, node: int, side: Side) -> np.ndarray:
        return side()[self._nearest(self.block[node])]

    def _are_below(self, node: int, nodes: np.ndarray) -> np.ndarray:
        ranks = self.ranks[nodes] - self.ranks[node]
        return (ranks >= 0) & (ranks < self.sizes[node])

    def _model_of(self, block: int) -> tuple[np.ndarray, FlowModel]:
        edges, first = self.by_block[self.starts[block] : self.starts[block + 1]], np.zeros(1, int)
        nodes, ends = np.unique(self.ends[:, edges], return_inverse=True)
        ends = ends.reshape(2, -1)
        return nodes, FlowModel(len(nodes), ends, self.units[edges], ends >= 0, first, first, self.infinite)

    def _nearest_in(self, block: int) -> np.ndarray:
        """For each node of the network, the node of this block by which it is tied to the block."""
        is_member = self.block == block
        return (np.cumsum(is_member) * is_member)[tops(self.parent, is_member)][self.number]
