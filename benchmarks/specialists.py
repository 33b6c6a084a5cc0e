"""Times single flows beside Boykov and Kolmogorov's code (BK) and Hochbaum's pseudoflow (HPF).

    python benchmarks/specialists.py [--graphs FOLDER] [--seed SEED] [--limit SECONDS]

They come from the packages PyMaxflow and thinhpf, and are skipped if absent. Each gets its graph ready-made, with the
sources and the sinks contracted, and only its solving is timed. Our time is that of `max_flow`, on a network that has
served a flow. Every value is compared.
"""

import multiprocessing
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
from command_line import new_parser
from flow_families import Problem, genrmf, matching, photo, random_levels, scattered, volume
from flows import PHILADELPHIA, real
from timer import header, in_turns, rounded, row

import cutnodes
from cutnodes.solvers.jit.step_budget import always_compile

ROUNDS = 3


class Contracted(NamedTuple):
    """The edges between other nodes; each node's capacity from the sources and to the sinks; and that between those."""

    tails: np.ndarray
    heads: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    supply: np.ndarray
    demand: np.ndarray
    direct: int


class Prepared(NamedTuple):
    """`solve` can be called once, and `value` after it."""

    solve: Callable[[], object]
    value: Callable[[], int]


def contract(problem: Problem) -> Contracted:
    network = problem.network
    role, supply, demand = np.zeros((3, network.node_count), np.int64)
    role[problem.sources], role[problem.sinks] = 1, -1
    edges = network.tails, network.heads, network.capacities, network.backward
    tails, heads, capacities = (np.append(edges[one], edges[other]) for one, other in ((0, 1), (1, 0), (2, 3)))
    np.add.at(supply, heads, capacities * (role[tails] > 0))
    np.add.at(demand, tails, capacities * (role[heads] < 0))
    is_inner, is_other = (role[network.tails] == 0) & (role[network.heads] == 0), role == 0
    tails, heads, forward, backward = (column[is_inner] for column in edges)
    return Contracted(
        tails, heads, forward, backward, supply * is_other, demand * is_other, int(supply[role < 0].sum())
    )


def prepare_bk(graph: Contracted) -> Prepared:
    solver, values = import_module("maxflow").GraphInt(len(graph.supply), len(graph.tails)), []
    solver.add_grid_tedges(solver.add_nodes(len(graph.supply)), graph.supply, graph.demand)
    solver.add_edges(graph.tails, graph.heads, graph.forward, graph.backward)
    return Prepared(lambda: values.append(solver.maxflow()), lambda: values[0] + graph.direct)


def prepare_hpf(graph: Contracted) -> Prepared:
    """It has 32 bits for a capacity."""
    nodes = np.arange(source := len(graph.supply))
    parts = [
        (graph.tails, graph.heads, graph.forward),
        (graph.heads, graph.tails, graph.backward),
        (np.full(source, source), nodes, graph.supply),
        (nodes, np.full(source, source + 1), graph.demand),
    ]
    arcs = np.hstack(parts)
    tails, heads, capacities = arcs[:, arcs[2] > 0]
    solver = import_module("thinhpf").hpf(source + 2, len(tails))
    solver.add_node(source + 2)
    solver.set_source(source)
    solver.set_sink(source + 1)
    solver.add_edges(tails.astype(np.uint32), heads.astype(np.uint32), capacities.astype(np.int32))
    return Prepared(solver.mincut, lambda: solver.compute_maxflow() + graph.direct)


SPECIALISTS = {"BK": ("maxflow", prepare_bk), "HPF": ("thinhpf", prepare_hpf)}


def ends_within(solve: Callable[[], object], seconds: float) -> bool:
    """Tried in another process, which can be stopped and leaves this one's graph unsolved."""
    process = multiprocessing.get_context("fork").Process(target=solve, daemon=True)
    process.start()
    process.join(seconds)
    has_ended = not process.is_alive()
    process.kill()
    process.join()
    return has_ended


def solve_next(copies: Iterator[Prepared]) -> Prepared:
    prepared = next(copies)
    prepared.solve()
    return prepared


def measure(problem: Problem, limit: float) -> tuple[float, dict[str, float]]:
    """Our seconds, and those of each specialist that is installed. They are infinite if it passes the limit."""
    s, t = (nodes if nodes[1:] else nodes[0] for nodes in (problem.sources, problem.sinks))
    graph, ours = contract(problem), partial(cutnodes.max_flow, problem.network, s, t)
    value, theirs, copies = ours().value, {}, {}
    for name, (package, prepare) in SPECIALISTS.items():
        if find_spec(package):
            theirs[name] = float("inf")
            if ends_within((first := prepare(graph)).solve, limit):
                copies[name] = [first, *(prepare(graph) for _ in range(ROUNDS - 1))]
    own, *others = in_turns(ours, *(partial(solve_next, iter(each)) for each in copies.values()), rounds=ROUNDS)
    for name, (seconds, solved) in zip(copies, others, strict=True):
        assert solved.value() == value, f"{name} gives {solved.value()}, and max_flow {value}"
        theirs[name] = seconds
    return own.seconds, theirs


def compare(name: str, problems: list[Problem], limit: float) -> float | None:
    """Print a row of geometric means, and return our lead over the better specialist if one has ended."""
    results = [measure(problem, limit) for problem in problems]
    ours, cells, leads = geometric_mean(own for own, _ in results), dict.fromkeys(SPECIALISTS, ""), []
    for other in results[0][1]:
        times = [theirs[other] for _, theirs in results]
        if max(times) < float("inf"):
            leads.append(geometric_mean(times) / ours)
            cells[other] = rounded(leads[-1])
        else:
            cells[other] = f"not in {limit:g} s"
    row(name, f"{problems[0].network.node_count:,}", rounded(1000 * ours), *cells.values())
    return min(leads, default=None)


def usual_instances(seed: int) -> dict[str, Callable[[], Problem]]:
    return {
        "photo, light smoothing": partial(photo, 50),
        "photo, heavy smoothing": partial(photo, 1000),
        "volume, light smoothing": partial(volume, 15, seed=seed),
        "volume, heavy smoothing": partial(volume, 60, seed=seed),
        "matching, degree 3": partial(matching, 3, seed=seed),
        "matching, degree 8": partial(matching, 8, seed=seed),
        "genrmf, long": partial(genrmf, 16, 256, seed),
        "genrmf, wide": partial(genrmf, 64, 8, seed),
        "random levels, long": partial(random_levels, 64, 1024, seed),
        "random levels, wide": partial(random_levels, 1024, 64, seed),
    }


def families(instances: dict[str, Callable[[], Problem]], limit: float) -> None:
    header("instance", "nodes", "`max_flow`, ms", *(f"over {name}" for name in SPECIALISTS))
    if leads := [lead for name, make in instances.items() if (lead := compare(name, [make()], limit))]:
        print(
            f"\nOver the better of the two: {geometric_mean(leads):.2f} as a geometric mean, {min(leads):.2f} at least."
        )


def roads(folder: Path, seed: int, limit: float) -> None:
    header("100 scattered sources and 25 sinks", "nodes", "`max_flow`, ms", *(f"over {name}" for name in SPECIALISTS))
    made = ("`road`", cutnodes.generate("road", n=40_000, seed=seed))
    for name, network in (*real(folder, PHILADELPHIA, "rome99.gr"), made):
        compare(name, [scattered(network, 8 * seed + draw) for draw in range(8)], limit)


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--seed", type=int, default=1, help="of the random instances")
    parser.add_argument("--limit", type=float, default=2, metavar="SECONDS", help="for one specialist on one flow")
    options = parser.parse_args()
    always_compile()
    families(usual_instances(options.seed), options.limit)
    roads(options.graphs, options.seed, options.limit)


if __name__ == "__main__":
    main()
