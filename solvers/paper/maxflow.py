"""`maxflow` and `maxflow_full`: one push-relabel flow on the whole network."""

import numpy as np

from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.paper.preflow import new_preflow
from cutnodes.solvers.paper.push_relabel import NO_LIMIT, minimum_cut, return_excess, with_source
from cutnodes.solvers.shared.graph import Graph, node_count


@jit
def whole_flow(
    graph: Graph, source: int, sink: int, full: bool, plain: bool | None, work: np.ndarray, control: np.ndarray
) -> tuple[int, np.ndarray, np.ndarray]:
    """The value, the source's side of a minimum cut, and residual capacities, which hold a flow if `full`."""
    flow = new_preflow(graph, plain, work, control)
    value = minimum_cut(graph, flow, source, sink, int64(NO_LIMIT))
    side = np.empty(node_count(graph), np.bool_)
    for node in range(len(side)):
        side[node] = with_source(graph, flow, node)
    if full:
        return_excess(graph, flow, source, sink, value)
    return value, side, flow.residual
