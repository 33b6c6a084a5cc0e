"""The functions on all pairs of nodes."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.analysis.block_report import Blocks
from cutnodes.analysis.upgrade import Upgrade
from cutnodes.analysis.variation import Variation
from cutnodes.analysis.verification import Verdict, verify_tree
from cutnodes.answers.cut import Cut, from_smaller_side
from cutnodes.answers.cut_tree import CutTree
from cutnodes.library.reading import Reading
from cutnodes.networks.conversion import as_network
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD
from cutnodes.solvers.solve import Progress, solve_global_cut, solve_tree

if TYPE_CHECKING:
    pass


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
    network = as_network(network, needs_capacities=False, **reading)
    return Blocks(network.undirected("Blocks are those of an undirected network."))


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
