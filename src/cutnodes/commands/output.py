"""Where results go: to standard output, or whole into a file."""

import io
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO

from cutnodes.commands.overwriting import identity, protecting_inputs
from cutnodes.commands.terminal import remark, stop_tidily
from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write

_OUTPUTS = ("output", "save")
_WORKBOOKS = (".xlsx", ".xls", ".ods")
_OTHER_FORMATS = (*_WORKBOOKS, ".json", ".geojson", ".graphml", ".gexf", ".gml", ".dot", ".parquet", ".tsv")
_PLAIN = re.compile(r"|\.(?:csv|txt|text|out|log|dat|tmp|[^a-z].*)")


def checked_outputs(options: Namespace) -> AbstractContextManager[None]:
    """Refuse before any work a file that could not be written after it, or that would replace an input."""
    names = _files(options, _OUTPUTS)
    prints = hasattr(options, "output") and options.output in (None, "-")
    taken: set[object] = {identity(sys.stdout)} if prints else set()
    for name in names:
        path = Path(os.path.realpath(name))
        if os.path.isdir(path):
            raise InputError(f"cannot write {name}: it is a folder")
        if os.path.exists(name) and not os.path.isfile(name):
            continue
        if not os.path.isdir(path.parent):
            raise InputError(f"cannot write {name}: there is no folder {Path(name).parent}")
        if not os.access(path.parent, os.W_OK):
            raise InputError(f"cannot write {name}: its folder is read-only")
        if (file := identity(name) or path) in taken:
            raise InputError(f"cannot write {name}: this command already uses that file. Choose another name.")
        taken.add(file)
    _remark_on_suffix(options)
    return protecting_inputs([*names, *[sys.stdout] * prints])


def _remark_on_suffix(options: Namespace) -> None:
    """The name of a file does not choose its format."""
    command = options.run.rpartition(":")[2]
    for name in _files(options, ["save"]):
        if Path(name).suffix.lower() in _OTHER_FORMATS:
            remark(f"cutnodes: warning: {name} will be a saved tree, since its ending does not choose a format")
    for name in _files(options, ["output"] * (command != "draw")):
        suffix = Path(name).suffix.lower()
        if command == "generate" and suffix in (".dimacs", ".gr", ".max", ".cut"):
            continue
        if suffix == ".json" and not getattr(options, "json", True):
            remark(f"cutnodes: warning: {name} will not be JSON without --json")
        elif suffix in _WORKBOOKS:
            remark(f"cutnodes: warning: {name} will be text, not a workbook. Spreadsheets open a .csv file.")
        elif not _PLAIN.fullmatch(suffix) and not (suffix == ".json" and hasattr(options, "json")):
            written = (
                "DIMACS" if command == "generate" else "JSON" if getattr(options, "json", False) else "CSV or text"
            )
            remark(f"cutnodes: warning: {name} will be {written}, since the ending {suffix} does not choose a format")


def _files(options: Namespace, keys: Iterable[str]) -> list[str]:
    return [name for key in keys if (name := getattr(options, key, None)) not in (None, "-")]


@contextmanager
def output_stream(options: Namespace) -> Iterator[IO[str]]:
    # /dev/stdout may lead to a file that the shell appends to, which must not be replaced.
    if options.output in (None, "-") or (identity(options.output) or ()) == identity(sys.stdout):
        if isinstance(sys.stdout, io.TextIOWrapper):
            # The same bytes as in a file, whatever the locale.
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        yield sys.stdout
    else:
        with stop_tidily(), atomic_write(options.output) as stream:
            yield stream


def write(options: Namespace, pieces: Iterable[str]) -> None:
    with output_stream(options) as stream:
        stream.writelines(pieces)
