"""After a sweep: each cut becomes a tree edge, and a part in which its own nodes will be told apart.

A cut's *pieces* are its own nodes and the largest cuts inside it. Node v is piece v, and cut k is piece n + k.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.shared.memory import AHEAD, prefetch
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
from cutnodes.solvers.sweep.state import CUTS, NEW_PARTS, NO_CUT, NONE, UNREPORTED, State


class Layout(NamedTuple):
    """Where everything goes. These arrays are borrowed from the sweep, which has ended."""

    cut: np.ndarray  # by piece: the cut that it is a piece of, or NO_CUT
    place: np.ndarray  # by piece: its number in that cut
    outward: np.ndarray  # by piece: its capacity to the outside of that cut
    pieces: np.ndarray  # by cut: how many it has
    originals: np.ndarray  # by cut: how many of them are original nodes
    original: np.ndarray  # by cut: the name of one such
    tree_edge: np.ndarray  # by cut
    row: np.ndarray  # by cut: its new part, or NONE


@hot
def split(state: State, part: Part, pivot: int, strikes: int, tree: TreeEdges, new: Parts) -> None:
    """Write the tree edges of an exact sweep, and append its new parts."""
    flow, scratch, first_row = state.flow, state.scratch, state.tally[NEW_PARTS]
    layout = Layout(
        flow.height,
        flow.active,
        flow.balance,
        scratch.queue,
        scratch.region,
        scratch.spare,
        state.order,
        state.cuts.next_member,
    )
    edge = _place_nodes(state, part, pivot, layout, tree)
    if not state.tally[CUTS]:
        return
    _add_tree_edges(state, part, pivot, edge, strikes, layout, tree, new)
    _name_pieces(state, part, layout, tree, new)
    if state.tally[NEW_PARTS] > first_row:
        _sort_edges(state, first_row, _list_edges(state, part, layout), new)


@inline
def _place_nodes(state: State, part: Part, pivot: int, layout: Layout, tree: TreeEdges) -> int:
    """Count the nodes of each cut. A node in none hangs on the pivot by its degree. Returns the next tree edge."""
    edge = part.tree_start
    for cut in range(state.tally[CUTS]):
        layout.pieces[cut] = layout.originals[cut] = 0
    for node, name in enumerate(part.names):
        group = state.groups.group[node]
        cut = state.cuts.innermost[group]
        _add_piece(layout, node, cut)
        if cut != NO_CUT:
            if name >= 0:
                layout.originals[cut] += 1
                layout.original[cut] = name
        elif name < 0:
            attach(tree, name, part.names[pivot])
        elif node != pivot:
            set_tree_edge(tree, edge, name, part.names[pivot], state.degree[group])
            edge += 1
    state.tally[UNREPORTED] += edge - part.tree_start + state.tally[CUTS]
    return edge


@inline
def _add_piece(layout: Layout, piece: int, cut: int) -> None:
    layout.cut[piece], layout.outward[piece] = cut, 0
    if cut != NO_CUT:
        layout.place[piece] = layout.pieces[cut]
        layout.pieces[cut] += 1


@inline
def _add_tree_edges(
    state: State, part: Part, pivot: int, edge: int, strikes: int, layout: Layout, tree: TreeEdges, new: Parts
) -> None:
    """Each edge runs from an original node of its cut to the pivot, until a contracted node moves either end.

    A cut with several original nodes gets a new part, which has its pieces and then a node for the outside.
    """
    for cut in range(state.tally[CUTS]):
        _add_piece(layout, len(part.names) + cut, state.cuts.outer[cut])
        layout.tree_edge[cut], layout.row[cut] = edge, NONE
        set_tree_edge(tree, edge, layout.original[cut], part.names[pivot], state.bound[state.cuts.source[cut]])
        if layout.originals[cut] > 1:
            row, pieces = state.tally[NEW_PARTS], int64(layout.pieces[cut])
            state.tally[NEW_PARTS] += 1
            layout.row[cut], new.rows[row, TREE_START] = row, edge + 1
            new.rows[row, STRIKES] = strikes if 8 * pieces > len(part.names) else 0
            new.rows[row + 1, NODE_START] = new.rows[row, NODE_START] + pieces + 1
            new.names[new.rows[row, NODE_START] + pieces] = contracted_name(edge, INSIDE)
        edge += int64(layout.originals[cut])


@inline
def _name_pieces(state: State, part: Part, layout: Layout, tree: TreeEdges, new: Parts) -> None:
    """A piece gets its name in the new part. Where there is none, a contracted piece lies beside the one original."""
    nodes = len(part.names)
    for piece in range(nodes + state.tally[CUTS]):
        cut = layout.cut[piece]
        if cut == NO_CUT:
            continue
        name = part.names[piece] if piece < nodes else contracted_name(int64(layout.tree_edge[piece - nodes]), OUTSIDE)
        if layout.row[cut] != NONE:
            new.names[new.rows[layout.row[cut], NODE_START] + layout.place[piece]] = name
        elif name < 0:
            attach(tree, name, layout.original[cut])


@inline
def _list_edges(state: State, part: Part, layout: Layout) -> int:
    """An edge leaves each cut that holds just one of its ends, and joins two pieces of the next. Returns the count."""
    nodes, listed = len(part.names), 0
    for edge, capacity in enumerate(part.edges.capacities):
        if state.is_large and edge + AHEAD < len(part.edges.tails):
            for end in (part.edges.tails[edge + AHEAD], part.edges.heads[edge + AHEAD]):
                prefetch(layout.cut, end)
                prefetch(layout.outward, end)
        inner, other = int64(part.edges.tails[edge]), int64(part.edges.heads[edge])
        while layout.cut[inner] != layout.cut[other]:
            if layout.cut[inner] > layout.cut[other]:
                inner, other = other, inner
            layout.outward[inner] += capacity
            inner = nodes + layout.cut[inner]
        cut = layout.cut[inner]
        if cut != NO_CUT and layout.row[cut] != NONE:
            listed = _list(state, listed, layout.row[cut], layout.place[inner], layout.place[other], capacity)
    for piece in range(nodes + state.tally[CUTS]):
        cut = layout.cut[piece]
        if cut != NO_CUT and layout.row[cut] != NONE and layout.outward[piece]:
            listed = _list(
                state, listed, layout.row[cut], layout.place[piece], layout.pieces[cut], layout.outward[piece]
            )
    state.work[ARCS_SCANNED] += len(part.edges.tails) + 2 * listed
    return listed


@inline
def _list(state: State, listed: int, row: int, tail: int, head: int, capacity: int) -> int:
    """The list is kept in the arrays of the arcs."""
    graph = state.graph
    state.flow.residual[listed], graph.reverse[listed], graph.head[listed] = row, tail, head
    graph.capacity[listed] = capacity
    return listed + 1


@inline
def _sort_edges(state: State, first_row: int, listed: int, new: Parts) -> None:
    """Move the listed edges to their parts. While a part fills, the next row says how far it has come."""
    graph, row_of, rows = state.graph, state.flow.residual, new.rows
    for row in range(first_row, state.tally[NEW_PARTS]):
        rows[row + 1, EDGE_START] = 0
    for position in range(listed):
        rows[row_of[position] + 1, EDGE_START] += 1
    start = rows[first_row, EDGE_START]
    for row in range(first_row, state.tally[NEW_PARTS]):
        rows[row + 1, EDGE_START], start = start, start + rows[row + 1, EDGE_START]
    for position in range(listed):
        if state.is_large and position + 2 * AHEAD < listed:
            prefetch(rows[row_of[position + 2 * AHEAD] + 1], EDGE_START)
            coming = rows[row_of[position + AHEAD] + 1, EDGE_START]
            prefetch(new.tails, coming)
            prefetch(new.heads, coming)
            prefetch(new.capacities, coming)
        edge = rows[row_of[position] + 1, EDGE_START]
        rows[row_of[position] + 1, EDGE_START] += 1
        new.tails[edge], new.heads[edge] = graph.reverse[position], graph.head[position]
        new.capacities[edge] = graph.capacity[position]
