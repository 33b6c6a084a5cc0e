"""The commands around studies."""

from argparse import RawDescriptionHelpFormatter
from typing import Any

from cutnodes.commands.parsers import shared_options as shared
from cutnodes.commands.parsers.subcommands import add_command

_REPRODUCE = """\
Run the paper's experiment, or your own study, and write its tables, figures
and report into results/ in this folder. All arguments go to Snakemake.

  cutnodes reproduce                          the paper
  cutnodes reproduce --configfile my.yaml     your own study
  cutnodes reproduce tables                   render again, timing nothing
  cutnodes reproduce --dry-run                show what would be done"""


def add_experiments(commands: Any) -> None:
    generate = add_command(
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
    compare = add_command(
        commands,
        "study_commands:compare",
        "A [B] [options]",
        "two studies' measurements side by side",
        "Says for each cell and each solver whether B is slower than A, faster, the same or undecided. One study alone "
        "is compared with the times that its last run replaced. If both judge the paper's findings, their verdicts are "
        "set side by side too.",
    )
    compare.add_argument("a", metavar="A", help="a study's folder, such as results/paper")
    compare.add_argument("b", metavar="B", nargs="?", help="a later study, or another machine's")
    compare.add_argument(
        "--fail-above",
        type=float,
        metavar="FACTOR",
        help="end with status 1 if a solver is clearly this much slower, as in 1.1, or newly fails",
    )
    for command in (generate, compare):
        shared.add_output(command, has_json=False)
    report = add_command(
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


def add_compile(commands: Any) -> None:
    command = add_command(
        commands,
        "compile_command:compile",
        "[--processes N]",
        "compile all solvers now, so that no later run waits for that",
        "Do it once after installing. The code goes to your cache folder, or to CUTNODES_CACHE_DIR.",
    )
    command.add_argument("--processes", type=int, metavar="N", help="how many compile at once (default: all cores)")
