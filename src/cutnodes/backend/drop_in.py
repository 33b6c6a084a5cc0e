"""NetworkX's `gomory_hu_tree`, with our solver behind it."""

import math
from collections.abc import Callable, Hashable
from decimal import Decimal
from numbers import Real
from typing import Any

import networkx as nx

from cutnodes.backend.networkx_graphs import ExactGraph, edges_of
from cutnodes.networks.errors import shown
from cutnodes.networks.queries import exact_capacity


def gomory_hu_tree(
    G: nx.Graph,
    capacity: Hashable | Callable[[Any, Any, dict[Any, Any]], Any] = "capacity",
    flow_func: Callable[..., Any] | None = None,
    *,
    backend: str | None = None,
    **backend_kwargs: Any,
) -> nx.Graph:
    """A cut tree as a NetworkX graph. It takes and raises what NetworkX's function of this name does.

    Parameters
    ----------
    G : networkx.Graph
        An undirected graph.
    capacity : hashable or callable, default "capacity"
        The edge attribute that holds the capacities; an edge without it has no limit. Or a function of an edge's two
        nodes and its attributes that gives the capacity, or None to leave the edge out.
    flow_func : callable, optional
        Ignored.
    backend : str, optional
        Any but "cutnodes" hands the call, with `backend_kwargs`, to NetworkX.

    Returns
    -------
    networkx.Graph
        The tree, whose edges have a `weight`.

    Raises
    ------
    networkx.NetworkXUnbounded
        If an edge has no limit.
    networkx.NetworkXNotImplemented, networkx.NetworkXError
        If the graph is directed, or is empty or a multigraph.
    InputError
        If a capacity is negative or NaN, which NetworkX passes over.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([("a", "b", 0.1), ("b", "c", 4), ("a", "c", 0.2)], weight="capacity")
    >>> sorted(weight for _, _, weight in gomory_hu_tree(G).edges(data="weight"))
    [0.3, 4.1]
    """
    if backend not in (None, "cutnodes"):
        return nx.gomory_hu_tree(G, capacity, flow_func, backend=backend, **backend_kwargs)
    if backend_kwargs:
        raise TypeError(f"gomory_hu_tree() got an unexpected keyword argument {next(iter(backend_kwargs))!r}")
    if G.is_directed():
        raise nx.NetworkXNotImplemented("a Gomory-Hu tree needs an undirected graph")
    if len(G) == 0:
        raise nx.NetworkXError("a graph without nodes has no Gomory-Hu tree")
    if G.is_multigraph():
        raise nx.NetworkXError("gomory_hu_tree takes no multigraph; cutnodes.cut_tree does")
    if flow_func is not None and not callable(flow_func):
        raise nx.NetworkXError("flow_func must be callable")
    if callable(capacity):
        called = ((u, v, capacity(u, v, attributes)) for u, v, attributes in G.edges(data=True) if u != v)
        given = [edge for edge in called if edge[2] is not None]
    else:
        given = edges_of(G, capacity, math.inf)
    edges = [(u, v, _checked(u, v, value)) for u, v, value in given]
    for u, v, value in edges:
        if value == math.inf:
            raise nx.NetworkXUnbounded(f"the edge ({u!r}, {v!r}) has no finite capacity, so its flow is unbounded")
    return ExactGraph(G, edges).gomory_hu_tree()


def _checked(u: Hashable, v: Hashable, value: Any) -> Any:
    """A number from 0 up stays as it is. Anything else is read as a network would read it, or refused."""
    is_number: bool = isinstance(value, int | float | Real | Decimal)
    if is_number and value == value and value >= 0:
        return value
    exact = exact_capacity(value, f"the edge ({shown(u)}, {shown(v)})")
    return int(exact) if exact % 1 == 0 else float(exact)
