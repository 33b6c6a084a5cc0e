"""Augmenting paths first, and push-relabel where they stall.

Each is quadratic on networks where the other is quick: paths on a wide flow, and push-relabel on a long ring with a
hub. So they work on separate copies of the flow, and if push-relabel stalls too they take turns until one ends.
A turn takes a few passes over the arcs, so a caller that loops in Python hears Ctrl-C.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.local_flow.paths import SCALING_FACTOR, augment
from cutnodes.solvers.local_flow.preflow import Preflow, run_round, start_preflow
from cutnodes.solvers.local_flow.residual import (
    CUT_END,
    CUT_START,
    DELTA,
    NODES,
    PATH_WORK,
    PREFLOW_WORK,
    Residual,
    arc_count,
)
from cutnodes.solvers.shared.interface import ARCS_SCANNED, FLOWS, PUSHES, RELABELS

#: What a turn returns. A flow is NEW before its first.
NEW, UNFINISHED, BY_PATHS, BY_PREFLOW = range(4)

#: Paths have stalled when one search has scanned this fraction of the arcs, or all of them so many times as much.
SEARCHES = 32
#: A search may always scan so many arcs.
LEAST_SEARCH = 100
#: Paths get another turn, of two passes over the arcs, whenever push-relabel has done this many times their work.
PREFLOW_SHARE = 6


def usual_search_budget(flow: Residual) -> int:
    return len(flow.head) // SEARCHES + LEAST_SEARCH


@hot
def take_turn(flow: Residual, preflow: Preflow, terminals: np.ndarray, status: int, search_budget: int) -> int:
    """Go on with the flow from the terminals that have an excess to those that lack one."""
    state, budget = flow.state, SEARCHES * search_budget
    if status == NEW:
        state[FLOWS] = state[DELTA] = 1
        state[PUSHES] = state[RELABELS] = state[PATH_WORK] = state[PREFLOW_WORK] = 0
        for terminal in terminals:
            state[DELTA] = max(state[DELTA], flow.excess[terminal] // SCALING_FACTOR)
    else:
        search_budget = 2 * (arc_count(flow) + len(terminals))
        budget = state[PATH_WORK] + search_budget
    is_due = status == NEW or PREFLOW_SHARE * budget < state[PREFLOW_WORK]
    if is_due and augment(flow, terminals, search_budget, budget):
        status = BY_PATHS
    else:
        if status == NEW:
            start_preflow(flow, preflow)
        status = BY_PREFLOW if run_round(flow, preflow, terminals) else UNFINISHED
    state[ARCS_SCANNED] = state[PATH_WORK] + state[PREFLOW_WORK]
    return status


@inline
def finish_flow(flow: Residual, preflow: Preflow, terminals: np.ndarray, search_budget: int) -> int:
    """All the turns of a new flow."""
    status = int64(NEW)
    while status <= UNFINISHED:
        status = take_turn(flow, preflow, terminals, status, search_budget)
    return status


@inline
def unmet_demand(flow: Residual, preflow: Preflow, node: int, status: int) -> int:
    return max(-(flow.excess[node] if status == BY_PATHS else preflow.excess[node]), 0)


@hot
def mark_source_side(flow: Residual, preflow: Preflow, status: int, side: np.ndarray) -> None:
    """Of a minimum cut, once the flow has ended with this status."""
    nodes, is_listed = flow.state[NODES], flow.state[CUT_START] == 0
    if status == BY_PREFLOW:
        for node in range(nodes):
            side[node] = preflow.height[node] == nodes
        return
    for node in range(nodes):
        side[node] = not is_listed
    for place in range(flow.state[CUT_START], flow.state[CUT_END]):
        side[flow.queue[place]] = is_listed
