"""Look for inputs on which `sweep` is slow. Not a test: run it with --help."""

import argparse
import multiprocessing
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import psutil
from timer import in_turns, timed
from varied_networks import HARD_FAMILIES, build, recipe

import cutnodes
from cutnodes import Network
from cutnodes.generators import pieces
from cutnodes.solvers.shared.interface import ARCS_SCANNED, STOP, Settings, new_control
from cutnodes.solvers.sweep.tasks import tree_call


def solve(network: Network, seconds: float | None = None) -> tuple[float, float]:
    """The processor's nanoseconds and the arcs scanned, both for an edge. They are infinite if time runs out."""
    control = new_control()
    timer = threading.Timer(seconds or threading.TIMEOUT_MAX, control.__setitem__, (STOP, 1))
    timer.start()
    try:
        took, tree = timed(tree_call(network, Settings(), control), rounds=1)
        return took * 1e9 / network.edge_count, tree.work[ARCS_SCANNED] / network.edge_count
    except InterruptedError:
        return float("inf"), float("inf")
    finally:
        timer.cancel()


def compare(network: Network, other: Network, rounds: int = 6) -> float:
    """How many times as long `network` takes for an edge."""
    own, unit = in_turns(partial(solve, network), partial(solve, other), rounds=rounds, seconds=10)
    return own.seconds / network.edge_count / (unit.seconds / other.edge_count)


def search(options: argparse.Namespace) -> None:
    results = []
    for seed in range(options.first, options.first + options.count):
        took, arcs = solve(build(options.n, *recipe(seed)), options.seconds)
        results.append((arcs, took, recipe(seed)))
    results.sort(reverse=True)
    print(f"median: {results[len(results) // 2][0]:.0f} arcs for an edge")
    for arcs, took, arguments in results[: options.show]:
        print(f"{arcs:7.0f} arcs {took:7.0f} ns  build{(options.n, *arguments)}")


def tapering_pipeline(n: int) -> Network:
    """Three paths side by side, with rungs. Their capacities fall by 1 at each rung."""
    ends = pieces.lattice(n // 3 * 3, 3)
    low = ends.min(axis=1)
    capacities = np.where(ends.max(axis=1) - low == 3, 100 + (n - low) // 3, 50)
    return Network.from_edges(ends[:, 0], ends[:, 1], capacities)


def worst(options: argparse.Namespace) -> None:
    cases = {
        "grid": lambda n: build(n, "grid"),
        "torus": lambda n: build(n, "torus", "half_heavy"),
        "ladder with a hub": lambda n: build(n, "ladder", "nearly_equal", "hub", "in_order", 3),
        "tapering pipeline": tapering_pipeline,
    }
    for name, make in cases.items():
        for n in (3000, 10_000, 20_000):
            took, arcs = solve(network := make(n))
            print(f"{name:18} {n:7,} nodes {arcs:8.0f} arcs for an edge {took * network.edge_count / 1e9:7.2f} s")


def peak_bytes(network: Network) -> float:
    """For an edge: the most that this process grows by while it solves, and the network's own arrays."""
    solve(build(100, "grid"))
    process, solver = psutil.Process(), threading.Thread(target=solve, args=(network,))
    before = peak = process.memory_info().rss
    solver.start()
    while solver.is_alive():
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.001)
    return (peak - before) / network.edge_count + 16


def shuffled(network: Network, seed: int) -> Network:
    """With the edges in the order of the new numbers, so that nothing is left of the old locality."""
    number = np.random.default_rng(seed).permutation(network.node_count)
    tails, heads = np.sort([number[network.tails], number[network.heads]], axis=0)
    order = np.lexsort((heads, tails))
    return Network.from_edges(tails[order], heads[order], network.capacities[order], nodes=range(len(number)))


def growth(name: str, sizes: tuple[int, int], seeds: int, shuffles: bool = False) -> None:
    """Memory is measured in a new process, which has no freed pages to use again."""
    folds = []
    for seed in range(seeds, 0, -1):
        small, large = (cutnodes.generate(name, n=n, seed=seed) for n in sizes)
        pairs = [(large, small)]
        if shuffles:
            pairs.append((shuffled(large, seed), shuffled(small, seed)))
        folds += [compare(*pair) * large.edge_count / small.edge_count for pair in pairs]
    seconds = solve(large)[0] * large.edge_count / 1e9
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        peak = pool.submit(peak_bytes, large).result()
    span = f"{min(folds):4.1f} to {max(folds):4.1f}-fold"
    print(f"{name:14} {sizes[0]:7,} to {sizes[1]:9,} {span} {seconds:6.2f} s {peak:5.0f} bytes", flush=True)


def families(options: argparse.Namespace) -> None:
    grid = cutnodes.generate("grid", n=30_000)
    print(f"Time for an edge, over that on grid at 30,000 nodes, which is about {solve(grid)[0]:.0f} ns")
    for path in options.files:
        network = cutnodes.read(path, directions="sum")
        print(f"{path}: {compare(network, grid, 18):.2f}", flush=True)
    print(f"{'':14} the worst of {options.seeds} seeds at 30,000 nodes: as generated, and shuffled")
    for name in HARD_FAMILIES:
        networks = [build(30_000, name, seed=seed) for seed in range(options.seeds)]
        worst = np.max([(compare(each, grid), compare(shuffled(each, 1), grid)) for each in networks], axis=0)
        print(f"{name:14} {worst[0]:5.2f} {worst[1]:5.2f}", flush=True)
    print("Growth of the time over the seeds and, at 100,000 nodes, both numberings; one network's time and memory")
    for name in HARD_FAMILIES:
        growth(name, (10**4, 10**5), options.seeds, shuffles=True)
    growth("road", (10**5, 10**6), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("search", help="rank seeded networks by the arcs scanned for an edge")
    command.set_defaults(run=search)
    command.add_argument("--n", type=int, default=10_000, help="nodes")
    command.add_argument("--first", type=int, default=0, help="the first seed")
    command.add_argument("--count", type=int, default=500, help="how many seeds")
    command.add_argument("--show", type=int, default=20, help="how many of the worst to print")
    command.add_argument("--seconds", type=float, default=5, help="when to give up on a network")
    command = commands.add_parser("families", help="time, growth and memory on the hard families")
    command.set_defaults(run=families)
    command.add_argument("files", nargs="*", help="networks to time too; the two directions of a link add up")
    command.add_argument("--seeds", type=int, default=3, help="how many of each family")
    commands.add_parser("worst", help="the slowest known cases").set_defaults(run=worst)
    options = parser.parse_args()
    solve(build(100, "grid"))
    options.run(options)


if __name__ == "__main__":
    main()
