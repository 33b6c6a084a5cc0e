"""The paper's solvers and their variants as calls that a clock can time.

The adjacency arrays are the network in memory, so they are built before the call.
"""

from collections.abc import Callable

import numpy as np

from cutnodes.networks.errors import unknown
from cutnodes.networks.network import Network
from cutnodes.solvers.paper.cn import split_tree, whole_tree
from cutnodes.solvers.paper.maxflow import whole_flow
from cutnodes.solvers.paper.maxflow_cn import split_flow
from cutnodes.solvers.shared.graph import Graph, edge_flows, graph_of
from cutnodes.solvers.shared.interface import KERNELS, FlowAnswer, Settings, TreeAnswer, new_laps, new_work

#: More than any of these solvers allocates for a node or an edge, and the largest block that glibc adapts to.
_BYTES_EACH, _LARGEST_ADAPTED = 100, 31 << 20


def tree_call(
    network: Network, settings: Settings, control: np.ndarray, *, split: bool, contract: bool = False
) -> Callable[[], TreeAnswer]:
    graph = _prepared(network)
    threshold, method, plain = float(settings.threshold), contract or None, _plain(settings)

    def call() -> TreeAnswer:
        work = new_work()
        if split:
            laps = new_laps()
            return TreeAnswer(*split_tree(graph, threshold, method, plain, work, control, laps), work, laps)
        return TreeAnswer(*whole_tree(graph, method, plain, work, control), work)

    return call


def flow_call(
    network: Network, settings: Settings, control: np.ndarray, *, split: bool, full: bool = False
) -> Callable[[], FlowAnswer]:
    graph = _prepared(network)
    source, sink = settings.terminals(network)
    threshold, plain = float(settings.threshold), _plain(settings)

    def call() -> FlowAnswer:
        work, laps = new_work(), None
        if split:
            laps = new_laps()
            value, side, residual = split_flow(graph, source, sink, threshold, full, plain, work, control, laps)
        else:
            value, side, residual = whole_flow(graph, source, sink, full, plain, work, control)
        edge_flow = edge_flows(graph, residual, network.tails, network.heads) if full else None
        return FlowAnswer(value, side, work, edge_flow, laps)

    return call


def _plain(settings: Settings) -> bool | None:
    """True for the plain kernel, and None for the tuned one."""
    if settings.kernel not in KERNELS:
        raise unknown("kernel", settings.kernel, KERNELS)
    return settings.kernel == "plain" or None


def _prepared(network: Network) -> Graph:
    """The adjacency arrays, and an allocator that keeps a call's memory for the next call.

    glibc hands freed memory back to the system once it is twice the largest block freed so far. A solver with many
    arrays would then spend half of each call on page faults. Freeing one large, untouched block raises that limit.
    """
    np.empty(min(_BYTES_EACH * (network.node_count + network.edge_count), _LARGEST_ADAPTED), np.uint8)
    return graph_of(network)
