"""`gus`: a cut tree from n - 1 flows, all on the uncontracted network.

Idea: start from a star. Cut each node from its parent, and move the parent's neighbours on the node's side over.
Invariant: the tree is the one that Gomory and Hu's method would hold after the same cuts, each uncrossed.
Cost: n - 1 maximum flows.
Source: Gusfield (1990), "Very simple methods for all pairs network flow analysis".
"""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, int64
from cutnodes.solvers.paper.preflow import Preflow
from cutnodes.solvers.paper.push_relabel import NO_LIMIT, minimum_cut, with_source
from cutnodes.solvers.shared.graph import Graph, node_count
from cutnodes.solvers.shared.interface import DONE, STOP


@hot
def gusfield(graph: Graph, flow: Preflow, parent: np.ndarray, weight: np.ndarray, control: np.ndarray) -> None:
    """Write a cut tree, rooted at node 0, into `parent` and `weight`."""
    nodes = node_count(graph)
    for node in range(nodes):
        parent[node] = 0 if node else -1
        weight[node] = 0
    for source in range(1, nodes):
        if control[STOP]:
            return
        sink = int64(parent[source])
        value = minimum_cut(graph, flow, source, sink, int64(NO_LIMIT))
        weight[source] = value
        for node in range(nodes):
            if (parent[node] == sink) & with_source(graph, flow, node) & (node != source):
                parent[node] = source
        # Without this swap the tree would give the right values, but its edges would not be the cuts.
        if parent[sink] >= 0 and with_source(graph, flow, int64(parent[sink])):
            parent[source], parent[sink] = parent[sink], source
            weight[source], weight[sink] = weight[sink], value
        control[DONE] += 1
