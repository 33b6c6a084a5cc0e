"""The command that draws."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_question


def add_draw(commands: Any) -> None:
    draw = add_question(
        commands,
        "draw_command:draw",
        "[S T] -o PICTURE",
        "a map of a minimum cut or of outages, or a picture of the cut tree",
        "A small network without positions is drawn beside its cut tree. Without nodes or options, "
        "a large one gets the distribution of its flows.",
    )
    shared.add_sides(draw, "the nodes that the cut parts (default: the global minimum cut; for outages, all pairs)")
    draw.add_argument("--outages", choices=("links", "nodes"), help="show what the failure of each costs, not the cut")
    draw.add_argument("--pos", metavar="TABLE", help="the columns node, x and y (default: the coordinates in FILE)")
    shared.add_solving(draw, "tree")
    draw.add_argument("-o", "--output", required=True, metavar="PICTURE", help="a .png, .pdf or .svg file")
