"""A trail: after a long flow, the nodes that are tied with its source go from the farthest towards the pivot.

The sinks then advance as one front, and each flow ends in the deficits that the last has left. So on a ring of equal
nodes only a few flows go round. On a wheel each might go round for one more spoke, so a trail lives on credit.
"""

from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.sweep.state import HUB_ARCS, NODES, NONE, State

#: A trail starts with credit for this many flows like the one before it.
FIRST_CREDIT = 4
#: It takes ties among one node in this many.
TIED_SHARE = 8


@inline
def start_trail(state: State, pivot: int, position: int, cost: int) -> tuple[int, int]:
    """After the long flow of the node before `position`. Returns the credit, or 0 if few ties follow, and a node."""
    last_tie = position + state.tally[NODES] // TIED_SHARE
    if pivot == NONE or position <= 0 or last_tie >= state.tally[NODES]:
        return 0, pivot
    bound = state.bound[state.order[position - 1]]
    if state.bound[state.order[last_tie]] != bound:
        return 0, pivot
    return FIRST_CREDIT * cost, _lay_trail(state, pivot, bound)


@hot
def _lay_trail(state: State, pivot: int, bound: int) -> int:
    """Search breadth first from the pivot, and link the nodes backwards by `next_arc`, which only hubs need.

    Returns the farthest. It passes through no hub, since all nodes are near by way of one.
    """
    graph, queue, mark = state.graph, state.scratch.queue, state.scratch.mark
    queue[0], mark[pivot], done, found, farthest = pivot, 1, 0, 1, pivot
    while done < found:
        node = int64(queue[done])
        done += 1
        if len(arcs_of(graph, node)) > HUB_ARCS:
            continue
        if state.bound[node] == bound:
            state.flow.next_arc[node], farthest = farthest, node
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            queue[found] = head
            found += mark[head] == 0
            mark[head] = 1
        state.work[ARCS_SCANNED] += len(arcs_of(graph, node))
    for position in range(found):
        mark[queue[position]] = 0
    return farthest
