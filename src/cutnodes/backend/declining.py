"""The graphs that we answer for as NetworkX would. Any other raises `NotImplementedError`, and is left to it."""

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from cutnodes.backend.networkx_graphs import ExactGraph, edges_of

#: Decimals are missing because NetworkX rounds their sums, and NumPy's other types because theirs overflow.
_NUMBERS = {int, float, Fraction, np.int64, np.float64}


def decline_if(condition: object, reason: str) -> None:
    if condition:
        raise NotImplementedError(reason)


def require_simple(graph: Any, flow_func: object = None) -> None:
    decline_if(flow_func is not None, "a flow_func asks for one of NetworkX's algorithms")
    decline_if(not isinstance(graph, nx.Graph), "this is no NetworkX graph")
    decline_if(graph.is_multigraph(), "the graph is a multigraph")
    decline_if(len(graph) < 2, "the graph has fewer than two nodes")


def require_undirected(graph: nx.Graph) -> None:
    decline_if(graph.is_directed(), "the graph is directed")


def require_pair(graph: nx.Graph, s: Hashable, t: Hashable) -> None:
    decline_if(s not in graph or t not in graph or s == t, "a flow needs two different nodes of the graph")


def require_connected(graph: nx.Graph) -> None:
    decline_if(not nx.is_connected(graph), "the graph is not connected")


def unweighted(graph: nx.Graph) -> ExactGraph:
    return ExactGraph(graph, [(u, v, 1) for u, v in graph.edges if u != v])


class WeightedGraph(ExactGraph):
    """A graph with its capacities in an attribute. Infinite ones, if allowed, get more than any finite cut."""

    def __init__(self, graph: nx.Graph, attribute: Hashable, default: float, allows_infinite: bool = False) -> None:
        decline_if(callable(attribute), "the capacities come from a function")
        edges = edges_of(graph, attribute, default)
        values = [edge[2] for edge in edges]
        decline_if(not set(map(type, values)) <= _NUMBERS, "a capacity is no int, float or Fraction")
        decline_if(not all(value >= 0 for value in values), "a capacity is negative or NaN")
        self.infinite = {number for number, value in enumerate(values) if value == math.inf}
        if self.infinite:
            decline_if(not allows_infinite, "a capacity is missing or infinite")
            values = [value for value in values if value != math.inf]
        kinds = set(map(type, values))
        most = len(values) * (int(max(values, default=0)) + 1)
        decline_if(most >= 2 ** (60 if np.int64 in kinds else 1000), "NetworkX's sums of these capacities may overflow")
        if self.infinite:
            edges = [(u, v, 2 * most + 1 if value == math.inf else value) for u, v, value in edges]
        super().__init__(graph, edges)
        decline_if(
            self.capacities.surrogates is None or self.capacities.rounding_error, "the capacities span too wide a range"
        )
        self.kind: type = type(sum(kind(0) for kind in kinds))

    def number(self, numerator: int) -> Any:
        """In the type that adding the capacities gives, be it NumPy's."""
        return self.kind(super().number(numerator))
