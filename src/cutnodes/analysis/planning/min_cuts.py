"""The minimal cuts of a transfer, or of a whole network, the lightest first.

Idea, for a whole network: contract the pairs that the cut tree shows no light cut to part. A minimal cut lies within
one block of the rest. Number a block's nodes from the tree's root down. Then the cuts that first part node i from the
earlier ones are those of one flow, whose value is the weight of the tree's edge above i.
"""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from cutnodes.analysis.candidates import exact_number
from cutnodes.analysis.planning.flow_model import FlowModel, model_of
from cutnodes.analysis.planning.rising_cuts import CutFamily, Side, rising_cuts
from cutnodes.answers.cut import Arcs, Cut, from_smaller_side
from cutnodes.networks.errors import InputError
from cutnodes.networks.links import Links, number_pairs, totals
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer
from cutnodes.solvers.shared.subtrees import subtree, subtree_counts, tops
from cutnodes.solvers.solve import solve_tree
from cutnodes.solvers.transfer import End, Transfer, transfer_of


class MinimalCut(Cut):
    """A `Cut` that finds its side when first asked. It lists no link of capacity 0, since those can be spared."""

    def __init__(self, network: Network, units: int, side: Side, transfer: Transfer | None = None) -> None:
        self.network, self.value, self.knows_edges = network, network.scale.amount(units), True
        self._units, self._side, self._transfer = units, side, transfer

    @cached_property
    def _whole(self) -> Cut:
        answer = FlowAnswer(self._units, self._side()[: self.network.node_count])
        return Cut(self._transfer, answer) if self._transfer else from_smaller_side(self.network, answer)

    @cached_property
    def transfer(self) -> Transfer:  # type: ignore[override]
        return self._whole.transfer

    @cached_property
    def answer(self) -> FlowAnswer:  # type: ignore[override]
        return self._whole.answer

    def crossing(self) -> Arcs:
        arcs = super().crossing()
        return Arcs(*(column[arcs.units > 0] for column in arcs))

    def crossing_links(self) -> Links:
        links = super().crossing_links()
        return links.take(links.units > 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return MinimalCut, (self.network, self._units, self.answer.side.copy, self.transfer)


def crossing_amounts(cut: Cut) -> list[tuple[Hashable, int]]:
    """The supplies that are part of a cut, and the demands as negative units, each less its node's own use."""
    terminals, amounts, _ = cut.transfer.net()
    crosses = (cut.answer.side[terminals] == (amounts < 0)) & (amounts != 0)
    return list(zip(labels_of(cut.network, terminals[crosses]), amounts[crosses].tolist(), strict=True))


def has_ends(network: Network, s: End, t: End) -> bool:
    """Without ends, a directed network stands for the flow between its own source and sink."""
    return s is not None or t is not None or bool(network.is_directed and network.terminals)


def least_units(network: Network, amount: object, name: str) -> float:
    """The fewest units that reach this amount, or `math.inf`."""
    exact = exact_number(amount, name)
    if isinstance(amount, float) and network.scale.decimals and 0 < amount < math.inf:
        # A flow may have more digits than a float. It reaches the float that it is shown as.
        exact = min(exact, (Fraction(amount) + Fraction(math.nextafter(amount, 0))) / 2)
    return math.inf if exact == math.inf else math.ceil(network.scale.units(exact))


def minimal_cuts(network: Network, s: End, t: End, below: object) -> Iterator[MinimalCut]:
    """Bad input is refused now, and the work waits for the first cut."""
    transfer = transfer_of(network, s, t) if has_ends(network, s, t) else None
    if transfer:
        return _cuts_of_transfer(transfer, None if below is None else least_units(transfer.network, below, "below"))
    network.undirected("Without two ends, the cuts are those of an undirected network.")
    if network.node_count < 2:
        raise InputError(f"a cut needs two nodes, and the network has {network.node_count}")
    return _cuts_of_network(network, None if below is None else least_units(network, below, "below"))


def _cuts_of_transfer(transfer: Transfer, below: float | None) -> Iterator[MinimalCut]:
    model, own_use = model_of(transfer)
    answer = model.solve(model.capacities, flows=True)
    limit = int(min(answer.value + 1 if below is None else below - own_use, model.infinite))
    if answer.value < limit:
        family = CutFamily(model.starting_from(answer))
        for value, _, side in rising_cuts([answer.value], lambda _: family, limit):
            yield MinimalCut(transfer.network, value + own_use, side, transfer)


def _cuts_of_network(network: Network, below: float | None) -> Iterator[MinimalCut]:
    tree = solve_tree(network)
    weights = np.where(tree.parent < 0, network.scale.infinite, tree.weight)
    limit = int(min(int(weights.min()) + 1 if below is None else below, network.scale.infinite))
    if weights.min() >= limit:
        return
    if weights.min() == 0:
        yield MinimalCut(network, 0, partial(subtree, tree.parent, int(weights.argmin())))
        return
    blocks = _Blocks(network, tree, weights < limit)
    least = weights[blocks.tops[1:]].tolist()
    for value, place, side in rising_cuts(least, blocks.family, min(limit, blocks.infinite)):
        yield MinimalCut(network, value, partial(blocks.whole_side, place, side))


class _Blocks:
    """The blocks of the network in which only the tree's light edges are left uncontracted.

    Node i there stands for `tops[i]` and what hangs on it by heavy edges. CutFamily i - 1 parts it from the earlier ones.
    """

    def __init__(self, network: Network, tree: TreeAnswer, is_light: np.ndarray) -> None:
        top, sizes = tops(tree.parent, is_light), subtree_counts(tree.parent, np.ones(network.node_count, bool))
        self.tops = np.flatnonzero(is_light | (tree.parent < 0))
        self.tops = self.tops[np.argsort(-sizes[self.tops], kind="stable")]
        number = np.empty(network.node_count, np.int32)
        number[self.tops] = np.arange(len(self.tops))
        self.number = number[top]
        self.parent = np.append(-1, self.number[tree.parent[self.tops[1:]]])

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

    def family(self, place: int) -> CutFamily:
        nodes, model = self._model(self.block[place + 1])
        sink = int(np.searchsorted(nodes, place + 1))
        return CutFamily(replace(model, sinks=np.array([sink])), sink)

    def whole_side(self, place: int, side: Side) -> np.ndarray:
        return side()[self._nearest(self.block[place + 1])]

    def _model_of(self, block: int) -> tuple[np.ndarray, FlowModel]:
        edges, first = self.by_block[self.starts[block] : self.starts[block + 1]], np.zeros(1, int)
        nodes, ends = np.unique(self.ends[:, edges], return_inverse=True)
        ends = ends.reshape(2, -1)
        return nodes, FlowModel(len(nodes), ends, self.units[edges], ends >= 0, first, first, self.infinite)

    def _nearest_in(self, block: int) -> np.ndarray:
        """For each node of the network, the node of this block by which it is tied to the block."""
        is_member = self.block == block
        return (np.cumsum(is_member) * is_member)[tops(self.parent, is_member)][self.number]
