"""The public functions that take a network.

A network is a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame of edges, or a path.
"""

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from cutnodes.analysis.best_upgrades import rank_upgrades
from cutnodes.analysis.block_report import Blocks
from cutnodes.analysis.node_cuts import NodeCut, disjoint_node_lists, labelled_node_cut
from cutnodes.analysis.outages import rank_outages
from cutnodes.analysis.upgrade import Upgrade
from cutnodes.analysis.variation import Variation
from cutnodes.analysis.verification import Verdict, verify_tree
from cutnodes.networks.conversion import as_network
from cutnodes.solvers.answers.cut import Cut, from_smaller_side, pair_cut
from cutnodes.solvers.answers.cut_tree import CutTree
from cutnodes.solvers.answers.transfer import End, transfer_of
from cutnodes.solvers.registry import DEFAULT_FLOW_SOLVER
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD
from cutnodes.solvers.solve import Progress, solve_global_cut, solve_transfer, solve_tree

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Reading(TypedDict, total=False):
    """Where an input that is not yet a `Network` has its ends and capacities. See `read`."""

    source: Hashable
    target: Hashable
    capacity: Hashable
    directions: str | None
    missing: float | str | None
    id: Hashable
    one_way: Hashable
    look_alikes: str | None
    format: str | None
    label: str | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | int | None
    relation: str | int | None


def cut_tree(
    network: Any,
    solver: str | None = None,
    *,
    threads: int | None = None,
    threshold: float = PAPER_THRESHOLD,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> CutTree:
    """The Gomory-Hu tree, which holds the maximum flow and a minimum cut of every pair of nodes.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
        A `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame of edges, or a file.
    solver : str, optional
        A cut tree solver from docs/algorithms.md. The default is sweep.
    threads : int, optional
        For sweep; all cores by default. The tree does not depend on their number.
    threshold : float, default 0.8
        cn and cn_gh split the network unless a block has more than this share of the nodes.
    progress : callable, optional
        Called as ``progress(done, total)`` during long work.
    **reading
        The options of `read`.

    Returns
    -------
    CutTree

    Raises
    ------
    InputError
        If the network cannot be read, or is directed. A tree holds one flow for both directions of a pair.

    Examples
    --------
    >>> import networkx
    >>> tree = cut_tree(networkx.karate_club_graph(), capacity="weight")
    >>> tree.flow(0, 33)
    22
    """
    network = as_network(network, **reading).undirected()
    return CutTree(network, solve_tree(network, solver, threads=threads, threshold=threshold, progress=progress))


def max_flow(
    network: Any,
    s: End = None,
    t: End = None,
    solver: str | None = None,
    *,
    flows: bool = False,
    threshold: float = PAPER_THRESHOLD,
    **reading: Unpack[Reading],
) -> Cut:
    """The maximum flow from `s` to `t`, and a minimum cut that proves it. The network may be directed.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, list or set of nodes, or mapping
        A mapping gives each node's supply, or its demand. A tuple or frozenset is one label. Both may be left out
        for a DIMACS file that names its own.
    solver : str, optional
        A single flow solver from docs/algorithms.md. All but the default take only a pair in an undirected network.
    flows : bool, default False
        Also find the flow on each edge, without cycles.
    threshold : float, default 0.8
        maxflow_cn splits the network unless a block has more than this share of the nodes.
    **reading
        The options of `read`.

    Returns
    -------
    Cut
        Its `value` is the flow. With a mapping, it also tells the `shortfall` and who is `short`.

    Raises
    ------
    InputError
        If a node is unknown, the two sides overlap, one is empty, or an amount is negative.

    Examples
    --------
    >>> import networkx
    >>> club = networkx.karate_club_graph()
    >>> max_flow(club, 0, 11, capacity="weight").edges
    [(0, 11, 3)]
    >>> max_flow(club, [0, 33], {11: 5, 12: 1}, capacity="weight").short
    {11: 2}
    """
    transfer = transfer_of(as_network(network, **reading), s, t)
    answer = solve_transfer(transfer, solver, flows=flows, threshold=threshold)
    if solver in (None, DEFAULT_FLOW_SOLVER):
        return Cut(transfer, answer)
    return pair_cut(transfer.network, int(transfer.sources[0]), int(transfer.sinks[0]), answer)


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


def outages(
    network: Any,
    s: End = None,
    t: End = None,
    of: str = "links",
    *,
    groups: Any = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> "DataFrame":
    """Every single failure, the worst first. These are bounds from capacities, and no power flow or traffic assignment.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, list or set of nodes, or mapping, optional
        As in `max_flow`. Without them, the failures are ranked for all pairs of an undirected network at once.
    of : {"links", "nodes"}
        What fails. Each of several parallel links fails alone.
    groups : mapping or pandas.Series, optional
        Link ids or nodes that fail together: a list of members for each group, or the group of each member.
    threads : int, optional
        For all pairs; all cores by default.
    progress : callable, optional
        Called as ``progress(done, total)``.
    **reading
        The options of `read`.

    Returns
    -------
    pandas.DataFrame
        A row has `id`, `source`, `target` and `capacity`; or `node`; or `group`. Then come the `flow` that is left and
        the `loss`. For all pairs they are the `loss` in the sum of all flows, and the number of pairs `parted`.

    Raises
    ------
    InputError
        As `max_flow` does; if a group has an unknown member; or if all pairs are asked of one-way links.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("aab", "bbc", [4, 3, 5], ids=["L1", "L2", "L3"])
    >>> outages(network, "a", "c")
       id source target  capacity  flow  loss
    0  L3      b      c         5     0     5
    1  L1      a      b         4     3     2
    2  L2      a      b         3     4     1
    """
    return rank_outages(as_network(network, **reading), s, t, of, groups, threads, progress).to_pandas()


def best_upgrades(
    network: Any,
    s: End = None,
    t: End = None,
    candidates: Any = None,
    *,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> "DataFrame":
    """What one flow gains from doubling each link, or from building each candidate, the best first.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, list or set of nodes, or mapping
        As in `max_flow`.
    candidates : list of (u, v, capacity), DataFrame, path or Network, optional
        New links between the network's nodes, each tried alone. Triples and rows are one-way if all the network's
        links are. A column `id` names them.
    progress : callable, optional
        Called as ``progress(done, total)``.
    **reading
        The options of `read`.

    Returns
    -------
    pandas.DataFrame
        With the link's `id`, `source`, `target` and `capacity`, the `flow` after the upgrade, and the `gain`. A link
        of a minimum cut gains nothing if another minimum cut avoids it.

    Raises
    ------
    InputError
        As `max_flow` does, or if a candidate is no link between two of the network's nodes.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("aab", "bbc", [4, 3, 5], ids=["L1", "L2", "L3"])
    >>> best_upgrades(network, "a", "c").head(1)
       id source target  capacity  flow  gain
    0  L3      b      c         5     7     2
    """
    return rank_upgrades(as_network(network, **reading), s, t, candidates, progress).to_pandas()


def global_min_cut(
    network: Any, *, threads: int | None = None, progress: Progress | None = None, **reading: Unpack[Reading]
) -> Cut:
    """The lightest cut of all, found without the cut tree.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    threads, progress
        As in `cut_tree`. Threads help only where a part of the network is left to sweep.
    **reading
        The options of `read`.

    Returns
    -------
    Cut
        Its `side` is the one with fewer nodes.

    Raises
    ------
    InputError
        If the network is directed, or has fewer than two nodes.

    Examples
    --------
    >>> import networkx
    >>> cut = global_min_cut(networkx.barbell_graph(4, 0))
    >>> cut.value, len(cut.side)
    (1, 4)
    """
    network = as_network(network, **reading).undirected("The global minimum cut is that of an undirected network.")
    return from_smaller_side(network, solve_global_cut(network, threads=threads, progress=progress))


def blocks(network: Any, **reading: Unpack[Reading]) -> Blocks:
    """The blocks (biconnected components), cut nodes (articulation points) and bridges.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    **reading
        The options of `read`.

    Returns
    -------
    Blocks
        Its `summary` tells whether splitting at the cut nodes would pay.

    Raises
    ------
    InputError
        If the network is directed.

    Examples
    --------
    >>> import networkx
    >>> blocks(networkx.karate_club_graph()).cut_nodes()
    [0]
    """
    return Blocks(as_network(network, **reading).undirected("Blocks are those of an undirected network."))


def vary(
    network: Any,
    edges: Iterable[Sequence[Hashable]],
    solver: str | None = None,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> Variation:
    """Solve 2^k cut trees, which give every pair's flow at any capacities of k edges.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    edges : iterable of (u, v)
        At most 16 pairs of the network's nodes, which need not be joined yet.
    solver, threads, progress
        As in `cut_tree`.
    **reading
        The options of `read`.

    Returns
    -------
    Variation

    Raises
    ------
    InputError
        If a node is unknown, an edge is repeated, there are too many edges, or the network is directed.

    Examples
    --------
    >>> import networkx
    >>> variation = vary(networkx.path_graph(4), [(0, 3)])
    >>> [variation.flow(1, 2, [capacity]) for capacity in (0, 0.5, 7)]
    [1, 1.5, 2]
    """
    return Variation(as_network(network, **reading), edges, solver, threads, progress)


def upgrade(
    network: Any,
    u: Hashable,
    v: Hashable,
    solver: str | None = None,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> Upgrade:
    """Which pairs gain from more capacity between u and v, and the capacity past which more buys nothing.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    u, v : node
        The ends of the edge, which may be new.
    solver, threads, progress
        As in `cut_tree`.
    **reading
        The options of `read`.

    Returns
    -------
    Upgrade

    Raises
    ------
    InputError
        If a node is unknown, both are the same, or the network is directed.

    Examples
    --------
    >>> import networkx
    >>> upgrade(networkx.path_graph(4), 0, 2).pair_count
    3
    """
    return Upgrade(as_network(network, **reading), u, v, solver, threads, progress)


def verify(
    network: Any,
    tree: Any,
    *,
    thorough: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> Verdict:
    """Whether `tree` is a cut tree of the network, and otherwise its first edge that fails.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    tree : CutTree, path, NetworkX graph with weights, or triples (u, v, capacity)
    thorough : bool, default False
        Prove each edge by a flow of its own on a large network too, where that may take hours.
    threads, progress
        As in `cut_tree`.
    **reading
        The options of `read`.

    Returns
    -------
    Verdict

    Raises
    ------
    InputError
        If the network or the tree cannot be read, or the network is directed. A wrong tree raises nothing.

    Examples
    --------
    >>> import networkx
    >>> network = networkx.complete_graph(4)
    >>> verify(network, [(0, 1, 3), (0, 2, 3), (0, 3, 3)]).ok
    True
    >>> verify(network, [(0, 1, 3), (1, 2, 3), (2, 3, 3)]).message
    'not a cut tree: position 1: the edge (1, 2) has the weight 3, but induces a cut of 4'
    """
    return verify_tree(as_network(network, **reading).undirected(), tree, thorough, threads, progress)


def draw(
    subject: Any = None,
    path: str | os.PathLike[str] | None = None,
    *,
    cut: Cut | None = None,
    outages: "DataFrame | None" = None,
    pos: Any = None,
    tree: CutTree | None = None,
    **reading: Unpack[Reading],
) -> "Figure":
    """A map of a cut or of outages on the network, or a picture of a cut tree.

    Parameters
    ----------
    subject : Cut, DataFrame of outages, network or CutTree
        A network needs `cut` or `outages`. A tree is drawn beside its network; of a large one, the distribution of
        its flows is. With `pos`, or with a `cut` of a network that is large or has coordinates, a tree gives a map too.
    path : path, optional
        A name that ends in .png, .pdf or .svg, to save the figure as well as return it.
    cut : Cut, optional
        For a tree, it is the global minimum cut by default.
    outages : pandas.DataFrame, optional
        What `outages` or `best_upgrades` gave, or some of its rows.
    pos : mapping, DataFrame or path, optional
        The nodes' positions: a mapping from nodes to (x, y), or a table with the columns node, x and y. By default
        they are the coordinates in the network's file, or else a schematic layout.
    tree : CutTree, optional
        Another name for `subject`.
    **reading
        The options of `read`.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    InputError
        If the cut or the table belongs to another network, or `pos` has none of the nodes.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("aab", "bcc", [5, 1, 2])
    >>> figure = draw(max_flow(network, "a", "c"), pos={"a": (0, 0), "b": (1, 1), "c": (2, 0)})
    >>> figure.texts[0].get_text()
    'The maximum flow from a to c is 3'
    """
    # Matplotlib takes longer to import than most networks take to solve.
    from cutnodes.analysis.picture_style import picture_format, save_picture
    from cutnodes.analysis.pictures import draw_subject

    if path is not None:
        picture_format(path)
    figure = draw_subject(tree if subject is None else subject, cut, outages, pos, dict(reading))
    if path is not None:
        save_picture(figure, path)
    return figure
