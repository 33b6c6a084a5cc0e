"""Tiny networks in a loop, against igraph: from NumPy arrays to the edges of the cut tree, building included.

    python benchmarks/tiny_networks.py

The networks are like the support of a linear program's solution: a tour, and as many chords again. The two libraries
take turns on the same networks, and each is credited with its best round.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import igraph
import numpy as np
from timer import in_turns

import cutnodes
from cutnodes.solvers.jit.step_budget import always_compile

NETWORKS, ROUNDS = 40, 25
Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]


def support(nodes: int, decimals: int | None, rng: np.random.Generator) -> Arrays:
    tour = rng.permutation(nodes).tolist()
    pairs = {(min(pair), max(pair)) for pair in zip(tour, tour[1:] + tour[:1], strict=True)}
    while len(pairs) < 2 * nodes:
        one, other = sorted(rng.choice(nodes, 2, replace=False).tolist())
        pairs.add((one, other))
    sources, targets = np.array(sorted(pairs)).T.copy()
    values = rng.uniform(0.01, 1, len(pairs))
    return sources, targets, values if decimals is None else values.round(decimals)


def with_cutnodes(nodes: int, sources: np.ndarray, targets: np.ndarray, values: np.ndarray) -> list[Any]:
    return cutnodes.cut_tree(cutnodes.Network.from_edges(sources, targets, values)).edges()


def with_igraph(nodes: int, sources: np.ndarray, targets: np.ndarray, values: np.ndarray) -> list[Any]:
    """igraph is quicker with lists than with arrays."""
    graph = igraph.Graph(nodes, list(zip(sources.tolist(), targets.tolist(), strict=True)))
    tree = graph.gomory_hu_tree(values.tolist())
    return [(*ends, flow) for ends, flow in zip(tree.get_edgelist(), tree.es["flow"], strict=True)]


def solve_all(solve: Callable[..., list[Any]], nodes: int, networks: list[Arrays]) -> None:
    for arrays in networks:
        solve(nodes, *arrays)


def main(sizes: tuple[int, ...] = (10, 30, 100)) -> None:
    always_compile()
    print("nodes  capacities  cutnodes, us  igraph, us  igraph / cutnodes")
    for nodes in sizes:
        for name, decimals in (("2 decimals", 2), ("17 digits", None)):
            rng = np.random.default_rng(nodes)
            networks = [support(nodes, decimals, rng) for _ in range(NETWORKS)]
            for arrays in networks:
                flows = [sorted(edge[2] for edge in solve(nodes, *arrays)) for solve in (with_cutnodes, with_igraph)]
                np.testing.assert_allclose(flows[0], flows[1], rtol=1e-12)
            both = (partial(solve_all, solve, nodes, networks) for solve in (with_cutnodes, with_igraph))
            ours, theirs = (1e6 * seconds / NETWORKS for seconds, _ in in_turns(*both, rounds=ROUNDS, seconds=10))
            print(f"{nodes:5}  {name:10}  {ours:12.0f}  {theirs:10.0f}  {theirs / ours:17.2f}")


if __name__ == "__main__":
    main()
