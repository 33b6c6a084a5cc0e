"""The adjacency arrays that every kernel works on."""

from typing import NamedTuple

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.jit.decorators import allocator, hot, inline, int64, jit


class Graph(NamedTuple):
    """The arcs out of node v are `first[v]` to `first[v + 1] - 1`. An edge is two arcs, each other's `reverse`.

    Indices are unsigned, which spares Numba's test for a negative index at each access. `first[0]` need not be
    0: the blocks of a network share one set of arc arrays.
    """

    first: np.ndarray
    head: np.ndarray
    reverse: np.ndarray
    capacity: np.ndarray


def graph_of(network: Network) -> Graph:
    return build_graph(network.node_count, network.tails, network.heads, network.capacities)


@allocator
def empty_graph(nodes: int, arcs: int) -> Graph:
    return Graph(
        np.zeros(nodes + 1, np.uint32),
        np.empty(arcs, np.uint32),
        np.empty(arcs, np.uint32),
        np.empty(arcs, np.int64),
    )


@jit
def build_graph(nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray) -> Graph:
    graph = empty_graph(nodes, 2 * len(tails))
    fill_graph(graph, nodes, tails, heads, capacities)
    return graph


@hot
def fill_graph(graph: Graph, nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray) -> None:
    """Each node's arcs come in the order of its edges. O(n + m)."""
    first = graph.first
    for node in range(nodes + 1):
        first[node] = 0
    for edge in range(len(tails)):
        first[tails[edge]] += 1
        first[heads[edge]] += 1
    for node in range(nodes):
        first[node + 1] += first[node]
    # Filling each node's range from its end leaves `first` at its start.
    for edge in range(len(tails) - 1, -1, -1):
        tail, head = tails[edge], heads[edge]
        first[tail] -= 1
        first[head] -= 1
        set_edge(graph, first[tail], tail, first[head], head, capacities[edge])


@inline
def set_edge(graph: Graph, forward: int, tail: int, backward: int, head: int, capacity: int) -> None:
    graph.head[forward] = head
    graph.head[backward] = tail
    graph.reverse[forward] = backward
    graph.reverse[backward] = forward
    graph.capacity[forward] = capacity
    graph.capacity[backward] = capacity


@inline
def node_count(graph: Graph) -> int:
    return len(graph.first) - 1


@inline
def arcs_of(graph: Graph, node: int) -> range:
    return range(int64(graph.first[node]), int64(graph.first[node + 1]))


@hot
def weighted_degree(graph: Graph, node: int) -> int:
    total = 0
    for arc in arcs_of(graph, node):
        total += graph.capacity[arc]
    return total


@jit
def edge_flows(graph: Graph, residual: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """The flow from tail to head of each edge that `graph` was built from."""
    flow = np.empty(len(tails), np.int64)
    next_arc = graph.first.copy()
    for edge in range(len(tails)):
        arc = next_arc[tails[edge]]
        flow[edge] = graph.capacity[arc] - residual[arc]
        next_arc[tails[edge]] += 1
        next_arc[heads[edge]] += 1
    return flow
