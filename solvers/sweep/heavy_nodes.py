"""Where a few nodes have all the heavy edges: a sweep of just those, with all others for sinks.

A heavy cluster with a cycle has no dominant edge, and its degrees say nothing of its cut. Here its flows end at its
boundary, where those to a pivot would cross the part. Its cut makes it a supernode, whose degree is a good bound.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import folded, hot
from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.contraction import contract_network, contract_repeatedly
from cutnodes.solvers.sweep.heights import lower_to, spread
from cutnodes.solvers.sweep.parts import Edges, Part, Parts
from cutnodes.solvers.sweep.state import NODES, SINK, State, load, sized
from cutnodes.solvers.sweep.supernodes import plan_cut_merges
from cutnodes.solvers.sweep.sweeping import HUGE, Limits, SweepLimits, sweep

#: A node is heavy if its degree is at least the largest capacity divided by this.
HEAVY_DIVISOR = 64


@folded
def contract_heavy_clusters(
    state: State, part: Part, edges: Edges, limits: Limits, new: Parts, control: np.ndarray
) -> Edges:
    """Takes and returns what `contract_repeatedly` does."""
    least_heavy = _least_heavy_degree(state, edges, limits.heavy_rarity)
    if not least_heavy:
        return edges
    swept = contract_network(state, edges, new)
    load(state, swept)
    _make_sinks_below(state, least_heavy)
    sweep(sized(state, swept.nodes), part, SweepLimits(0, HUGE, HUGE, 0, HUGE), control)
    plan_cut_merges(state, part, swept.nodes)
    return contract_repeatedly(state, part, swept, new)


@hot
def _least_heavy_degree(state: State, edges: Edges, rarity: int) -> int:
    """Or 0, if more than one node in `rarity` is heavy."""
    largest = heavy = 0
    for capacity in edges.capacities:
        largest = max(largest, capacity)
    least = largest // HEAVY_DIVISOR
    for node in range(edges.nodes):
        heavy += state.degree[node] >= least
    return least if rarity * heavy <= edges.nodes else 0


@hot
def _make_sinks_below(state: State, least_heavy: int) -> None:
    """It scans only the arcs of the few nodes that are left."""
    flow, graph, queued = state.flow, state.graph, 0
    for node in range(state.counters[NODES]):
        if state.degree[node] < least_heavy:
            flow.height[node] = SINK
    for node in range(state.counters[NODES]):
        if flow.height[node] != SINK:
            for arc in arcs_of(graph, node):
                flow.balance[node] -= graph.capacity[arc] * (flow.height[graph.head[arc]] == SINK)
            state.work[ARCS_SCANNED] += len(arcs_of(graph, node))
            if flow.balance[node] < 0:
                queued = lower_to(state, node, 0, queued)
    spread(state, queued)
