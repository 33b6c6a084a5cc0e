"""What every command has."""

from argparse import ArgumentParser
from typing import Any

from cutnodes.commands.parsers import shared_options as shared


def add_command(commands: Any, run: str, usage: str, summary: str, more: str = "") -> ArgumentParser:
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


def add_question(commands: Any, run: str, usage: str, summary: str, more: str) -> ArgumentParser:
    command = add_command(commands, run, f"FILE {usage}{usage and ' '}[options]", summary, more)
    shared.add_input(command)
    return command
