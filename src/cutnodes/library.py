"""The public functions that take a network.

A network is a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame of edges, or a path.
"""

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from cutnodes.analysis.block_report import Blocks
from cutnodes.analysis.upgrade import Upgrade
from cutnodes.analysis.variation import Variation
from cutnodes.analysis.verification import Verdict, verify_tree
from cutnodes.networks.conversion import as_network
from cutnodes.solvers.answers.cut import Cut, from_smaller_side
from cutnodes.solvers.answers.cut_tree import CutTree
from cutnodes.solvers.answers.queries import pair_of
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD
from cutnodes.solvers.solve import Progress, solve_flow, solve_global_cut, solve_tree

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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

    network: a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame of edges, or a path.
    solver: sweep (the default and the fastest), gus, cn, cn_0, cn_1, gh or cn_gh.
    threads: for sweep; all cores by default. The tree does not depend on their number.
    threshold: cn and cn_gh split the network unless a block has more than this share of the nodes.
    progress: called as progress(done, total) during long work.
    reading: the options of `read`.

    >>> import networkx
    >>> tree = cut_tree(networkx.karate_club_graph(), capacity="weight")
    >>> tree.flow(0, 33)
    22
    """
    network = as_network(network, **reading).undirected()
    return CutTree(network, solve_tree(network, solver, threads=threads, threshold=threshold, progress=progress))


def max_flow(
    network: Any,
    s: Hashable,
    t: Hashable,
    solver: str | None = None,
    *,
    threshold: float = PAPER_THRESHOLD,
    **reading: Unpack[Reading],
) -> Cut:
    """A minimum cut between two nodes, whose `value` is their maximum flow.

    solver: maxflow (the default), maxflow_cn, maxflow_cn_0 or maxflow_cn_1; or maxflow_full or
        maxflow_cn_full, whose cut also has the `flows` on the edges. The rest is as in `cut_tree`.

    >>> import networkx
    >>> max_flow(networkx.karate_club_graph(), 0, 11, capacity="weight").edges
    [(0, 11, 3)]
    """
    network = as_network(network, **reading).undirected("This solver needs an undirected network.")
    source, target = pair_of(network, s, t)
    return Cut(network, source, target, solve_flow(network, source, target, solver, threshold=threshold))


def global_min_cut(
    network: Any, *, threads: int | None = None, progress: Progress | None = None, **reading: Unpack[Reading]
) -> Cut:
    """The lightest cut of all, found without the cut tree. Its `side` is the one with fewer nodes.

    The arguments are as in `cut_tree`. Threads help only where a part of the network is left to `sweep`.

    >>> import networkx
    >>> cut = global_min_cut(networkx.barbell_graph(4, 0))
    >>> cut.value, len(cut.side)
    (1, 4)
    """
    network = as_network(network, **reading).undirected("The global minimum cut is that of an undirected network.")
    return from_smaller_side(network, solve_global_cut(network, threads=threads, progress=progress))


def blocks(network: Any, **reading: Unpack[Reading]) -> Blocks:
    """The blocks, cut nodes and bridges, with a `summary` that tells whether splitting would pay.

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
    """Solve 2^k cut trees, which give every pair's flow at any capacities of these k edges, new or not.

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

    tree: a `CutTree`, a file's path, a NetworkX graph with weights, or triples (u, v, capacity).
    thorough: prove each edge by a flow of its own on a large network too, where that may take hours.

    >>> import networkx
    >>> network = networkx.complete_graph(4)
    >>> verify(network, [(0, 1, 3), (0, 2, 3), (0, 3, 3)]).ok
    True
    >>> verify(network, [(0, 1, 3), (1, 2, 3), (2, 3, 3)]).message
    'not a cut tree: position 1: the edge (1, 2) has the weight 3, but induces a cut of 4'
    """
    return verify_tree(as_network(network, **reading).undirected(), tree, thorough, threads, progress)


def draw(tree: CutTree, path: str | os.PathLike[str] | None = None, *, cut: Cut | None = None) -> "Figure":
    """The network with its blocks, cut nodes and a cut, beside its tree; if large, its distribution of flows.

    path: a name that ends in .png, .pdf or .svg, to save the Matplotlib figure as well as return it.
    cut: the global minimum cut by default.
    """
    # Matplotlib takes longer to import than most networks take to solve.
    from cutnodes.analysis.pictures import draw_tree

    return draw_tree(tree, path, cut)
