"""Highest-label push-relabel, the one flow kernel under all of the paper's solvers.

Idea: the source starts with all the excess that it could send. The highest node with excess pushes it one level
down, or is relabelled when it cannot. A node is dead, at height n, once it is known not to reach the sink.
Invariant: no residual arc falls by more than one level, and none leads from a dead node to a live one. So when
only dead nodes hold excess, they are one side of a minimum cut.
Cost: O(n^2 sqrt(m)).
Source: Goldberg and Tarjan (1986), with the gap heuristic and global relabelling.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count, weighted_degree
from cutnodes.solvers.shared.interface import ARCS_SCANNED, FLOWS, PUSHES, RELABELS, STOP
from cutnodes.solvers.shared.jit import hot, inline, int64, jit

NONE = 2**32 - 1
NO_LIMIT = 2**63 - 1

#: A relabel costs about as much as scanning this many arcs, beside its own.
RELABEL_COST = 12


class Preflow(NamedTuple):
    """The state of a flow, reused from one to the next. Each level has a list of its nodes and of its active ones."""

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
    work: np.ndarray
    control: np.ndarray


@jit
def new_preflow(graph: Graph, work: np.ndarray, control: np.ndarray) -> Preflow:
    """Room for flows in `graph` or in any part of it."""
    size = len(graph.first)
    rows = np.empty((8, size), np.uint32)
    residual, excess = np.empty(len(graph.head), np.int64), np.empty(size, np.int64)
    return Preflow(
        residual, excess, rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7], work, control
    )


@hot
def minimum_cut(graph: Graph, flow: Preflow, source: int, sink: int, limit: int) -> int:
    """Phase one: the maximum flow's value, or `limit` if that is less. Below it, `with_source` gives the cut."""
    nodes = node_count(graph)
    residual, capacity = flow.residual[graph.first[0] : graph.first[nodes]], graph.capacity[graph.first[0] :]
    for arc in range(len(residual)):
        residual[arc] = capacity[arc]
    for node in range(nodes):
        flow.excess[node] = 0
    flow.excess[source] = min(limit, weighted_degree(graph, source))
    flow.work[FLOWS] += 1
    _discharge_all(graph, flow, sink, source)
    flow.height[source] = nodes  # If all arrived, the source alone is the cut.
    return flow.excess[sink]


@inline
def with_source(graph: Graph, flow: Preflow, node: int) -> bool:
    return flow.height[node] == node_count(graph)


@hot
def return_excess(graph: Graph, flow: Preflow, source: int, sink: int, value: int) -> None:
    """Phase two: send back all but `value` at the sink, which leaves a flow in the residual capacities."""
    flow.excess[sink] -= value
    _discharge_all(graph, flow, source, int64(NONE))


@hot
def _discharge_all(graph: Graph, flow: Preflow, sink: int, only_active: int) -> None:
    """Move all the excess that can reach the sink to it. Asked to stop, it leaves the flow unfinished."""
    nodes = node_count(graph)
    period = 6 * nodes + (int64(graph.first[nodes]) - int64(graph.first[0])) // 2
    until_global_relabel = period
    level = _relabel_globally(graph, flow, sink, only_active)
    while level > 0 and not flow.control[STOP]:
        node = flow.first_active[level]
        if node == NONE:
            level -= 1
            continue
        flow.first_active[level] = flow.next_active[node]
        level, cost = _discharge(graph, flow, node)
        until_global_relabel -= cost
        if until_global_relabel < 0:
            until_global_relabel = period
            level = _relabel_globally(graph, flow, sink, int64(NONE))


@inline
def _discharge(graph: Graph, flow: Preflow, node: int) -> tuple[int, int]:
    """Push until the node is empty or dead. Returns a bound on the active levels, and the cost of relabelling."""
    height = int64(flow.height[node])
    cost = 0
    while not _push_admissible(graph, flow, node, height):
        _leave_level(flow, node, height)
        if flow.first_in_level[height] == NONE:
            flow.height[node] = node_count(graph)
            _close_gap(graph, flow, height)
            return height - 1, cost
        cost += RELABEL_COST + len(arcs_of(graph, node))
        raised = _relabel(graph, flow, node)
        if raised == node_count(graph):
            break
        height = raised
        _enter_level(flow, node, height)
    return height, cost


@inline
def _push_admissible(graph: Graph, flow: Preflow, node: int, height: int) -> bool:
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
                _activate(flow, head, height - 1)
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
def _relabel(graph: Graph, flow: Preflow, node: int) -> int:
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
def _close_gap(graph: Graph, flow: Preflow, empty_level: int) -> None:
    """No path to the sink crosses an empty level, so all nodes above it are dead."""
    level = empty_level + 1
    while flow.first_in_level[level] != NONE:
        node = flow.first_in_level[level]
        while node != NONE:
            flow.height[node] = node_count(graph)
            node = flow.next_in_level[node]
        flow.first_in_level[level] = NONE
        flow.first_active[level] = NONE
        level += 1


@hot
def _relabel_globally(graph: Graph, flow: Preflow, sink: int, only_active: int) -> int:
    """Set heights to distances from the sink, and return the highest.

    Where one node holds all the excess the search ends at it, and the nodes not reached count as one level further.
    """
    nodes = node_count(graph)
    for node in range(nodes + 1):
        flow.height[node] = nodes
        flow.first_in_level[node] = NONE
        flow.first_active[node] = NONE
    flow.height[sink] = 0
    flow.queue[0] = sink
    done, found, scanned = 0, 1, 0
    while done < found and flow.queue[done] != only_active:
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
    beyond = nodes if done == found else flow.height[flow.queue[done]] + 1
    highest = 0
    for node in range(nodes):
        height = min(int64(flow.height[node]), beyond)
        if height < nodes:
            flow.height[node] = height
            flow.current_arc[node] = graph.first[node]
            _enter_level(flow, node, height)
            if flow.excess[node] > 0:
                _activate(flow, node, height)
                highest = max(highest, height)
    return highest


@inline
def _activate(flow: Preflow, node: int, level: int) -> None:
    flow.next_active[node] = flow.first_active[level]
    flow.first_active[level] = node


@inline
def _enter_level(flow: Preflow, node: int, level: int) -> None:
    following = flow.first_in_level[level]
    flow.next_in_level[node] = following
    flow.previous_in_level[node] = NONE
    if following != NONE:
        flow.previous_in_level[following] = node
    flow.first_in_level[level] = node


@inline
def _leave_level(flow: Preflow, node: int, level: int) -> None:
    previous, following = flow.previous_in_level[node], flow.next_in_level[node]
    if previous == NONE:
        flow.first_in_level[level] = following
    else:
        flow.next_in_level[previous] = following
    if following != NONE:
        flow.previous_in_level[following] = previous
