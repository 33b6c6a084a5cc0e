"""NetworkX's gomory_hu_tree, with its default flow function."""

from functools import partial
from typing import Any

from cutnodes.experiments.peers.peer import Call, Peer, package_version, refuses_empty, rooted_tree
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import Settings, TreeAnswer


def prepare(network: Network, settings: Settings) -> Call:
    import networkx as nx

    graph = nx.empty_graph(network.node_count)
    edges = zip(network.tails.tolist(), network.heads.tolist(), network.capacities.tolist(), strict=True)
    graph.add_weighted_edges_from(edges, weight="capacity")
    # Named, or a setting in the environment could hand the call to our own backend.
    return Call(partial(nx.gomory_hu_tree, graph, backend="networkx"), answer)


def answer(tree: Any) -> TreeAnswer:
    return rooted_tree(len(tree), tree.edges(data="weight"))


PEER = Peer("networkx", "tree", "NetworkX", prepare, partial(package_version, "networkx"), refuses_empty)
