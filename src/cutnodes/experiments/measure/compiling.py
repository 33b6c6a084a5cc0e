"""Compiling what a study will call: its solvers, and the checks of their answers."""

from collections.abc import Iterable
from contextlib import suppress

from cutnodes.experiments.measure.calls import tiny_problems
from cutnodes.experiments.measure.checking import checked_weight
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.experiments.measure.reference_load import time_reference_load
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import Settings


def compile_kernels(solvers: Iterable[str]) -> None:
    time_reference_load()
    for problem in tiny_problems():
        describe_blocks(problem.network)
        for solver in map(SOLVERS.__getitem__, solvers):
            answer = solver.prepare(problem.network, Settings(problem.source, problem.sink))()
            # A wrong answer is for the timing job to report, with its instance.
            with suppress(Failure):
                checked_weight(solver.kind, problem, answer)
