"""A cut within a sweep: its nodes are found, act as one from then on, and become sinks when their turn comes."""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import prefetch
from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.flow import open_deficits
from cutnodes.solvers.sweep.heights import lower_to, spread
from cutnodes.solvers.sweep.state import CUTS, DEAD, ENCLOSED, NO_CUT, NONE, PENDING, SINK, State, prefetch_arcs


@inline
def find_cut(state: State, source: int, stuck: int) -> tuple[int, int]:
    """The smallest minimum cut: the source, and all that its stuck excess reaches. Returns its size and value.

    Its nodes are marked, and listed in `scratch.region` from the source on.
    """
    flow, graph, members, mark = state.flow, state.graph, state.scratch.region, state.scratch.mark
    members[0], mark[source] = source, 1
    value = state.degree[source]
    for position in range(stuck):
        node = flow.stuck[position]
        members[position + 1], mark[node] = node, 1
        value -= flow.balance[node]
    done, found = 1, stuck + 1
    while done < found:
        node = members[done]
        done += 1
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            if flow.residual[arc] > 0 and not mark[head] and flow.height[head] != SINK:
                members[found], mark[head] = head, 1
                found += 1
        state.work[ARCS_SCANNED] += 3 * len(arcs_of(graph, node))
    return found, value


@inline
def add_cut(state: State, source: int, value: int) -> int:
    """Give a cut its number. So far it holds only its source."""
    cut = state.counters[CUTS]
    state.counters[CUTS] += 1
    state.cuts.source[cut], state.cuts.value[cut], state.cuts.outer[cut] = source, value, NO_CUT
    state.cuts.innermost[source] = cut
    return cut


@inline
def own_size(state: State, size: int) -> int:
    """How many of the part's nodes are in the marked cut, and in no earlier one."""
    total = 0
    for position in range(size):
        node = state.scratch.region[position]
        if state.cuts.innermost[node] == NO_CUT:
            total += state.supernodes.size[node]
    return total


@inline
def saturate_cut(state: State, size: int, value: int) -> None:
    """Make the marked cut act as one node, unmark it, and leave it pending.

    Its arcs outward are saturated, and each leaves a deficit of as much at its tail. Its inner arcs get more residual
    capacity than the whole cut has, so no later cut passes through it.
    """
    flow, graph, members, mark = state.flow, state.graph, state.scratch.region, state.scratch.mark
    cuts, cut, queued = state.cuts, add_cut(state, int64(members[0]), value), 0
    for position in range(size):
        node = members[position]
        flow.balance[node], flow.height[node] = 0, DEAD
        for arc in arcs_of(graph, node):
            if mark[graph.head[arc]]:
                flow.residual[arc] = value + 1
            else:
                flow.residual[arc], flow.residual[graph.reverse[arc]] = 0, 2 * graph.capacity[arc]
                flow.balance[node] -= graph.capacity[arc]
        if flow.balance[node] < 0:
            queued = lower_to(state, node, 0, queued)
    for position in range(size):
        node = members[position]
        mark[node], cuts.next_member[node] = 0, members[position + 1] if position + 1 < size else NONE
        inner = cuts.innermost[node]
        if inner == NO_CUT:
            cuts.innermost[node] = cut
        elif inner != cut and cuts.outer[inner] == NO_CUT:
            cuts.outer[inner] = cut
            state.counters[ENCLOSED] += 1
    spread(state, queued)
    _add_pending(state, cut, value)


@inline
def release_cuts(state: State, degree: int) -> None:
    """Make sinks of the pending cuts whose value the order has come down to."""
    while state.counters[PENDING] and state.cuts.pending_value[0] >= degree:
        release_largest(state)


@hot
def release_largest(state: State) -> None:
    cut, next_member = _pop_largest(state), state.cuts.next_member
    if state.is_large:
        following = state.cuts.source[state.cuts.pending[0]]
        prefetch(next_member, following)
        prefetch_arcs(state, following)
    if state.cuts.outer[cut] != NO_CUT:
        state.counters[ENCLOSED] -= 1
        return
    source = int64(state.cuts.source[cut])
    node = source
    while node != NONE:
        state.flow.height[node] = SINK
        if state.is_large:
            prefetch_arcs(state, node)
            prefetch(state.graph.capacity, state.graph.first[node])
        node = next_member[node]
    node, queued = source, 0
    while node != NONE:
        queued = open_deficits(state, node, queued)
        node = next_member[node]
    spread(state, queued)


@inline
def _add_pending(state: State, cut: int, value: int) -> None:
    heap, values = state.cuts.pending, state.cuts.pending_value
    position = state.counters[PENDING]
    state.counters[PENDING] += 1
    while position > 0 and values[(position - 1) >> 1] < value:
        above = (position - 1) >> 1
        heap[position], values[position] = heap[above], values[above]
        position = above
    heap[position], values[position] = cut, value


@inline
def _pop_largest(state: State) -> int:
    heap, values = state.cuts.pending, state.cuts.pending_value
    state.counters[PENDING] -= 1
    last, largest, position = state.counters[PENDING], int64(heap[0]), 0
    while 2 * position + 1 < last:
        child = 2 * position + 1
        child += values[child + 1] > values[child]
        if values[child] <= values[last]:
            break
        heap[position], values[position] = heap[child], values[child]
        position = child
    heap[position], values[position] = heap[last], values[last]
    return largest
