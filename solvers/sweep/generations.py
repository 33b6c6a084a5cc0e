"""Parts are divided, and so are the parts that come out of them."""

import numpy as np

from cutnodes.solvers.shared.interface import DONE, STOP
from cutnodes.solvers.shared.jit import allocator, hot, inline, jit
from cutnodes.solvers.shared.memory import bare
from cutnodes.solvers.sweep.dividing import Limits, find_cuts
from cutnodes.solvers.sweep.parts import (
    Parts,
    TreeEdges,
    empty_parts,
    is_bridge_or_cycle,
    open_cycle,
    open_pair,
    part_at,
    size_of,
)
from cutnodes.solvers.sweep.splitting import split
from cutnodes.solvers.sweep.state import NEW_PARTS, UNREPORTED, Memory, State, sized, state_in
from cutnodes.solvers.sweep.sweeping import REPORT_EVERY


@allocator
def room_after(nodes: int, edges: int) -> Parts:
    """A node is in one new part, and a cut in two. An edge is in one, and each node may gain one to the outside."""
    return empty_parts(nodes // 2, 3 * nodes, edges + 2 * nodes)


@jit
def divide_parts(
    memory: Memory,
    parts: Parts,
    new: Parts,
    tree: TreeEdges,
    limits: tuple[int, ...],
    generations: int,
    control: np.ndarray,
) -> Parts:
    """Divide the parts, then those that came out of them, for so many generations. Returns the parts left.

    `new` is the room after the first generation.
    """
    state = state_in(memory)
    for generation in range(generations):
        if len(parts.rows) == 1:
            break
        if generation:
            new = room_after(*size_of(parts))
        _divide_generation(state, parts, tree, Limits(*limits), new, control)
        parts = Parts(new.rows[: state.tally[NEW_PARTS] + 1], new.names, new.tails, new.heads, new.capacities)
    _report(state, control)
    return parts


@hot
def _divide_generation(
    arrays: State, parts: Parts, tree_arrays: TreeEdges, limits: Limits, new: Parts, control: np.ndarray
) -> None:
    state, tree = bare(arrays), bare(tree_arrays)
    state.tally[NEW_PARTS] = 0
    for row in range(len(parts.rows) - 1):
        part = part_at(parts, row)
        if is_bridge_or_cycle(part):
            open_cycle(part, tree)
            state.tally[UNREPORTED] += len(part.names) - 1
        elif len(part.names) == 3:
            open_pair(part, tree)
            state.tally[UNREPORTED] += 1
        else:
            pivot, strikes = find_cuts(state, part, limits, new, control)
            if control[STOP]:
                return
            split(sized(state, len(part.names)), part, pivot, strikes, tree, new)
        if state.tally[UNREPORTED] >= REPORT_EVERY:
            _report(state, control)


@inline
def _report(state: State, control: np.ndarray) -> None:
    control[DONE] += state.tally[UNREPORTED]
    state.tally[UNREPORTED] = 0
