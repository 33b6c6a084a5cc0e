"""Times NetworkX's functions with and without the backend, and prints the table of docs/networkx.md.

Usage: python benchmarks/networkx_backend.py [NODES]
"""

import random
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
from timer import header, in_turns, row


def small_world(nodes: int) -> nx.Graph:
    graph, chance = nx.connected_watts_strogatz_graph(nodes, 6, 0.1, seed=1), random.Random(1)
    nx.set_edge_attributes(graph, {edge: chance.randint(1, 100) for edge in graph.edges}, "capacity")
    return graph


def calls(graph: nx.Graph) -> dict[str, tuple[tuple, Callable[[Any], object]]]:
    """Each function's arguments, and the part of its answer that no tie can change."""
    pair = (graph, 0, len(graph) // 2)
    return {
        "gomory_hu_tree": ((graph,), lambda tree: tree.size("weight")),
        "k_edge_components": ((graph, 5), lambda groups: set(map(frozenset, groups))),
        "stoer_wagner": ((graph, "capacity"), lambda answer: answer[0]),
        "minimum_edge_cut": ((graph,), len),
        "edge_connectivity": ((graph,), int),
        "node_connectivity": ((graph,), int),
        "minimum_node_cut": ((graph,), len),
        "edge_disjoint_paths": (pair, lambda paths: len(list(paths))),
        "node_disjoint_paths": (pair, lambda paths: len(list(paths))),
        "minimum_cut": (pair, tuple),
        "minimum_cut_value": (pair, int),
        "maximum_flow": (pair, lambda answer: answer[0]),
        "maximum_flow_value": (pair, int),
    }


def essence_of(call: Callable[..., Any], essence: Callable[[Any], object], backend: str) -> object:
    """A generator does its work only when it is read, so this is what is timed."""
    return essence(call(backend=backend))


def main(nodes: int) -> None:
    # NetworkX's k_edge_components recurses once for nearly every node.
    sys.setrecursionlimit(1000 + 2 * nodes)
    nx.config.backend_priority.algos = nx.config.backend_priority.generators = []
    header("function", "NetworkX, ms", "backend, ms", "speed-up")
    for name, (arguments, essence) in calls(small_world(nodes)).items():
        call = partial(getattr(nx, name), *arguments)
        call(backend="cutnodes")  # Loads or compiles the kernels.
        both = (partial(essence_of, call, essence, backend) for backend in ("cutnodes", "networkx"))
        (ours, our_answer), (theirs, their_answer) = in_turns(*both, rounds=5, seconds=2)
        if our_answer != their_answer:
            sys.exit(f"{name}: the answers differ")
        row(f"`{name}`", f"{theirs * 1000:,.0f}", f"{ours * 1000:.1f}", f"{theirs / ours:,.1f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 500)
