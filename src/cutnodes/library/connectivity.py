"""The functions that count nodes and paths, and ignore capacities."""

from collections.abc import Hashable
from typing import Any, Unpack

from cutnodes.analysis.node_cuts import NodeCut, labelled_node_cut
from cutnodes.analysis.short_paths import capacities_as_lengths, disjoint_routes, lengths_by_id
from cutnodes.library.reading import Reading
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network
from cutnodes.solvers.transfer import End


def min_node_cut(network: Any, s: End = None, t: End = None, **reading: Unpack[Reading]) -> NodeCut:
    """The fewest nodes whose loss parts `s` from `t`, or the network. Capacities play no part.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
        A directed one is parted when some node can no longer reach another.
    s, t : node, or list or set of nodes, optional
        By default the source and the sink of a DIMACS ``max`` file, and for any other network any two nodes.
    **reading
        The options of `read`.

    Returns
    -------
    NodeCut

    Raises
    ------
    InputError
        If a link leads straight from `s` to `t`; or, without them, if all nodes are neighbours or some are zones.

    Examples
    --------
    >>> import networkx
    >>> min_node_cut(networkx.karate_club_graph(), capacity="none").nodes
    [0]
    """
    return labelled_node_cut(as_network(network, needs_capacities=False, **reading), s, t)


def disjoint_paths(
    network: Any, s: End = None, t: End = None, of: str = "links", *, length: Any = None, **reading: Unpack[Reading]
) -> list[list[Hashable]]:
    """A largest list of paths from `s` to `t` that no single failure hits twice. Capacities play no part.

    Of all such lists, it has the least total length.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, or list or set of nodes
    of : {"links", "nodes"}
        The paths share no link, or also no node but their ends. Each of several parallel links serves one path.
    length : mapping, pandas.Series or str, optional
        The length of each link, by its id; or the column or attribute that holds it. By default each counts 1.
    **reading
        The options of `read`.

    Returns
    -------
    list of list
        The nodes of each path, the shortest first. The list is empty if no path leads from `s` to `t`.

    Raises
    ------
    InputError
        If a node is unknown, the two sides overlap or are empty, or a length is missing, negative or infinite.

    Examples
    --------
    >>> import networkx
    >>> disjoint_paths(networkx.cycle_graph(5), 0, 2, of="nodes")
    [[0, 1, 2], [0, 4, 3, 2]]
    >>> network = Network.from_edges("abbc", "bdcd", ids=["L1", "L2", "L3", "L4"])
    >>> disjoint_paths(network, "a", "d", length={"L1": 1, "L2": 9, "L3": 2.5, "L4": 2.5})
    [['a', 'b', 'c', 'd']]
    """
    if not isinstance(length, str):
        network = as_network(network, needs_capacities=False, **reading)
        lengths = None if length is None else lengths_by_id(network, length)
    elif isinstance(network, Network):
        raise InputError(
            f"a Network has no column {length!r}. Give its file, table or graph instead, or a mapping from link ids."
        )
    else:
        network = as_network(network, lengths_from=length, **reading)
        lengths = capacities_as_lengths(network)
    return [[network.labels[node] for node in route.nodes] for route in disjoint_routes(network, s, t, of, lengths)]
