"""igraph's gomory_hu_tree, which computes in doubles."""

from functools import partial
from typing import Any

import numpy as np

from cutnodes.experiments.peers.peer import Call, Peer, package_version, refuses_empty, rooted_tree
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import Settings, TreeAnswer


def refuses(network: Network) -> str | None:
    # A residual capacity can reach twice an edge's own.
    if 2 * int(network.capacities.sum()) > 2**53:
        return "the capacities add up to more than its doubles hold exactly"
    return refuses_empty(network)


def prepare(network: Network, settings: Settings) -> Call:
    import igraph

    graph = igraph.Graph(network.node_count, np.column_stack([network.tails, network.heads]).tolist())
    return Call(partial(graph.gomory_hu_tree, network.capacities.astype(float).tolist()), answer)


def answer(tree: Any) -> TreeAnswer:
    return rooted_tree(tree.vcount(), ((*edge.tuple, edge["flow"]) for edge in tree.es))


PEER = Peer("igraph", "tree", "igraph", prepare, partial(package_version, "igraph"), refuses)
