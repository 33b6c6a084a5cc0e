"""The commands and their help."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from typing import Any

from cutnodes.commands import shared_options as shared

_OVERVIEW = """\
examples:
  cutnodes tree lines.csv --source bus0 --target bus1 --capacity s_nom
  cutnodes flow roads.txt Bonn Trier --json
  cutnodes cut lines.csv --id line --from north.txt --to south.txt
  cutnodes generate path --n 1000 --k 250 --m 1399 | cutnodes blocks -

`cutnodes COMMAND --help` explains each command."""

_REPRODUCE = """\
Run the paper's experiment, or your own study, and write its tables, figures
and report into results/ in this folder. All arguments go to Snakemake.

  cutnodes reproduce                          the paper
  cutnodes reproduce --configfile my.yaml     your own study
  cutnodes reproduce tables                   render again, timing nothing
  cutnodes reproduce --dry-run                show what would be done"""


def build_parser() -> tuple[ArgumentParser, dict[str, ArgumentParser]]:
    parser = ArgumentParser(
        prog="cutnodes",
        description="Exact maximum flows and minimum cuts between all pairs of nodes.",
        epilog=_OVERVIEW,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for add in (
        _add_tree_questions,
        _add_flow_questions,
        _add_rankings,
        _add_network_questions,
        _add_checks,
        _add_experiments,
        _add_compile,
    ):
        add(commands)
    return parser, commands.choices


def _command(commands: Any, run: str, usage: str, summary: str, more: str = "") -> ArgumentParser:
    """`run` is the module and the function, whose name is the command's."""
    name = run.partition(":")[2].replace("_", "-")
    command = commands.add_parser(
        name,
        help=summary,
        usage=f"cutnodes {name} {usage}",
        description=f"{summary[0].upper()}{summary[1:]}. {more}",
        allow_abbrev=False,
    )
    command.set_defaults(run=run)
    return command


def _question(commands: Any, run: str, usage: str, summary: str, more: str) -> ArgumentParser:
    command = _command(commands, run, f"FILE {usage}{usage and ' '}[options]", summary, more)
    shared.add_input(command)
    return command


def _add_tree_questions(commands: Any) -> None:
    tree = _question(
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
    pairs = _question(
        commands,
        "tree_commands:pairs",
        "PAIRS",
        "the flows of many pairs",
        "Prints CSV with the header source,target,flow.",
    )
    pairs.add_argument("pairs", metavar="PAIRS", help=shared.PAIRS_HELP)
    matrix = _question(
        commands,
        "tree_commands:matrix",
        "",
        "the flows of all pairs, as a matrix",
        "Prints CSV, with 0 on the diagonal.",
    )
    matrix.add_argument("--nodes", nargs="+", metavar="NODE", help="only these rows and columns")
    groups = _question(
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


def _add_flow_questions(commands: Any) -> None:
    flow = _question(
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
    cut = _question(
        commands,
        "flow_commands:cut",
        "[S T | --from NODES --to NODES]",
        "the edges of a minimum cut: the bottleneck",
        "Prints CSV, with each edge's source on the side of S. Without nodes, the lightest cut of all.",
    )
    shared.add_sides(cut, "the nodes that the cut parts (default: the global minimum cut)")
    shared.add_links(cut, "a row for each link, with its id, and not for each pair of nodes")
    shared.add_solving(cut, "tree")
    node_cut = _question(
        commands,
        "flow_commands:node_cut",
        "[S T | --from NODES --to NODES]",
        "the fewest nodes whose loss parts two nodes, or the network",
        "Prints CSV with the header node.",
    )
    shared.add_sides(node_cut, "the nodes that the cut parts (default: any two)", has_amounts=False)
    paths = _question(
        commands,
        "flow_commands:paths",
        "(S T | --from NODES --to NODES)",
        "the most paths that share no link, or no node",
        "Prints CSV with the header path,node: each path's nodes in order. Path 1 is the shortest.",
    )
    shared.add_sides(paths, "the ends of the paths", has_amounts=False)
    paths.add_argument(
        "--of", choices=("links", "nodes"), default="links", help="what they do not share (default: links)"
    )
    for command in (flow, cut, node_cut, paths):
        shared.add_output(command)


def _add_rankings(commands: Any) -> None:
    outages = _question(
        commands,
        "outage_commands:outages",
        "[S T | --from NODES --to NODES]",
        "every single failure, the worst first",
        "Prints CSV with the flow that is left and the loss. Without nodes, the loss in the sum of all pairs' flows, "
        "and the pairs that are parted. These are bounds from capacities, and no power flow or traffic assignment.",
    )
    shared.add_sides(outages, "the source and the sink (default: all pairs)")
    outages.add_argument("--of", choices=("links", "nodes"), default="links", help="what fails (default: links)")
    outages.add_argument(
        "--groups", metavar="GROUPS", help="a CSV file with a header: each link's id or node, and what it fails with"
    )
    outages.add_argument("--group-by", metavar="COLUMN", help="the column of GROUPS to use, if it has several")
    outages.add_argument("--threads", type=int, metavar="N", help="for all pairs (default: all cores)")
    upgrades = _question(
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


def _add_network_questions(commands: Any) -> None:
    blocks = _question(
        commands,
        "check_commands:blocks",
        "",
        "blocks and cut nodes, and whether splitting pays",
        "Prints a summary. --json adds the blocks, cut nodes and bridges themselves.",
    )
    shared.add_links(
        blocks, "print the single points of failure as CSV instead: the links whose loss parts the network"
    )
    upgrade = _question(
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
    vary = _question(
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


def _add_checks(commands: Any) -> None:
    draw = _question(
        commands,
        "check_commands:draw",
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
    verify = _command(
        commands,
        "check_commands:verify",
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


def _add_experiments(commands: Any) -> None:
    generate = _command(
        commands,
        "study_commands:generate",
        "FAMILY --n N [--k K] [--m M | --density D] [options]",
        "a seeded network of one of the paper's families",
        "Prints a DIMACS file.",
    )
    generate.add_argument("family", metavar="FAMILY", help=shared.FAMILIES_HELP)
    generate.add_argument("--n", type=int, required=True, help="the number of nodes")
    generate.add_argument(
        "--k",
        type=int,
        help="inner nodes (path, tree), cycles (parted, cactus_*), or percent of nodes on the cycle (test)",
    )
    generate.add_argument("--m", type=int, help="the number of edges")
    generate.add_argument("--density", type=float, metavar="D", help="in percent, for m = n(n-1)D/200 + n")
    generate.add_argument("--P", type=int, default=1, help="capacities are 1 to 100P (default: 1)")
    generate.add_argument("--seed", type=int, default=1, metavar="S", help="(default: 1)")
    commands.add_parser(
        "reproduce",
        help="the paper's experiment, or your own study",
        usage="cutnodes reproduce [SNAKEMAKE ARGUMENTS]",
        description=_REPRODUCE,
        formatter_class=RawDescriptionHelpFormatter,
    )
    compare = _command(
        commands,
        "study_commands:compare",
        "A B [options]",
        "two studies' measurements side by side",
        "Says what changed beyond noise, as between two machines or two versions. If both studies judge the paper's "
        "findings, it sets their verdicts side by side too.",
    )
    compare.add_argument("a", metavar="A", help="a study's folder, such as results/paper")
    compare.add_argument("b", metavar="B", help="another")
    for command in (generate, compare):
        shared.add_output(command, has_json=False)
    report = _command(
        commands,
        "study_commands:report",
        "FOLDER... [-o OUT] [options]",
        "tables and figures from stored studies, alone or merged",
        "Needs only each folder's measurements.csv and record.json, and times nothing. Refuses rows that conflict.",
    )
    report.add_argument("studies", nargs="+", metavar="FOLDER", help="a study's folder, such as results/paper")
    report.add_argument(
        "-o", "--output", dest="out", metavar="OUT", help="the folder to write (default: the one FOLDER)"
    )
    report.add_argument("--metric", action="append", metavar="NAME", help="also show this in place of time; may repeat")
    report.add_argument("--width", type=float, metavar="INCHES", help="of the figures")
    report.add_argument("--style", metavar="STYLE", help="a Matplotlib style's name or file")


def _add_compile(commands: Any) -> None:
    command = _command(
        commands,
        "compile_command:compile",
        "[--processes N]",
        "compile all solvers now, so that no later run waits for that",
        "Do it once after installing. The code goes to your cache folder, or to CUTNODES_CACHE_DIR.",
    )
    command.add_argument("--processes", type=int, metavar="N", help="how many compile at once (default: all cores)")
