"""`gh`: a cut tree from n - 1 flows, on networks that contraction makes smaller.

Idea: cut between two original nodes, then go on in each side, with the other contracted to one node. The two
contracted nodes of a cut each end up beside one original node, and those are the ends of its tree edge.
Invariant: contracting a side of a minimum cut keeps the flow between any two nodes of the other.
Cost: n - 1 maximum flows and twice as many contractions.
Source: Gomory and Hu (1961), "Multi-terminal network flows".
"""

import numpy as np

from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.paper.preflow import Preflow
from cutnodes.solvers.paper.push_relabel import NO_LIMIT, minimum_cut, with_source
from cutnodes.solvers.shared.graph import Graph, arcs_of, build_graph, node_count
from cutnodes.solvers.shared.interface import DONE, STOP
from cutnodes.solvers.shared.rooting import root_tree


@jit
def gomory_hu(graph: Graph, flow: Preflow, parent: np.ndarray, weight: np.ndarray, control: np.ndarray) -> None:
    """Write a cut tree, rooted at node 0, into `parent` and `weight`.

    A node's name is its number if it is original. The two sides of cut c are named n + c and 2n + c.
    """
    nodes = node_count(graph)
    beside, values = np.empty(3 * nodes, np.int32), np.empty(nodes, np.int64)
    cuts = 0
    pending = [(graph, np.arange(nodes))]
    while pending and nodes > 0:
        if control[STOP]:
            return
        part, names = pending.pop()
        source, sink = _outermost_originals(names, nodes)
        if source == sink:
            for name in names:
                beside[name] = names[source]
            continue
        values[cuts] = minimum_cut(part, flow, source, sink, int64(NO_LIMIT))
        for side in range(2):
            pending.append(_keep_side(part, names, flow, side == 1, (side + 1) * nodes + cuts))
        cuts += 1
        control[DONE] += 1
    root_tree(beside[nodes : nodes + cuts], beside[2 * nodes : 2 * nodes + cuts], values[:cuts], parent, weight)


@jit
def _outermost_originals(names: np.ndarray, nodes: int) -> tuple[int, int]:
    """The last and the first. Original nodes come before contracted ones."""
    last = 0
    while last + 1 < len(names) and names[last + 1] < nodes:
        last += 1
    return last, 0


@jit
def _keep_side(graph: Graph, names: np.ndarray, flow: Preflow, side: bool, name: int) -> tuple[Graph, np.ndarray]:
    """One side of the last cut, in the same order, and then the other side as one node of this name."""
    number, kept_names = np.empty(len(names), np.int32), np.empty(len(names) + 1, np.int64)
    kept, room = 0, 0
    for node in range(len(names)):
        number[node] = -1
        if with_source(graph, flow, node) == side:
            number[node], kept_names[kept] = kept, names[node]
            kept += 1
            room += len(arcs_of(graph, node))
    kept_names[kept] = name
    tails, heads, capacities = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.int64)
    edges = 0
    for node in range(len(names)):
        if number[node] < 0:
            continue
        outward = 0
        for arc in arcs_of(graph, node):
            head = number[graph.head[arc]]
            if head < 0:
                outward += graph.capacity[arc]
            elif head < number[node]:
                tails[edges], heads[edges], capacities[edges] = number[node], head, graph.capacity[arc]
                edges += 1
        if outward > 0:
            tails[edges], heads[edges], capacities[edges] = number[node], kept, outward
            edges += 1
    return build_graph(kept + 1, tails[:edges], heads[:edges], capacities[:edges]), kept_names[: kept + 1]
