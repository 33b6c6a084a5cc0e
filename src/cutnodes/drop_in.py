"""NetworkX's `gomory_hu_tree`, with our solver behind it."""

import math
from collections.abc import Callable, Hashable
from typing import Any

import networkx as nx

from cutnodes.library import cut_tree
from cutnodes.networks.network import Network


def gomory_hu_tree(
    G: nx.Graph, capacity: Hashable = "capacity", flow_func: Callable[..., Any] | None = None
) -> nx.Graph:
    """A cut tree as a NetworkX graph, whose edges have a `weight`. It takes and raises what NetworkX's does.

    An edge without the `capacity` attribute has no limit, which raises `NetworkXUnbounded`. `flow_func` is
    ignored. A negative or NaN capacity, which NetworkX passes over, raises `InputError`.

    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([("a", "b", 0.1), ("b", "c", 4), ("a", "c", 0.2)], weight="capacity")
    >>> sorted(weight for _, _, weight in gomory_hu_tree(G).edges(data="weight"))
    [0.3, 4.1]
    """
    if G.is_directed():
        raise nx.NetworkXNotImplemented("a Gomory-Hu tree needs an undirected graph")
    if len(G) == 0:
        raise nx.NetworkXError("a graph without nodes has no Gomory-Hu tree")
    if G.is_multigraph():
        raise nx.NetworkXError("gomory_hu_tree takes no multigraph; cutnodes.cut_tree does")
    if flow_func is not None and not callable(flow_func):
        raise nx.NetworkXError("flow_func must be callable")
    edges = [(u, v, value) for u, v, value in G.edges(data=capacity, default=math.inf) if u != v]
    for u, v, value in edges:
        if value == math.inf:
            raise nx.NetworkXUnbounded(f"the edge ({u!r}, {v!r}) has no finite {capacity!r}, so its flow is unbounded")
    sources, targets, capacities = ([edge[part] for edge in edges] for part in range(3))
    tree = nx.Graph()
    tree.add_nodes_from(G)
    tree.add_weighted_edges_from(cut_tree(Network.from_edges(sources, targets, capacities, nodes=G)).edges())
    return tree
