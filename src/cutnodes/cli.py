"""The command `cutnodes`. Nothing heavy is imported until a command runs."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pkgutil import resolve_name

from cutnodes.commands.arguments import parse, remark_on_ignored
from cutnodes.commands.output import checked_outputs
from cutnodes.commands.startup import short_lived
from cutnodes.commands.terminal import remark, stop_at_once
from cutnodes.networks.errors import InputError
from cutnodes.networks.options import options_as

FAILED, BAD_INPUT = 1, 2

# What a shell reports for a program that these signals end.
INTERRUPTED, CLOSED_PIPE = 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    # A stream that the shell closed is None, and `print` would then mix remarks into the results.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        status = _run(words, is_whole_process=arguments is None)
        sys.stdout.flush()
        return status
    except InputError as error:
        remark(f"cutnodes: error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return CLOSED_PIPE
    except MemoryError:
        remark("cutnodes: error: out of memory")
        return FAILED
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        remark(f"cutnodes: error: {place}{error.strerror or error}")
        _discard_output()
        return FAILED


def _run(arguments: list[str], is_whole_process: bool) -> int:
    if arguments[:1] == ["reproduce"] and arguments[1:] not in (["--help"], ["-h"]):
        # Snakemake reads its own arguments and handles its own signals.
        return resolve_name("cutnodes.workflow.launch:reproduce")(arguments[1:])
    options = parse(arguments)
    lifetime = short_lived() if is_whole_process else nullcontext()
    with stop_at_once(), options_as("flags"), lifetime, checked_outputs(options):
        remark_on_ignored(options)
        return resolve_name(f"cutnodes.commands.{options.run}")(options) or 0


def _discard_output() -> None:
    """Python flushes standard output once more as it exits, and would report the same failure again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
