"""Whether a tree, from any program, is a cut tree of a network.

It is one if it spans the nodes, each edge's weight is the cut that the edge induces, and no smaller cut parts
the edge's ends. The last is proved by a flow of that value, which is itself checked, edge by edge.
A large network has too many edges for a flow each. Our own tree then gives the true flow of every pair, and
flows are run for a sample of the edges and for the first that seems to fail.
"""

import os
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from cutnodes.answers.claimed_trees import NotATree, listing_of, node_numbers, read_tree_rows, rooted, weights_of
from cutnodes.answers.cut import Arcs
from cutnodes.answers.cut_tree import CutTree
from cutnodes.answers.tree_files import is_archive, load_tree
from cutnodes.networks.capacities.amounts import POWERS_OF_TEN, Amounts
from cutnodes.networks.errors import counted, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network
from cutnodes.solvers.check import WrongAnswer, check_flow, induced_cuts
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.solve import Progress, solve_flow, solve_tree

#: Without `thorough`, the number of flows times the nodes and edges of the network stays below this.
FLOW_BUDGET = 10_000_000

#: A program that adds decimal capacities as floats may miss a weight by this share.
FLOAT_NOISE = 3e-14


@dataclass(frozen=True)
class Verdict:
    """The result of `verify`. It is true if the tree is a cut tree.

    Attributes
    ----------
    ok : bool
    message : str
        What was checked, or what is wrong.
    edge : (u, v) or None
        The first edge that fails.
    flows : int
        The number of flows that were run.
    """

    ok: bool
    message: str
    edge: tuple[Hashable, Hashable] | None = None
    flows: int = 0

    def __bool__(self) -> bool:
        return self.ok


def verify_tree(network: Network, tree: Any, thorough: bool, threads: int | None, progress: Progress | None) -> Verdict:
    listing = _listing(tree)
    number = node_numbers(network, listing.labels)
    tails, heads = number[listing.tails], number[listing.heads]

    def failure(edge: int, reason: str, flows: int = 0) -> Verdict:
        ends = (listing.tails[edge], listing.heads[edge])
        u, v = (network.labels[number[end]] if number[end] >= 0 else listing.labels[end] for end in ends)
        message = f"not a cut tree: {listing.where(edge)}: the edge ({shown(u)}, {shown(v)}) {reason}"
        return Verdict(False, message, (u, v), flows)

    if (is_unknown := (tails < 0) | (heads < 0)).any():
        edge = int(np.argmax(is_unknown))
        node = listing.labels[listing.tails[edge] if tails[edge] < 0 else listing.heads[edge]]
        return failure(edge, f"ends at {shown(node)}, which is not in the network")
    try:
        parent, lower = rooted(network.labels, tails, heads)
    except NotATree as defect:
        if defect.edge is None:
            return Verdict(False, f"not a cut tree: {defect}")
        return failure(defect.edge, str(defect))

    weights = weights_of(listing)
    induced = interpret_if_small(network.node_count + network.edge_count, induced_cuts, network, parent)
    cuts = np.minimum(induced[lower], network.scale.infinite)
    right = _leading(_agree(network, weights, cuts))
    # An edge that is not minimum may come before the first one of a wrong weight.
    before = Arcs(tails[:right], heads[:right], cuts[:right])
    check = _minimum_check(network, before, thorough, threads, progress)
    if check.edge is not None:
        cut, flow = network.scale.text(cuts[check.edge]), network.scale.text(check.flow)
        reason = f"induces a cut of {cut}, but the minimum between its ends is {flow}"
        return failure(check.edge, reason, check.flows)
    if right < len(cuts):
        weight, cut = _text(weights, right), network.scale.text(cuts[right])
        return failure(right, f"has the weight {weight}, but induces a cut of {cut}", check.flows)
    return Verdict(True, _approval(len(cuts), check.flows), flows=check.flows)


def _listing(tree: Any) -> Listing:
    if not isinstance(tree, str | os.PathLike):
        return listing_of(tree)
    return listing_of(load_tree(tree)) if is_archive(tree) else read_tree_rows(tree)


def _leading(passed: np.ndarray) -> int:
    """How many pass before the first that fails."""
    return int(np.argmin(np.append(passed, False)))


def _agree(network: Network, weights: Amounts, cuts: np.ndarray) -> np.ndarray:
    shift = network.scale.decimals - weights.places
    quotient, remainder = np.divmod(cuts, POWERS_OF_TEN[np.clip(shift, 0, 18)])
    in_range = ((shift >= 0) & (shift <= 18)) | (cuts == 0)
    agree = in_range & (quotient == weights.digits) & (remainder == 0)
    values = network.scale.amount(cuts)
    if network.scale.decimals:
        # Digits that the network does not have are noise from its largest sums, or were rounded from it.
        noise = FLOAT_NOISE * (shift < 0) * values[np.isfinite(values)].max(initial=0)
        agree |= np.isclose(weights.as_floats(), values, rtol=FLOAT_NOISE, atol=noise)
    return np.where(weights.infinite | np.isinf(values), weights.infinite & np.isinf(values), agree)


class _MinimumCheck(NamedTuple):
    flows: int
    edge: int | None = None  # the first whose cut is not minimum
    flow: int = 0  # the true flow between its ends


def _minimum_check(
    network: Network, cuts: Arcs, thorough: bool, threads: int | None, progress: Progress | None
) -> _MinimumCheck:
    edges = len(cuts.units)
    affordable = max(FLOW_BUDGET // max(network.node_count + network.edge_count, 1), 1)
    chosen, suspect = np.arange(edges), edges
    if edges > affordable and not thorough:
        ours = CutTree(network, solve_tree(network, threads=threads, progress=progress))
        suspect = _leading(ours.bottlenecks.flows(cuts.tails, cuts.heads) == cuts.units)
        chosen = np.array([suspect]) if suspect < edges else np.arange(affordable) * edges // affordable
    for done, edge in enumerate(chosen.tolist(), 1):
        flow = _proved_flow(network, int(cuts.tails[edge]), int(cuts.heads[edge]))
        if flow < cuts.units[edge]:
            return _MinimumCheck(done, edge, flow)
        if progress:
            progress(done, len(chosen))
    if suspect < edges:
        raise WrongAnswer("cutnodes' own tree disagrees with a checked flow. Please report this network.")
    return _MinimumCheck(len(chosen))


def _proved_flow(network: Network, source: int, target: int) -> int:
    answer = solve_flow(network, source, target, "maxflow_full")
    check_flow(network, source, target, answer)
    return int(answer.value)


def _text(weights: Amounts, edge: int) -> str:
    value = Decimal(f"{weights.digits[edge]}e{-weights.places[edge]}")
    return "inf" if weights.infinite[edge] else format(value, "f" if abs(value.adjusted()) < 30 else "e")


def _approval(edges: int, flows: int) -> str:
    if not edges:
        return "a cut tree: the network has no pair of nodes, and the tree no edge"
    start = f"a cut tree of {counted(edges, 'edge')}: each weight is the cut that its edge induces, and "
    if flows == edges:
        return start + "a flow proves each cut minimum"
    return start + (
        f"each cut is minimum by cutnodes' own tree. Independent flows prove {flows:,} of them; "
        "a thorough check proves all."
    )
