"""From the words of a command line to one command's options."""

import sys
from argparse import Namespace

import cutnodes
from cutnodes.commands.parser import build_parser
from cutnodes.commands.terminal import remark
from cutnodes.networks.errors import listed, unknown
from cutnodes.solvers.registry import DEFAULT_FLOW_SOLVER, DEFAULT_TREE_SOLVER, SOLVERS, find_solver

_SETTINGS = ("threads", "threshold")


def parse(arguments: list[str]) -> Namespace:
    parser, commands = build_parser()
    if not arguments:
        parser.print_help(sys.stderr)
        parser.exit(2)
    if arguments[0] == "--version":
        print(f"cutnodes {cutnodes.__version__}")
        parser.exit()
    if arguments[0] not in commands:
        if arguments[0].startswith("-"):
            parser.parse_args(arguments)
        raise unknown("command", arguments[0], commands)
    command = commands[arguments[0]]
    options, rest = command.parse_known_args(arguments[1:])
    # Older versions of argparse leave over the optional positionals that follow an option.
    if hasattr(options, "ends") and (rest[:1] == ["--"] or not any(word.startswith("--") for word in rest)):
        options.ends, rest = options.ends + (rest[1:] if rest[:1] == ["--"] else rest), []
    if rest:
        command.error(f"unrecognized arguments: {' '.join(rest)}")
    ends, sides = getattr(options, "ends", []), [getattr(options, side, None) for side in ("sources", "sinks")]
    if any(sides) and (ends or not all(sides)):
        command.error("give both --from and --to, or else two nodes")
    if len(ends) not in (0, 2):
        whole = " for the global minimum cut" * (arguments[0] in ("cut", "draw"))
        command.error(f"name two nodes, or none{whole}, not {listed(ends, 5)}. For several, use --from and --to.")
    return options


def remark_on_ignored(options: Namespace) -> None:
    """On each option that the chosen solver has no use for."""
    given = [setting for setting in _SETTINGS if getattr(options, setting, None) is not None]
    if not given or not hasattr(options, "solver"):
        return
    default = SOLVERS[DEFAULT_FLOW_SOLVER if options.run.endswith(":flow") else DEFAULT_TREE_SOLVER]
    solver = default if options.solver is None else find_solver(options.solver, default.kind)
    for setting in given:
        if setting not in solver.reads:
            readers = [other.name for other in SOLVERS.values() if other.kind == solver.kind and setting in other.reads]
            remark(f"--{setting} has no effect on the solver {solver.name}. It is for --solver {' or '.join(readers)}.")
