"""Ctrl-C at a random moment raises `KeyboardInterrupt` and nothing else, and later answers are right.

A crash would end the tests, so the calls run in a process of their own: this file as a program.
"""

import inspect
import io
import os
import random
import signal
import subprocess
import sys
import time

import networkx as nx

import cutnodes
from cutnodes.solvers.jit.step_budget import always_compile

TRIES = int(os.environ.get("CUTNODES_STRESS", 8))

#: These start processes or read a study. They call no kernel in the caller's process but through the others.
WITHOUT_KERNELS = {"compile_solvers", "load_study"}


def grid(side):
    return cutnodes.generate("grid", n=side * side)


def saved_and_loaded(network):
    cutnodes.save_tree(cutnodes.cut_tree(network), "grid.cuttree")
    return cutnodes.load_tree("grid.cuttree").flow(1, 99)


def verified(network):
    return cutnodes.verify(network, cutnodes.cut_tree(network)).ok


def reinforced(network):
    return len(cutnodes.reinforce(network, 1, 63, cutnodes.max_flow(network, 1, 63).value * 3 // 2))


def drawn(network):
    return cutnodes.draw(cutnodes.max_flow(network, 1, 99)).texts[0].get_text()


def drop_in(network):
    graph = nx.Graph()
    graph.add_weighted_edges_from(network.edges(), "capacity")
    return cutnodes.gomory_hu_tree(graph).size("weight"), nx.minimum_cut_value(graph, 1, 99, backend="cutnodes")


def read_again(network):
    text = "".join(f"{u} {v} {capacity}\n" for u, v, capacity in network.edges())
    return cutnodes.read(io.StringIO(text)).edge_count


#: The side of the grid, and the question. Each try gets a fresh network, so that its arrays are built again.
QUESTIONS = {
    "max_flow": (100, lambda network: cutnodes.max_flow(network, 1, 9999, flows=True).value),
    "max_flow, by the paper": (40, lambda network: cutnodes.max_flow(network, 1, 999, "maxflow_cn").value),
    "min_node_cut": (100, lambda network: cutnodes.min_node_cut(network, 1, 9999).value),
    "disjoint_paths": (50, lambda network: len(cutnodes.disjoint_paths(network, 1, 2499, "nodes"))),
    "cut_tree": (50, lambda network: cutnodes.cut_tree(network).flow(1, 2499)),
    "cut_tree, without a thread": (15, lambda network: cutnodes.cut_tree(network, "cn").flow(1, 99)),
    "global_min_cut": (15, lambda network: cutnodes.global_min_cut(network).value),
    "blocks": (100, lambda network: cutnodes.blocks(network).count),
    "outages": (40, lambda network: cutnodes.outages(network, 1, 1599)["loss"].sum()),
    "outages, for all pairs": (6, lambda network: cutnodes.outages(network)["loss"].sum()),
    "best_upgrades": (40, lambda network: cutnodes.best_upgrades(network, 1, 1599)["gain"].sum()),
    "min_cuts": (15, lambda network: len(list(cutnodes.min_cuts(network, 1, 99)))),
    "worst_outages": (15, lambda network: cutnodes.worst_outages(network, 1, 99)["loss"].sum()),
    "reinforce": (8, reinforced),
    "upgrade": (15, lambda network: cutnodes.upgrade(network, 1, 99).pair_count),
    "vary": (15, lambda network: cutnodes.vary(network, [(1, 99)]).flow(2, 98, [5])),
    "verify": (12, verified),
    "save_tree": (15, saved_and_loaded),
    "load_tree": (30, saved_and_loaded),
    "draw": (10, drawn),
    "gomory_hu_tree": (15, drop_in),
    "read": (50, read_again),
    "generate": (2, lambda _: grid(50).edge_count),
}


def interrupted(seconds, ask, network):
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            ask(network)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        return True
    return False


def main():
    always_compile()
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    rng, count = random.Random(1), 0
    for name, (side, ask) in QUESTIONS.items():
        print(name, flush=True)
        expected, network, start = ask(grid(side)), grid(side), time.perf_counter()
        ask(network)
        seconds = time.perf_counter() - start
        for _ in range(TRIES if name != "draw" else 2):
            network = grid(side)
            count += interrupted(rng.uniform(1e-6, seconds), ask, network)
            assert ask(network) == expected, name
    print(count)


def test_every_public_function_is_tried():
    public = {name for name in cutnodes.__all__ if inspect.isfunction(getattr(cutnodes, name))}
    assert public - WITHOUT_KERNELS == {name.partition(",")[0] for name in QUESTIONS}


def test_a_signal_at_any_moment_only_interrupts(tmp_path):
    run = subprocess.run([sys.executable, __file__], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert int(run.stdout.split()[-1]) >= len(QUESTIONS)


if __name__ == "__main__":
    main()
