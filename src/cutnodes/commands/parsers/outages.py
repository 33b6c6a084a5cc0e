"""The commands that rank single failures and upgrades."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_question


def add_rankings(commands: Any) -> None:
    outages = add_question(
        commands,
        "outage_commands:outages",
        "[S T | --from NODES --to NODES]",
        "every single failure, the worst first",
        "Prints CSV with the flow that is left and the loss. Without ends, the loss in the sum of the flows between "
        "all nodes that survive, and how many of their pairs are parted. These are bounds from capacities, and no "
        "power flow or traffic assignment.",
    )
    shared.add_sides(outages, "the source and the sink (default: a DIMACS max file's own, else all pairs)")
    outages.add_argument("--of", choices=("links", "nodes"), default="links", help="what fails (default: links)")
    add_groups(outages)
    outages.add_argument("--threads", type=int, metavar="N", help="for all pairs (default: all cores)")
    upgrades = add_question(
        commands,
        "outage_commands:best_upgrades",
        "(S T | --from NODES --to NODES)",
        "what one flow gains from doubling each link, the best first",
        "Prints CSV with the flow after each upgrade, and the gain.",
    )
    shared.add_sides(upgrades, "the source and the sink")
    upgrades.add_argument(
        "--candidates", metavar="LINKS", help="try these new links instead: a file of source,target,capacity and any id"
    )
    for command in (outages, upgrades):
        shared.add_output(command)


def add_groups(command: Any) -> None:
    command.add_argument(
        "--groups", metavar="GROUPS", help="a table with a header: each link's id or node, and what it fails with"
    )
    command.add_argument("--group-by", metavar="COLUMN", help="the column of GROUPS to use, if it has several")
