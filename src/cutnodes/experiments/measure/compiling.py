"""Compiling what a study will call: its solvers, and the checks of their answers."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from cutnodes.experiments.measure.calls import tiny_problems
from cutnodes.experiments.measure.checking import checked_weight
from cutnodes.experiments.measure.contention import ContentionProbe
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.experiments.measure.reference_load import time_reference_load
from cutnodes.solvers.jit.step_budget import always_compile
from cutnodes.solvers.registry import DEFAULT_TREE_SOLVER, SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.solve import solve_tree


def compile_kernels(settings: Sequence[tuple[str, dict[str, Any]]]) -> None:
    """Each setting is a solver's name with its parameters. Any name but ours stands for some other solver."""
    always_compile()
    time_reference_load()
    ContentionProbe().is_uncontended()
    # The default solver judges the others' answers, and users' solvers often call it.
    ours = [(name, parameters) if name in SOLVERS else (DEFAULT_TREE_SOLVER, {}) for name, parameters in settings]
    for problem in tiny_problems():
        describe_blocks(problem.network)
        if any(name not in SOLVERS for name, _ in settings):
            solve_tree(problem.network)
        for name, parameters in ours:
            solver = SOLVERS[name]
            answer = solver.prepare(problem.network, Settings(problem.source, problem.sink, **parameters))()
            # A wrong answer is for the timing job to report, with its instance.
            with suppress(Failure):
                checked_weight(solver.kind, problem, answer)
