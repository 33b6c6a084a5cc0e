"""A survey: where a few nodes have all the heavy edges, a sweep of just those, with all others for sinks.

Its flows end at the rim of each heavy cluster, where those to a pivot would cross the part. Its cuts make the
clusters groups, so that their degrees show which of them should hold the pivot.
"""

from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.shared.jit import hot
from cutnodes.solvers.sweep.heights import lower_to, spread
from cutnodes.solvers.sweep.parts import Edges
from cutnodes.solvers.sweep.state import NODES, SINK, State

#: A node is heavy if its degree is at least one in this many of the largest capacity.
HEAVY_SHARE = 64


@hot
def survey_floor(state: State, edges: Edges, rarity: int) -> int:
    """The least degree of a heavy node, or 0 if more than one node in `rarity` is heavy."""
    largest = heavy = 0
    for capacity in edges.capacities:
        largest = max(largest, capacity)
    floor = largest // HEAVY_SHARE
    for node in range(edges.nodes):
        heavy += state.degree[node] >= floor
    return floor if rarity * heavy <= edges.nodes else 0


@hot
def make_sinks_below(state: State, floor: int) -> None:
    """It scans only the arcs of the few nodes that are left."""
    flow, graph, queued = state.flow, state.graph, 0
    for node in range(state.tally[NODES]):
        if state.degree[node] < floor:
            flow.height[node] = SINK
    for node in range(state.tally[NODES]):
        if flow.height[node] != SINK:
            for arc in arcs_of(graph, node):
                flow.balance[node] -= graph.capacity[arc] * (flow.height[graph.head[arc]] == SINK)
            state.work[ARCS_SCANNED] += len(arcs_of(graph, node))
            if flow.balance[node] < 0:
                queued = lower_to(state, node, 0, queued)
    spread(state, queued)
