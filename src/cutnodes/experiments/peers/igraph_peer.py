"""igraph's gomory_hu_tree and maxflow_value, which compute in doubles."""

from functools import partial
from typing import Any

import numpy as np

from cutnodes.experiments.peers.peer import Call, Peer, package_version, refuses_empty, rooted_tree, side_of
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, Settings, TreeAnswer


def refuses(network: Network) -> str | None:
    # A residual capacity can reach twice an edge's own.
    if 2 * int(network.capacities.sum()) > 2**53:
        return "the capacities add up to more than its doubles hold exactly"
    return refuses_empty(network)


def graph_of(network: Network) -> tuple[Any, list[float]]:
    import igraph

    graph = igraph.Graph(network.node_count, np.column_stack([network.tails, network.heads]).tolist())
    return graph, network.capacities.astype(float).tolist()


def prepare(network: Network, settings: Settings) -> Call:
    graph, capacities = graph_of(network)
    return Call(partial(graph.gomory_hu_tree, capacities), answer)


def prepare_flow(network: Network, settings: Settings) -> Call:
    """The clock covers the value alone, which is its quickest call. The cut is solved for again."""
    graph, capacities = graph_of(network)
    arguments = *settings.terminals(network), capacities

    def flow_answer(value: float) -> FlowAnswer:
        sides = graph.st_mincut(*arguments).partition
        return FlowAnswer(int(value), side_of(network, sides[arguments[0] not in sides[0]]))

    return Call(partial(graph.maxflow_value, *arguments), flow_answer)


def answer(tree: Any) -> TreeAnswer:
    return rooted_tree(tree.vcount(), ((*edge.tuple, edge["flow"]) for edge in tree.es))


PEER = Peer("igraph", "tree", "igraph", prepare, partial(package_version, "igraph"), refuses)
FLOW_PEER = Peer("igraph_flow", "flow", "igraph Flow", prepare_flow, partial(package_version, "igraph"), refuses)
