"""Checking the answers of timed runs, each alone and then against each other."""

from collections.abc import Sequence
from typing import Any

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import BareValue, Failure
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.stored.outcomes import Result
from cutnodes.solvers.check import WrongAnswer, check_flow, check_global_cut, check_tree
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.solve import solve_tree

_VALUES = {"tree": "a cut tree's weights add up to", "flow": "the maximum flow is", "global": "the minimum cut is"}
_NOT_MINIMUM = {
    "tree": "some of its cuts are not minimum: another tree of cuts weighs less",
    "global": "its cut is not minimum: a cut tree has a lighter one",
}


def checked_weight(kind: str, problem: Problem, answer: Any) -> int:
    """The value of the answer's cut, or the sum over a tree's cuts. A Failure if they are not as it says."""
    try:
        if kind == "tree":
            check_tree(problem.network, answer)
            # Python's integers, as the sum may pass 64 bits.
            return sum(answer.weight[answer.parent >= 0].tolist())
        if kind == "flow":
            check_flow(*problem, answer)
        else:
            check_global_cut(problem.network, answer)
    except WrongAnswer as error:
        raise Failure("wrong", str(error)) from None
    return int(answer.value)


def true_weight(problem: Problem, kind: str) -> int:
    """What a right answer weighs, by a solver of ours whose answer is checked in turn."""
    if kind == "flow":
        flow = SOLVERS["maxflow_full"].prepare(problem.network, Settings(problem.source, problem.sink))()
        check_flow(*problem, flow)
        return int(flow.value)
    tree = solve_tree(problem.network, threads=1)
    check_tree(problem.network, tree)
    weights = tree.weight[tree.parent >= 0].tolist()
    return sum(weights) if kind == "tree" else min(weights)


def checked_value(kind: str, answer: BareValue, truth: int) -> int:
    if answer.value != truth:
        hint = "; if it computes a flow or a global cut, give its `kind`" * (kind == "tree")  # which is the default
        raise Failure("wrong", f"it gives {answer.value}, but {_VALUES[kind]} {truth}{hint}")
    return truth


def check_minimal(cells: Sequence[Cell], results: dict[str, Result], problem: Problem) -> None:
    """Mark the trees and global cuts that are not minimum. Among trees of cuts, the cut trees are the lightest."""
    for kind, reason in _NOT_MINIMUM.items():
        solved = [cell for cell in cells if cell.solver.kind == kind and results[cell.key].status == "ok"]
        weights = [results[cell.key].total_weight for cell in solved]
        if solved and not (kind == "tree" and any(cell.solver.is_ours for cell in solved)):
            weights.append(true_weight(problem, kind))
        for result in (results[cell.key] for cell in solved):
            if result.total_weight > min(weights):
                result.fail("wrong", reason)
