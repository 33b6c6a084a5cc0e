"""Augmenting paths first, and pseudoflow where they stall.

Each is quadratic on networks where the other is quick: paths on a wide flow, and pseudoflow on a long ring with a
hub. So they work on separate copies of the flow, and if pseudoflow stalls too they take turns until one ends.
A turn takes a few passes over the arcs, so a caller that loops in Python hears Ctrl-C.
"""

import numpy as np

from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.local_flow.paths import Budget, augment
from cutnodes.solvers.local_flow.pseudoflow import Pseudoflow, run_round, start_pseudoflow
from cutnodes.solvers.local_flow.residual import (
    CUT_END,
    CUT_START,
    DELTA,
    FLAT_WORK,
    NODES,
    PATH_WORK,
    PATHS_DUE,
    PSEUDOFLOW_WORK,
    Residual,
    arc_count,
    arcs_from,
)
from cutnodes.solvers.shared.interface import ARCS_SCANNED, FLOWS, PUSHES, RELABELS

#: What a turn returns. A flow is NEW before its first.
NEW, UNFINISHED, BY_PATHS, BY_PSEUDOFLOW = range(4)

#: The usual search budget is this fraction of the arcs, and so many more.
SEARCH_DIVISOR, LEAST_SEARCH = 32, 100
#: The paths' first turn has one search budget, and two more for each path that they find, up to so many.
SEARCHES = 128
#: Each of fewer paths than this holds up much of the search trees, so new trees tend to be cheaper than repairs.
FEW_PATHS = 32
#: Paths get another turn, of so many passes over the arcs, whenever pseudoflow has done so many times that work.
#: The first comes after half as much.
TURN_PASSES, PSEUDOFLOW_SHARE = 2, 8


def usual_search_budget(flow: Residual) -> int:
    return len(flow.head) // SEARCH_DIVISOR + LEAST_SEARCH


@hot
def take_turn(flow: Residual, pseudo: Pseudoflow, terminals: np.ndarray, status: int, search_budget: int) -> int:
    """Go on with the flow from the terminals that have an excess to those that lack one."""
    state, turn = flow.state, TURN_PASSES * (arc_count(flow) + len(terminals))
    if status == NEW:
        budget = _start_paths(flow, terminals, search_budget)
    else:
        budget = Budget(state[PATH_WORK] + turn, int64(0), state[PATH_WORK] + turn, turn, int64(FEW_PATHS))
    is_due = status == NEW or (state[FLAT_WORK] <= 0 and state[PSEUDOFLOW_WORK] >= state[PATHS_DUE])
    if is_due and augment(flow, terminals, budget):
        status = BY_PATHS
    else:
        if status == NEW:
            start_pseudoflow(flow, pseudo, terminals)
            state[DELTA] = INFINITE
        if is_due:
            state[PATHS_DUE] = state[PSEUDOFLOW_WORK] + PSEUDOFLOW_SHARE * turn // (2 if status == NEW else 1)
        status = BY_PSEUDOFLOW if run_round(flow, pseudo, terminals) else UNFINISHED
    state[ARCS_SCANNED] = state[PATH_WORK] + state[PSEUDOFLOW_WORK]
    return status


@inline
def _start_paths(flow: Residual, terminals: np.ndarray, search_budget: int) -> Budget:
    """Reset the counts, choose the first Δ, and return the budget of the first turn."""
    state, arcs, last = flow.state, 0, SEARCHES * search_budget
    state[FLOWS] = 1
    state[PUSHES] = state[RELABELS] = state[PATH_WORK] = state[PSEUDOFLOW_WORK] = 0
    for terminal in terminals:
        arcs += len(arcs_from(flow, terminal))
    is_dense = 2 * arcs >= state[NODES]
    # Where paths start from many nodes, the phases of capacity scaling cost more than they save.
    state[DELTA] = 1 if is_dense or len(terminals) > 2 else INFINITE
    first, for_a_path = min(search_budget + 4 * arcs, last), 2 * search_budget
    if is_dense:
        # Paths are then the quicker method only while the trees need little repair.
        return Budget(first, for_a_path, last, 4 * search_budget, int64(1))
    return Budget(first, for_a_path, last, last, int64(FEW_PATHS))


@inline
def finish_flow(flow: Residual, pseudo: Pseudoflow, terminals: np.ndarray, search_budget: int) -> int:
    """All the turns of a new flow."""
    status = int64(NEW)
    while status <= UNFINISHED:
        status = take_turn(flow, pseudo, terminals, status, search_budget)
    return status


@inline
def unmet_demand(flow: Residual, pseudo: Pseudoflow, node: int, status: int) -> int:
    return max(-(flow.excess[node] if status == BY_PATHS else pseudo.excess[node]), 0)


@hot
def mark_source_side(flow: Residual, pseudo: Pseudoflow, status: int, side: np.ndarray) -> None:
    """Of a minimum cut, once the flow has ended with this status."""
    nodes, is_listed = flow.state[NODES], flow.state[CUT_START] == 0
    if status == BY_PSEUDOFLOW:
        for node in range(nodes):
            side[node] = pseudo.label[node] == nodes
        return
    for node in range(nodes):
        side[node] = not is_listed
    for place in range(flow.state[CUT_START], flow.state[CUT_END]):
        side[flow.queue[place]] = is_listed
