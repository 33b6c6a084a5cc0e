"""A large excess follows the wide arcs, where those form a path or a few: a kind of capacity scaling.

Heights count every arc alike. On a heavy ring with light chords, or round the rim of a wheel, they lead a large
excess to one narrow arc after another.
"""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED, PUSHES
from cutnodes.solvers.sweep.allocation import search_tree
from cutnodes.solvers.sweep.heights import height_across, max_height
from cutnodes.solvers.sweep.state import ON_WIDE_PATHS, State

#: An arc is wide if its residual capacity is at least the excess divided by this.
WIDE_DIVISOR = 4
#: A search that has more nodes than this in its queue has left the path, and ends.
LONGEST_QUEUE = 8
#: The most searches in a row.
SEARCHES = 8


@hot
def follow_wide_paths(state: State, active: int) -> int:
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
    state.counters[ON_WIDE_PATHS] = excess <= first // 16
    return _keep_active(state, active)


@inline
def _keep_active(state: State, listed: int) -> int:
    """Take the nodes without excess off the active list. Returns its new length."""
    flow, active = state.flow, 0
    for position in range(listed):
        node = flow.active[position]
        flow.active[active] = node
        active += flow.balance[node] > 0
    return active


@inline
def _search(state: State, root: int) -> int:
    """Breadth first, until the deficits match the root's excess. Returns the size of its tree."""
    flow, graph, mark, (reached, via) = state.flow, state.graph, state.scratch.mark, search_tree(state)
    wanted, wide = flow.balance[root], max(flow.balance[root] // WIDE_DIVISOR, 1)
    reached[0], mark[root] = root, 1
    done, found, scanned, top = 0, 1, 0, max_height(state)
    while wanted > 0 and 0 < found - done <= LONGEST_QUEUE:
        node = reached[done]
        done += 1
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            if flow.residual[arc] >= wide and not mark[head] and height_across(state, arc, 0) < top:
                reached[found], via[found], mark[head] = head, arc, 1
                found += 1
                wanted += min(flow.balance[head], 0)
        scanned += len(arcs_of(graph, node))
    state.work[ARCS_SCANNED] += scanned + found
    return found


@inline
def _pull_deficits(state: State, found: int) -> None:
    """Move the deficits up the search tree. What meets a full arc stays there."""
    flow, graph, mark, (reached, via) = state.flow, state.graph, state.scratch.mark, search_tree(state)
    for position in range(found - 1, -1, -1):
        node = reached[position]
        mark[node] = 0
        if position and flow.balance[node] < 0:
            arc = via[position]
            amount, back = min(-flow.balance[node], flow.residual[arc]), graph.reverse[arc]
            flow.residual[arc] -= amount
            flow.residual[back] += amount
            flow.balance[node] += amount
            flow.balance[graph.head[back]] -= amount
            state.work[PUSHES] += 1
        if flow.balance[node] < 0:
            flow.height[node] = 0
