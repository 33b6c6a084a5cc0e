"""The state of a push-relabel flow, and the steps that the tuned and the plain kernel share."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import inline, int64, jit
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count
from cutnodes.solvers.shared.interface import ARCS_SCANNED, PUSHES, RELABELS

NONE = 2**32 - 1


class Preflow(NamedTuple):
    """The state of a flow, reused from one to the next.

    Each level has a list of its active nodes. The tuned kernel also lists all its nodes, and the plain one counts them.
    """

    residual: np.ndarray
    excess: np.ndarray
    height: np.ndarray
    current_arc: np.ndarray
    first_active: np.ndarray
    next_active: np.ndarray
    first_in_level: np.ndarray
    next_in_level: np.ndarray
    previous_in_level: np.ndarray
    queue: np.ndarray
    level_size: np.ndarray
    work: np.ndarray
    control: np.ndarray
    plain: bool | None  # None for the tuned kernel, which as a type of its own keeps the plain one from compiling


@jit
def new_preflow(graph: Graph, plain: bool | None, work: np.ndarray, control: np.ndarray) -> Preflow:
    """Room for flows in `graph` or in any part of it."""
    size = len(graph.first)
    rows = np.empty((9, size), np.uint32)
    residual, excess = np.empty(len(graph.head), np.int64), np.empty(size, np.int64)
    by_node = rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7], rows[8]
    return Preflow(residual, excess, *by_node, work, control, plain)


@inline
def push_admissible(graph: Graph, flow: Preflow, node: int, height: int) -> bool:
    """Push along the admissible arcs. True if that empties the node."""
    start, end = int64(flow.current_arc[node]), int64(graph.first[node + 1])
    excess = flow.excess[node]
    for arc in range(start, end):
        head = graph.head[arc]
        if flow.height[head] == height - 1 and flow.residual[arc] > 0:
            amount = min(excess, flow.residual[arc])
            flow.residual[arc] -= amount
            flow.residual[graph.reverse[arc]] += amount
            if flow.excess[head] == 0:
                activate(flow, head, height - 1)
            flow.excess[head] += amount
            flow.work[PUSHES] += 1
            excess -= amount
            if excess == 0:
                flow.current_arc[node] = arc
                end = arc + 1
                break
    flow.excess[node] = excess
    flow.work[ARCS_SCANNED] += end - start
    return excess == 0


@inline
def relabel(graph: Graph, flow: Preflow, node: int) -> int:
    """Lift the node to one above its lowest residual neighbour."""
    lowest = node_count(graph) - 1
    for arc in arcs_of(graph, node):
        if flow.residual[arc] > 0:
            lowest = min(lowest, int64(flow.height[graph.head[arc]]))
    flow.height[node] = lowest + 1
    flow.current_arc[node] = graph.first[node]
    flow.work[RELABELS] += 1
    flow.work[ARCS_SCANNED] += len(arcs_of(graph, node))
    return lowest + 1


@inline
def search_from_sink(graph: Graph, flow: Preflow, sink: int, last: int) -> int:
    """Give the nodes at height n their distance to the sink, breadth first, until `last` comes up.

    Returns a lower bound on the distance of the nodes not reached, which is n if the search ran to its end.
    """
    nodes = node_count(graph)
    flow.height[sink] = 0
    flow.queue[0] = sink
    done, found, scanned = 0, 1, 0
    while done < found and flow.queue[done] != last:
        node = flow.queue[done]
        done += 1
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            # The two residual capacities of an edge add up to twice its capacity.
            if flow.height[head] == nodes and flow.residual[arc] < 2 * graph.capacity[arc]:
                flow.height[head] = flow.height[node] + 1
                flow.queue[found] = head
                found += 1
        scanned += len(arcs_of(graph, node))
    flow.work[ARCS_SCANNED] += scanned
    return nodes if done == found else flow.height[flow.queue[done]] + 1


@inline
def activate(flow: Preflow, node: int, level: int) -> None:
    flow.next_active[node] = flow.first_active[level]
    flow.first_active[level] = node
