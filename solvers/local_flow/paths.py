"""Augmenting paths, by breadth-first search from the sources and the sinks at once.

Idea: always grow the search that has scanned fewer arcs. The two meet long before either has seen much of a network
with hubs, and one of them runs out after a few steps if the minimum cut is near its end. Searches pass over arcs of
less than Δ, which falls whenever one runs out (capacity scaling), so a few wide paths come before many narrow ones.
Invariant: only terminals have an excess, and all marks are zero between searches.
Cost: O(m² log U) at worst, so the caller sets a budget.
Source: Edmonds and Karp (1972); Bläsius, Friedrich and Weyand (2021) for the balanced search.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.local_flow.residual import (
    CUT_END,
    CUT_START,
    DELTA,
    NODES,
    NONE,
    PATH_WORK,
    Residual,
    arcs_from,
    log_change,
    tail_of,
)
from cutnodes.solvers.shared.interface import PUSHES

FROM_SOURCES, FROM_SINKS = 1, 2

#: Δ falls to this fraction of the widest arc that leaves the search that ran out.
SCALING_FACTOR = 4


@hot
def augment(flow: Residual, terminals: np.ndarray, search_budget: int, budget: int) -> bool:
    """Send flow until one search or `PATH_WORK` passes its budget. True if the flow is maximum before that.

    The nodes in `queue` from `CUT_START` to `CUT_END` are then one side of a minimum cut. It is the sources' side
    if it starts at 0, since their search fills the queue from its start, and that of the sinks from its end.
    """
    state, end = flow.state, flow.state[NODES] + 1
    while True:
        meeting, ahead, behind, exhausted = _search(flow, terminals, min(search_budget, budget - state[PATH_WORK]))
        widest = 0
        if exhausted:
            state[CUT_START], state[CUT_END] = (0, ahead) if exhausted == FROM_SOURCES else (behind, end)
            widest = _widest_across_cut(flow, exhausted) if state[DELTA] > 1 else 0
            state[DELTA] = max(widest // SCALING_FACTOR, 1)
        for place in range(ahead):
            flow.mark[flow.queue[place]] = 0
        for place in range(behind, end):
            flow.mark[flow.queue[place]] = 0
        if meeting != NONE:
            _send_through(flow, meeting)
        elif not widest:
            return exhausted != 0


@inline
def _search(flow: Residual, terminals: np.ndarray, budget: int) -> tuple[int, int, int, int]:
    """The arc where the two searches meet, how far each has filled the queue, and which ran out, if one did."""
    mark, queue, delta = flow.mark, flow.queue, flow.state[DELTA]
    ahead, behind = 0, flow.state[NODES] + 1
    next_ahead, next_behind = ahead, behind
    for terminal in terminals:
        flow.parent[terminal] = NONE
        if flow.excess[terminal] > 0:
            mark[terminal], queue[ahead] = FROM_SOURCES, terminal
            ahead += 1
        elif flow.excess[terminal] < 0:
            behind -= 1
            mark[terminal], queue[behind] = FROM_SINKS, terminal
    meeting, work_ahead, work_behind = int64(NONE), len(terminals), len(terminals)
    while meeting == NONE and next_ahead < ahead and next_behind > behind and work_ahead + work_behind < budget:
        outgoing, incoming = arcs_from(flow, queue[next_ahead]), arcs_from(flow, queue[next_behind - 1])
        if work_ahead + len(outgoing) <= work_behind + len(incoming):
            next_ahead += 1
            work_ahead += len(outgoing)
            for arc in outgoing:
                node = flow.head[arc]
                if mark[node] != FROM_SOURCES and flow.residual[arc] >= delta:
                    if mark[node]:
                        meeting = arc
                        break
                    mark[node], flow.parent[node], queue[ahead] = FROM_SOURCES, arc, node
                    ahead += 1
        else:
            next_behind -= 1
            work_behind += len(incoming)
            for arc in incoming:
                node = flow.head[arc]
                if mark[node] != FROM_SINKS and flow.residual[flow.reverse[arc]] >= delta:
                    if mark[node]:
                        meeting = int64(flow.reverse[arc])
                        break
                    behind -= 1
                    mark[node], flow.parent[node], queue[behind] = FROM_SINKS, flow.reverse[arc], node
    flow.state[PATH_WORK] += work_ahead + work_behind
    exhausted = FROM_SOURCES if next_ahead == ahead else FROM_SINKS if next_behind == behind else 0
    return meeting, ahead, behind, exhausted if meeting == NONE else 0


@inline
def _widest_across_cut(flow: Residual, side: int) -> int:
    """The most residual capacity of an arc that leaves the sources' search, or enters that of the sinks."""
    widest = 0
    for place in range(flow.state[CUT_START], flow.state[CUT_END]):
        for arc in arcs_from(flow, flow.queue[place]):
            if flow.mark[flow.head[arc]] != side:
                widest = max(widest, flow.residual[arc if side == FROM_SOURCES else int64(flow.reverse[arc])])
    return widest


@inline
def _send_through(flow: Residual, meeting: int) -> None:
    """Fill the path that the parents trace from this arc back to a source and on to a sink."""
    amount, source, sink = flow.residual[meeting], tail_of(flow, meeting), int64(flow.head[meeting])
    while flow.parent[source] != NONE:
        amount = min(amount, flow.residual[flow.parent[source]])
        source = tail_of(flow, flow.parent[source])
    while flow.parent[sink] != NONE:
        amount = min(amount, flow.residual[flow.parent[sink]])
        sink = int64(flow.head[flow.parent[sink]])
    amount = min(amount, flow.excess[source], -flow.excess[sink])
    flow.excess[source] -= amount
    flow.excess[sink] += amount
    arc = meeting
    while arc != NONE:
        _push(flow, arc, amount)
        arc = int64(flow.parent[tail_of(flow, arc)])
    arc = int64(flow.parent[flow.head[meeting]])
    while arc != NONE:
        _push(flow, arc, amount)
        arc = int64(flow.parent[flow.head[arc]])


@inline
def _push(flow: Residual, arc: int, amount: int) -> None:
    flow.residual[arc] -= amount
    flow.residual[flow.reverse[arc]] += amount
    flow.state[PUSHES] += 1
    log_change(flow, arc)
