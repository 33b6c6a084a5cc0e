"""Compiling what a study will call: its solvers, and the checks of their answers."""

from collections.abc import Sequence
from contextlib import suppress

from cutnodes.experiments.measure.calls import tiny_problems
from cutnodes.experiments.measure.rounds import check_answer
from cutnodes.experiments.plan.cells import Entrant
from cutnodes.solvers.answers.check import WrongAnswer
from cutnodes.solvers.registry import DEFAULT_FLOW_SOLVER, DEFAULT_TREE_SOLVER, SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import Settings

_DEFAULTS = {"tree": DEFAULT_TREE_SOLVER, "flow": DEFAULT_FLOW_SOLVER}


def compile_kernels(entrants: Sequence[Entrant]) -> None:
    # The default solvers judge the others' answers, and users' solvers often call them.
    names = {entrant.name if entrant.name in SOLVERS else _DEFAULTS[entrant.kind] for entrant in entrants}
    for problem in tiny_problems():
        describe_blocks(problem.network)
        for solver in map(SOLVERS.__getitem__, sorted(names)):
            answer = solver.prepare(problem.network, Settings(problem.source, problem.sink))()
            # A wrong answer is for the timing job to report, with its instance.
            with suppress(WrongAnswer):
                check_answer(problem, answer)
