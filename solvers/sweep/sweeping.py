"""One sweep: each supernode is cut from the sinks, unless an earlier cut holds it.

The rule for restarts: a sweep is not final if it finds an unbalanced cut, or exceeds its budget while sinks are few.
In the first case it ends at once. In the second, each further cut makes a pending one a sink early. That breaks the
invariant but keeps flows short. Either way its cuts are safe to contract, though they are no tree edges.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import prefetch
from cutnodes.solvers.shared.interface import ARCS_SCANNED, DONE, STOP
from cutnodes.solvers.sweep.cuts import add_cut, find_cut, own_size, release_cuts, release_largest, saturate_cut
from cutnodes.solvers.sweep.flow import make_sink, send
from cutnodes.solvers.sweep.order import order_nodes, sample_node
from cutnodes.solvers.sweep.parts import Edges, Part, is_block
from cutnodes.solvers.sweep.state import (
    ENCLOSED,
    NARROW,
    NO_CUT,
    NODES,
    NONE,
    PENDING,
    REPORTED_EARLY,
    SINK,
    UNREPORTED,
    State,
    prefetch_arcs,
    prefetch_neighbours,
)
from cutnodes.solvers.sweep.supernodes import is_original


class Limits(NamedTuple):
    """When the heuristics set in. Any values give a cut tree."""

    #: A part of fewer nodes is neither contracted nor swept again.
    small: int = 64
    #: Another is contracted before its first sweep if its `dominant_percentage` is at least this.
    dominance: int = 30
    #: The heavy nodes are swept alone if they are at most one in this many.
    heavy_rarity: int = 8
    #: A sweep's budget, in scans of each arc.
    budget: int = 4
    #: Sinks are few if more than this many cuts are pending for each. Nested ones count once, as a restart would
    #: contract them to the outermost.
    pending_per_sink: int = 4
    #: Flows try without the narrow arcs first, once a sweep has scanned each arc this many times.
    scale_after: int = 120


#: From this many restarts on, a sample of nodes is cut first. After the most, a sweep is always final.
RESTARTS_TO_SAMPLE, MOST_RESTARTS = 2, 14
#: An arc is narrow if its residual capacity is at most the source's degree divided by this.
NARROW_DIVISOR = 128
#: Threads share the count of finished edges, so each adds to it only this many at a time.
REPORT_EVERY = 256
#: Beyond every count of work, and every degree.
HUGE = 2**62


class SweepLimits(NamedTuple):
    """The `Limits` for one sweep."""

    samples: int  # how many random nodes are cut first, which divides a chain of nested cuts as in quicksort
    largest_cut: int  # a cut with more of the part's nodes for its own is unbalanced
    budget: int  # in arcs scanned
    pending_per_sink: int
    scale_after: int  # in arcs scanned


@inline
def plan_sweep(part: Part, edges: Edges, limits: Limits, restarts: int) -> SweepLimits:
    nodes, arcs = len(part.names), 2 * len(edges.tails)
    if nodes < limits.small or restarts >= MOST_RESTARTS:
        return SweepLimits(0, HUGE, HUGE, 0, arcs * limits.scale_after)
    samples = restarts if restarts >= RESTARTS_TO_SAMPLE else 0
    return SweepLimits(
        samples, 3 * nodes // 4, arcs * limits.budget, limits.pending_per_sink, arcs * limits.scale_after
    )


@hot
def sweep(state: State, part: Part, plan: SweepLimits, control: np.ndarray) -> tuple[bool, int]:
    """The first sinks are in place. Returns whether the sweep is final, and a better pivot or NONE."""
    counters, start, flows, is_final = state.counters, state.work[ARCS_SCANNED], 0, True
    order_nodes(state)
    for position in range(-plan.samples, counters[NODES]):
        in_turn = position >= 0
        node = _next_in_order(state, position) if in_turn else sample_node(state, part, plan.samples - position)
        if state.flow.height[node] == SINK or state.cuts.innermost[node] != NO_CUT:
            continue
        if in_turn:
            release_cuts(state, state.degree[node])
        elif not is_original(state, part, node):
            continue
        if state.work[ARCS_SCANNED] - start >= plan.scale_after:
            counters[NARROW] = state.degree[node] // NARROW_DIVISOR
        stuck = send(state, node, control)
        if control[STOP]:
            return False, NONE
        flows += 1
        if in_turn and not stuck:
            make_sink(state, node)
            _report_progress(state, part, flows, control)
            continue
        size, value = find_cut(state, node, stuck)
        if own_size(state, size) > plan.largest_cut:
            return False, _better_pivot(state, part, size)
        saturate_cut(state, size, value)
        if in_turn and is_final and state.work[ARCS_SCANNED] - start > plan.budget:
            outermost = counters[PENDING] - counters[ENCLOSED]
            is_final = outermost <= plan.pending_per_sink * (flows - counters[PENDING] + 2)
        if not is_final:
            release_largest(state)
    _add_supernode_cuts(state)
    return is_final, NONE


@inline
def _add_supernode_cuts(state: State) -> None:
    """One that sent its whole degree is a cut too. Taken in order, they pass on the locality of the numbering."""
    for supernode in range(state.counters[NODES]):
        if state.supernodes.size[supernode] > 1 and state.cuts.innermost[supernode] == NO_CUT:
            add_cut(state, supernode, state.degree[supernode])


@hot
def _better_pivot(state: State, part: Part, size: int) -> int:
    """Unmark the cut. Returns the representative of its source if original, else of the highest degree."""
    members, best, highest = state.scratch.region, NONE, -1
    for position in range(size):
        node = int64(members[position])
        state.scratch.mark[node] = 0
        score = state.degree[node] if position else HUGE
        if score > highest and is_original(state, part, node):
            best, highest = int64(state.supernodes.representative[node]), score
    return best


@inline
def _report_progress(state: State, part: Part, flows: int, control: np.ndarray) -> None:
    """A block's first sweep is long, so its cuts are reported before they are tree edges."""
    if flows >= state.counters[REPORTED_EARLY] + REPORT_EVERY and is_block(part):
        state.counters[REPORTED_EARLY] += REPORT_EVERY
        state.counters[UNREPORTED] -= REPORT_EVERY
        control[DONE] += REPORT_EVERY


@inline
def _next_in_order(state: State, position: int) -> int:
    """Prefetches for later nodes in three stages, each of which reads what the one before has fetched."""
    if state.is_large and position + 8 < state.counters[NODES]:
        node = state.order[position + 8]
        prefetch(state.graph.first, node)
        prefetch(state.cuts.innermost, node)
        prefetch(state.degree, node)
        node = state.order[position + 4]
        prefetch_arcs(state, node)
        prefetch(state.graph.capacity, state.graph.first[node])
        prefetch(state.graph.capacity, state.graph.first[node] + 7)
        prefetch_neighbours(state, state.order[position + 2])
    return int64(state.order[position])
