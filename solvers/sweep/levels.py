"""The recursion, one level at a time: parts are divided, and so are the parts that come out of them."""

import numpy as np

from cutnodes.solvers.jit.decorators import allocator, hot, inline, jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.shared.interface import DONE, STOP
from cutnodes.solvers.sweep.allocation import Memory, state_in
from cutnodes.solvers.sweep.driver import divide_part
from cutnodes.solvers.sweep.parts import (
    Parts,
    TreeEdges,
    empty_parts,
    is_bridge_or_cycle,
    part_at,
    size_of,
    solve_cycle,
    solve_pair,
)
from cutnodes.solvers.sweep.state import NEW_PARTS, UNREPORTED, State
from cutnodes.solvers.sweep.sweeping import REPORT_EVERY, Limits


@allocator
def storage_after(nodes: int, edges: int) -> Parts:
    """A node is in one new part, and a cut in two. An edge is in one, and each node may gain one to the outside."""
    return empty_parts(nodes // 2, 3 * nodes, edges + 2 * nodes)


@jit
def divide_parts(
    memory: Memory,
    parts: Parts,
    new: Parts,
    tree: TreeEdges,
    limits: tuple[int, ...],
    levels: int,
    control: np.ndarray,
) -> Parts:
    """Divide the parts, then those that came out of them, for so many levels. Returns the parts left.

    `new` is the storage for the parts that come out of the first level.
    """
    state = state_in(memory)
    for level in range(levels):
        if len(parts.rows) == 1:
            break
        if level:
            new = storage_after(*size_of(parts))
        _divide_level(state, parts, tree, Limits(*limits), new, control)
        parts = Parts(new.rows[: state.counters[NEW_PARTS] + 1], new.names, new.tails, new.heads, new.capacities)
    _report(state, control)
    return parts


@hot
def _divide_level(
    arrays: State, parts: Parts, tree_arrays: TreeEdges, limits: Limits, new: Parts, control: np.ndarray
) -> None:
    state, tree = bare(arrays), bare(tree_arrays)
    state.counters[NEW_PARTS] = 0
    for row in range(len(parts.rows) - 1):
        part = part_at(parts, row)
        if is_bridge_or_cycle(part):
            solve_cycle(part, tree)
            state.counters[UNREPORTED] += len(part.names) - 1
        elif len(part.names) == 3:
            solve_pair(part, tree)
            state.counters[UNREPORTED] += 1
        else:
            divide_part(state, part, limits, tree, new, control)
            if control[STOP]:
                return
        if state.counters[UNREPORTED] >= REPORT_EVERY:
            _report(state, control)


@inline
def _report(state: State, control: np.ndarray) -> None:
    control[DONE] += state.counters[UNREPORTED]
    state.counters[UNREPORTED] = 0
