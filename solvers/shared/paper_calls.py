"""The paper's solvers and their variants as calls that a clock can time.

The adjacency arrays are the network in memory, so they are built before the call.
"""

from collections.abc import Callable

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.cn import split_tree, whole_tree
from cutnodes.solvers.maxflow import whole_flow
from cutnodes.solvers.maxflow_cn import split_flow
from cutnodes.solvers.shared.graph import edge_flows, graph_of
from cutnodes.solvers.shared.interface import FlowAnswer, Settings, TreeAnswer, new_work


def tree_call(
    network: Network, settings: Settings, control: np.ndarray, *, split: bool, contract: bool = False
) -> Callable[[], TreeAnswer]:
    graph = graph_of(network)
    threshold, method = float(settings.threshold), contract or None

    def call() -> TreeAnswer:
        work = new_work()
        if split:
            return TreeAnswer(*split_tree(graph, threshold, method, work, control), work)
        return TreeAnswer(*whole_tree(graph, method, work, control), work)

    return call


def flow_call(
    network: Network, settings: Settings, control: np.ndarray, *, split: bool, full: bool = False
) -> Callable[[], FlowAnswer]:
    graph = graph_of(network)
    source, sink = settings.terminals(network)
    threshold = float(settings.threshold)

    def call() -> FlowAnswer:
        work = new_work()
        if split:
            value, side, residual = split_flow(graph, source, sink, threshold, full, work)
        else:
            value, side, residual = whole_flow(graph, source, sink, full, work)
        return FlowAnswer(
            value, side, work, edge_flows(graph, residual, network.tails, network.heads) if full else None
        )

    return call
