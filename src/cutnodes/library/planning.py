"""The functions for all bottlenecks, the worst k outages, and the cheapest plan."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.analysis.planning.min_cuts import minimal_cuts
from cutnodes.analysis.planning.reinforce import find_plan
from cutnodes.analysis.planning.time_limit import Watch
from cutnodes.analysis.planning.worst_outages import find_worst_outages
from cutnodes.answers.cut import Cut
from cutnodes.library.reading import Reading
from cutnodes.networks.conversion import as_network
from cutnodes.networks.options import Options
from cutnodes.solvers.solve import Progress
from cutnodes.solvers.transfer import End

if TYPE_CHECKING:
    from pandas import DataFrame


def min_cuts(
    network: Any, s: End = None, t: End = None, *, below: float | None = None, **reading: Unpack[Reading]
) -> Iterator[Cut]:
    """Every minimum cut, or every minimal cut of less than `below`, the lightest first.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, list or set of nodes, or mapping, optional
        As in `max_flow`, so by default those of a DIMACS ``max`` file. Without any, the cuts are those of the whole
        undirected network.
    below : number, optional
        Give the heavier cuts too, up to but without this value. With `math.inf`, give all finite ones.
    **reading
        The options of `read`.

    Returns
    -------
    iterator of Cut
        Each comes once, and has no link to spare, so it lists none of capacity 0. There can be exponentially many, and
        each is found only when it is asked for. An infinite flow has none, and a flow of 0 has one, without links.

    Raises
    ------
    InputError
        As `max_flow` does; or if the ends are left out and the network is directed.

    References
    ----------
    Picard and Queyranne (1980), "On the structure of all minimum cuts in a network and applications".
    Balcioglu and Wood (2003), "Enumerating near-min s-t cuts".

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("abc", "bcd", [4, 5, 4])
    >>> [cut.edges for cut in min_cuts(network, "a", "d")]
    [[('a', 'b', 4)], [('c', 'd', 4)]]
    >>> [cut.value for cut in min_cuts(network, "a", "d", below=6)]
    [4, 4, 5]
    """
    return minimal_cuts(as_network(network, **reading), s, t, below)


def worst_outages(
    network: Any,
    s: End = None,
    t: End = None,
    k: int = 2,
    of: str = "links",
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> "DataFrame":
    """The proven worst outage of each size from 1 to `k`. These are bounds from capacities, and no power flow.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, list or set of nodes, or mapping
        As in `max_flow`.
    k : int, default 2
        The most that fail together.
    of : {"links", "nodes"}
        What fails. Each of several parallel links counts as one. A node fails with all its links, but the only
        source or the only sink does not fail.
    time_limit : float, optional
        In seconds. By default there is none.
    progress : callable, optional
        Called as ``progress(done, total)``, with the number of sizes that are done.
    **reading
        The options of `read`.

    Returns
    -------
    pandas.DataFrame
        With `k`, the list `failed` of link ids or nodes, the `flow` that is left, and the `loss`. The list is shorter
        than `k` where more failures do no more harm.

    Raises
    ------
    InputError
        As `max_flow` does.
    TimeLimitError
        Its `best` has the worst outages that were found, and a column `bound` with the least flow that each size may
        leave. Its `bound` is that for `k`.

    References
    ----------
    Royset and Wood (2007), "Solving the bi-objective maximum-flow network-interdiction problem".

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("aabbb", "bbccc", [9, 9, 4, 3, 3], ids=["L1", "L2", "L3", "L4", "L5"])
    >>> worst_outages(network, "a", "c")
       k    failed  flow  loss
    0  1      [L3]     6     4
    1  2  [L1, L2]     0    10
    """
    network = as_network(network, **reading)
    return find_worst_outages(network, s, t, k, of, Watch(time_limit, progress)).proven()


def reinforce(  # type: ignore[misc]
    network: Any,
    s: End = None,
    t: End = None,
    target: float | None = None,
    candidates: Any = None,
    *,
    survive: int = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> "DataFrame":
    """The proven cheapest candidates that bring the flow to `target`, even after any `survive` links fail.

    Parameters
    ----------
    network : Network, graph, sparse matrix, DataFrame or path
    s, t : node, list or set of nodes, or mapping, optional
        As in `max_flow`, so by default those of a DIMACS ``max`` file. Without any, every pair of an undirected
        network must reach `target`.
    target : number, optional
        The flow to reach. If the ends have amounts, it defaults to the whole demand, or else the whole supply.
    candidates : list of (u, v, capacity) or (u, v, capacity, cost), DataFrame, path or Network, optional
        As in `best_upgrades`. Each costs what a column `cost` says, or 1. By default, each link may be doubled.
    survive : int, default 0
        So many links may fail, new ones included. This needs `s` and `t`.
    time_limit : float, optional
        In seconds. By default there is none.
    progress : callable, optional
        Called as ``progress(done, total)``, with the lower bound and the cost of the best plan so far.
    **reading
        The options of `read`, but for `target`. With ``capacity="none"``, each candidate counts 1 too.

    Returns
    -------
    pandas.DataFrame
        The candidates to build, with `id`, `source`, `target`, `capacity` and `cost`. Its `attrs` has their total
        `cost` and its `bound`, the `value` of the flow without them and the `flow` with them, both after the worst
        outage.

    Raises
    ------
    InputError
        As `best_upgrades` does.
    UnreachableError
        If all candidates together fall short. It has the most `flow` that can be reached, and the `cut` that stops it.
    TimeLimitError
        Its `best` is the cheapest plan that was found, which does reach the target. No plan costs less than `bound`.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("ab", "bc", [5, 4])
    >>> reinforce(network, "a", "c", 8, [("a", "c", 4, 30), ("a", "b", 3, 10), ("b", "c", 5, 15)])
       id source target  capacity  cost
    0   1      a      b         3    10
    1   2      b      c         5    15
    """
    network, counts_links = as_network(network, **reading), Options(capacity=reading.get("capacity")).ignores_capacities
    return find_plan(network, s, t, target, candidates, survive, counts_links, Watch(time_limit, progress)).proven()
