"""The cut tree of a network in which some edges are held at 0 and others have no limit.

An edge without limit is contracted instead of given a large capacity, so that no total can overflow.
"""

from collections.abc import Callable, Sequence
from itertools import count

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.shared.bottlenecks import Bottlenecks
from cutnodes.solvers.shared.interface import TreeAnswer
from cutnodes.solvers.solve import Progress, solve_tree

Ends = Sequence[tuple[int, int]]
Solve = Callable[[Network], TreeAnswer]


def solver_of_several(trees: int, solver: str | None, threads: int | None, progress: Progress | None) -> Solve:
    """Solves so many trees in turn, with one measure of progress: thousandths of a tree."""
    turns = count()

    def solve(network: Network) -> TreeAnswer:
        turn = next(turns)

        def report(found: int, edges: int) -> None:
            if progress:
                progress(1000 * turn + 1000 * found // edges, 1000 * trees)

        answer = solve_tree(network, solver, threads=threads, progress=report)
        report(1, 1)
        return answer

    return solve


def extreme_tree(network: Network, at_zero: Ends, unlimited: Ends, solve: Solve) -> Bottlenecks:
    """A tree over all the network's nodes. A contracted node hangs on the one that stands for it."""
    nodes = np.arange(network.node_count, dtype=np.int32)
    representative = nodes.copy()
    for one, other in unlimited:
        representative[representative == representative[other]] = representative[one]
    kept = np.flatnonzero(representative == nodes)
    number = (np.cumsum(representative == nodes) - 1)[representative]
    answer = solve(_contracted(network, ~edges_between(network, at_zero), number, len(kept)))
    parent, weight = representative, np.full(network.node_count, INFINITE, np.int64)
    parent[kept] = np.where(answer.parent < 0, -1, kept[answer.parent])
    weight[kept] = answer.weight
    return Bottlenecks(parent, np.where(weight >= network.scale.infinite, INFINITE, weight))


def edges_between(network: Network, pairs: Ends) -> np.ndarray:
    """Which of the network's edges join one of these pairs."""
    found = np.zeros(network.edge_count, bool)
    for one, other in pairs:
        found |= np.isin(network.tails, (one, other)) & np.isin(network.heads, (one, other))
    return found


def _contracted(network: Network, present: np.ndarray, number: np.ndarray, node_count: int) -> Network:
    tails, heads = number[network.tails], number[network.heads]
    chosen = present & (tails != heads)
    keys = np.minimum(tails, heads)[chosen] * node_count + np.maximum(tails, heads)[chosen]
    pairs, merged = np.unique(keys, return_inverse=True)
    capacities = np.zeros(len(pairs), np.int64)
    np.add.at(capacities, merged, network.capacities[chosen])
    tails, heads = (ends.astype(np.int32) for ends in np.divmod(pairs, max(node_count, 1)))
    capacities = np.minimum(capacities, network.scale.infinite)
    return Network(range(node_count), tails, heads, capacities, network.scale)
