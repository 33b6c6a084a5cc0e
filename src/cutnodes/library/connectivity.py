"""The functions that count nodes and paths, and ignore capacities."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.analysis.node_cuts import NodeCut, disjoint_node_lists, labelled_node_cut
from cutnodes.library.reading import Reading
from cutnodes.networks.conversion import as_network
from cutnodes.solvers.transfer import End

if TYPE_CHECKING:
    pass


def min_node_cut(network: Any, s: End = None, t: End = None, **reading: Unpack[Reading]) -> NodeCut:
    """The fewest nodes whose loss parts `s` from `t`, or the network. Capacities play no part.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
        A directed one is parted when some node can no longer reach another.
    s, t : node, or list or set of nodes, optional
    **reading
        The options of `read`.

    Returns
    -------
    NodeCut

    Raises
    ------
    InputError
        If a link leads straight from `s` to `t`; or, without them, if all nodes are neighbours.

    Examples
    --------
    >>> import networkx
    >>> min_node_cut(networkx.karate_club_graph(), capacity="none").nodes
    [0]
    """
    return labelled_node_cut(as_network(network, **reading), s, t)


def disjoint_paths(
    network: Any, s: End = None, t: End = None, of: str = "links", **reading: Unpack[Reading]
) -> list[list[Hashable]]:
    """A largest list of paths from `s` to `t` that no single failure hits twice. Capacities play no part.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, or list or set of nodes
    of : {"links", "nodes"}
        The paths share no link, or also no node but their ends. Each of several parallel links serves one path.
    **reading
        The options of `read`.

    Returns
    -------
    list of list
        The nodes of each path, the shortest first. The list is empty if no path leads from `s` to `t`.

    Raises
    ------
    InputError
        If a node is unknown, or the two sides overlap or are empty.

    Examples
    --------
    >>> import networkx
    >>> disjoint_paths(networkx.cycle_graph(5), 0, 2, of="nodes")
    [[0, 1, 2], [0, 4, 3, 2]]
    """
    network = as_network(network, **reading)
    return [[network.labels[node] for node in path] for path in disjoint_node_lists(network, s, t, of)]
