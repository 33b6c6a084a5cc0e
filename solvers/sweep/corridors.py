"""A large excess follows the wide arcs, where those form a corridor.

Heights count every arc alike. On a heavy ring with light chords, or round the rim of a wheel, they lead a large
excess to one narrow arc after another.
"""

from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED, PUSHES
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.sweep.heights import ceiling, height_across
from cutnodes.solvers.sweep.state import IN_CORRIDORS, State

#: An arc is wide if it has room for one in this many of the excess.
WIDE_SHARE = 4
#: A search that has more nodes than this in its queue is not in a corridor, and ends.
WIDEST = 8
SEARCHES = 8


@hot
def follow_corridors(state: State, active: int) -> int:
    """Drain the largest excess along wide arcs, and again while that works. Returns the number still active.

    If little excess is left, the next flow starts with this too.
    """
    flow, first, excess = state.flow, 0, 0
    for _ in range(SEARCHES):
        root = int64(flow.active[0])
        for position in range(active):
            if flow.balance[flow.active[position]] > flow.balance[root]:
                root = int64(flow.active[position])
        excess = flow.balance[root]
        first = max(first, excess)
        if excess <= first // 64:
            break
        _pull_deficits(state, _search(state, root))
        if excess - flow.balance[root] <= excess // 8:
            break
    state.tally[IN_CORRIDORS] = excess <= first // 16
    return keep_active(state, active)


@inline
def keep_active(state: State, listed: int) -> int:
    """Strike the nodes without excess off the active list. Returns its new length."""
    flow, active = state.flow, 0
    for position in range(listed):
        node = flow.active[position]
        flow.active[active] = node
        active += flow.balance[node] > 0
    return active


@inline
def _search(state: State, root: int) -> int:
    """Breadth first, until the deficits match the root's excess. Lists the nodes in `region`, their arcs in `queue`."""
    flow, graph, scratch = state.flow, state.graph, state.scratch
    wanted, wide = flow.balance[root], max(flow.balance[root] // WIDE_SHARE, 1)
    scratch.region[0], scratch.mark[root] = root, 1
    done, found, scanned, top = 0, 1, 0, ceiling(state)
    while wanted > 0 and 0 < found - done <= WIDEST:
        node = scratch.region[done]
        done += 1
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            if flow.residual[arc] >= wide and not scratch.mark[head] and height_across(state, arc, 0) < top:
                scratch.region[found], scratch.queue[found], scratch.mark[head] = head, arc, 1
                found += 1
                wanted += min(flow.balance[head], 0)
        scanned += len(arcs_of(graph, node))
    state.work[ARCS_SCANNED] += scanned + found
    return found


@inline
def _pull_deficits(state: State, found: int) -> None:
    """Move the deficits up the search tree. What meets a full arc stays there."""
    flow, graph, scratch = state.flow, state.graph, state.scratch
    for position in range(found - 1, -1, -1):
        node = scratch.region[position]
        scratch.mark[node] = 0
        if position and flow.balance[node] < 0:
            arc = scratch.queue[position]
            amount, back = min(-flow.balance[node], flow.residual[arc]), graph.reverse[arc]
            flow.residual[arc] -= amount
            flow.residual[back] += amount
            flow.balance[node] += amount
            flow.balance[graph.head[back]] -= amount
            state.work[PUSHES] += 1
        if flow.balance[node] < 0:
            flow.height[node] = 0
