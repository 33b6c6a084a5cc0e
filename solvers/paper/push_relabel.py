"""Highest-label push-relabel, under all of the paper's solvers. It has a tuned kernel and a plain one.

Idea: the highest node with excess pushes it one level down, or is relabelled when it cannot. A node is dead, at
height n, once it is known not to reach the sink.
Invariant: no residual arc falls by more than one level, and none leads from a dead node to a live one. So when
only dead nodes hold excess, they are one side of a minimum cut.
Cost: O(n^2 sqrt(m)).
Source: Goldberg and Tarjan (1986), with the gap heuristic and global relabelling.
"""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.paper.plain_kernel import discharge_plain, saturate_source
from cutnodes.solvers.paper.preflow import NONE, Preflow
from cutnodes.solvers.paper.tuned_kernel import discharge_tuned
from cutnodes.solvers.shared.graph import Graph, node_count, weighted_degree
from cutnodes.solvers.shared.interface import FLOWS

NO_LIMIT = 2**63 - 1


@hot
def minimum_cut(graph: Graph, flow: Preflow, source: int, sink: int, limit: int) -> int:
    """Phase one: the maximum flow's value, or `limit` if that is less. Below it, `with_source` gives the cut."""
    nodes = node_count(graph)
    residual, capacity = flow.residual[graph.first[0] : graph.first[nodes]], graph.capacity[graph.first[0] :]
    for arc in range(len(residual)):
        residual[arc] = capacity[arc]
    for node in range(nodes):
        flow.excess[node] = 0
    flow.work[FLOWS] += 1
    _phase_one(graph, flow, source, sink, limit, flow.plain)
    flow.height[source] = nodes  # If all arrived, the source alone is the cut.
    return min(flow.excess[sink], limit)


@inline
def with_source(graph: Graph, flow: Preflow, node: int) -> bool:
    return flow.height[node] == node_count(graph)


@hot
def return_excess(graph: Graph, flow: Preflow, source: int, sink: int, value: int) -> None:
    """Phase two: send back all but `value` at the sink, which leaves a flow in the residual capacities."""
    flow.excess[sink] -= value
    _phase_two(graph, flow, source, flow.plain)


@inline
def _phase_one(graph: Graph, flow: Preflow, source: int, sink: int, limit: int, plain: bool | None) -> None:
    """Numba drops the other branch where an argument is None."""
    if plain is None:
        flow.excess[source] = min(limit, weighted_degree(graph, source))
        discharge_tuned(graph, flow, sink, source)
    else:
        saturate_source(graph, flow, source, limit)
        discharge_plain(graph, flow, sink, source, limit)


@inline
def _phase_two(graph: Graph, flow: Preflow, source: int, plain: bool | None) -> None:
    if plain is None:
        discharge_tuned(graph, flow, source, int64(NONE))
    else:
        discharge_plain(graph, flow, source, int64(NONE), int64(NO_LIMIT))
