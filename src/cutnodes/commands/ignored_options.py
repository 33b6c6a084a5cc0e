"""A remark on each option that the chosen solver has no use for."""

from argparse import Namespace

from cutnodes.commands.terminal import remark
from cutnodes.solvers.registry import DEFAULT_FLOW_SOLVER, DEFAULT_TREE_SOLVER, SOLVERS, find_solver

_SETTINGS = ("threads", "threshold")


def remark_on_ignored(options: Namespace) -> None:
    given = [setting for setting in _SETTINGS if getattr(options, setting, None) is not None]
    if not given or not hasattr(options, "solver"):
        return
    default = SOLVERS[DEFAULT_FLOW_SOLVER if options.run.endswith(":flow") else DEFAULT_TREE_SOLVER]
    solver = default if options.solver is None else find_solver(options.solver, default.kind)
    for setting in given:
        if setting not in solver.reads:
            readers = [other.name for other in SOLVERS.values() if other.kind == solver.kind and setting in other.reads]
            remark(f"--{setting} has no effect on the solver {solver.name}. It is for --solver {' or '.join(readers)}.")
