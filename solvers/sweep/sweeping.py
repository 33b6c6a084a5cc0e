"""One sweep of a part, and sweeps of the parts that come out of it."""

import numpy as np

from cutnodes.solvers.shared.interface import DONE, STOP
from cutnodes.solvers.shared.jit import hot, inline, int64, jit
from cutnodes.solvers.shared.memory import bare, prefetch
from cutnodes.solvers.sweep.cuts import contract, find_cut, release_cuts
from cutnodes.solvers.sweep.flow import make_sink, send
from cutnodes.solvers.sweep.order import choose_pivot, estimate_bounds, order_nodes
from cutnodes.solvers.sweep.parts import (
    EDGE_START,
    NODE_START,
    Part,
    Parts,
    TreeEdges,
    attach,
    empty_parts,
    is_bridge_or_cycle,
    open_cycle,
    part_at,
)
from cutnodes.solvers.sweep.splitting import add_tree_edge, split_off
from cutnodes.solvers.sweep.state import (
    NEW_PARTS,
    NONE,
    UNREPORTED,
    State,
    is_large,
    load,
    prefetch_arcs,
    prefetch_neighbours,
)

#: Threads share the count of finished edges, so each adds to it only this many at a time.
REPORT_EVERY = 256


@jit
def sweep_parts(state: State, parts: Parts, tree: TreeEdges, generations: int, control: np.ndarray) -> Parts:
    """Sweep the parts, then those that came out of them, for so many generations. Returns the parts left."""
    for _ in range(generations):
        if len(parts.rows) == 1:
            break
        nodes = parts.rows[-1, NODE_START] - parts.rows[0, NODE_START]
        edges = parts.rows[-1, EDGE_START] - parts.rows[0, EDGE_START]
        # A node is in one new part, and a cut in two. An edge is in one, and each node may gain one to the outside.
        new = empty_parts(nodes // 2, 3 * nodes, edges + 2 * nodes)
        _sweep_generation(state, parts, tree, new, control)
        parts = Parts(new.rows[: state.tally[NEW_PARTS] + 1], new.names, new.tails, new.heads, new.capacities)
    return parts


@hot
def _sweep_generation(arrays: State, parts: Parts, tree_arrays: TreeEdges, new: Parts, control: np.ndarray) -> None:
    state, tree = bare(arrays), bare(tree_arrays)
    state.tally[NEW_PARTS] = 0
    for row in range(len(parts.rows) - 1):
        part = part_at(parts, row)
        if is_bridge_or_cycle(part):
            open_cycle(part, tree)
            state.tally[UNREPORTED] += len(part.names) - 1
        elif not control[STOP]:
            _sweep(state, part, tree, new, control)
    _report(state, control)


@inline
def _sweep(state: State, part: Part, tree: TreeEdges, new: Parts, control: np.ndarray) -> None:
    """Cut each original node from the pivot, unless an earlier cut holds it.

    Node 0 is the anchor of a part that came from a cut: each contracted node is connected to it by its whole
    degree. Once the anchor is cut from the pivot, or is the pivot, those outside its cut need no flow.
    """
    load(state, part)
    estimate_bounds(state, part)
    pivot = choose_pivot(state, part)
    make_sink(state, pivot)
    order_nodes(state)
    anchor_first = pivot != 0 and part.names[-1] < 0
    for position in range(-1 if anchor_first else 0, len(part.names)):
        if control[STOP]:
            break
        _prefetch_ahead(state, part, position)
        node = int64(state.order[position]) if position >= 0 else 0
        if node != pivot and state.cuts.outermost[node] == NONE:
            _settle(state, part, pivot, node, position >= 0, tree, new)
        if state.tally[UNREPORTED] >= REPORT_EVERY:
            _report(state, control)


@inline
def _settle(state: State, part: Part, pivot: int, node: int, in_turn: bool, tree: TreeEdges, new: Parts) -> None:
    """Find the node's cut. If that is the node alone, and the order has come to it, it becomes a sink."""
    release_cuts(state, state.bound[node])
    if part.names[node] < 0:
        attach(tree, part.names[node], part.names[pivot])
    else:
        stuck = send(state, node)
        if stuck or not in_turn:
            size, value = find_cut(state, node, stuck)
            split_off(state, part, pivot, size, value, tree, new)
            contract(state, size, value)
            return
        add_tree_edge(state, tree, part.names[node], part.names[pivot], state.degree[node])
    make_sink(state, node)


@inline
def _report(state: State, control: np.ndarray) -> None:
    control[DONE] += state.tally[UNREPORTED]
    state.tally[UNREPORTED] = 0


@inline
def _prefetch_ahead(state: State, part: Part, position: int) -> None:
    """Three stages, each of which reads what the one before has fetched."""
    if not is_large(state) or position + 4 >= len(part.names):
        return
    node = state.order[position + 4]
    prefetch(state.graph.first, node)
    prefetch(state.cuts.outermost, node)
    prefetch(state.bound, node)
    prefetch(state.degree, node)
    prefetch(part.names, node)
    node = state.order[position + 2]
    prefetch_arcs(state, node)
    prefetch(state.graph.capacity, state.graph.first[node])
    prefetch(state.graph.capacity, state.graph.first[node] + 7)
    prefetch_neighbours(state, state.order[position + 1])
