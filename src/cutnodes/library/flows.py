"""The maximum flow between two ends."""

from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.answers.cut import Cut, pair_cut
from cutnodes.library.reading import Reading
from cutnodes.networks.conversion import as_network
from cutnodes.solvers.registry import DEFAULT_FLOW_SOLVER
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD
from cutnodes.solvers.solve import solve_transfer
from cutnodes.solvers.transfer import End, transfer_of

if TYPE_CHECKING:
    pass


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
