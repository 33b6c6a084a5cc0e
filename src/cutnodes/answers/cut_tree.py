"""A cut tree in the caller's labels and units, and the questions that it answers."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from cutnodes.answers.cut import Arcs, Cut, Edge, edges_unknown, pair_cut, runs
from cutnodes.answers.table import ResultTable, edge_table
from cutnodes.networks.display import MOST_ROWS, html_table, public_names
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.network import Network
from cutnodes.networks.queries import (
    Many,
    exact_capacity,
    labels_of,
    listed_nodes,
    matrix_nodes,
    pair_of,
    pairs_of,
)
from cutnodes.solvers.shared.bottlenecks import Bottlenecks
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer
from cutnodes.solvers.shared.subtrees import subtree, subtree_counts, tops

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


@dataclass(frozen=True)
class KCut:
    """A division of the nodes into k groups.

    Attributes
    ----------
    value : int or float
        The total capacity of the `edges`.
    groups : list of list
        The nodes of each group, the largest first.
    edges : list of (u, v, capacity)
        The edges between groups.
    """

    value: float
    groups: list[list[Hashable]]
    edges: list[Edge]


class CutTree:
    """A Gomory-Hu tree: the lightest edge between two nodes gives their maximum flow and a minimum cut.

    Attributes
    ----------
    nodes : list
        The labels, in the order of the matrix's rows.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges(["a", "a", "b", "c"], ["b", "c", "c", "d"], [5, 1, 2, 4])
    >>> tree = cutnodes.cut_tree(network)
    >>> tree.flow("a", "b"), tree.flow("a", "d")
    (6, 3)
    >>> tree.flow("d", ["a", "b", "c"])
    array([3, 3, 4])
    >>> tree.min_cut("a", "d").edges
    [('a', 'c', 1), ('b', 'c', 2)]
    >>> tree.groups(5)
    [['a', 'b'], ['c'], ['d']]
    """

    def __init__(self, network: Network, answer: TreeAnswer, knows_edges: bool = True) -> None:
        """Without `knows_edges`, the network gives only the labels and the unit."""
        self.network, self.knows_edges = network, knows_edges
        self.parent = np.ascontiguousarray(answer.parent, np.int32)
        self.weight = np.asarray(answer.weight, np.int64)
        if network.scale.unlimited:
            # All infinite cuts weigh the same, however many unlimited edges cross them.
            self.weight = np.minimum(self.weight, network.scale.unlimited)

    @property
    def nodes(self) -> list[Hashable]:
        """The labels, in the order of the matrix's rows."""
        return list(self.network.labels)

    def edges(self) -> list[Edge]:
        """The n-1 edges of the tree.

        Returns
        -------
        list of (u, v, capacity)
            Those of capacity 0 join the network's components.
        """
        parents = self.parent.tolist()
        edges = self.network.labelled(range(len(parents)), parents, self.weight.tolist())
        if parents:
            del edges[parents.index(-1)]
        return edges

    def to_pandas(self) -> "pd.DataFrame":
        """The n-1 edges as a table.

        Returns
        -------
        pandas.DataFrame
            With the columns `source`, `target` and `capacity`.
        """
        import pandas as pd

        return pd.DataFrame(self.edges(), columns=["source", "target", "capacity"])

    def to_networkx(self) -> "nx.Graph":
        """The tree as a graph.

        Returns
        -------
        networkx.Graph
            Each edge has its capacity both as `weight`, like in NetworkX's own trees, and as `capacity`.
        """
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.network.labels)
        graph.add_edges_from((u, v, {"weight": value, "capacity": value}) for u, v, value in self.edges())
        return graph

    @overload
    def flow(self, s: Many, t: Many | Hashable) -> np.ndarray: ...
    @overload
    def flow(self, s: Hashable, t: Many) -> np.ndarray: ...
    @overload
    def flow(self, s: Hashable, t: Hashable) -> float: ...
    def flow(self, s: Any, t: Any) -> float | np.ndarray:
        """The maximum flow between two nodes, or an array of flows for lists of nodes. O(log n) a pair.

        Parameters
        ----------
        s, t : node, or list, range, array or Series of nodes
            Two lists give their pairs place by place. A tuple is one label.

        Returns
        -------
        int, float or numpy.ndarray

        Raises
        ------
        InputError
            If a node is unknown, a pair has one node twice, or the lists differ in length.
        """
        pairs = pairs_of(self.network, s, t)
        units = self.bottlenecks.flows(pairs.sources, pairs.targets)
        return self.network.scale.amount(units[0] if pairs.is_single else units)

    def min_cut(self, s: Hashable, t: Hashable) -> Cut:
        """A minimum cut between two nodes. O(n log n + m).

        Parameters
        ----------
        s, t : node

        Returns
        -------
        Cut

        Raises
        ------
        InputError
            If a node is unknown, or both are the same.
        """
        source, target = pair_of(self.network, s, t)
        lower = int(self.bottlenecks.edges(np.array([source]), np.array([target]))[0])
        below = subtree(self.parent, lower)
        return self._cut(source, target, lower, below if below[source] else ~below)

    def global_min_cut(self) -> Cut:
        """The lightest cut of all. O(n log n + m).

        Returns
        -------
        Cut
            Its `side` is the one with fewer nodes.

        Raises
        ------
        InputError
            If the network has fewer than two nodes.
        """
        arcs = self.arcs()
        if not len(arcs.units):
            raise InputError(f"a cut needs two nodes, and the network has {self.network.node_count}")
        return self._cut_above(int(arcs.tails[np.argmin(arcs.units)]))

    def cuts(self, below: object = None) -> Iterator[Cut]:
        """The cuts of the tree's n-1 edges, lightest first.

        Parameters
        ----------
        below : number, optional
            Only the cuts of less than this. Any two nodes with a lower flow are parted by one of them.

        Returns
        -------
        iterator of Cut
            Each is made when it is asked for, in O(n log n), and its `side` is the one with fewer nodes.

        Examples
        --------
        >>> import cutnodes
        >>> tree = cutnodes.cut_tree(cutnodes.Network.from_edges("abcd", "bcde", [2, 0.5, 3, 1]))
        >>> [(cut.value, sorted(cut.side)) for cut in tree.cuts(below=2)]
        [(0.5, ['a', 'b']), (1.0, ['e'])]
        """
        chosen = True if below is None else self._lighter_than(below, "cuts")
        return map(self._cut_above, self._lightest_first(chosen).tolist())

    def min_odd_cut(self, nodes: Iterable[Hashable]) -> Cut:
        """The lightest cut with an odd number of these nodes on each side (Padberg and Rao, 1982). O(n log n).

        Parameters
        ----------
        nodes : iterable of nodes

        Returns
        -------
        Cut

        Raises
        ------
        InputError
            Unless there is an even number of different nodes, from 2 up.

        Examples
        --------
        >>> import cutnodes
        >>> tree = cutnodes.cut_tree(cutnodes.Network.from_edges("abc", "bcd", [5, 1, 4]))
        >>> tree.min_odd_cut(["a", "b", "c", "d"]).edges
        [('d', 'c', 4)]
        """
        marked = np.zeros(len(self.parent), bool)
        marked[listed_nodes(self.network, nodes, "min_odd_cut")] = True
        count = int(np.count_nonzero(marked))
        if count == 0 or count % 2:
            raise InputError(
                f"no cut has an odd number of {counted(count, 'node')} on each side. "
                "Name an even number of different nodes, from 2 up."
            )
        return self._cut_above(int(self._lightest_first(subtree_counts(self.parent, marked) % 2 == 1)[0]))

    def k_cut(self, k: int) -> KCut:
        """k groups, parted at no more than 2 - 2/k times the least cost (Saran and Vazirani, 1995). O(n log n + m).

        Parameters
        ----------
        k : int
            From 1 to the number of nodes.

        Returns
        -------
        KCut

        Raises
        ------
        InputError
            If k is out of range, or the tree was loaded from CSV.

        Examples
        --------
        >>> import cutnodes
        >>> cutnodes.cut_tree(cutnodes.Network.from_edges("abc", "bcd", [5, 1, 4])).k_cut(3)
        KCut(value=5, groups=[['a', 'b'], ['c'], ['d']], edges=[('b', 'c', 1), ('c', 'd', 4)])
        """
        network = self.whole_network()
        if isinstance(k, bool) or not isinstance(k, Integral) or not 1 <= k <= network.node_count:
            raise InputError(
                f"k is {shown(k)}. Give a whole number of groups from 1 to the {counted(network.node_count, 'node')}."
            )
        detached = np.zeros(network.node_count, bool)
        detached[self._lightest_first(True)[: k - 1]] = True
        pieces = tops(self.parent, detached)
        crossing = pieces[network.tails] != pieces[network.heads]
        edges = Arcs(network.tails[crossing], network.heads[crossing], network.capacities[crossing])
        nodes, sizes = _largest_first(pieces)
        return KCut(
            network.scale.amount(edges.units.sum()),
            runs(labels_of(network, nodes), sizes),
            edge_table(network, *edges).rows(),
        )

    def matrix(self, nodes: Iterable[Hashable] | None = None) -> np.ndarray:
        """The flows between all nodes, or the given ones, with 0 on the diagonal. O(n^2 log n).

        Parameters
        ----------
        nodes : iterable of nodes, optional

        Returns
        -------
        numpy.ndarray

        Raises
        ------
        InputError
            If it would take more than half of the free memory.
        """
        chosen, values = matrix_nodes(self.network, nodes), self.network.scale.amount(self.weight)
        matrix = np.empty((len(chosen), len(chosen)), values.dtype)
        for row, edges in enumerate(self.bottlenecks.rows(chosen)):
            matrix[row] = values[edges]
        return matrix

    def groups(self, capacity: object) -> list[list[Hashable]]:
        """The groups within which every pair has at least this flow, the largest first. O(n log n).

        Parameters
        ----------
        capacity : number

        Returns
        -------
        list of list
            The nodes of each group.
        """
        nodes, sizes = self.grouped(capacity)
        return runs(labels_of(self.network, nodes), sizes)

    def distribution(self) -> list[tuple[float, int]]:
        """Each flow that occurs, rising, with the number of pairs that have it. O(n log n).

        Returns
        -------
        list of (flow, number of pairs)
        """
        joins, levels = self.bottlenecks.joins, self.bottlenecks.levels
        joined = levels >= 0
        flows, which = np.unique(levels[joined], return_inverse=True)
        counts = np.zeros(len(flows), np.int64)
        np.add.at(counts, which, joins.size[joined].astype(np.int64) * joins.representative_size[joined])
        return list(zip(map(self.network.scale.amount, flows.tolist()), counts.tolist(), strict=True))

    def __repr__(self) -> str:
        return f"<CutTree of {counted(self.network.node_count, 'node')}>"

    def _repr_html_(self) -> str:
        lower = self._lightest_first(True)
        rows = Arcs(*(column[:MOST_ROWS] for column in (lower, self.parent[lower], self.weight[lower])))
        title = f"{repr(self)[1:-1]}, its lightest edges first"
        return html_table(title, ("source", "target", "capacity"), edge_table(self.network, *rows).rows(), len(lower))

    __dir__ = public_names(
        "cuts distribution edges flow global_min_cut groups k_cut matrix min_cut min_odd_cut nodes "
        "to_networkx to_pandas"
    )

    # The rest speaks in node numbers and integer units, for the package's own use.

    @cached_property
    def bottlenecks(self) -> Bottlenecks:
        return Bottlenecks(self.parent, self.weight)

    def whole_network(self) -> Network:
        if not self.knows_edges:
            raise edges_unknown()
        return self.network

    def table(self) -> ResultTable:
        """Other programs and `load_tree` read it, so it always has three columns."""
        return replace(edge_table(self.network, *self.arcs()), has_labels=False)

    def arcs(self) -> Arcs:
        lower = np.flatnonzero(self.parent >= 0)
        return Arcs(lower, self.parent[lower], self.weight[lower])

    def grouped(self, capacity: object) -> tuple[np.ndarray, np.ndarray]:
        """The nodes group by group, and the size of each group."""
        return _largest_first(tops(self.parent, self._lighter_than(capacity, "groups")))

    def _lighter_than(self, capacity: object, place: str) -> np.ndarray:
        units = self.network.scale.units(exact_capacity(capacity, place))
        is_weak = self.weight < math.ceil(min(units, self.network.scale.infinite))
        if isinstance(capacity, float) and self.network.scale.decimals:
            # A flow that came back as a float may have been rounded up. Its own pair still reaches it.
            is_weak &= self.network.scale.amount(self.weight) < capacity
        return is_weak

    def _lightest_first(self, chosen: np.ndarray | bool) -> np.ndarray:
        """The chosen nodes but the root, by the weight of the edge above each."""
        lower = np.flatnonzero(chosen & (self.parent >= 0))
        return lower[np.argsort(self.weight[lower], kind="stable")]

    def _cut_above(self, lower: int) -> Cut:
        """The cut of the edge above this node, from its smaller side."""
        upper, below = int(self.parent[lower]), subtree(self.parent, lower)
        if 2 * np.count_nonzero(below) <= len(below):
            return self._cut(lower, upper, lower, below)
        return self._cut(upper, lower, lower, ~below)

    def _cut(self, source: int, target: int, lower: int, side: np.ndarray) -> Cut:
        answer = FlowAnswer(int(self.weight[lower]), side)
        return pair_cut(self.network, source, target, answer, self.knows_edges)


def _largest_first(pieces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nodes piece by piece, and the size of each piece."""
    _, first, piece, sizes = np.unique(pieces, return_index=True, return_inverse=True, return_counts=True)
    order = np.lexsort((first, -sizes))
    return np.argsort(np.argsort(order)[piece], kind="stable"), sizes[order]
