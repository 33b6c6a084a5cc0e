"""The commands on all pairs of nodes."""

from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_command, add_question


def add_tree_questions(commands: Any) -> None:
    tree = add_question(
        commands,
        "tree_commands:tree",
        "",
        "the cut tree, which holds every pair's flow",
        "Prints CSV with the header source,target,capacity.",
    )
    tree.add_argument(
        "--save",
        metavar="NAME.cuttree",
        help="also save the tree with its network; as FILE, it answers every question without solving",
    )
    pairs = add_question(
        commands,
        "tree_commands:pairs",
        "PAIRS",
        "the flows of many pairs",
        "Prints CSV with the header source,target,flow.",
    )
    pairs.add_argument("pairs", metavar="PAIRS", help=shared.PAIRS_HELP)
    matrix = add_question(
        commands,
        "tree_commands:matrix",
        "",
        "the flows of all pairs, as a matrix",
        "Prints CSV, with 0 on the diagonal.",
    )
    matrix.add_argument("--nodes", nargs="+", metavar="NODE", help="only these rows and columns")
    groups = add_question(
        commands,
        "tree_commands:groups",
        "CAPACITY",
        "the groups that stay connected at a capacity",
        "Prints CSV with the header node,group. Group 1 is the largest.",
    )
    groups.add_argument("level", metavar="CAPACITY", help="every pair within a group has at least this flow")
    for command in (tree, pairs, matrix, groups):
        shared.add_solving(command, "tree")
    shared.add_threshold(tree)
    for command in (tree, pairs, matrix, groups):
        shared.add_output(command)


def add_network_questions(commands: Any) -> None:
    blocks = add_question(
        commands,
        "blocks_command:blocks",
        "",
        "blocks and cut nodes, and whether splitting pays",
        "Prints a summary. --json adds the blocks, cut nodes and bridges themselves.",
    )
    shared.add_links(
        blocks, "print the single points of failure as CSV instead: the links whose loss parts the network"
    )
    upgrade = add_question(
        commands,
        "capacity_commands:upgrade",
        "U V",
        "what more capacity on one edge would buy",
        "Prints how many pairs gain, and the capacity past which more buys nothing. The edge may be new.",
    )
    upgrade.add_argument("u", metavar="U", help="one end of the edge")
    upgrade.add_argument("v", metavar="V", help="its other end")
    upgrade.add_argument(
        "--list",
        action="store_true",
        help="list the pairs that gain, each with its flow, its best flow and the capacity that reaches it",
    )
    vary = add_question(
        commands,
        "capacity_commands:vary",
        "--edge U V CAPACITY...",
        "flows at other capacities of some edges",
        "Prints CSV with a row for each combination of capacities and each pair. k edges take 2^k cut trees.",
    )
    vary.add_argument(
        "--edge",
        nargs="+",
        action="append",
        required=True,
        metavar=("U V CAPACITY", "CAPACITY"),
        help="an edge, new or not, and the capacities to try, such as 0 2.5 inf; repeat for more edges",
    )
    asked = vary.add_mutually_exclusive_group()
    asked.add_argument(
        "--pair",
        nargs=2,
        action="append",
        metavar=("S", "T"),
        help="a pair to report; may repeat (default: all)",
    )
    asked.add_argument("--pairs", metavar="PAIRS", help=shared.PAIRS_HELP)
    for command in (upgrade, vary):
        shared.add_solving(command, "tree")
    for command in (blocks, upgrade, vary):
        shared.add_output(command)


def add_verify(commands: Any) -> None:
    verify = add_command(
        commands,
        "verify_command:verify",
        "NETWORK TREE [options]",
        "check anyone's cut tree",
        "Each weight must be the cut that its edge induces, and that cut a minimum one. "
        "Otherwise it names the first edge that fails, and exits with status 1.",
    )
    shared.add_input(verify, "NETWORK")
    verify.add_argument(
        "tree", metavar="TREE", help="the tree's edges and weights, in any format or as `tree --json` prints them"
    )
    verify.add_argument(
        "--thorough",
        action="store_true",
        help="prove each edge by a flow of its own on a large network too, which may take hours; by default, "
        "cutnodes' own tree checks all edges there, and flows prove a sample",
    )
    shared.add_threads(verify)
    shared.add_output(verify)
