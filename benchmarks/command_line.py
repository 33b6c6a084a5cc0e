"""The arguments that the benchmarks share."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path


def new_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--graphs", type=Path, default=os.environ.get("CUTNODES_GRAPHS") or ".", metavar="FOLDER")
    return parser


def parse_with_tables(parser: argparse.ArgumentParser, *tables: Callable[..., None]) -> argparse.Namespace:
    """The result's `tables` are those of these functions that the user names, or else all."""
    named = {table.__name__: table for table in tables}
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"{', '.join(named)} (default: all)")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(named):
        parser.error(f"unknown table {unknown.pop()!r}")
    options.tables = [named[name] for name in options.tables or named]
    return options
