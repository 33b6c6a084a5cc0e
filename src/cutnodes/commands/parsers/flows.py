"""The commands on one flow."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_question


def add_flow_questions(commands: Any) -> None:
    flow = add_question(
        commands,
        "flow_commands:flow",
        "(S T | --from NODES --to NODES)",
        "the maximum flow between two nodes or regions",
        "Prints the value. --json adds a minimum cut. A DIMACS max file may name its own source and sink.",
    )
    shared.add_sides(flow, "the source and the sink")
    table = flow.add_mutually_exclusive_group()
    table.add_argument("--flows", action="store_true", help="print each link's flow as CSV instead, without cycles")
    table.add_argument("--short", action="store_true", help="print who is short of their amount as CSV instead")
    shared.add_solving(flow, "flow")
    shared.add_threshold(flow)
    cut = add_question(
        commands,
        "flow_commands:cut",
        "[S T | --from NODES --to NODES]",
        "the edges of a minimum cut: the bottleneck",
        "Prints CSV, with each edge's source on the side of S. Without nodes, the lightest cut of all.",
    )
    shared.add_sides(cut, "the nodes that the cut parts (default: the global minimum cut)")
    shared.add_links(cut, "a row for each link, with its id, and not for each pair of nodes")
    shared.add_solving(cut, "tree")
    for command in (flow, cut):
        shared.add_output(command)
