"""Dividing one part: contract, choose a pivot, sweep, split."""

import numpy as np

from cutnodes.solvers.jit.decorators import folded, inline, int64
from cutnodes.solvers.shared.interface import STOP
from cutnodes.solvers.sweep.contraction import contract_repeatedly, uncontract_pivot
from cutnodes.solvers.sweep.flow import make_sink
from cutnodes.solvers.sweep.heavy_nodes import contract_heavy_clusters
from cutnodes.solvers.sweep.parts import Edges, Part, Parts, TreeEdges
from cutnodes.solvers.sweep.splitting import split
from cutnodes.solvers.sweep.state import NONE, REPORTED_EARLY, State, load, measure_degrees, sized
from cutnodes.solvers.sweep.supernodes import (
    dominant_percentage,
    is_original,
    plan_cut_merges,
    plan_dominant_merges,
    start_supernodes,
)
from cutnodes.solvers.sweep.sweeping import RESTARTS_TO_SAMPLE, Limits, plan_sweep, sweep


@folded
def divide_part(state: State, part: Part, limits: Limits, tree: TreeEdges, new: Parts, control: np.ndarray) -> None:
    """Write the tree edges of one sweep of the part, and append its new parts.

    A sweep that is not final leaves cuts to contract, and perhaps a better pivot. Then the part is swept again.
    """
    edges, restarts, proposed = part.edges, part.restarts, NONE
    has_merges = _start(state, part, limits)
    while not control[STOP]:
        if has_merges:
            edges = contract_repeatedly(state, part, edges, new)
            edges = contract_heavy_clusters(state, part, edges, limits, new, control)
        pivot = _choose_pivot(state, part, edges, proposed)
        if has_merges:
            edges = uncontract_pivot(state, part, pivot, new)
        load(state, edges)
        make_sink(sized(state, edges.nodes), int64(state.supernodes.of_node[pivot]))
        is_final, proposed = sweep(sized(state, edges.nodes), part, plan_sweep(part, edges, limits, restarts), control)
        if is_final:
            split(sized(state, len(part.names)), part, pivot, min(restarts, RESTARTS_TO_SAMPLE), tree, new)
            return
        plan_cut_merges(state, part, edges.nodes)
        has_merges, restarts = True, restarts + 1


@inline
def _start(state: State, part: Part, limits: Limits) -> bool:
    """Measure the degrees. Where those are poor bounds, plan the first merges, and return True."""
    state.counters[REPORTED_EARLY] = 0
    start_supernodes(state, len(part.names))
    measure_degrees(state, part.edges)
    if len(part.names) < limits.small or dominant_percentage(state, part.edges) < limits.dominance:
        return False
    plan_dominant_merges(state, part, part.edges)
    return True


@inline
def _choose_pivot(state: State, part: Part, edges: Edges, proposed: int) -> int:
    """The node that the last sweep proposed, or else the original representative of the highest degree."""
    if proposed != NONE:
        return proposed
    best, highest = 0, -1
    for supernode in range(edges.nodes):
        if state.degree[supernode] > highest and is_original(state, part, supernode):
            best, highest = int64(state.supernodes.representative[supernode]), state.degree[supernode]
    return best
