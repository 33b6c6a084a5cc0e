"""The default flow kernel: push-relabel that does as little as it can for a flow that stays near its source.

The source is an ordinary node that starts with all the excess that it could send, and the first search stops at it.
Global relabelling follows the work of relabelling, and a gap is closed through a list of each level's nodes.
"""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.paper.preflow import NONE, Preflow, activate, push_admissible, relabel, search_from_sink
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count
from cutnodes.solvers.shared.interface import STOP

#: A relabel costs about as much as scanning this many arcs, beside its own.
RELABEL_COST = 12


@hot
def discharge_tuned(graph: Graph, flow: Preflow, sink: int, only_active: int) -> None:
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
    while not push_admissible(graph, flow, node, height):
        _leave_level(flow, node, height)
        if flow.first_in_level[height] == NONE:
            flow.height[node] = node_count(graph)
            _close_gap(graph, flow, height)
            return height - 1, cost
        cost += RELABEL_COST + len(arcs_of(graph, node))
        raised = relabel(graph, flow, node)
        if raised == node_count(graph):
            break
        height = raised
        _enter_level(flow, node, height)
    return height, cost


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
    beyond = search_from_sink(graph, flow, sink, only_active)
    highest = 0
    for node in range(nodes):
        height = min(int64(flow.height[node]), beyond)
        if height < nodes:
            flow.height[node] = height
            flow.current_arc[node] = graph.first[node]
            _enter_level(flow, node, height)
            if flow.excess[node] > 0:
                activate(flow, node, height)
                highest = max(highest, height)
    return highest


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
