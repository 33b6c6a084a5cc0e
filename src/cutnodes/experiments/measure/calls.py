"""From a cell to the call that is timed, for the solvers that run within the worker."""

from collections.abc import Callable
from typing import Any

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.experiments.measure.timed import Timed
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.plan.cells import Cell
from cutnodes.generators.families import generate
from cutnodes.solvers.registry import DEFAULT_TREE_SOLVER, SOLVERS
from cutnodes.solvers.shared.interface import Settings


def prepare_call(cell: Cell, problem: Problem) -> Callable[[], Any]:
    solver, network, parameters = cell.solver, problem.network, dict(cell.parameters)
    if solver.plugin:
        # Only users' solvers pay for importing SciPy.
        from cutnodes.experiments.measure.own_solver import OwnCall

        return OwnCall(solver, problem, parameters)
    assert solver.builtin is not None
    settings = Settings(problem.source, problem.sink, **parameters)
    if solver.is_ours:
        return SOLVERS[solver.builtin].prepare(network, settings)
    peer = PEERS[solver.builtin]
    if reason := peer.missing() or peer.refuses(network):
        raise Failure("skipped", reason)
    return peer.prepare(network, settings)


def answer_of(call: Callable[[], Any], result: Any) -> Any:
    """A TreeAnswer or FlowAnswer. Other libraries' results are converted here, off the clock."""
    return call.answer(result) if hasattr(call, "answer") else result


def warm_up(cell: Cell) -> None:
    """Solve tiny networks, one that splits and one that does not, so that all the solver's code is loaded."""
    for problem in tiny_problems():
        if cell.solver.plugin:  # It may call the library, which takes another way on a tiny network.
            SOLVERS[DEFAULT_TREE_SOLVER].prepare(problem.network, Settings())()
        call = prepare_call(cell, problem)
        result = call()
        answer_of(call, result.answer if isinstance(result, Timed) else result)


def tiny_problems() -> list[Problem]:
    networks = generate("parted", n=12, m=18, k=3), generate("wheel", n=8)
    return [Problem(network, 0, network.node_count - 1) for network in networks]
