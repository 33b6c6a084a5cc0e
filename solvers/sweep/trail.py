"""After a long flow, the tied nodes around its source go next, depth first, for as long as that pays.

The long flow has left deficits beside its source. A neighbour's flow can end in those, and passes them on to its own
neighbours. So on a ring of equal nodes one flow goes round, and the others stay where they start. On a wheel each would
go round for one more spoke, so trails that do not pay are tried ever more rarely.
"""

from cutnodes.solvers.shared.graph import arcs_of
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.shared.jit import hot, inline, int64
from cutnodes.solvers.sweep.state import CREDIT, HUB_ARCS, LONG_FLOWS, NO_CUT, NONE, SINK, TRAIL_END, State

#: A trail may cost this many times as much as the long flow before it, beyond what short flows would.
FIRST_CREDIT = 2


@inline
def extend_trail(state: State, source: int, scanned: int, long_flow: int) -> None:
    """Charge a flow to the trail. If there is none, the first, second, fourth, eighth... long flow starts one.

    The trail is a stack of sinks, linked by `next_member`, which they have no other use for.
    """
    tally = state.tally
    excess = scanned - long_flow * len(arcs_of(state.graph, source))
    if tally[CREDIT] > 0:
        tally[CREDIT] -= excess
    elif excess > 0:
        tally[LONG_FLOWS] += 1
        if tally[LONG_FLOWS] & (tally[LONG_FLOWS] - 1) == 0:
            tally[CREDIT], tally[TRAIL_END] = FIRST_CREDIT * excess, NONE
    if tally[CREDIT] > 0 and state.flow.height[source] == SINK:
        state.cuts.next_member[source], tally[TRAIL_END] = tally[TRAIL_END], source


@hot
def next_on_trail(state: State) -> int:
    """A node that is tied with the trail's sinks, and a neighbour of the latest that has one. Or NONE.

    A hub keeps its turn, since its flow is long until sinks lie all over the part.
    """
    tally, graph = state.tally, state.graph
    while tally[TRAIL_END] != NONE:
        sink = tally[TRAIL_END]
        for arc in arcs_of(graph, sink):
            node = int64(graph.head[arc])
            is_open = state.flow.height[node] != SINK and state.cuts.innermost[node] == NO_CUT
            if is_open and state.bound[node] == state.bound[sink] and len(arcs_of(graph, node)) <= HUB_ARCS:
                return node
        state.work[ARCS_SCANNED] += len(arcs_of(graph, sink))
        tally[TRAIL_END] = state.cuts.next_member[sink]
    tally[CREDIT] = 0
    return NONE
