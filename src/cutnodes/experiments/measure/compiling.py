"""Compiling what a study will call: its solvers, and the checks of their answers."""

from collections.abc import Sequence
from contextlib import suppress

from cutnodes.experiments.measure.calls import tiny_problems
from cutnodes.experiments.measure.calm import Lookout
from cutnodes.experiments.measure.checking import checked_weight
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.experiments.measure.reference_load import time_reference_load
from cutnodes.solvers.registry import DEFAULT_TREE_SOLVER, SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.shared.step_budget import always_compile
from cutnodes.solvers.solve import solve_tree


def compile_kernels(solvers: Sequence[str]) -> None:
    always_compile()
    time_reference_load()
    Lookout().is_calm()
    # The default solver judges the others' answers, and users' solvers often call it.
    ours = sorted({name if name in SOLVERS else DEFAULT_TREE_SOLVER for name in solvers})
    for problem in tiny_problems():
        describe_blocks(problem.network)
        if set(solvers) - set(SOLVERS):
            solve_tree(problem.network)
        for solver in map(SOLVERS.__getitem__, ours):
            answer = solver.prepare(problem.network, Settings(problem.source, problem.sink))()
            # A wrong answer is for the timing job to report, with its instance.
            with suppress(Failure):
                checked_weight(solver.kind, problem, answer)
