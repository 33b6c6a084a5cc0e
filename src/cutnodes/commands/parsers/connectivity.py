"""The commands that count nodes and paths."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_question


def add_connectivity(commands: Any) -> None:
    node_cut = add_question(
        commands,
        "connectivity_commands:node_cut",
        "[S T | --from NODES --to NODES]",
        "the fewest nodes whose loss parts two nodes, or the network",
        "Prints CSV with the header node.",
    )
    shared.add_sides(
        node_cut, "the nodes that the cut parts (default: a DIMACS max file's, or any two)", has_amounts=False
    )
    paths = add_question(
        commands,
        "connectivity_commands:paths",
        "(S T | --from NODES --to NODES)",
        "the most paths that share no link, or no node",
        "Together they are as short as can be. Prints CSV with the header path,node: each path's nodes in order. "
        "Path 1 is the shortest.",
    )
    shared.add_sides(paths, "the ends of the paths", has_amounts=False)
    paths.add_argument(
        "--of", choices=("links", "nodes"), default="links", help="what they do not share (default: links)"
    )
    add_length(paths)
    for command in (node_cut, paths):
        shared.add_output(command)


def add_length(command: Any) -> None:
    command.add_argument(
        "--length", metavar="COLUMN", help="the column or attribute of the links' lengths, for paths (default: 1 each)"
    )
