"""After `cutnodes compile`, no question waits for the compiler or runs as plain Python."""

import os
import subprocess
import sys

import pytest

import cutnodes
from cutnodes import cli

QUESTIONS = """
import os, cutnodes
from cutnodes.solvers.registry import names_of
from cutnodes.solvers.jit import decorators as jit
from cutnodes.solvers.jit import notices

def fail(*what):
    import traceback
    traceback.print_stack()
    print("not compiled:", *what[:1], flush=True)
    os._exit(1)

notices.announce_compiling = jit.interpret = fail
for family, n in (("road", 60), ("tours", 900), ("grid", 25_000)):
    network = cutnodes.generate(family, n=n)
    tree = cutnodes.cut_tree(network)
    tree.flow(1, 9), tree.flow([1, 2], [8, 9]), tree.min_cut(1, 9).edges, tree.global_min_cut().edges
    cutnodes.global_min_cut(network).edges, cutnodes.blocks(network).summary
    assert cutnodes.verify(network, tree).ok and cutnodes.verify(network, tree.edges()).ok
    for solver in names_of("flow"):
        cutnodes.max_flow(network, 1, 9, solver).edges
    cutnodes.max_flow(network, [1, 2], {8: 0.5, 9: 7}).short, cutnodes.max_flow(network, 1, 9, flows=True).flows
    cutnodes.disjoint_paths(network, 1, 9), cutnodes.disjoint_paths(network, 1, 9, "nodes")
    cutnodes.min_node_cut(network), cutnodes.outages(network, 1, 9), cutnodes.best_upgrades(network, 1, 9)
    if n < 1000:
        cutnodes.outages(network, groups=[[0, 1]])
        next(cutnodes.min_cuts(network)).edges, cutnodes.worst_outages(network, 1, 9, of="nodes")
        cutnodes.reinforce(network, 1, 9, cutnodes.max_flow(network, 1, 9).value + 1)
        cutnodes.upgrade(network, 1, 9).limit, cutnodes.vary(network, [(1, 9)]).flow(2, 3, [0.5]), tree.k_cut(3)
        for solver in names_of("tree"):
            cutnodes.cut_tree(network, solver)
"""


@pytest.mark.slow
def test_nothing_is_left_to_compile():
    cutnodes.compile_solvers()
    run = subprocess.run([sys.executable, "-c", QUESTIONS], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_command_refuses_a_cache_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    environment = os.environ | {"CUTNODES_CACHE_DIR": str(tmp_path / "file")}
    run = subprocess.run([sys.executable, "-m", "cutnodes", "compile"], env=environment, capture_output=True, text=True)
    assert run.returncode == cli.BAD_INPUT and "Set CUTNODES_CACHE_DIR" in run.stderr


def test_a_bad_number_of_processes_is_refused():
    with pytest.raises(cutnodes.InputError, match="processes is 0"):
        cutnodes.compile_solvers(processes=0)
