"""The table of commands."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter

from cutnodes.commands.parsers.connectivity import add_connectivity
from cutnodes.commands.parsers.drawing import add_draw
from cutnodes.commands.parsers.flows import add_flow_questions
from cutnodes.commands.parsers.outages import add_rankings
from cutnodes.commands.parsers.planning import add_planning
from cutnodes.commands.parsers.studies import add_compile, add_experiments
from cutnodes.commands.parsers.trees import add_network_questions, add_tree_questions, add_verify

_OVERVIEW = """\
examples:
  cutnodes tree lines.csv --source bus0 --target bus1 --capacity s_nom
  cutnodes flow roads.txt Bonn Trier --json
  cutnodes cut lines.csv --id line --from north.txt --to south.txt
  cutnodes generate path --n 1000 --k 250 --m 1399 | cutnodes blocks -

`cutnodes COMMAND --help` explains each command."""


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
        add_tree_questions,
        add_flow_questions,
        add_connectivity,
        add_rankings,
        add_planning,
        add_network_questions,
        add_draw,
        add_verify,
        add_experiments,
        add_compile,
    ):
        add(commands)
    return parser, commands.choices
