"""Dividing a part: sweeps until one is exact and even. Each that is not leaves larger groups, or a better pivot."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.interface import STOP
from cutnodes.solvers.shared.jit import folded, inline, int64
from cutnodes.solvers.sweep.coarsening import count_members, merge
from cutnodes.solvers.sweep.groups import (
    find_centre,
    join_cuts,
    join_dominated,
    record_joins,
    root_of,
    set_free,
    start_groups,
)
from cutnodes.solvers.sweep.order import best_original, estimate_bounds
from cutnodes.solvers.sweep.parts import EDGE_START, Edges, Part, Parts, edges_between
from cutnodes.solvers.sweep.state import NEW_PARTS, NONE, PROMISED, WASTE, State, load, measure_degrees, sized
from cutnodes.solvers.sweep.survey import survey_floor
from cutnodes.solvers.sweep.sweeping import EXACT, HASTY, Plan, sweep


class Limits(NamedTuple):
    """When the measures against slow sweeps set in. Any values give a cut tree."""

    #: In a part of fewer nodes, a lopsided cut is kept.
    restart_from: int = 24
    #: A part of fewer nodes starts without groups, and no sweep of it turns hasty.
    group_from: int = 64
    #: Another starts with groups if `estimate_bounds` returns this percentage or more.
    dominance: int = 30
    #: A part of fewer nodes has no survey and no rehearsal.
    rehearse_from: int = 500
    #: A part's first allowance, for each arc. It doubles after each hasty sweep.
    patience: int = 4
    #: As in a `Plan`.
    scarcity: int = 4
    #: A sweep avoids thin arcs once it has scanned each arc this many times.
    avoid_thin_after: int = 120
    #: As in a `Plan`.
    short_flow: int = 64
    #: A part is surveyed if at most one of its groups in this many is heavy.
    rarity: int = 8


#: The edges are merged again while a round of joins takes more than one in this many groups.
JOINED_SHARE = 6
#: After this many lopsided sweeps, nodes are drawn at random. After the last, any cut is kept.
STRIKES_TO_DRAW, LAST_STRIKE = 2, 14
#: The most rehearsals in a row.
REHEARSALS = 64
NO_LIMIT = 2**62


@folded
def find_cuts(state: State, part: Part, limits: Limits, new: Parts, control: np.ndarray) -> tuple[int, int]:
    """Leaves the cuts of an exact sweep in the state. Returns its pivot, and the strikes to pass on.

    The pivot must be a single node, so its group is dissolved. Flows between the nodes of that group may each cross
    the whole part. So the best of them is first sought in *rehearsals*, where the rest of the part is one node.
    """
    nodes, edges = len(part.names), part.edges
    start_groups(state, nodes)
    measure_degrees(state, edges)
    regroups = estimate_bounds(state, edges) >= limits.dominance and nodes >= limits.group_from
    if regroups:
        join_dominated(state, part, edges)
    state.tally[WASTE] = state.tally[PROMISED] = 0
    pivot, rehearsed_size, may_survey = NONE, 0, nodes >= limits.rehearse_from
    strikes, patience, rehearsals, is_grouped = part.strikes, 1, 0, regroups
    while not control[STOP]:
        floor = 0
        if regroups:
            edges = _coarsen(state, part, edges, new)
            floor, may_survey = survey_floor(state, edges, limits.rarity) if may_survey else 0, False
        if regroups and not floor:
            centre = find_centre(state, nodes)
            if pivot == NONE:
                pivot = best_original(state, part, state.degree, edges.nodes) if centre == NONE else centre
            size = int64(state.scratch.region[root_of(state, pivot)])
            if nodes >= limits.rehearse_from and size != rehearsed_size and _deserves_rehearsal(part, edges, size):
                rehearsals, rehearsed_size = REHEARSALS, size
        if is_grouped:
            edges = _merged(state, edges, new) if floor else _around_pivot(state, part, pivot, rehearsals > 0, new)
            estimate_bounds(state, edges)
        load(state, edges)
        if not is_grouped:
            pivot = best_original(state, part, state.bound, nodes)
        waste = state.tally[WASTE]
        if floor:
            plan = Plan(NONE, 0, nodes, NO_LIMIT, limits.scarcity, NO_LIMIT, limits.short_flow, floor)
        elif rehearsals:
            plan, state.tally[WASTE] = _plan(state, part, part.edges, limits, pivot, 0, 1), 0
        else:
            plan = _plan(state, part, edges, limits, pivot, strikes, patience)
        outcome = sweep(sized(state, edges.nodes), part, plan, control)
        regroups = rehearsals == 0
        if rehearsals:
            moves = outcome >= 0 and outcome != pivot and root_of(state, outcome) == root_of(state, pivot)
            pivot, rehearsals = (outcome, rehearsals - 1) if moves else (pivot, 0)
            state.tally[WASTE] = waste
            continue
        if outcome == EXACT:
            break
        join_cuts(state, part, edges.nodes)
        is_grouped = True
        if outcome == HASTY:
            pivot, patience, state.tally[WASTE] = NONE, 2 * patience, 0
        else:
            pivot, strikes = outcome, strikes + 1
    return pivot, min(strikes, STRIKES_TO_DRAW)


@inline
def _plan(state: State, part: Part, edges: Edges, limits: Limits, pivot: int, strikes: int, patience: int) -> Plan:
    nodes = len(part.names)
    may_restart = nodes >= limits.restart_from and strikes < LAST_STRIKE
    return Plan(
        int64(state.groups.group[pivot]),
        strikes if may_restart and strikes >= STRIKES_TO_DRAW else 0,
        3 * nodes // 4 if may_restart else nodes,
        patience * (2 * len(edges.tails) * limits.patience + 1) if nodes >= limits.group_from else NO_LIMIT,
        limits.scarcity,
        2 * len(edges.tails) * limits.avoid_thin_after,
        limits.short_flow,
        0,
    )


@inline
def _coarsen(state: State, part: Part, edges: Edges, new: Parts) -> Edges:
    """Carry out the joins, and those of dominant edges that follow. The last few are recorded but not merged."""
    record_joins(state, edges.nodes)
    while True:
        edges = _merged(state, edges, new)
        joined = join_dominated(state, part, edges)
        record_joins(state, edges.nodes)
        if JOINED_SHARE * joined <= edges.nodes:
            return edges


@inline
def _deserves_rehearsal(part: Part, edges: Edges, size: int) -> bool:
    """The pivot's group is small, and a true sweep would cost more than the merge that a rehearsal takes."""
    return 2 < size < len(part.names) // 4 and 16 * len(edges.tails) > len(part.edges.tails)


@inline
def _around_pivot(state: State, part: Part, pivot: int, is_rehearsal: bool, new: Parts) -> Edges:
    """The network to sweep, in which the pivot is a group of its own."""
    set_free(state, len(part.names), pivot, is_rehearsal)
    if not is_rehearsal:
        record_joins(state, len(part.names))
    edges = _merged(state, part.edges, new)
    count_members(state, len(part.names), edges.nodes)
    return edges


@inline
def _merged(state: State, edges: Edges, new: Parts) -> Edges:
    """The merged edges borrow the room that the part's new parts will take."""
    start = new.rows[state.tally[NEW_PARTS], EDGE_START]
    nodes, count = merge(state, edges, edges_between(new, edges.nodes, start, start + len(edges.tails)))
    return edges_between(new, nodes, start, start + count)
