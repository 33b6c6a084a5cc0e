"""Interpreted kernels give what compiled ones give, and are used for small first answers alone."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import numpy as np
import pytest
from oracles import random_network

from cutnodes.generators.families import generate
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.network import Network
from cutnodes.solvers.answers.bottlenecks import Bottlenecks
from cutnodes.solvers.answers.check import induced_cuts
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared import jit as decorators
from cutnodes.solvers.shared import step_budget
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.shared.step_budget import LARGEST, STEPS_TO_ENTER, interpret_if_small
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
        from cutnodes.solvers.shared.jit import on_first_compile
        on_first_compile(lambda: sys.exit("a kernel was compiled"))
        path = sys.argv[1]
        for command in (["tree"], ["flow", "a", "c"], ["cut"], ["cut", "a", "d"], ["blocks"]):
            assert cutnodes.cli.main([command[0], path, *command[1:]]) == 0
        tree = cutnodes.cut_tree(path)
        assert cutnodes.verify(path, tree.edges()).ok
        print(tree.flow("a", "c"), tree.min_cut("a", "d").edges, cutnodes.upgrade(path, "c", "d").limit)"""
    (tmp_path / "lines.csv").write_text("a,b,40\nb,c,25.5\na,c,10\nc,d,20\n")
    output = python("-c", script, tmp_path / "lines.csv", CUTNODES_CACHE_DIR=str(tmp_path))
    assert output.splitlines()[-1] == b"35.5 [('c', 'd', 20.0)] 35.5"


def running_sums(values):
    sums = np.zeros(len(values) + 1, np.uint32)
    for place, value in enumerate(values):
        sums[place + 1] = sums[place] + 2 * value
    return sums, np.uint32(values[0]) + 1


VALUES = np.array([-2, 2**31 - 1, 2**31 - 1, 7], np.int32)
SUMS = [0, 2**32 - 4, 2**32 - 6, 2**32 - 8, 6], 2**32 - 1


def ask(kernel, size=1, values=VALUES):
    sums, first = interpret_if_small(size, kernel, values)
    return sums.tolist(), first


@pytest.fixture
def new_kernel(monkeypatch, tmp_path):
    """Makes the kernel as a new process would, with an allowance for about ten calls."""
    monkeypatch.setattr(decorators, "cache_folder", lambda: tmp_path)

    def make():
        monkeypatch.setattr(step_budget.steps, "left", repeat(True, 10 * STEPS_TO_ENTER + 500))
        return decorators.jit(running_sums)

    return make


def test_a_loop_soon_turns_to_compiled_code(new_kernel):
    kernel = new_kernel()
    assert [ask(kernel) for _ in range(10)] == [SUMS] * 10 and not kernel.signatures
    assert ask(kernel) == SUMS and kernel.signatures


def test_slow_work_starts_again_in_compiled_code(new_kernel):
    kernel = new_kernel()
    assert ask(kernel, values=np.ones(9000, np.int32)) == (list(range(0, 18001, 2)), 2) and kernel.signatures


def test_large_work_is_compiled_at_once(new_kernel):
    kernel = new_kernel()
    assert ask(kernel, LARGEST + 1) == SUMS and kernel.signatures


def test_a_plain_call_is_compiled_and_its_cache_is_then_used(new_kernel):
    first, later = new_kernel(), new_kernel()
    first(VALUES)
    assert first.signatures
    assert ask(later, values=VALUES.astype(np.int64)) == SUMS and not later.signatures
    assert ask(later) == SUMS and later.stats.cache_hits


def test_threads_share_the_allowance_but_not_the_leave_to_interpret(new_kernel):
    kernel, values = new_kernel(), np.ones(300, np.int32)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: ask(kernel, values=values), range(20)))
        assert answers == [(list(range(0, 601, 2)), 2)] * 20 and kernel.signatures
        new_kernel()
        assert interpret_if_small(1, step_budget.may_interpret)
        assert not interpret_if_small(1, lambda: pool.submit(step_budget.may_interpret).result())


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[:-40], flipped, bytes.swapcase])
def test_a_damaged_cache_file_is_replaced(new_kernel, tmp_path, pattern, damage):
    new_kernel()(VALUES)
    [path] = tmp_path.rglob(pattern)
    path.write_bytes(damage(path.read_bytes()))
    second, third = new_kernel(), new_kernel()
    assert ask(second, LARGEST + 1) == SUMS
    assert ask(third) == SUMS and third.stats.cache_hits


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps(everything()))
