"""The functions that rank single failures and upgrades."""

from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.analysis.best_upgrades import rank_upgrades
from cutnodes.analysis.outages import rank_outages
from cutnodes.library.reading import Reading
from cutnodes.networks.conversion import as_network
from cutnodes.solvers.solve import Progress
from cutnodes.solvers.transfer import End

if TYPE_CHECKING:
    from pandas import DataFrame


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
        As in `max_flow`, so by default those of a DIMACS ``max`` file. Without any, the failures are ranked for all
        pairs of an undirected network at once.
    of : {"links", "nodes"}
        What fails. Each of several parallel links fails alone. A node fails with its links, supply and demand.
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
        the `loss`. For all pairs they are the `loss` in the sum of all flows, and the number of pairs `parted`. Both
        count only pairs of nodes that survive.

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
    return rank_outages(as_network(network, **reading), s, t, of, groups, threads, progress).table.to_pandas()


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
    return rank_upgrades(as_network(network, **reading), s, t, candidates, progress).table.to_pandas()
