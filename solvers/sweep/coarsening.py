"""The network of a part's groups."""

from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.sweep.parts import Edges
from cutnodes.solvers.sweep.state import NONE, State


@hot
def merge(state: State, edges: Edges, room: Edges) -> tuple[int, int]:
    """Carry out the joins, and write the edges between the new groups to `room`, which may be where `edges` are.

    Returns the number of groups and of edges. `groups.group` then goes by the nodes of `edges`.
    """
    count = _number_groups(state, edges.nodes)
    crossing = _list_crossing(state, edges, room)
    _sort_by_tail(state, count, crossing, room)
    state.work[ARCS_SCANNED] += len(edges.tails) + 3 * crossing
    return count, _add_parallel(state, count, crossing, room)


@inline
def count_members(state: State, nodes: int, count: int) -> None:
    for group in range(count):
        state.groups.size[group] = 0
    for node in range(nodes):
        state.groups.size[state.groups.group[node]] += 1


@inline
def _number_groups(state: State, nodes: int) -> int:
    """Groups keep their order, and with it whatever locality it has."""
    groups, joins, count = state.groups, state.groups.joins, 0
    for old in range(nodes):
        if joins[old] == NONE:
            groups.group[old], groups.leader[count] = count, groups.leader[old]
            count += 1
    for old in range(nodes):
        root = step = old
        while joins[root] != NONE:
            root = int64(joins[root])
        while step != root:
            above = int64(joins[step])
            groups.group[step], joins[step] = groups.group[root], root
            step = above
    return count


@inline
def _list_crossing(state: State, edges: Edges, room: Edges) -> int:
    group, crossing = state.groups.group, 0
    for edge, capacity in enumerate(edges.capacities):
        tail, head = group[edges.tails[edge]], group[edges.heads[edge]]
        room.tails[crossing], room.heads[crossing] = min(tail, head), max(tail, head)
        room.capacities[crossing] = capacity
        crossing += tail != head
    return crossing


@inline
def _sort_by_tail(state: State, count: int, crossing: int, room: Edges) -> None:
    """The sorted edges go to the arrays of the arcs, with their tails in `reverse`."""
    graph = state.graph
    for tail in range(count + 1):
        graph.first[tail] = 0
    for edge in range(crossing):
        graph.first[room.tails[edge]] += 1
    for tail in range(count):
        graph.first[tail + 1] += graph.first[tail]
    for edge in range(crossing):
        graph.first[room.tails[edge]] -= 1
        arc = graph.first[room.tails[edge]]
        graph.reverse[arc], graph.head[arc] = room.tails[edge], room.heads[edge]
        graph.capacity[arc] = room.capacities[edge]


@inline
def _add_parallel(state: State, count: int, crossing: int, room: Edges) -> int:
    """Write the sorted edges back, one for each pair, and measure the degrees. Returns the number of edges."""
    graph, last_edge, merged = state.graph, state.cuts.next_member, 0
    for group in range(count):
        last_edge[group], state.degree[group] = NONE, 0
    tail_start = 0
    for arc in range(crossing):
        tail, head, capacity = graph.reverse[arc], graph.head[arc], graph.capacity[arc]
        tail_start = merged if arc == graph.first[tail] else tail_start
        state.degree[tail] += capacity
        state.degree[head] += capacity
        if last_edge[head] >= tail_start:
            room.capacities[last_edge[head]] += capacity
        else:
            room.tails[merged], room.heads[merged], room.capacities[merged] = tail, head, capacity
            last_edge[head] = merged
            merged += 1
    return merged
