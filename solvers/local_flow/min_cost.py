"""A maximum flow of least cost where each link carries one unit, which is a largest set of shortest disjoint paths.

Idea: each phase finds the distance from the sources to the sinks in the residual network, by Dijkstra's search from
both ends. It moves the potentials of the nodes that it settled, so that the shortest paths have a reduced length of
zero. A depth-first search then sends flow along as many of those as it meets.
Invariant: no residual arc has a negative reduced length, so the flow is the cheapest of its value.
Cost: O(m log m) a phase, and at most one phase a path. Paths of one length mostly share a phase.
Source: the primal-dual method of Ford and Fulkerson (1962); Suurballe (1974) for disjoint paths.
"""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import inline, int64, jit
from cutnodes.solvers.shared.graph import build_graph

#: The two searches, which index `is_open` and `distance`.
FORWARD, BACKWARD = 0, 1
#: A node's role. No path enters a source or a closed node, and each ends at the first sink.
INNER, SINK, SOURCE, CLOSED = range(4)

UNREACHED = 2**63 - 1

#: The kernel returns after about so many steps, and is called again, so that its caller hears Ctrl-C.
_STEPS_AT_ONCE = 2_000_000


class LengthGraph(NamedTuple):
    """The arcs are laid out as in `Graph`, and each is one way along a `link`. Lengths add up to less than 2⁶².

    `is_open[FORWARD, arc]` tells whether the link may be taken that way, and `is_open[BACKWARD, arc]` the other way.
    """

    first: np.ndarray
    head: np.ndarray
    reverse: np.ndarray
    link: np.ndarray
    length: np.ndarray
    is_open: np.ndarray

    def with_lengths(self, lengths: np.ndarray) -> "LengthGraph":
        return self._replace(length=lengths[self.link])


class _CheapestFlow(NamedTuple):
    """An arc's `flow` is 1, 0 or -1. Between phases no node has a `distance`, and none has `tried` any of its arcs."""

    flow: np.ndarray
    role: np.ndarray
    potential: np.ndarray
    distance: np.ndarray
    tried: np.ndarray


def length_graph(
    nodes: int, tails: np.ndarray, heads: np.ndarray, is_arc: np.ndarray, lengths: np.ndarray
) -> LengthGraph:
    """Link i joins `tails[i]` and `heads[i]`, in that direction only if `is_arc[i]`. None is a loop."""
    tails, heads = np.ascontiguousarray(tails, np.int32), np.ascontiguousarray(heads, np.int32)
    first, head, reverse, link = build_graph(nodes, tails, heads, np.arange(len(tails), dtype=np.int64))
    is_along, is_two_way = head == heads[link], ~is_arc[link]
    return LengthGraph(first, head, reverse, link, lengths[link], np.stack((is_along, ~is_along)) | is_two_way)


def cheapest_flow(
    graph: LengthGraph, sources: np.ndarray, sinks: np.ndarray, closed: np.ndarray, most: int
) -> np.ndarray:
    """The arcs that carry a flow of `most`, or of as much as there is. It may have cycles of length zero."""
    nodes = len(graph.first) - 1
    flow, role = np.zeros(len(graph.head), np.int8), np.zeros(nodes, np.int8)
    role[closed], role[sources], role[sinks] = CLOSED, SOURCE, SINK
    distance = np.full((2, nodes), UNREACHED)
    state = _CheapestFlow(flow, role, np.zeros(nodes, np.int64), distance, np.zeros(nodes, np.uint32))
    while most:
        most = _run_phases(graph, state, sources.astype(np.int64), sinks.astype(np.int64), most)
    return np.flatnonzero(flow > 0)


@jit
def _run_phases(graph: LengthGraph, state: _CheapestFlow, sources: np.ndarray, sinks: np.ndarray, wanted: int) -> int:
    """How many more paths to look for."""
    steps = 0
    while wanted and steps < _STEPS_AT_ONCE:
        is_joined, searched = _move_potentials(graph, state, sources, sinks)
        if not is_joined:
            return 0
        wanted, walked = _send(graph, state, sources, wanted)
        steps += searched + walked
    return wanted


@inline
def _reduced_length(graph: LengthGraph, state: _CheapestFlow, node: int, arc: int, way: int) -> int:
    """Of the arc out of this node, or for the backward search of its reverse. It is -1 if that has no room."""
    sign = 1 - 2 * way
    carried = sign * state.flow[arc]
    if carried > 0 or (carried == 0 and not graph.is_open[way, arc]):
        return -1
    length = -graph.length[arc] if carried else graph.length[arc]
    return length + sign * (state.potential[node] - state.potential[graph.head[arc]])


@jit
def _move_potentials(
    graph: LengthGraph, state: _CheapestFlow, sources: np.ndarray, sinks: np.ndarray
) -> tuple[bool, int]:
    """Whether a path is left, and the steps that it took to tell. The search that has taken fewer goes next."""
    distance, shortest = state.distance, UNREACHED
    reached = [int64(node) for node in sources], [int64(node) for node in sinks]
    # The nodes at the distance `radius` wait in a list. After the first phase most do, and so bypass the heap.
    nearest, heaps = (reached[FORWARD].copy(), reached[BACKWARD].copy()), ([(UNREACHED, -1)], [(UNREACHED, -1)])
    radius, steps = np.zeros(2, np.int64), np.zeros(2, np.int64)
    for way in range(2):
        for node in reached[way]:
            distance[way, node] = 0
    while radius[FORWARD] < shortest - radius[BACKWARD]:
        way = int64(steps[BACKWARD] < steps[FORWARD])
        waiting, heap, here = nearest[way], heaps[way], radius[way]
        if not waiting:
            radius[way], node = heappop(heap)
            if node >= 0 and distance[way, node] == radius[way]:
                waiting.append(node)
            continue
        node = waiting.pop()
        start, end = int64(graph.first[node]), int64(graph.first[node + 1])
        steps[way] += 1 + end - start
        for arc in range(start, end):
            other = int64(graph.head[arc])
            if distance[way, other] <= here:
                continue
            length = _reduced_length(graph, state, node, arc, way)
            if 0 <= length < distance[way, other] - here and state.role[other] != CLOSED:
                if distance[way, other] == UNREACHED:
                    reached[way].append(other)
                distance[way, other] = here + length
                if length:
                    heappush(heap, (here + length, other))
                else:
                    waiting.append(other)
                if here + length < shortest - distance[1 - way, other]:
                    shortest = here + length + distance[1 - way, other]
    # The radii are cut down to add up to the shortest path. That keeps the invariant on arcs between the two searches.
    radius[FORWARD] = min(radius[FORWARD], shortest)
    radius[BACKWARD] = shortest - radius[FORWARD]
    for way in range(2):
        for node in reached[way]:
            if shortest < UNREACHED:
                state.potential[node] += (2 * way - 1) * max(radius[way] - distance[way, node], 0)
            distance[way, node] = UNREACHED
    return shortest < UNREACHED, steps[FORWARD] + steps[BACKWARD]


@jit
def _send(graph: LengthGraph, state: _CheapestFlow, sources: np.ndarray, wanted: int) -> tuple[int, int]:
    """Along arcs of reduced length zero, each tried once. It gives how many paths are still wanted, and its steps."""
    role, tried, steps = state.role, state.tried, 0
    visited = [int64(node) for node in sources]
    for source in sources:
        path = [int64(source)]
        while path and wanted:
            node = path[-1]
            arc = int64(graph.first[node]) + int64(tried[node])
            if arc == graph.first[node + 1]:
                role[path.pop()] = INNER if node != source else SOURCE
                continue
            tried[node] += 1
            steps += 1
            other = int64(graph.head[arc])
            if role[other] > SINK or _reduced_length(graph, state, node, arc, int64(FORWARD)):
                continue
            if role[other] == INNER:
                if not tried[other]:
                    visited.append(other)
                role[other] = CLOSED
                path.append(other)
                continue
            for node in path:
                arc = int64(graph.first[node]) + int64(tried[node]) - 1
                state.flow[arc] += 1
                state.flow[graph.reverse[arc]] -= 1
            while len(path) > 1:
                role[path.pop()] = INNER
            wanted -= 1
    for node in visited:
        tried[node] = 0
    return wanted, steps
