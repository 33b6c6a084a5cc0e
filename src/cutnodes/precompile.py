"""Compiling every kernel ahead of its first use, by asking each kind of question once.

As a program, this module answers the groups of questions that its arguments name.
"""

import logging
import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import cutnodes
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.kernel_cache import is_cache_writable
from cutnodes.solvers.jit.step_budget import always_compile
from cutnodes.solvers.registry import DEFAULT_TREE_SOLVER, SOLVERS
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.solve import checked_threads


def compile_solvers(*, processes: int | None = None) -> None:
    """Compile all solvers now, so that no later call or run waits for the compiler or runs as plain Python.

    This takes a minute or two, once for an installation, and seconds if it is done already. The code is kept in the
    user's cache folder, or in `CUTNODES_CACHE_DIR`. If that cannot be written, the code serves this process alone.

    Parameters
    ----------
    processes : int, optional
        How many compile at once. By default, one for each core.

    Raises
    ------
    ChildProcessError
        If one of those processes fails, as when memory runs out.
    """
    processes = checked_threads(processes, "processes")
    if is_cache_writable():
        with ThreadPoolExecutor(processes) as pool:
            list(pool.map(_in_new_process, _GROUPS))
    _ask(*_GROUPS)


def _in_new_process(group: str) -> None:
    """Not by `multiprocessing`, which would run the caller's script again."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))}
    run = subprocess.run([sys.executable, "-P", "-m", __name__, group], env=environment, capture_output=True, text=True)
    if run.returncode:
        reason = run.stderr.strip().rpartition("\n")[2] or f"the process ended with status {run.returncode}"
        raise ChildProcessError(f"compiling {group} failed: {reason}")


def _ask(*groups: str) -> None:
    always_compile()
    network = Network.from_edges("aaabbcd", "bcdcdde", [3, 1, 4, 1, 5, 9, 2])
    for group in groups:
        _GROUPS[group](network)


def _default_tree(network: Network) -> None:
    SOLVERS[DEFAULT_TREE_SOLVER].prepare(network, Settings())()
    cutnodes.cut_tree(network)
    cutnodes.outages(network)


def _other_solvers(kind: str) -> Callable[[Network], None]:
    def solve(network: Network) -> None:
        for solver in SOLVERS.values():
            if solver.kind == kind and solver.name != DEFAULT_TREE_SOLVER:
                solver.prepare(network, Settings())()

    return solve


def _flows(network: Network) -> None:
    _other_solvers("flow")(network)
    cutnodes.max_flow(network, ["a"], {"e": 1}, flows=True)
    cutnodes.disjoint_paths(network, "a", "e", of="nodes")
    cutnodes.min_node_cut(network)
    cutnodes.outages(network, "a", "e")


def _other_trees(network: Network) -> None:
    _other_solvers("tree")(network)
    tree = cutnodes.cut_tree(network, "gus")
    tree.flow("a", "e")
    tree.flow(["a"], ["e"])
    cutnodes.verify(network, tree.edges(), thorough=True)
    cutnodes.blocks(network)


#: Groups of questions that share most of their kernels, the slowest to compile first.
_GROUPS: dict[str, Callable[[Network], None]] = {
    "sweep": _default_tree,
    "flows": _flows,
    "trees": _other_trees,
    "global_cut": _other_solvers("global"),
}

if __name__ == "__main__":
    logging.getLogger("cutnodes").disabled = True
    _ask(*sys.argv[1:])
