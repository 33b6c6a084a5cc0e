"""Interpreted kernels give what compiled ones give, and are used for small first answers alone."""

import os
import pickle
import subprocess
import sys

import numpy as np
from oracles import random_network

from cutnodes.generators.families import generate
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.network import Network
from cutnodes.solvers.check import induced_cuts
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.bottlenecks import Bottlenecks
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.solve import solve_tree

SEEDS = int(os.environ.get("CUTNODES_STRESS", 3000)) // 75

FAMILIES = ["grid", "wheel", "road", "road_zones", "mesh_log", "cubic_log", "clusters", "path_heavy", "tree_heavy"]
FAMILIES += ["even_wheel", "bicycle_wheel", "ring_noise", "tours"]


def at_the_limit(network):
    factor = (CAPACITY_LIMIT - 1) // max(1, int(network.capacities.sum()))
    return Network(network.labels, network.tails, network.heads, network.capacities * factor)


def questions():
    """Every solver on small networks, and those that change their ways with size on larger ones."""
    for seed in range(SEEDS):
        network = random_network(seed, 9 if seed % 4 else 40)
        yield at_the_limit(network) if seed % 2 else network, list(SOLVERS)
    for number, family in enumerate(FAMILIES):
        network = generate(family, n=600)
        yield at_the_limit(network) if number % 2 else network, ["sweep", "global_cut", "maxflow_cn_full"]


def everything():
    """Clock readings apart, all that the kernels say of each network."""
    said = []
    for network, names in questions():
        answers = {name: SOLVERS[name].prepare(network, Settings())()._replace(laps=None) for name in names}
        if network.node_count < 100:
            answers["for a person"] = solve_tree(network)
        parent, weight = answers["sweep"][:2]
        index, nodes = Bottlenecks(parent, weight), np.arange(network.node_count)
        answers |= {"blocks": describe_blocks(network), "joins": index.joins}
        answers |= {"others": (induced_cuts(network, parent), index.edges(nodes, nodes[::-1]))}
        said.append({name: list(map(plain, answer)) for name, answer in answers.items()})
    return said


def plain(value):
    return (type(value), value.dtype, value.tolist()) if isinstance(value, np.ndarray) else (type(value), value)


def python(*arguments, **environment):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)} | environment
    run = subprocess.run([sys.executable, "-W", "error", *arguments], env=environment, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    return run.stdout


def test_without_the_compiler_every_answer_and_count_is_the_same():
    interpreted = pickle.loads(python(__file__, NUMBA_DISABLE_JIT="1"))
    for number, (theirs, ours) in enumerate(zip(interpreted, everything(), strict=True)):
        assert theirs == ours, number


def test_first_answers_compile_nothing(tmp_path):
    script = """if True:
        import sys, cutnodes, cutnodes.cli
        from cutnodes.solvers.jit import notices
        notices.announce_compiling = lambda: sys.exit("a kernel was compiled")
        path = sys.argv[1]
        for command in (["tree"], ["flow", "a", "c"], ["cut"], ["cut", "a", "d"], ["blocks"]):
            assert cutnodes.cli.main([command[0], path, *command[1:]]) == 0
        tree = cutnodes.cut_tree(path)
        assert cutnodes.verify(path, tree.edges()).ok
        print(tree.flow("a", "c"), tree.min_cut("a", "d").edges, cutnodes.upgrade(path, "c", "d").limit)"""
    (tmp_path / "lines.csv").write_text("a,b,40\nb,c,25.5\na,c,10\nc,d,20\n")
    output = python("-c", script, tmp_path / "lines.csv", CUTNODES_CACHE_DIR=str(tmp_path))
    assert output.splitlines()[-1] == b"35.5 [('c', 'd', 20.0)] 35.5"


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps(everything()))
