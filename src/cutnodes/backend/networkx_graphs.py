"""Exact cuts of a NetworkX graph, in its own nodes and its own type of number."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from cutnodes.backend.big_capacities import FINE_UNITS, BigCapacities
from cutnodes.networks.links import number_pairs, two_way_links
from cutnodes.networks.network import Network
from cutnodes.solvers.solve import solve_tree

Edge = tuple[Hashable, Hashable, Any]


def edges_of(graph: nx.Graph, attribute: Hashable, default: object) -> list[Edge]:
    """Each edge but the loops, with the value of this attribute."""
    return [(u, v, data.get(attribute, default)) for u, v, data in graph.edges(data=True) if u != v]


class ExactGraph:
    """A graph whose edges have these finite capacities. Its nodes are numbered in their order."""

    def __init__(self, graph: nx.Graph, edges: Sequence[Edge]) -> None:
        self.graph, self.edges = graph, edges
        self.capacities = BigCapacities([edge[2] for edge in edges])

    @cached_property
    def nodes(self) -> list[Hashable]:
        return list(self.graph)

    @cached_property
    def number_of(self) -> dict[Hashable, int]:
        return {node: number for number, node in enumerate(self.nodes)}

    @cached_property
    def network(self) -> Network:
        """With the surrogates as its capacities. Its links are the graph's edges, in their order."""
        assert self.capacities.surrogates is not None
        number_of = self.number_of
        tails, heads = (np.array([number_of[edge[end]] for edge in self.edges], np.int32) for end in (0, 1))
        nodes, units = range(len(self.nodes)), self.capacities.surrogates
        if not self.graph.is_directed():
            return Network(nodes, tails, heads, units)
        first, arcs = number_pairs(tails, heads)[0], two_way_links(tails, heads, units)
        arcs.is_arc[:] = True
        return Network(nodes, tails[first], heads[first], units[first], listed=arcs).with_link_units(units)

    def number(self, numerator: int) -> Any:
        return self.capacities.number(numerator)

    def nodes_in(self, side: np.ndarray) -> list[Hashable]:
        return [self.nodes[number] for number in np.flatnonzero(side).tolist()]

    def crossing(self, side: np.ndarray) -> np.ndarray:
        """The edges that lead out of this side."""
        tails, heads = side[self.network.links.tails], side[self.network.links.heads]
        return np.flatnonzero(tails > heads if self.graph.is_directed() else tails != heads)

    def gomory_hu_tree(self) -> nx.Graph:
        edges = self._swept_edges()
        tree = nx.Graph()
        tree.add_nodes_from(self.nodes)
        for u, v, weight in self._slow_edges() if edges is None else edges:
            tree.add_edge(u, v, weight=self.number(weight))
        return tree

    def _swept_edges(self) -> list[Edge] | None:
        """None if there are no surrogates, or a cut is so light that their rounding could have chosen a wrong one."""
        capacities = self.capacities
        if capacities.surrogates is None:
            return None
        tree = solve_tree(self.network)
        if ((tree.weight > 0) & (tree.weight < capacities.rounding_error * FINE_UNITS)).any():
            return None
        is_unchanged = capacities.surrogates.tolist() == capacities.numerators
        weights = tree.weight.tolist() if is_unchanged else capacities.induced_cuts(self.network, tree.parent)
        edges = zip(self.nodes, tree.parent.tolist(), weights, strict=True)
        return [(node, self.nodes[above], weight) for node, above, weight in edges if above >= 0]

    def _slow_edges(self) -> list[Edge]:
        """NetworkX's own method, on Python's integers, which have no limit."""
        whole = nx.Graph()
        whole.add_nodes_from(self.nodes)
        for (u, v, _), numerator in zip(self.edges, self.capacities.numerators, strict=True):
            whole.add_edge(u, v, capacity=numerator)
        return list(nx.gomory_hu_tree(whole, backend="networkx").edges(data="weight"))
