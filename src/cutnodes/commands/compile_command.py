"""The command that compiles the solvers."""

import time
from argparse import Namespace

from cutnodes.commands.terminal import remark
from cutnodes.networks.errors import InputError
from cutnodes.precompile import compile_solvers
from cutnodes.solvers.jit.kernel_cache import cache_folder, is_cache_writable


def compile(options: Namespace) -> None:
    if not is_cache_writable():
        raise InputError(f"{cache_folder().parent} cannot be written. Set CUTNODES_CACHE_DIR to a folder that can.")
    remark("Compiling the solvers. The first time, this takes a minute or two.")
    start = time.monotonic()
    compile_solvers(processes=options.processes)
    remark(f"Done in {time.monotonic() - start:.0f} s. The code is in {cache_folder()}")
