"""After a sweep: each cut becomes a tree edge, and a part in which its own nodes will be told apart.

A cut's *pieces* are its own nodes and the largest cuts inside it. Node v is piece v, and cut k is piece n + k.
"""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import AHEAD, prefetch
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.allocation import Layout, layout_arrays, new_edges
from cutnodes.solvers.sweep.parts import (
    EDGE_START,
    INSIDE,
    NODE_START,
    OUTSIDE,
    RESTARTS,
    TREE_START,
    Part,
    Parts,
    TreeEdges,
    attach,
    condensed_name,
    set_tree_edge,
)
from cutnodes.solvers.sweep.state import CUTS, NEW_PARTS, NO_CUT, NONE, UNREPORTED, State


@hot
def split(state: State, part: Part, pivot: int, restarts: int, tree: TreeEdges, new: Parts) -> None:
    """Write the tree edges of a final sweep, and append its new parts."""
    layout, first_row = layout_arrays(state), state.counters[NEW_PARTS]
    edge = _place_nodes(state, part, pivot, layout, tree)
    if not state.counters[CUTS]:
        return
    _add_tree_edges(state, part, pivot, edge, restarts, layout, tree, new)
    _name_pieces(state, part, layout, tree, new)
    if state.counters[NEW_PARTS] > first_row:
        _sort_edges(state, first_row, _list_edges(state, part, layout), new)


@inline
def _place_nodes(state: State, part: Part, pivot: int, layout: Layout, tree: TreeEdges) -> int:
    """Count the nodes of each cut. A node in none hangs on the pivot by its degree. Returns the next tree edge."""
    edge = part.tree_start
    for cut in range(state.counters[CUTS]):
        layout.pieces[cut] = layout.originals[cut] = 0
    for node, name in enumerate(part.names):
        supernode = state.supernodes.of_node[node]
        cut = state.cuts.innermost[supernode]
        _add_piece(layout, node, cut)
        if cut != NO_CUT:
            if name >= 0:
                layout.originals[cut] += 1
                layout.original[cut] = name
        elif name < 0:
            attach(tree, name, part.names[pivot])
        elif node != pivot:
            set_tree_edge(tree, edge, name, part.names[pivot], state.degree[supernode])
            edge += 1
    state.counters[UNREPORTED] += edge - part.tree_start + state.counters[CUTS]
    return edge


@inline
def _add_piece(layout: Layout, piece: int, cut: int) -> None:
    layout.cut[piece], layout.outward[piece] = cut, 0
    if cut != NO_CUT:
        layout.place[piece] = layout.pieces[cut]
        layout.pieces[cut] += 1


@inline
def _add_tree_edges(
    state: State, part: Part, pivot: int, edge: int, restarts: int, layout: Layout, tree: TreeEdges, new: Parts
) -> None:
    """Each edge runs from an original node of its cut to the pivot, until a condensed node moves either end.

    A cut with several original nodes gets a new part, which has its pieces and then a node for the outside.
    """
    for cut in range(state.counters[CUTS]):
        _add_piece(layout, len(part.names) + cut, state.cuts.outer[cut])
        layout.tree_edge[cut], layout.row[cut] = edge, NONE
        set_tree_edge(tree, edge, layout.original[cut], part.names[pivot], state.cuts.value[cut])
        if layout.originals[cut] > 1:
            row, pieces = state.counters[NEW_PARTS], int64(layout.pieces[cut])
            state.counters[NEW_PARTS] += 1
            layout.row[cut], new.rows[row, TREE_START] = row, edge + 1
            new.rows[row, RESTARTS] = restarts if 8 * pieces > len(part.names) else 0
            new.rows[row + 1, NODE_START] = new.rows[row, NODE_START] + pieces + 1
            new.names[new.rows[row, NODE_START] + pieces] = condensed_name(edge, INSIDE)
        edge += int64(layout.originals[cut])


@inline
def _name_pieces(state: State, part: Part, layout: Layout, tree: TreeEdges, new: Parts) -> None:
    """A piece gets its name in the new part. Where there is none, a condensed piece lies beside the one original."""
    nodes = len(part.names)
    for piece in range(nodes + state.counters[CUTS]):
        cut = layout.cut[piece]
        if cut == NO_CUT:
            continue
        name = part.names[piece] if piece < nodes else condensed_name(int64(layout.tree_edge[piece - nodes]), OUTSIDE)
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
    for piece in range(nodes + state.counters[CUTS]):
        cut = layout.cut[piece]
        if cut != NO_CUT and layout.row[cut] != NONE and layout.outward[piece]:
            listed = _list(
                state, listed, layout.row[cut], layout.place[piece], layout.pieces[cut], layout.outward[piece]
            )
    state.work[ARCS_SCANNED] += len(part.edges.tails) + 2 * listed
    return listed


@inline
def _list(state: State, listed: int, row: int, tail: int, head: int, capacity: int) -> int:
    edges = new_edges(state)
    edges.rows[listed], edges.tails[listed], edges.heads[listed], edges.capacities[listed] = row, tail, head, capacity
    return listed + 1


@inline
def _sort_edges(state: State, first_row: int, listed: int, new: Parts) -> None:
    """Move the listed edges to their parts. While a part fills, the next row says how far it has come."""
    (row_of, tails, heads, capacities), rows = new_edges(state), new.rows
    for row in range(first_row, state.counters[NEW_PARTS]):
        rows[row + 1, EDGE_START] = 0
    for position in range(listed):
        rows[row_of[position] + 1, EDGE_START] += 1
    start = rows[first_row, EDGE_START]
    for row in range(first_row, state.counters[NEW_PARTS]):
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
        new.tails[edge], new.heads[edge] = tails[position], heads[position]
        new.capacities[edge] = capacities[position]
