"""The command that draws."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.connectivity import add_length
from cutnodes.commands.parsers.outages import add_groups
from cutnodes.commands.parsers.subcommands import add_question

_PARTS = ("links", "nodes")


def add_draw(commands: Any) -> None:
    draw = add_question(
        commands,
        "draw_command:draw",
        "[S T | --from NODES --to NODES] -o PICTURE",
        "a map of cuts, outages, a plan or paths, or a picture of the cut tree",
        "A small network without positions is drawn beside its cut tree. Without nodes or options, "
        "a large one gets the distribution of its flows.",
    )
    shared.add_sides(draw, "the source and the sink (default: a DIMACS max file's own, else the whole network)")
    draw.add_argument("--pos", metavar="TABLE", help="the columns node, x and y (default: the coordinates in FILE)")
    draw.add_argument("--title", metavar="TEXT", help="the heading; a map's own then stands below it")
    draw.add_argument("--unit", metavar="TEXT", help="that of the capacities, such as MW, or of --length")
    shared.add_solving(draw, "tree")
    draw.add_argument("-o", "--output", required=True, metavar="PICTURE", help="a .png, .pdf or .svg file")

    shown = draw.add_argument_group("what to show in place of a minimum cut (choose one)")
    shown.add_argument("--min-cuts", type=int, metavar="N", help="the first N minimum cuts")
    shown.add_argument("--outages", choices=_PARTS, help="what the failure of each costs")
    shown.add_argument("--best-upgrades", action="store_true", help="what doubling each link gains")
    shown.add_argument("--reach", metavar="FLOW", help="the cheapest plan for this flow, as reinforce finds it")
    shown.add_argument("--node-cut", action="store_true", help="the fewest nodes whose loss parts the ends")
    shown.add_argument("--paths", choices=_PARTS, help="the most paths that share none of these")

    details = draw.add_argument_group("details of what is shown")
    details.add_argument("--below", metavar="VALUE", help="for --min-cuts: also heavier cuts, of less than this")
    add_groups(details)
    details.add_argument("--worst", type=int, metavar="K", help="for --outages: the worst 1 to K failures at once")
    details.add_argument("--candidates", metavar="LINKS", help="for --best-upgrades and --reach: a table of new links")
    details.add_argument("--survive", type=int, metavar="N", help="for --reach: even after any N links fail")
    details.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="for --worst and --reach: then draw the best answer so far, and exit with status 1",
    )
    add_length(details)
