"""Groups: sets of nodes that a sweep may treat as one.

No subset of a group that holds its leader has a smaller cut than the whole group. So any two leaders have a minimum
cut that divides no group. Each subtree of the forest is such a set too, with its root for a leader.

A contracted node leads no other node, since it could not be a pivot.
"""

from cutnodes.solvers.shared.disjoint_sets import find
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.shared.memory import AHEAD, fetch_ahead, prefetch
from cutnodes.solvers.sweep.parts import Edges, Part, is_block
from cutnodes.solvers.sweep.state import LARGE, NO_CUT, NONE, State

#: An edge with less than one in this many of the degree at each end is not tried before the next merge.
CANDIDATE_SHARE = 16
PASSES = 16


@inline
def start_groups(state: State, nodes: int) -> None:
    """Each node is a group of its own."""
    groups = state.groups
    for node in range(nodes):
        groups.holder[node], groups.group[node], groups.leader[node], groups.size[node] = NONE, node, node, 1


@inline
def is_original(state: State, part: Part, group: int) -> bool:
    return is_block(part) or part.names[state.groups.leader[group]] >= 0


@hot
def join_dominated(state: State, part: Part, edges: Edges) -> int:
    """Join the lighter end of each dominant edge to the heavier. Returns the number of joins.

    An edge is dominant if it has half of the degree of one of its ends, or more.

    A join lowers the heavier's degree, which can make another edge dominant. Until the edges are merged, that degree
    may be too high, which only delays a join. The lighter's becomes 0.
    """
    degree, joins, above, candidates = state.degree, state.groups.joins, state.scratch.spare, state.graph.head
    for group in range(edges.nodes):
        joins[group], above[group] = NONE, group
    listed = count = 0
    for edge, capacity in enumerate(edges.capacities):
        fetch_ahead(degree, edges.heads, edge)
        candidates[listed] = edge
        listed += capacity >= min(degree[edges.tails[edge]], degree[edges.heads[edge]]) // CANDIDATE_SHARE
    state.work[ARCS_SCANNED] += len(edges.tails)
    for _ in range(PASSES):
        before, kept = count, 0
        for position in range(listed):
            if edges.nodes >= LARGE and position + 2 * AHEAD < listed:
                _prefetch_join(state, edges, position)
            edge = candidates[position]
            light, heavy = find(above, int64(edges.tails[edge])), find(above, int64(edges.heads[edge]))
            if light == heavy:
                continue
            if degree[light] > degree[heavy]:
                light, heavy = heavy, light
            if 2 * edges.capacities[edge] >= degree[light] and is_original(state, part, heavy):
                joins[light] = above[light] = heavy
                degree[heavy] += degree[light] - 2 * edges.capacities[edge]
                degree[light] = 0
                count += 1
            else:
                candidates[kept] = edge
                kept += 1
        state.work[ARCS_SCANNED] += listed
        listed = kept
        if count == before:
            break
    return count


@inline
def _prefetch_join(state: State, edges: Edges, position: int) -> None:
    """For later candidates, in three stages: the edge, its ends, and the nodes that those have joined."""
    above, candidates = state.scratch.spare, state.graph.head
    far, middle = candidates[position + 2 * AHEAD], candidates[position + AHEAD]
    near = candidates[position + AHEAD // 2]
    prefetch(edges.capacities, far)
    for ends in (edges.tails, edges.heads):
        prefetch(ends, far)
        prefetch(above, ends[middle])
        prefetch(above, above[ends[near]])
        prefetch(state.degree, above[ends[near]])


@hot
def join_cuts(state: State, part: Part, count: int) -> None:
    """Join the groups in each cut of a sweep to its source."""
    cuts = state.cuts
    for group in range(count):
        cut = cuts.innermost[group]
        if cut != NO_CUT and cuts.source[cut] == group:
            cut = cuts.outer[cut]
        is_led = cut != NO_CUT and is_original(state, part, int64(cuts.source[cut]))
        state.groups.joins[group] = int64(cuts.source[cut]) if is_led else NONE


@hot
def record_joins(state: State, count: int) -> None:
    """Make the joins part of the forest."""
    groups = state.groups
    for group in range(count):
        target = groups.joins[group]
        groups.holder[groups.leader[group]] = NONE if target == NONE else int64(groups.leader[target])


@hot
def find_centre(state: State, nodes: int) -> int:
    """The root of the smallest subtree with more than half of the nodes, or NONE. Leaves all sizes in `region`."""
    holder, size, children = state.groups.holder, state.scratch.region, state.groups.joins
    for node in range(nodes):
        size[node], children[node] = 1, 0
    for node in range(nodes):
        if holder[node] != NONE:
            children[holder[node]] += 1
    centre = NONE
    for start in range(nodes):
        node = start
        while node != NONE and children[node] == 0:
            if centre == NONE and size[node] > nodes // 2:
                centre = node
            children[node], above = NONE, int64(holder[node])
            if above != NONE:
                size[above] += size[node]
                children[above] -= 1
            node = above
    return centre


@inline
def root_of(state: State, node: int) -> int:
    while state.groups.holder[node] != NONE:
        node = int64(state.groups.holder[node])
    return node


@hot
def set_free(state: State, nodes: int, pivot: int, lumps_others: bool) -> None:
    """List the forest as joins of single nodes, but for those to the pivot and its ancestors.

    If asked, all trees but the pivot's join into one. That is no true group, and must not be recorded.
    """
    groups, mark = state.groups, state.scratch.mark
    root, mark[pivot] = pivot, 1
    while groups.holder[root] != NONE:
        root = int64(groups.holder[root])
        mark[root] = 1
    lump = NONE
    for node in range(nodes):
        holder, groups.leader[node] = int64(groups.holder[node]), node
        groups.joins[node] = NONE if holder != NONE and mark[holder] else holder
        if lumps_others and holder == NONE and node != root:
            groups.joins[node] = lump
            lump = node if lump == NONE else lump
    for node in range(nodes):
        mark[node] = 0
