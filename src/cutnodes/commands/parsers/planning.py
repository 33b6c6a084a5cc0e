"""The commands for all bottlenecks, the worst k outages, and the cheapest plan."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_question


def add_planning(commands: Any) -> None:
    cuts = add_question(
        commands,
        "planning_commands:min_cuts",
        "[S T | --from NODES --to NODES]",
        "all bottlenecks: every minimum cut, or every cut below a value",
        "Prints CSV with a row for each link of each cut, the lightest cut first. No cut has a link to spare. "
        "There can be very many, so they are printed as they are found.",
    )
    shared.add_sides(cuts, "the nodes that the cuts part (default: a DIMACS max file's own, else any)")
    cuts.add_argument("--below", metavar="VALUE", help="every cut of less than this (default: the minimum cuts)")
    cuts.add_argument("--limit", type=int, metavar="N", help="stop after so many cuts")
    worst = add_question(
        commands,
        "planning_commands:worst_outages",
        "(S T | --from NODES --to NODES)",
        "the worst 1 to K failures at once",
        "Prints CSV with what fails, the flow that is left and the loss. Each row is the proven worst of its size. "
        "Without --id, a link goes by its position in FILE, from 0. "
        "These are bounds from capacities, and no power flow or traffic assignment.",
    )
    shared.add_sides(worst, "the source and the sink")
    worst.add_argument("-k", "--k", type=int, default=2, metavar="K", help="the most that fail together (default: 2)")
    worst.add_argument("--of", choices=("links", "nodes"), default="links", help="what fails (default: links)")
    plan = add_question(
        commands,
        "planning_commands:reinforce",
        "[S T | --from NODES --to NODES] --reach FLOW",
        "the cheapest new links that bring a flow to a target",
        "Prints CSV with the links to build, which are proven to be the cheapest.",
    )
    shared.add_sides(plan, "the source and the sink (default: a DIMACS max file's own, else every pair)")
    plan.add_argument("--reach", metavar="FLOW", help="the target (default: the whole demand, if the sinks have one)")
    plan.add_argument(
        "--candidates",
        metavar="LINKS",
        help="a file of source,target,capacity and any id and cost (default: each link may be doubled, for 1)",
    )
    plan.add_argument("--survive", type=int, default=0, metavar="N", help="reach it even after any N links fail")
    for command in (worst, plan):
        command.add_argument(
            "--time-limit",
            type=float,
            metavar="SECONDS",
            help="then print the best answer so far with a column `bound`, and exit with status 1",
        )
    for command in (cuts, worst, plan):
        shared.add_output(command)
