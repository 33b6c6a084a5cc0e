"""The minimal cuts of a transfer, or of a whole network, the lightest first."""

import math
from collections.abc import Hashable, Iterator
from fractions import Fraction
from functools import cached_property, partial
from heapq import merge
from operator import itemgetter
from typing import Any

import numpy as np

from cutnodes.analysis.candidates import exact_number
from cutnodes.analysis.planning.flow_model import model_of
from cutnodes.analysis.planning.light_blocks import LightBlocks
from cutnodes.analysis.planning.rising_cuts import CutFamily, Side, rising_cuts
from cutnodes.answers.cut import Arcs, Cut, from_smaller_side
from cutnodes.networks.errors import InputError
from cutnodes.networks.links import Links
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.shared.interface import FlowAnswer
from cutnodes.solvers.shared.subtrees import subtree
from cutnodes.solvers.solve import solve_tree
from cutnodes.solvers.transfer import End, Transfer, transfer_of


class MinimalCut(Cut):
    """A `Cut` that finds its side when first asked. It lists no link of capacity 0, since those can be spared.

    It need not be a minimum cut of its ends. Unless it `has_ends`, those are just two nodes that it parts.
    """

    def __init__(self, network: Network, units: int, side: Side, transfer: Transfer | None = None) -> None:
        self.network, self.value, self.knows_edges = network, network.scale.amount(units), True
        self._units, self._side, self._transfer = units, side, transfer
        self.has_ends = transfer is not None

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
        return MinimalCut, (self.network, self._units, self.answer.side.copy, self._transfer)


def crossing_amounts(cut: Cut) -> list[tuple[Hashable, int]]:
    """The supplies that are part of a cut, and the demands as negative units, each less its node's own use."""
    terminals, amounts, _ = cut.transfer.net()
    crosses = (cut.answer.side[terminals] == (amounts < 0)) & (amounts != 0)
    return list(zip(labels_of(cut.network, terminals[crosses]), amounts[crosses].tolist(), strict=True))


def has_ends(network: Network, s: End, t: End) -> bool:
    """Without ends, a DIMACS max file stands for the flow between its own source and sink."""
    return s is not None or t is not None or bool(network.terminals)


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
        for value, _, side in rising_cuts({0: answer.value}, lambda _: family, limit):
            if side:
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
    blocks = LightBlocks(network, tree, weights < limit)
    least = dict(enumerate(weights[blocks.tops[1:]].tolist(), 1))
    # The tree's own cuts cost nothing, so they come first among their ties. A bridge is its block's only cut.
    others = rising_cuts({node: least[node] for node in blocks.on_cycles()}, blocks.family, min(limit, blocks.infinite))
    for value, side in merge(
        ((value, partial(blocks.tree_side, node)) for node, value in sorted(least.items(), key=itemgetter(1))),
        ((value, side and partial(blocks.whole_side, node, side)) for value, node, side in others),
        key=itemgetter(0),
    ):
        if side:
            yield MinimalCut(network, value, side)
