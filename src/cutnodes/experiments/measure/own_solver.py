"""A user's function, which answers in labels and the network's units, as a call that a clock can time."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.timed import Timed
from cutnodes.experiments.plan.plugins import describe_error
from cutnodes.experiments.plan.solver_specs import SolverSpec
from cutnodes.networks.network import Network
from cutnodes.solvers.check import WrongAnswer, induced_cuts
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer

#: Where capacities have decimals, a solver that adds floats may be off by this share.
_FLOAT_TOLERANCE = 1e-9

_TREE_FORM, _CUT_FORM = "a CutTree or edges (u, v, capacity)", "a Cut or (value, one set of nodes)"


class OwnCall:
    """Like a peer's call: `call()` is timed, and `call.answer(result)` is not."""

    def __init__(self, solver: SolverSpec, problem: Problem, parameters: dict[str, Any]) -> None:
        assert solver.plugin is not None
        network = problem.network
        self.kind, self.network, self.function = solver.kind, network, solver.plugin.load()
        # The solver gets its own arrays, so that it cannot spoil the others' input.
        arrays = {name: getattr(network, name).copy() for name in ("tails", "heads", "capacities")}
        terminals = [network.labels[node] for node in (problem.source, problem.sink) if self.kind == "flow"]
        self.arguments = (replace(network, **arrays), *terminals)
        self.options = parameters

    def __call__(self) -> Any:
        result = self.function(*self.arguments, **self.options)
        # A generator does its work as it is read, and that work belongs on the clock.
        if isinstance(result, Timed) and isinstance(result.answer, Iterator):
            return replace(result, answer=list(result.answer))
        return list(result) if isinstance(result, Iterator) else result

    def answer(self, result: Any) -> TreeAnswer | FlowAnswer:
        try:
            return (tree_answer if self.kind == "tree" else cut_answer)(self.network, result)
        except (TypeError, ValueError, AttributeError, ArithmeticError) as error:
            form = _TREE_FORM if self.kind == "tree" else _CUT_FORM
            raise WrongAnswer(f"it must return {form} ({describe_error(error)})") from None


def tree_answer(network: Network, result: Any) -> TreeAnswer:
    if hasattr(result, "adj"):  # a NetworkX graph
        result = result.edges(data="weight")
    edges = list(result.edges() if hasattr(result, "min_cut") else result)
    nodes = network.node_count
    if len(edges) != nodes - 1:
        raise WrongAnswer(f"the tree has {len(edges)} edges, but {nodes} nodes need {nodes - 1}")
    sources, targets, claimed = zip(*edges, strict=True)
    tails, heads = network.indices(sources), network.indices(targets)
    tree = coo_array((np.ones(len(edges)), (tails, heads)), shape=(nodes, nodes)).tocsr()
    parent = np.maximum(breadth_first_order(tree, 0, directed=False)[1], -1)
    cuts = induced_cuts(network, parent)
    children = np.where(parent[tails] == heads, tails, heads)
    for child, source, target, value in zip(children, sources, targets, claimed, strict=True):
        _check_value(network, value, cuts[child], f"the tree edge {source} - {target}")
    return TreeAnswer(parent, cuts)


def cut_answer(network: Network, result: Any) -> FlowAnswer:
    value, members = (result.value, result.side) if hasattr(result, "side") else result
    side = np.zeros(network.node_count, bool)
    side[network.indices(members)] = True
    cut = int(network.capacities[side[network.tails] != side[network.heads]].sum())
    _check_value(network, value, cut, "the value")
    return FlowAnswer(cut, side)


def _check_value(network: Network, claimed: Any, cut: int, what: str) -> None:
    """The exact cut stands in for the claimed value from here on, so the two must agree."""
    expected = network.scale.amount(cut)
    close = network.scale.decimals > 0 and math.isclose(claimed, expected, rel_tol=_FLOAT_TOLERANCE)
    if claimed != expected and not close:
        raise WrongAnswer(f"{what} is given as {claimed}, but its cut has {network.scale.text(cut)}")
