"""Timing some solvers on one instance: they take turns, and every run's answer is checked."""

import random
from collections.abc import Sequence

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.experiments.measure.supervisor import Supervisor
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.stored.outcomes import Result
from cutnodes.solvers.answers.check import WrongAnswer, check_flow, check_tree
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import WORK_COUNTERS, FlowAnswer, TreeAnswer
from cutnodes.solvers.solve import solve_tree


def time_cells(supervisor: Supervisor, cells: Sequence[Cell], problem: Problem, seed: str) -> dict[str, Result]:
    """The results by the cells' keys. A solver that fails takes no further turn."""
    results = {cell.key: Result(cell.time_limit, cell.memory_limit) for cell in cells}
    shuffler = random.Random(seed)
    for round_ in range(max((cell.rounds for cell in cells), default=0)):
        for cell in shuffler.sample(cells, len(cells)):
            result = results[cell.key]
            if round_ < cell.rounds and result.status == "ok":
                try:
                    _run(supervisor, cell, problem, result)
                except Failure as failure:
                    result.fail(failure.status, failure.reason)
    return results


def check_answer(problem: Problem, answer: TreeAnswer | FlowAnswer) -> None:
    if isinstance(answer, TreeAnswer):
        check_tree(problem.network, answer)
    else:
        check_flow(*problem, answer)


def check_minimal(cells: Sequence[Cell], results: dict[str, Result], problem: Problem) -> None:
    """Mark the trees whose cuts are not minimum.

    Every tree here has passed `check_tree`, so the cut trees are the lightest, and they have equal weights.
    """
    trees = [cell for cell in cells if cell.entrant.kind == "tree" and results[cell.key].status == "ok"]
    totals = [results[cell.key].total_weight for cell in trees]
    if trees and not any(cell.entrant.name in SOLVERS for cell in trees):
        trusted = solve_tree(problem.network, threads=1)
        check_tree(problem.network, trusted)
        totals.append(_total_weight(trusted))
    for result in (results[cell.key] for cell in trees):
        if result.total_weight > min(totals):
            result.fail("wrong", "some of its cuts are not minimum: another tree of cuts weighs less")


def _run(supervisor: Supervisor, cell: Cell, problem: Problem, result: Result) -> None:
    if cell.entrant.missing:
        raise Failure("skipped", cell.entrant.missing)
    timing, answer = supervisor.run(cell, problem)
    try:
        check_answer(problem, answer)
    except WrongAnswer as error:
        raise Failure("wrong", str(error)) from None
    if isinstance(answer, TreeAnswer):
        result.total_weight = max(result.total_weight, _total_weight(answer))
    result.microseconds.append(timing.microseconds)
    result.calls.append(timing.calls)
    if answer.work is not None:
        result.work = dict(zip(WORK_COUNTERS, answer.work.tolist(), strict=True))


def _total_weight(tree: TreeAnswer) -> int:
    # Python's integers, as the sum may pass 64 bits.
    return sum(tree.weight[tree.parent >= 0].tolist())
