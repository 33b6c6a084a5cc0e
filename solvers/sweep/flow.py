"""One node's flow into the sinks: first-in-first-out push-relabel that touches only what the excess reaches."""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import keep_rolled
from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED, FLOWS, PUSHES, RELABELS, STOP
from cutnodes.solvers.sweep.heights import height_across, lower_to, max_height, relabel_all, relabel_region, spread
from cutnodes.solvers.sweep.state import (
    DEAD,
    HUB_ARCS,
    IGNORED,
    NARROW,
    NODES,
    ON_WIDE_PATHS,
    SINK,
    State,
    prefetch_all_arcs,
    prefetch_arcs,
    prefetch_neighbours,
)
from cutnodes.solvers.sweep.wide_paths import follow_wide_paths

#: A flow may spend this many arcs on relabelling, and two for each of the source's, before heights are measured.
FIRST_BUDGET = 32
#: From this budget on, it first tries the wide paths. After a try that drains little, the budget must match its cost.
WIDE_PATH_BUDGET = 64
#: Once the budget passes one in this many of the part's arcs, all heights are measured, not a region's.
GLOBAL_DIVISOR = 8
#: They are also measured once a flow has scanned the part's arcs this many times, even without a relabel.
OVERDUE = 2
#: The most active nodes whose arcs are prefetched at once.
PREFETCHED = 32


@inline
def send(state: State, source: int, control: np.ndarray) -> int:
    """Saturate the source's arcs and move the excess to deficits, at first without the narrow arcs.

    Returns the number of nodes that are stuck with some. They are the first of `flow.stuck`.
    """
    flow, graph, counters = state.flow, state.graph, state.counters
    flow.height[source] = DEAD
    active = 0
    for arc in arcs_of(graph, source):
        if flow.height[graph.head[arc]] != SINK:
            active = _receive(state, graph.head[arc], flow.residual[arc], active)
            flow.residual[arc] = 0  # The reverse arc is not read until `saturate_cut` sets it.
    state.work[FLOWS] += 1
    state.work[ARCS_SCANNED] += len(arcs_of(graph, source))
    if not active:
        return 0
    counters[IGNORED] = counters[NARROW]
    if counters[ON_WIDE_PATHS]:
        active = follow_wide_paths(state, active)
    while True:
        stuck = _drain(state, source, active, control)
        if not counters[IGNORED]:
            return stuck
        active, counters[IGNORED] = _reactivate(state, 0, stuck), 0


@inline
def _reactivate(state: State, active: int, stuck: int) -> int:
    """Move the stuck nodes to the active list, before any can wake: a node must never be in both, or twice in one."""
    for position in range(stuck):
        state.flow.active[active + position] = state.flow.stuck[position]
    return active + stuck


@inline
def _drain(state: State, source: int, active: int, control: np.ndarray) -> int:
    """Discharge until no excess can move. Returns the number of nodes that are stuck."""
    arcs = int64(state.graph.first[state.counters[NODES]])
    budget, spent = FIRST_BUDGET + 2 * len(arcs_of(state.graph, source)), 0
    stuck, measured_at, wide_path_budget = 0, state.work[ARCS_SCANNED], WIDE_PATH_BUDGET
    while active and not control[STOP]:
        active, stuck, cost = _discharge_round(state, active, stuck)
        spent += cost
        is_overdue = state.work[ARCS_SCANNED] - measured_at > OVERDUE * arcs
        if active and (spent > budget or is_overdue):
            if wide_path_budget <= budget < arcs // 2:
                before = state.work[ARCS_SCANNED]
                active = follow_wide_paths(state, active)
                if not state.counters[ON_WIDE_PATHS]:
                    wide_path_budget = max(wide_path_budget, state.work[ARCS_SCANNED] - before)
            if active and (budget * GLOBAL_DIVISOR > arcs or is_overdue):
                active, stuck = _reactivate(state, active, stuck), 0
                relabel_all(state, source)
            elif active:
                relabel_region(state, active, budget)
            budget, spent, measured_at = min(2 * budget, max(budget, arcs // 2)), 0, state.work[ARCS_SCANNED]
    return stuck


@inline
def make_sink(state: State, node: int) -> None:
    state.flow.height[node] = SINK
    spread(state, open_deficits(state, node, 0))


@inline
def open_deficits(state: State, sink: int, queued: int) -> int:
    """Turn the residual arcs into a new sink into deficits of their tails, and queue those for `spread`."""
    flow, graph = state.flow, state.graph
    for arc in arcs_of(graph, sink):
        head = graph.head[arc]
        if flow.height[head] != SINK:
            flow.balance[head] -= 2 * graph.capacity[arc] - flow.residual[arc]
            queued = lower_to(state, head, 0, queued)
    state.work[ARCS_SCANNED] += len(arcs_of(graph, sink))
    return queued


@inline
def _discharge_round(state: State, active: int, stuck: int) -> tuple[int, int, int]:
    """Discharge each active node once. Returns the numbers now active and stuck, and the relabel cost."""
    flow = state.flow
    if state.is_large:
        for position in range(min(active, PREFETCHED)):
            prefetch_neighbours(state, flow.active[position])
    queued, cost, top = active, 0, max_height(state)
    for position in range(active):
        node = flow.active[position]
        if state.is_large and PREFETCHED <= position + 4 < active:
            prefetch_all_arcs(state, flow.active[position + 4])
        while flow.balance[node] > 0 and flow.height[node] < top:
            if len(arcs_of(state.graph, node)) > HUB_ARCS:
                queued, scanned = _discharge_hub(state, int64(node), queued)
                cost += scanned
                continue
            if flow.height[node] <= 1 and _fill_deficits(state, node):
                break
            queued, lowest = _push_downhill(state, node, queued)
            if flow.balance[node] > 0:
                flow.height[node] = min(lowest + 1, top)
                state.work[RELABELS] += 1
                cost += len(arcs_of(state.graph, node))
        if flow.balance[node] > 0:
            flow.stuck[stuck] = node
            stuck += 1
    for position in range(active, queued):
        keep_rolled()
        flow.active[position - active] = flow.active[position]
    return queued - active, stuck, cost


@hot
def _discharge_hub(state: State, node: int, queued: int) -> tuple[int, int]:
    """Go once round the arcs at most, from the current arc. Relabels the node if excess is left."""
    flow, graph = state.flow, state.graph
    first, end = int64(graph.first[node]), int64(graph.first[node + 1])
    arc, lowest, scanned = int64(flow.current_arc[node]), DEAD, 0
    ignored = state.counters[IGNORED]
    while scanned < end - first:
        scanned += 1
        across, head = height_across(state, arc, ignored), graph.head[arc]
        wanted = flow.balance[node] if across < flow.height[node] else -flow.balance[head] * (across == 0)
        if wanted > 0:
            amount = min(wanted, flow.balance[node], flow.residual[arc])
            _carry(state, arc, amount)
            queued = _receive(state, head, amount, queued)
            flow.balance[node] -= amount
            if flow.balance[node] == 0:
                break
        lowest = min(lowest, height_across(state, arc, ignored))
        arc = arc + 1 if arc + 1 < end else first
    flow.current_arc[node] = arc
    state.work[ARCS_SCANNED] += scanned
    if flow.balance[node] == 0:
        return queued, 0
    flow.height[node] = min(lowest + 1, max_height(state))
    state.work[RELABELS] += 1
    return queued, scanned


@inline
def _fill_deficits(state: State, node: int) -> bool:
    """Give each neighbour just what it can absorb, which activates none. True if that empties the node."""
    flow, graph = state.flow, state.graph
    excess = flow.balance[node]
    for arc in arcs_of(graph, node):
        head = graph.head[arc]
        if state.is_large and flow.height[head] != 0:
            continue
        amount = min(min(excess, flow.residual[arc]), -flow.balance[head] * (flow.height[head] == 0))
        if amount > 0:
            _carry(state, arc, amount)
            flow.balance[head] += amount
            excess -= amount
            if excess == 0:
                break
    flow.balance[node] = excess
    state.work[ARCS_SCANNED] += len(arcs_of(graph, node))
    return excess == 0


@inline
def _push_downhill(state: State, node: int, queued: int) -> tuple[int, int]:
    """Returns the length of the active list and, if excess is left, the lowest residual neighbour's height."""
    flow, graph = state.flow, state.graph
    excess, height, lowest, ignored = flow.balance[node], flow.height[node], DEAD, state.counters[IGNORED]
    for arc in arcs_of(graph, node):
        across = height_across(state, arc, ignored)
        if across >= height:
            lowest = min(lowest, across)
            continue
        amount = min(excess, flow.residual[arc])
        _carry(state, arc, amount)
        queued = _receive(state, graph.head[arc], amount, queued)
        if state.is_large:
            prefetch_arcs(state, graph.head[arc])
        excess -= amount
        if excess == 0:
            break
    flow.balance[node] = excess
    state.work[ARCS_SCANNED] += len(arcs_of(graph, node))
    return queued, lowest


@inline
def _carry(state: State, arc: int, amount: int) -> None:
    state.flow.residual[arc] -= amount
    state.flow.residual[state.graph.reverse[arc]] += amount
    state.work[PUSHES] += 1


@inline
def _receive(state: State, node: int, amount: int, queued: int) -> int:
    """The node is written to the active list in any case, and counted if this activates it: no branch."""
    keep_rolled()
    before = state.flow.balance[node]
    state.flow.balance[node] = before + amount
    state.flow.active[queued] = node
    return queued + ((before <= 0) & (before + amount > 0))
