"""Times outages and upgrades on real networks and at growing sizes, and prints tables in Markdown.

    python benchmarks/outages.py [--graphs FOLDER] [--edges COUNT] [real_networks] [growth] [slow]

A time is that of the public function on a network that is already read, on one core. Absent files are skipped.
"""

import argparse
from collections.abc import Callable
from functools import partial
from math import inf, isqrt
from statistics import geometric_mean
from typing import Any

import numpy as np
from command_line import new_parser, parse_with_tables
from flows import PHILADELPHIA, pairs, real
from timer import header, in_turns, rounded, row

import cutnodes
from cutnodes import Network
from cutnodes.solvers.jit.step_budget import always_compile

GERMANY = "scigrid-de-lines.csv"

#: A network, and the two ends of a flow or none. Each shape below makes one of about so many edges.
Question = tuple[Any, ...]


def _network(tails: np.ndarray, heads: np.ndarray, least: int = 1, most: int = 99) -> Network:
    return Network.from_edges(tails, heads, np.random.default_rng(1).integers(least, most + 1, len(tails)))


def _lattice(rows: int, columns: int, **capacities: int) -> Network:
    place = np.arange(rows * columns).reshape(rows, columns)
    tails, heads = np.append(place[:-1], place[:, :-1]), np.append(place[1:], place[:, 1:])
    return _network(tails, heads, **capacities)


def grid_with_loads(edges: int, supply: int = 600, demand: int = 30) -> Question:
    """One node in twenty has a supply, and each of the others a demand."""
    side = isqrt(edges // 2)
    nodes, plants = np.random.default_rng(2).permutation(side * side).tolist(), side * side // 20
    return _lattice(side, side), dict.fromkeys(nodes[:plants], supply), dict.fromkeys(nodes[plants:], demand)


def grid(edges: int) -> Question:
    side = isqrt(edges // 2)
    return _lattice(side, side), 0, side * side - 1


def strip(edges: int, width: int) -> Question:
    """From end to end. The capacities are so even that nearly every link along it matters."""
    length = edges // (2 * width - 1)
    return _lattice(length, width, least=50), list(range(width)), list(range((length - 1) * width, length * width))


def tree(edges: int) -> Question:
    """Each node hangs on a random earlier one. Hardly two capacities are the same."""
    nodes = np.arange(1, edges + 1)
    return (_network(np.random.default_rng(2).integers(0, nodes), nodes, most=10**9),)


def tree_with_loads(edges: int) -> Question:
    return *tree(edges), 0, dict.fromkeys(range(1, edges + 1), 10**5)


def star_with_loads(edges: int) -> Question:
    leaves = np.arange(1, edges + 1)
    return _network(0 * leaves, leaves), dict.fromkeys(leaves[::2].tolist(), 30), leaves[1::2].tolist()


def cactus(edges: int, reach: int = 10) -> Question:
    """Each triangle hangs on one of the last so many nodes."""
    new = np.arange(1, 2 * (edges // 3), 2)
    old = np.random.default_rng(2).integers(np.maximum(new - reach, 0), new)
    return _network(np.r_[old, old, new], np.r_[new, new + 1, new + 1], least=50), 0, int(new[-1])


def ring(edges: int, demand: float = inf) -> Question:
    nodes = np.arange(edges)
    return _network(nodes, (nodes + 1) % edges), 0, {edges // 2: demand}


def grid_from_side_to_side(edges: int) -> Question:
    side = isqrt(edges // 2)
    return _lattice(side, side), list(range(side)), list(range(side * side - side, side * side))


def path_with_loads(edges: int) -> Question:
    """Fed from both ends."""
    return _lattice(edges + 1, 1, least=edges, most=2 * edges), [0, edges], dict.fromkeys(range(1, edges), 1)


def all_pairs(shape: Callable[[int], Question]) -> Callable[[int], Question]:
    return lambda edges: shape(edges)[:1]


GROWING: dict[str, Callable[[int], Question]] = {
    "grid with too much load": grid_with_loads,
    "grid with a load that it nearly serves": partial(grid_with_loads, demand=9),
    "grid with a light load": partial(grid_with_loads, demand=3),
    "grid, one pair": grid,
    "path, one pair": partial(strip, width=1),
    "ladder, end to end": partial(strip, width=2),
    "strip of width 8, end to end": partial(strip, width=8),
    "chain of triangles, one pair": partial(cactus, reach=1),
    "cactus, one pair": cactus,
    "ring, one pair": ring,
    "star with loads": star_with_loads,
    "tree with loads": tree_with_loads,
    "tree, all pairs": tree,
    "path, all pairs": all_pairs(partial(strip, width=1)),
}
#: These are timed at a tenth of the size.
SLOW: dict[str, Callable[[int], Question]] = {
    "cactus, all pairs": all_pairs(cactus),
    "ring with room to spare": partial(ring, demand=1),
    "grid whose supplies just meet the load": partial(grid_with_loads, supply=57, demand=3),
    "grid, from one side to the other": grid_from_side_to_side,
    "path with loads, fed from both ends": path_with_loads,
}


def growth_rows(shapes: dict[str, Callable[[int], Question]], edges: int) -> None:
    header(f"{edges:,} edges: s, and over the time for a tenth of them", "links fail", "nodes fail", "upgrades")
    questions = [partial(cutnodes.outages, of=of, threads=1) for of in ("links", "nodes")]
    for name, shape in shapes.items():
        sizes, cells = (shape(edges // 10), shape(edges)), []
        for question in questions + [cutnodes.best_upgrades] * (len(sizes[0]) > 1):
            small, large = in_turns(*(partial(question, *size) for size in sizes))
            cells.append(f"{rounded(large.seconds)}; {rounded(large.seconds / small.seconds)}")
        row(name, *[*cells, ""][:3])


def growth(options: argparse.Namespace) -> None:
    growth_rows(GROWING, options.edges)


def slow(options: argparse.Namespace) -> None:
    growth_rows(SLOW, options.edges // 10)


def real_networks(options: argparse.Namespace) -> None:
    header("all link outages", "links", "`outages`, s", "one answer, ms", "one answer for each link, over `outages`")
    for name, network in real(options.graphs, PHILADELPHIA):
        zones = list(range(100)), list(range(1_500, 1_525))
        for what, each in (("zones 1-100 to 1501-1525", [zones]), ("10 pairs", pairs(network, 10))):
            ends = [[[network.labels[node] for node in side] for side in sides] for sides in each]
            _real_row(f"{name}, {what}", network, ends, cutnodes.max_flow)
    for name, network in real(options.graphs, GERMANY):
        _real_row(f"{name}, all pairs", network, [[]], partial(cutnodes.cut_tree, threads=1))


def _real_row(name: str, network: Network, ends: list[list[Any]], answer: Callable[..., Any]) -> None:
    """`answer` is the function that one would otherwise call once for each link."""
    calls = partial(cutnodes.outages, threads=1), answer
    timings = [in_turns(*(partial(call, network, *own) for call in calls)) for own in ends]
    ours, one = (geometric_mean(timing.seconds for timing in column) for column in zip(*timings, strict=True))
    row(name, f"{network.link_count:,}", *map(rounded, (ours, 1000 * one, network.link_count * one / ours)))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--edges", type=int, default=100_000, metavar="COUNT", help="of the larger networks")
    options = parse_with_tables(parser, real_networks, growth, slow)
    always_compile()
    cutnodes.outages(*grid(100)), cutnodes.outages(*tree(100)), cutnodes.best_upgrades(*grid(100))
    for table in options.tables:
        table(options)


if __name__ == "__main__":
    main()
