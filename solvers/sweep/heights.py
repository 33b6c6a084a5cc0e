"""Heights: they fall around each new deficit, and are measured afresh where a flow makes no headway.

A height only guides. What a proof rests on is DEAD, which a node gets when it is known to reach no deficit.

Arcs with no more residual capacity than `counters[IGNORED]` count as saturated. While that is above 0, nothing is
known to be DEAD, and a node with no way out is DORMANT instead.

The searches avoid branches, since in the cache a mispredicted branch is their greatest cost. In a large part a
needless access costs more, so there they test first.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import keep_rolled, prefetch
from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.allocation import exit_arrays
from cutnodes.solvers.sweep.state import DEAD, DORMANT, IGNORED, NARROW, NODES, SINK, State, prefetch_neighbours

#: In a search with more nodes than this in its queue, their arcs are prefetched once more.
LONG_QUEUE = 1000


@inline
def height_across(state: State, arc: int, ignored: int) -> int:
    """The height of the arc's head, or DEAD or more if that is a sink or the arc is saturated or ignored."""
    keep_rolled()
    is_closed = state.flow.residual[arc] <= ignored
    return int64(np.uint32(state.flow.height[state.graph.head[arc]])) | DEAD * is_closed


@inline
def max_height(state: State) -> int:
    """The height of a node with no way out."""
    return DORMANT if state.counters[IGNORED] else DEAD


@inline
def lower_to(state: State, node: int, height: int, queued: int) -> int:
    """Lower the node if it is higher, and queue it for `spread`. Returns the queue's new length."""
    return _lower_from(state, node, height, height, queued)


@inline
def _lower_markedly(state: State, node: int, height: int, queued: int) -> int:
    """Only if it falls by an eighth. Else sinks that advance step by step would each lower all the nodes ahead."""
    return _lower_from(state, node, height + (height >> 3), height, queued)


@inline
def _lower_from(state: State, node: int, above: int, height: int, queued: int) -> int:
    keep_rolled()
    before = state.flow.height[node]
    if state.is_large:
        if before <= above:
            return queued
        prefetch(state.graph.head, state.graph.first[node])
    state.flow.height[node] = height if before > above else before
    state.scratch.queue[queued] = node
    return queued + (before > above)


@inline
def spread(state: State, queued: int) -> None:
    """Lower the nodes around the queued ones, breadth first, as far as that matters. Dead nodes revive."""
    if state.counters[NARROW]:
        _spread_widely(state, queued)
        return
    done = scanned = 0
    while done < queued:
        node = state.scratch.queue[done]
        done += 1
        height = int64(state.flow.height[node]) + 1
        for arc in arcs_of(state.graph, node):
            queued = _lower_markedly(state, state.graph.head[arc], height, queued)
        scanned += len(arcs_of(state.graph, node))
    state.work[ARCS_SCANNED] += scanned


@hot
def _spread_widely(state: State, queued: int) -> None:
    """Along the arcs that are not narrow. Dead nodes beyond those revive, but only to DORMANT."""
    graph, queue, done = state.graph, state.scratch.queue, 0
    while done < queued:
        height = int64(state.flow.height[queue[done]]) + 1
        for arc in arcs_of(graph, queue[done]):
            if graph.capacity[arc] > state.counters[NARROW]:
                queued = _lower_markedly(state, graph.head[arc], height, queued)
        done += 1
    done = 0
    while done < queued:
        for arc in arcs_of(graph, queue[done]):
            queued = lower_to(state, graph.head[arc], DORMANT, queued)
        state.work[ARCS_SCANNED] += 2 * len(arcs_of(graph, queue[done]))
        done += 1


@inline
def lowest_neighbour(state: State, node: int) -> int:
    lowest, ignored = DEAD, state.counters[IGNORED]
    for arc in arcs_of(state.graph, node):
        lowest = min(lowest, height_across(state, arc, ignored))
    return lowest


@hot
def relabel_all(state: State, source: int) -> None:
    """Set every height to the residual distance to a deficit."""
    flow, graph, queue = state.flow, state.graph, state.scratch.queue
    done, queued, top = 0, 0, max_height(state)
    for node in range(state.counters[NODES]):
        if flow.height[node] != SINK and node != source:
            flow.height[node] = top
            if flow.balance[node] < 0:
                queued = lower_to(state, node, 0, queued)
    while done < queued:
        node = queue[done]
        done += 1
        if state.is_large and done + LONG_QUEUE < queued:
            coming = graph.first[queue[done + 4]]
            prefetch(graph.head, coming)
            prefetch(graph.head, coming + 16)
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            if state.is_large and flow.height[head] != top:
                continue
            blocked = (head == source) | (flow.residual[graph.reverse[arc]] <= state.counters[IGNORED])
            queued = lower_to(state, head, (flow.height[node] + 1) | DEAD * blocked, queued)
        state.work[ARCS_SCANNED] += len(arcs_of(graph, node))


@hot
def relabel_region(state: State, active: int, budget: int) -> None:
    """Make the heights around the active nodes exact, given those beyond. Nodes with no way out die."""
    flow, graph, scratch = state.flow, state.graph, state.scratch
    size = _find_region(state, active, budget)
    lowest = _sort_exits(state, size)
    # Breadth first from the exits, each of which joins the search when that comes to its level.
    _, exits, queue = exit_arrays(state)
    next_exit = done = queued = level = 0
    while next_exit < scratch.counts[size] or done < queued:
        while next_exit < scratch.counts[min(level, size)]:
            node = exits[next_exit]
            next_exit += 1
            if scratch.mark[node]:
                scratch.mark[node], queue[queued] = 0, node
                queued += 1
        level += 1
        start, done = done, queued
        for position in range(start, done):
            for arc in arcs_of(graph, queue[position]):
                keep_rolled()
                head = graph.head[arc]
                if state.is_large and not scratch.mark[head]:
                    continue
                reached = scratch.mark[head] & (flow.residual[graph.reverse[arc]] > state.counters[IGNORED])
                scratch.mark[head] -= reached
                queue[queued] = head
                queued += reached
            flow.height[queue[position]] = lowest + level
    for position in range(size):
        scratch.mark[scratch.region[position]] = 0


@inline
def _find_region(state: State, active: int, budget: int) -> int:
    """Search on from the active nodes, short of any deficit, for `budget` arcs. Marks those scanned, and lifts them."""
    flow, graph, region, mark = state.flow, state.graph, state.scratch.region, state.scratch.mark
    for position in range(active):
        region[position], mark[flow.active[position]] = flow.active[position], 1
    done, found, scanned, top, ignored = 0, active, 0, max_height(state), state.counters[IGNORED]
    while done < found and scanned < budget:
        node = region[done]
        done += 1
        if state.is_large and done + 1 < found:
            prefetch_neighbours(state, region[done + 1])
        for arc in arcs_of(graph, node):
            head = graph.head[arc]
            fresh = (height_across(state, arc, ignored) < top) & (mark[head] == 0) & (flow.balance[head] >= 0)
            mark[head] |= fresh
            region[found] = head
            found += fresh
        flow.height[node] = top
        scanned += len(arcs_of(graph, node))
    for position in range(done, found):
        mark[region[position]] = 0
    state.work[ARCS_SCANNED] += 3 * scanned
    return done


@inline
def _sort_exits(state: State, size: int) -> int:
    """List the region's nodes that have an arc out of it, by the height there, and return the lowest.

    `counts[level]` ends up as the number of exits at most `level` above the lowest. Levels stop at `size`.
    """
    region, counts, (levels, exits, _) = state.scratch.region, state.scratch.counts, exit_arrays(state)
    lowest = DEAD
    for position in range(size):
        levels[position] = lowest_neighbour(state, region[position])
        lowest = min(lowest, int64(levels[position]))
    for level in range(size + 2):
        counts[level] = 0
    for position in range(size):
        if levels[position] < max_height(state):
            levels[position] = min(levels[position] - lowest, size)
            counts[levels[position] + 1] += 1
    for level in range(size):
        counts[level + 1] += counts[level]
    for position in range(size):
        if levels[position] < max_height(state):
            exits[counts[levels[position]]] = region[position]
            counts[levels[position]] += 1
    return lowest
