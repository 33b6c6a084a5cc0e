"""One sweep: each node is cut from the pivot, unless an earlier cut holds it. Its nodes are the part's groups."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED, DONE, STOP
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.shared.memory import prefetch
from cutnodes.solvers.sweep.cuts import add_cut, contract, find_cut, own_size, release_cuts, release_largest
from cutnodes.solvers.sweep.flow import make_sink, send
from cutnodes.solvers.sweep.groups import is_original
from cutnodes.solvers.sweep.order import draw_node, order_nodes
from cutnodes.solvers.sweep.parts import Part, is_block
from cutnodes.solvers.sweep.state import (
    NO_CUT,
    NODES,
    PROMISED,
    SETTLED,
    SINK,
    THIN,
    UNREPORTED,
    WAITING,
    WASTE,
    State,
    prefetch_arcs,
    prefetch_neighbours,
)
from cutnodes.solvers.sweep.survey import make_sinks_below
from cutnodes.solvers.sweep.trail import start_trail

#: How a sweep ends, unless it is with a better pivot. The cuts of a hasty sweep are groups, but not tree edges.
EXACT, HASTY = -1, -2

#: It takes at least this many flows to use up an allowance.
DEAR_FLOWS = 8
#: An arc is thin if it has room for no more than one in this many of the source's bound.
THIN_SHARE = 128
#: Threads share the count of finished edges, so each adds to it only this many at a time.
REPORT_EVERY = 256


class Plan(NamedTuple):
    pivot: int
    #: How many nodes are drawn at random and cut first. That chops a chain of nested cuts, as in quicksort.
    draws: int
    #: A cut with more of the part's nodes for its own is lopsided, and ends the sweep.
    largest: int
    #: The sweep turns hasty once failing flows have scanned so many arcs,
    allowance: int
    #: if at least so many cuts wait for each that is a sink.
    scarcity: int
    #: Once the sweep has scanned so many arcs, flows avoid the thin ones for as long as they can.
    avoid_thin_after: int
    #: A flow's cost is what it scans beyond this many arcs for each of its source's. Above all arcs, it is long.
    short_flow: int
    #: Above 0 in a survey, which has no pivot: the nodes of a lower degree are its first sinks.
    floor: int


@inline
def sweep(state: State, part: Part, plan: Plan, control: np.ndarray) -> int:
    """Returns EXACT, HASTY, or a node of the part in a lopsided cut, which is better connected than the pivot."""
    tally, outcome = state.tally, EXACT
    start = state.work[ARCS_SCANNED]
    if plan.floor:
        make_sinks_below(state, plan.floor)
    else:
        make_sink(state, plan.pivot)
    order_nodes(state)
    position, credit, on_trail, arcs = -plan.draws, 0, plan.pivot, int64(state.graph.first[tally[NODES]])
    while position < tally[NODES]:
        in_turn = position >= 0
        if credit > 0:
            node, on_trail = on_trail, int64(state.flow.next_arc[on_trail])
            credit *= node != plan.pivot
        else:
            node = _next_in_order(state, position) if in_turn else draw_node(state, part, plan.draws - position)
            position += 1
        if state.flow.height[node] == SINK or state.cuts.innermost[node] != NO_CUT:
            continue
        if in_turn:
            release_cuts(state, state.bound[node])
        elif not is_original(state, part, node):
            continue
        before = state.work[ARCS_SCANNED]
        if before - start >= plan.avoid_thin_after:
            tally[THIN] = state.bound[node] // THIN_SHARE
        stuck = send(state, node, control)
        if control[STOP]:
            break
        tally[SETTLED] += 1
        if credit > 0 or state.work[ARCS_SCANNED] - before > arcs:
            cost = state.work[ARCS_SCANNED] - before - plan.short_flow * len(arcs_of(state.graph, node))
            if credit > 0:
                credit -= cost
            elif cost > arcs:
                credit, on_trail = start_trail(state, plan.pivot, position, cost)
        if in_turn and not stuck:
            make_sink(state, node)
            _promise(state, part, control)
            continue
        size, value = find_cut(state, node, stuck)
        if own_size(state, size) > plan.largest:
            tally[WASTE] += min(state.work[ARCS_SCANNED] - before, plan.allowance // DEAR_FLOWS + 1)
            return _better_pivot(state, part, plan.pivot, size)
        contract(state, size, value)
        if in_turn:
            tally[WASTE] += min(state.work[ARCS_SCANNED] - before, plan.allowance // DEAR_FLOWS + 1)
            are_sinks_scarce = tally[WAITING] > plan.scarcity * (tally[SETTLED] - tally[WAITING])
            if outcome == HASTY or (tally[WASTE] >= plan.allowance and are_sinks_scarce):
                outcome = HASTY
                release_largest(state)
    _add_group_cuts(state)
    return HASTY if plan.floor else outcome


@inline
def _add_group_cuts(state: State) -> None:
    """A group that sent its whole degree is a cut too. Taken in order, they pass on the locality of the numbering."""
    for group in range(state.tally[NODES]):
        if state.groups.size[group] > 1 and state.cuts.innermost[group] == NO_CUT:
            add_cut(state, group, state.degree[group])


@hot
def _better_pivot(state: State, part: Part, pivot: int, size: int) -> int:
    """Unmark the cut. Returns the leader of its source or, if that is contracted, its original of highest bound."""
    members, best, highest = state.scratch.region, pivot, -1
    for position in range(size):
        node = int64(members[position])
        state.scratch.mark[node] = 0
        if state.bound[node] > highest and is_original(state, part, node):
            best, highest = node, state.bound[node]
    source = int64(members[0])
    return int64(state.groups.leader[source if is_original(state, part, source) else best])


@inline
def _promise(state: State, part: Part, control: np.ndarray) -> None:
    """A block's first sweep is long, so its cuts are reported before they are tree edges."""
    if state.tally[SETTLED] >= state.tally[PROMISED] + REPORT_EVERY and is_block(part):
        state.tally[PROMISED] += REPORT_EVERY
        state.tally[UNREPORTED] -= REPORT_EVERY
        control[DONE] += REPORT_EVERY


@inline
def _next_in_order(state: State, position: int) -> int:
    """Prefetches for later nodes in three stages, each of which reads what the one before has fetched."""
    if state.is_large and position + 8 < state.tally[NODES]:
        node = state.order[position + 8]
        prefetch(state.graph.first, node)
        prefetch(state.cuts.innermost, node)
        prefetch(state.bound, node)
        node = state.order[position + 4]
        prefetch_arcs(state, node)
        prefetch(state.graph.capacity, state.graph.first[node])
        prefetch(state.graph.capacity, state.graph.first[node] + 7)
        prefetch_neighbours(state, state.order[position + 2])
    return int64(state.order[position])
