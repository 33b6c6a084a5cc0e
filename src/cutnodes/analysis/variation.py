"""Every pair's flow while some edges vary in capacity: section 3 of the paper.

Idea: a minimum cut crosses some of the k variable edges and avoids the others. So a flow is the least, over
the 2^k ways to hold each edge at 0 or without limit, of that network's flow plus the capacities held at 0.
Cost: 2^k cut trees, and then O(2^k log n) a pair for any capacities.
Source: Barth, Berthomé, Diallo and Ferreira (2006), "Revisiting parametric multi-terminal problems".
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import compress, product
from typing import Any, NamedTuple, overload

import numpy as np

from cutnodes.analysis.extremes import extreme_tree, solver_of_several
from cutnodes.networks.display import public_names
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.network import Network
from cutnodes.networks.queries import (
    Exact,
    Many,
    check_memory,
    exact_capacity,
    matrix_nodes,
    pair_of,
    pairs_of,
)
from cutnodes.networks.scale import INFINITE, Scale
from cutnodes.solvers.shared.bottlenecks import Bottlenecks
from cutnodes.solvers.solve import Progress

MAX_VARIABLE_EDGES = 16

#: What one tree and its index take for each node.
BYTES_PER_NODE = 32


class Assignment(NamedTuple):
    """Capacities for the variable edges, on a scale that suits them and the network."""

    scale: Scale
    factor: int  # from the network's units to the scale's
    capacities: list[int]
    terms: list[tuple[Bottlenecks, int]]  # each tree, with the capacities that it holds at 0

    def flows(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        # A capacity with many decimals can carry the flows past 64 bits. Python's integers then take over.
        least = np.full(len(sources), self.scale.infinite, np.int64 if self.scale.infinite < 2**63 else object)
        for tree, held in self.terms:
            flows = tree.flows(sources, targets)
            finite = flows < INFINITE
            least[finite] = np.minimum(least[finite], flows[finite].astype(least.dtype) * self.factor + held)
        return least.astype(np.int64) if least.max(initial=0) < 2**63 else least


class Variation:
    """A network whose `edges` may take any capacities, which replace those that they have.

    Attributes
    ----------
    edges : list of (u, v)

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges(["a", "b", "c"], ["b", "c", "d"], [5, 1, 4])
    >>> variation = cutnodes.vary(network, [("b", "c"), ("a", "d")])
    >>> variation.flow("a", "d", [1, 0]), variation.flow("a", "d", [10, 2.5])
    (1, 6.5)
    """

    def __init__(
        self,
        network: Network,
        edges: Iterable[Sequence[Hashable]],
        solver: str | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        ends = _variable_edges(network.undirected(), edges)
        self.network = network
        self.edges = [(network.labels[tail], network.labels[head]) for tail, head in ends]
        self._trees: dict[tuple[bool, ...], Bottlenecks] = {}
        solve = solver_of_several(2 ** len(ends), solver, threads, progress)
        for at_zero in product((True, False), repeat=len(ends)):
            unlimited = [edge for edge, is_zero in zip(ends, at_zero, strict=True) if not is_zero]
            self._trees[at_zero] = extreme_tree(network, list(compress(ends, at_zero)), unlimited, solve)

    @overload
    def flow(self, s: Many, t: Many | Hashable, capacities: Iterable[Any]) -> np.ndarray: ...
    @overload
    def flow(self, s: Hashable, t: Many, capacities: Iterable[Any]) -> np.ndarray: ...
    @overload
    def flow(self, s: Hashable, t: Hashable, capacities: Iterable[Any]) -> float: ...
    def flow(self, s: Any, t: Any, capacities: Iterable[Any]) -> float | np.ndarray:
        """The maximum flow between two nodes, at these capacities of the variable edges.

        Parameters
        ----------
        s, t : node, or list of nodes
            As in `CutTree.flow`.
        capacities : sequence of numbers
            One for each of the `edges`.

        Returns
        -------
        int, float or numpy.ndarray

        Raises
        ------
        InputError
            If a node is unknown, or the capacities are not one number from 0 up for each edge.
        """
        pairs, assignment = pairs_of(self.network, s, t), self.assignment(capacities)
        units = assignment.flows(pairs.sources, pairs.targets)
        return assignment.scale.amount(units[0] if pairs.is_single else units)

    def matrix(self, capacities: Iterable[Any], nodes: Iterable[Hashable] | None = None) -> np.ndarray:
        """As `CutTree.matrix`, at these capacities of the variable edges.

        Parameters
        ----------
        capacities : sequence of numbers
            One for each of the `edges`.
        nodes : iterable of nodes, optional

        Returns
        -------
        numpy.ndarray
        """
        chosen, assignment = matrix_nodes(self.network, nodes), self.assignment(capacities)
        matrix = np.empty((len(chosen), len(chosen)), float if assignment.scale.decimals else np.int64)
        for row, node in enumerate(chosen):
            flows = assignment.scale.amount(assignment.flows(np.full_like(chosen, node), chosen))
            matrix = matrix.astype(np.result_type(matrix, flows), copy=False)
            matrix[row] = flows
        return matrix

    __dir__ = public_names("edges flow matrix")

    def __repr__(self) -> str:
        return f"<Variation of {counted(len(self.edges), 'edge')}, in {counted(len(self._trees), 'cut tree')}>"

    def assignment(self, capacities: Iterable[Any]) -> Assignment:
        values = self._exact(capacities)
        finite = [Fraction(value) for value in values if value != math.inf]
        decimals = self.network.scale.decimals
        while any(10**decimals % value.denominator for value in finite):
            decimals += 1
        factor = 10 ** (decimals - self.network.scale.decimals)
        fixed = self.network.scale.unlimited or int(self.network.capacities.sum()) + 1
        infinite = fixed * factor + int(sum(finite) * 10**decimals)
        units = [infinite if value == math.inf else int(value * 10**decimals) for value in values]
        held = ((tree, sum(compress(units, at_zero))) for at_zero, tree in self._trees.items())
        terms = [(tree, total) for tree, total in held if total < infinite]
        return Assignment(Scale(decimals, infinite), factor, units, terms)

    def _exact(self, capacities: Iterable[Any]) -> list[Exact]:
        given = None if isinstance(capacities, str | dict | set) else capacities
        values = list(given) if isinstance(given, Iterable) else None
        if values is None or len(values) != len(self.edges):
            raise InputError(
                f"give a list with one capacity for each variable edge, {len(self.edges)} in all, "
                f"not {shown(capacities)}"
            )
        return [exact_capacity(value, edge_name(*edge)) for edge, value in zip(self.edges, values, strict=True)]


def edge_name(u: Hashable, v: Hashable) -> str:
    return f"edge ({shown(u)}, {shown(v)})"


def check_edge_count(count: int) -> None:
    if count > MAX_VARIABLE_EDGES:
        raise InputError(f"{count} variable edges would need 2^{count} cut trees. Vary at most {MAX_VARIABLE_EDGES}.")


def _variable_edges(network: Network, edges: Iterable[Sequence[Hashable]]) -> list[tuple[int, int]]:
    given = list(edges)
    check_edge_count(len(given))
    ends: list[tuple[int, int]] = []
    for edge in given:
        if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) != 2:
            raise InputError(f"a variable edge is a pair of nodes, as in [(u, v)], not {shown(edge)}")
        tail, head = pair_of(network, *edge)
        if (tail, head) in ends or (head, tail) in ends:
            raise InputError(f"the {edge_name(*edge)} is named twice")
        ends.append((tail, head))
    trees = 2 ** len(ends)
    check_memory(trees * network.node_count * BYTES_PER_NODE, counted(trees, "cut tree"), "Vary fewer edges.")
    return ends
