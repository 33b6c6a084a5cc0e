"""Compile the LEMON driver into the user's cache, once, and load it.

$CXX names the compiler, and $CXXFLAGS may add the folder of LEMON's headers.
"""

import ctypes
import functools
import hashlib
import os
import platform
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from cutnodes.experiments.peers.peer import PeerMissing
from cutnodes.solvers.jit.version import cache_root

SOURCE = Path(__file__).with_name("lemon_driver.cpp")
FLAGS = ("-O3", "-DNDEBUG", "-std=c++17", "-shared", "-fPIC")
HINT = "it needs a C++ compiler and LEMON's headers (on Debian: apt-get install g++ liblemon-dev)"


def compiler_command() -> list[str]:
    return [
        *shlex.split(os.environ.get("CXX") or "c++"),
        *FLAGS,
        *shlex.split(os.environ.get("CXXFLAGS", "")),
    ]


def build() -> Path:
    """The compiled driver. It appears in one step, so jobs that build at once do not disturb each other."""
    command = compiler_command()
    recipe = repr((command, platform.machine(), platform.libc_ver(), SOURCE.read_bytes()))
    target = cache_root().absolute() / f"lemon-{hashlib.sha256(recipe.encode()).hexdigest()[:16]}.so"
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            fresh = Path(scratch, target.name)
            subprocess.run([*command, SOURCE, "-o", fresh], check=True, capture_output=True, text=True)
            fresh.replace(target)
    return target


@functools.cache
def driver() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(build()))
    except subprocess.CalledProcessError as error:
        faults = [line.split("error: ")[-1] for line in error.stderr.splitlines() if "error: " in line]
        fault = faults[0] if faults else f"exit code {error.returncode}"
        raise PeerMissing(f"the LEMON driver did not compile ({fault}); {HINT}") from None
    except OSError as error:
        raise PeerMissing(f"the LEMON driver is not available ({error}); {HINT}") from None
    declare_types(library)
    return library


def declare_types(library: ctypes.CDLL) -> None:
    int32s, int64s, bools = (np.ctypeslib.ndpointer(kind, flags="C") for kind in (np.int32, np.int64, np.bool_))
    problem, number = ctypes.c_void_p, ctypes.c_int
    signatures: dict[str, tuple] = {
        "version": (ctypes.c_char_p,),
        "create": (problem, number, number, int32s, int32s, int64s),
        "destroy": (None, problem),
        "solve_tree": (None, problem),
        "read_tree": (None, problem, int32s, int64s),
        "set_terminals": (None, problem, number, number),
        "solve_flow": (ctypes.c_int64, problem),
        "read_side": (None, problem, bools),
        "solve_global_cut": (ctypes.c_int64, problem),
        "read_global_side": (None, problem, bools),
    }
    for name, (result, *arguments) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
