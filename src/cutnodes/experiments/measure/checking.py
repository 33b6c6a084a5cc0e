"""Checking the answers of timed runs, each alone and then against each other."""

from collections.abc import Sequence
from typing import Any

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.stored.outcomes import Result
from cutnodes.solvers.check import WrongAnswer, check_flow, check_global_cut, check_tree
from cutnodes.solvers.solve import solve_tree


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


def check_minimal(cells: Sequence[Cell], results: dict[str, Result], problem: Problem) -> None:
    """Mark the trees and global cuts that are not minimum. Among trees of cuts, the cut trees are the lightest."""
    solved = [cell for cell in cells if results[cell.key].status == "ok"]
    trees, cuts = ([cell for cell in solved if cell.solver.kind == kind] for kind in ("tree", "global"))
    totals = [results[cell.key].total_weight for cell in trees]
    if cuts or (trees and not any(cell.solver.is_ours for cell in trees)):
        trusted = solve_tree(problem.network, threads=1)
        totals.append(checked_weight("tree", problem, trusted))
        for result in (results[cell.key] for cell in cuts):
            if result.total_weight > trusted.weight[trusted.parent >= 0].min():
                result.fail("wrong", "its cut is not minimum: a cut tree has a lighter one")
    for result in (results[cell.key] for cell in trees):
        if result.total_weight > min(totals):
            result.fail("wrong", "some of its cuts are not minimum: another tree of cuts weighs less")
