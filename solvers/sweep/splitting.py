"""A cut's place in the tree: its edge, and the part in which its own nodes will be told apart."""

import numpy as np

from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.jit import inline
from cutnodes.solvers.sweep.order import STRIKES_TO_RANDOM
from cutnodes.solvers.sweep.parts import (
    EDGE_START,
    INSIDE,
    NODE_START,
    OUTSIDE,
    STRIKES,
    TREE_START,
    Part,
    Parts,
    TreeEdges,
    attach,
    contracted_name,
    set_tree_edge,
)
from cutnodes.solvers.sweep.state import NEW_PARTS, NEXT_TREE_EDGE, NONE, UNREPORTED, State


@inline
def add_tree_edge(state: State, tree: TreeEdges, inside: int, outside: int, weight: int) -> int:
    edge = state.tally[NEXT_TREE_EDGE]
    state.tally[NEXT_TREE_EDGE] += 1
    state.tally[UNREPORTED] += 1
    set_tree_edge(tree, edge, inside, outside, weight)
    return edge


@inline
def split_off(state: State, part: Part, pivot: int, size: int, value: int, tree: TreeEdges, new: Parts) -> None:
    """Give the marked cut a tree edge, from its source to the pivot until a later cut moves either end.

    Its new part starts with the source, has one node for each cut inside it, and ends with one for the outside.
    """
    members = state.scratch.region
    edge = add_tree_edge(state, tree, part.names[members[0]], part.names[pivot], value)
    row = state.tally[NEW_PARTS]
    names = new.names[new.rows[row, NODE_START] :]
    inner, originals = _number_members(state, part, size, names)
    state.cuts.tree_edge[members[0]] = edge
    if originals == 1:
        for node in range(1, inner):
            attach(tree, names[node], names[0])
    elif inner == 2:
        # The lighter of two nodes hangs on the heavier, by its degree.
        heavier = int(state.degree[members[1]] > state.degree[members[0]])
        attach(tree, contracted_name(edge, INSIDE), names[heavier])
        add_tree_edge(state, tree, names[1 - heavier], names[heavier], state.degree[members[1 - heavier]])
    else:
        names[inner] = contracted_name(edge, INSIDE)
        new.rows[row, TREE_START], new.rows[row, STRIKES] = edge + 1, _strikes(part, inner)
        new.rows[row + 1, NODE_START] = new.rows[row, NODE_START] + inner + 1
        new.rows[row + 1, EDGE_START] = _copy_edges(state, size, inner, new, new.rows[row, EDGE_START])
        state.tally[NEXT_TREE_EDGE] += originals - 1
        state.tally[NEW_PARTS] += 1


@inline
def _number_members(state: State, part: Part, size: int, names: np.ndarray) -> tuple[int, int]:
    """Mark each member with its number in the new part, plus one. Returns the count of nodes and of originals."""
    members, mark, outermost = state.scratch.region, state.scratch.mark, state.cuts.outermost
    count = originals = 0
    for position in range(size):
        node = members[position]
        if outermost[node] == NONE:
            names[count] = part.names[node]
        elif outermost[node] == node:
            names[count] = contracted_name(state.cuts.tree_edge[node], OUTSIDE)
        else:
            continue
        originals += names[count] >= 0
        count += 1
        mark[node] = count
    for position in range(size):
        node = members[position]
        if outermost[node] != NONE:
            mark[node] = mark[outermost[node]]
    return count, originals


@inline
def _copy_edges(state: State, size: int, outside: int, new: Parts, edge: int) -> int:
    """Write the new part's edges from `edge` on, one to the outside for each node at most. Returns their end."""
    graph, members, mark, outward_edge = (
        state.graph,
        state.scratch.region,
        state.scratch.mark,
        state.scratch.spare,
    )
    for node in range(outside):
        outward_edge[node] = 0  # Else one past the edge.
    for position in range(size):
        tail, outward = mark[members[position]] - 1, 0
        for arc in arcs_of(graph, members[position]):
            head = mark[graph.head[arc]] - 1
            if head < 0:
                outward += graph.capacity[arc]
            elif head < tail:
                new.tails[edge], new.heads[edge], new.capacities[edge] = tail, head, graph.capacity[arc]
                edge += 1
        if outward and outward_edge[tail]:
            new.capacities[outward_edge[tail] - 1] += outward
        elif outward:
            new.tails[edge], new.heads[edge], new.capacities[edge] = tail, outside, outward
            edge += 1
            outward_edge[tail] = edge
    return edge


@inline
def _strikes(part: Part, nodes: int) -> int:
    """Random pivots go on while they split well. When one does not, the best bound gets another turn."""
    lopsided = 4 * nodes > 3 * len(part.names)
    if part.strikes >= STRIKES_TO_RANDOM:
        return part.strikes - lopsided
    return part.strikes + 1 if lopsided else 0
