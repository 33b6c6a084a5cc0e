"""The plain flow kernel: push-relabel as in the paper's baseline, Skorobohatyj's code.

It is written from a description of that code, with the tuned kernel's data structures and inner loops. A flow starts by
saturating the source's arcs and labelling all nodes by a whole search. It relabels globally after every n discharges.
A gap is found by counting each level's nodes, and closed by a pass over all nodes.
"""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.paper.preflow import NONE, Preflow, activate, push_admissible, relabel, search_from_sink
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count
from cutnodes.solvers.shared.interface import ARCS_SCANNED, PUSHES, STOP


@inline
def saturate_source(graph: Graph, flow: Preflow, source: int, limit: int) -> None:
    """No arc takes more than `limit`. A cut that is lighter than that crosses none of those that could."""
    for arc in arcs_of(graph, source):
        amount = min(graph.capacity[arc], limit)
        flow.residual[arc] -= amount
        flow.residual[graph.reverse[arc]] += amount
        flow.excess[graph.head[arc]] += amount
    flow.work[PUSHES] += len(arcs_of(graph, source))
    flow.work[ARCS_SCANNED] += len(arcs_of(graph, source))


@hot
def discharge_plain(graph: Graph, flow: Preflow, sink: int, source: int, limit: int) -> None:
    """Move excess to the sink until it has `limit`, or no more can reach it. The source, unless NONE, stays dead."""
    level, discharges = _relabel_globally(graph, flow, sink, source), 0
    while level > 0 and flow.excess[sink] < limit and not flow.control[STOP]:
        node = flow.first_active[level]
        if node == NONE:
            level -= 1
            continue
        flow.first_active[level] = flow.next_active[node]
        level = _discharge(graph, flow, node)
        discharges += 1
        if discharges == node_count(graph):
            level, discharges = _relabel_globally(graph, flow, sink, source), 0


@inline
def _discharge(graph: Graph, flow: Preflow, node: int) -> int:
    """Push until the node is empty or dead. Returns a bound on the active levels."""
    height = int64(flow.height[node])
    while not push_admissible(graph, flow, node, height):
        flow.level_size[height] -= 1
        if flow.level_size[height] == 0:
            flow.height[node] = node_count(graph)
            _close_gap(graph, flow, height)
            return height - 1
        raised = relabel(graph, flow, node)
        if raised == node_count(graph):
            break
        height = raised
        flow.level_size[height] += 1
    return height


@inline
def _close_gap(graph: Graph, flow: Preflow, empty_level: int) -> None:
    """All nodes above an empty level are dead. None of them is active, as the highest node left the level."""
    nodes = node_count(graph)
    for node in range(nodes):
        if empty_level < flow.height[node] < nodes:
            flow.level_size[flow.height[node]] = 0
            flow.height[node] = nodes


@hot
def _relabel_globally(graph: Graph, flow: Preflow, sink: int, source: int) -> int:
    """Set all heights to distances from the sink, and return the highest of an active node."""
    nodes = node_count(graph)
    for node in range(nodes):
        flow.height[node] = nodes
        flow.level_size[node] = 0
        flow.first_active[node] = NONE
    if source != NONE:
        flow.height[source] = nodes + 1  # so that the search does not pass through it
    search_from_sink(graph, flow, sink, int64(NONE))
    highest = 0
    for node in range(nodes):
        height = int64(flow.height[node])
        if height < nodes:
            flow.current_arc[node] = graph.first[node]
            flow.level_size[height] += 1
            if flow.excess[node] > 0:
                activate(flow, node, height)
                highest = max(highest, height)
    return highest
