"""NetworkX's functions, under its names and parameters. Each declines, or returns the call that gives the answer.

The answer is the true one where that of NetworkX 3.6 is not: for node cuts of directed graphs, and for loops.
"""

import math
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from cutnodes.analysis.node_cuts import node_cut, split_network
from cutnodes.analysis.short_paths import disjoint_routes
from cutnodes.answers.cut_tree import CutTree
from cutnodes.backend.declining import (
    WeightedGraph,
    decline_if,
    require_connected,
    require_pair,
    require_simple,
    require_undirected,
    unweighted,
)
from cutnodes.backend.pair_flows import flow_and_dict, flow_and_partition, flow_value, source_side
from cutnodes.solvers.solve import solve_flow, solve_global_cut, solve_tree

Answering = Callable[[], Any]


def gomory_hu_tree(G: nx.Graph, capacity: Hashable = "capacity", flow_func: object = None) -> Answering:
    require_simple(G, flow_func)
    require_undirected(G)
    return WeightedGraph(G, capacity, math.inf).gomory_hu_tree


def _pair_planner(answer: Callable[[WeightedGraph, int, int], Any]) -> Callable[..., Answering]:
    def plan(
        flowG: nx.Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: object = None
    ) -> Answering:
        require_simple(flowG, flow_func)
        require_pair(flowG, _s, _t)
        graph = WeightedGraph(flowG, capacity, math.inf, allows_infinite=True)
        return lambda: answer(graph, graph.number_of[_s], graph.number_of[_t])

    return plan


maximum_flow = _pair_planner(flow_and_dict)
maximum_flow_value = minimum_cut_value = _pair_planner(flow_value)
minimum_cut = _pair_planner(flow_and_partition)


def stoer_wagner(G: nx.Graph, weight: Hashable = "weight", heap: type = nx.utils.BinaryHeap) -> Answering:
    require_simple(G)
    require_undirected(G)
    decline_if(heap is not nx.utils.BinaryHeap, "a heap asks for NetworkX's algorithm")
    require_connected(G)
    graph = WeightedGraph(G, weight, 1)

    def answer() -> tuple[Any, tuple[list, list]]:
        side = solve_global_cut(graph.network).side
        value = graph.number(graph.capacities.total(graph.crossing(side)))
        return value, (graph.nodes_in(side), graph.nodes_in(~side))

    return answer


def edge_connectivity(
    G: nx.Graph, s: Hashable = None, t: Hashable = None, flow_func: object = None, cutoff: int | None = None
) -> Answering:
    _require_pair_or_whole(G, s, t, flow_func)
    if s is None:
        require_undirected(G)
    decline_if(cutoff is not None and (type(cutoff) is not int or cutoff < 0), "the cutoff is no int from 0 up")

    def answer() -> int:
        graph = unweighted(G)
        if s is None:
            value = solve_global_cut(graph.network).value
        else:
            value = solve_flow(graph.network, graph.number_of[s], graph.number_of[t]).value
        return int(value if cutoff is None else min(value, cutoff))

    return answer


def minimum_edge_cut(G: nx.Graph, s: Hashable = None, t: Hashable = None, flow_func: object = None) -> Answering:
    _require_pair_or_whole(G, s, t, flow_func)
    if s is None:
        require_undirected(G)
        require_connected(G)

    def answer() -> set[tuple[Hashable, Hashable]]:
        graph = unweighted(G)
        if s is None:
            side = solve_global_cut(graph.network).side
        else:
            side = source_side(graph.network, graph.number_of[s], graph.number_of[t])
        crossing = (graph.edges[edge] for edge in graph.crossing(side).tolist())
        return {(u, v) if side[graph.number_of[u]] else (v, u) for u, v, _ in crossing}

    return answer


def node_connectivity(G: nx.Graph, s: Hashable = None, t: Hashable = None, flow_func: object = None) -> Answering:
    _require_pair_or_whole(G, s, t, flow_func)
    if s is None:
        return lambda: len(_global_node_cut(G))
    return lambda: len(_disjoint_paths(G, s, t, "nodes"))


def minimum_node_cut(G: nx.Graph, s: Hashable = None, t: Hashable = None, flow_func: object = None) -> Answering:
    _require_pair_or_whole(G, s, t, flow_func)
    if s is None:
        require_connected(G.to_undirected(as_view=True))
        return partial(_global_node_cut, G)

    def answer() -> set[Hashable]:
        if G.has_edge(s, t):  # No nodes part them, and this is NetworkX's documented answer.
            return set()
        graph, count = unweighted(G), len(G)
        side = source_side(split_network(graph.network), count + graph.number_of[s], graph.number_of[t])
        return set(graph.nodes_in(side[:count] & ~side[count:]))

    return answer


def _global_node_cut(G: nx.Graph) -> set[Hashable]:
    """For NetworkX, a complete graph is cut by all its nodes but the first."""
    graph = unweighted(G)
    if (1 if G.is_directed() else 2) * len(graph.edges) == len(G) * (len(G) - 1):
        return set(graph.nodes[1:])
    return set(graph.nodes_in(node_cut(graph.network, None, None)[0]))


def _paths_planner(of: str) -> Callable[..., Answering]:
    def plan(
        G: nx.Graph,
        s: Hashable,
        t: Hashable,
        flow_func: object = None,
        cutoff: int | None = None,
        auxiliary: object = None,
        residual: object = None,
    ) -> Answering:
        require_simple(G, flow_func)
        require_pair(G, s, t)
        decline_if(auxiliary is not None or residual is not None, "it is asked to use NetworkX's own auxiliary graphs")
        decline_if(cutoff is not None and (type(cutoff) is not int or cutoff < 1), "the cutoff is no int from 1 up")

        def answer() -> Iterator[list[Hashable]]:
            if not (paths := _disjoint_paths(G, s, t, of, cutoff)):
                raise nx.NetworkXNoPath(f"no path leads from {s!r} to {t!r}")
            yield from paths

        return answer

    return plan


edge_disjoint_paths, node_disjoint_paths = _paths_planner("links"), _paths_planner("nodes")


def _disjoint_paths(G: nx.Graph, s: Hashable, t: Hashable, of: str, most: int | None = None) -> list[list[Hashable]]:
    graph = unweighted(G)
    routes = disjoint_routes(graph.network, graph.number_of[s], graph.number_of[t], of, most=most)
    return [[graph.nodes[number] for number in route.nodes] for route in routes]


def _require_pair_or_whole(G: nx.Graph, s: Hashable, t: Hashable, flow_func: object) -> None:
    require_simple(G, flow_func)
    if s is not None or t is not None:
        require_pair(G, s, t)


def k_edge_components(G: nx.Graph, k: int) -> Answering:
    require_simple(G)
    require_undirected(G)
    decline_if(not isinstance(k, int | np.integer) or k < 1, "k is no whole number from 1 up")
    return partial(_components, G, int(k))


def _components(G: nx.Graph, k: int) -> Iterator[set[Hashable]]:
    """In the order of their first nodes."""
    graph = unweighted(G)
    groups: list[list[Any]] = CutTree(graph.network, solve_tree(graph.network)).groups(min(k, len(G)))
    return ({graph.nodes[number] for number in group} for group in sorted(groups))
