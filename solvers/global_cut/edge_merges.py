"""Two tests, of one pass each, for edges that a cut below the bound need not cross."""

import numpy as np

from cutnodes.solvers.global_cut.node_heap import TAKEN, new_heap, raise_key, take_highest
from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.shared.disjoint_sets import unite
from cutnodes.solvers.shared.graph import Graph, arcs_of


@jit
def merge_heavy_edges(
    tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, degree: np.ndarray, bound: int, leader: np.ndarray
) -> None:
    """Padberg and Rinaldi's first two tests. No degree may be below the bound. O(m).

    A node that has half its degree on one edge can follow that edge to the other side of any cut, at no cost. It is
    never the last on its side, or the cut would be its degree. It may follow only one edge.
    """
    follows = np.zeros(len(degree), np.bool_)
    for edge in range(len(tails)):
        tail, head, capacity = int64(tails[edge]), int64(heads[edge]), capacities[edge]
        if capacity < bound:
            if 2 * capacity >= degree[tail] and not follows[tail]:
                follows[tail] = True
            elif 2 * capacity >= degree[head] and not follows[head]:
                follows[head] = True
            else:
                continue
        unite(leader, tail, head)


@jit
def merge_by_adjacency(graph: Graph, degree: np.ndarray, bound: int, leader: np.ndarray, inside: np.ndarray) -> int:
    """Nagamochi and Ibaraki's test, on a connected network. O(m log n).

    Always take the node that is attached most to those taken. The flow between the latest and any other node is then
    at least that node's attachment. Attachments above the bound may count as ties, which spares the heap.
    Returns the bound. If the first nodes taken make a lighter cut, it is lowered to that, and they are `inside`.
    """
    nodes = len(degree)
    heap, attached, turn = new_heap(nodes), np.zeros(nodes, np.int64), np.zeros(nodes, np.int32)
    raise_key(heap, int64(0), int64(0))
    cut = best_turn = 0
    for count in range(1, nodes):
        node = take_highest(heap)
        turn[node] = count
        cut += degree[node] - 2 * attached[node]
        if cut < bound:
            bound, best_turn = cut, count
        for arc in arcs_of(graph, node):
            other = int64(graph.head[arc])
            if heap.place[other] != TAKEN:
                attached[other] += graph.capacity[arc]
                if attached[other] >= bound:
                    unite(leader, node, other)
                raise_key(heap, other, min(attached[other], bound))
    if best_turn:
        for node in range(nodes):
            inside[node] = 0 < turn[node] <= best_turn
    return bound
