"""The fewest nodes whose loss parts a network.

Idea: split each node into an entrance and an exit, joined by an arc of capacity 1. Take the nodes in a random order,
and let k be the smallest node cut so far. A smaller one parts two of the first k nodes, or else parts some later node
from all those before it. So each later node needs one flow of k into the earlier ones, which soon are everywhere.
Cost: k² + n flows of at most k paths. That of the j-th node searches some n/j nodes a path on a sparse network.
Source: Even (1975), "An algorithm for determining whether the connectivity of a graph is at least k".
"""

import numpy as np

from cutnodes.networks.merging import Directions
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.local_flow.pseudoflow import Pseudoflow, new_pseudoflow
from cutnodes.solvers.local_flow.residual import STEPS_AT_ONCE, Residual, new_residual, undo
from cutnodes.solvers.local_flow.turns import finish_flow, mark_source_side, unmet_demand, usual_search_budget
from cutnodes.solvers.shared.interface import ARCS_SCANNED


def split_nodes(nodes: int, tails: np.ndarray, heads: np.ndarray, passable: np.ndarray | int = 1) -> Network:
    """Node v is its entrance and n + v its exit. The given arcs lead from exits to entrances, and no flow fills one."""
    entrances = np.arange(nodes, dtype=np.int32)
    capacities = np.full(nodes + len(tails), nodes, np.int64)
    capacities[:nodes] = passable
    ends = np.concatenate((entrances, tails + nodes)), np.concatenate((entrances + nodes, heads))
    return Network(range(2 * nodes), *ends, capacities, directions=Directions(np.zeros_like(capacities)))


def smaller_node_cut(nodes: int, tails: np.ndarray, heads: np.ndarray, bound: int) -> np.ndarray | None:
    """The source side, in the split network, of the smallest node cut of less than `bound` that this finds.

    It holds both halves of some node and neither half of another. With each arc's reverse among the arcs, it finds the
    smallest of all. Otherwise, that may be one of the reversed network instead.
    """
    split, sink = split_nodes(nodes, tails, heads), 2 * nodes
    # The arc from each exit to a common sink is closed until the node has had its turn.
    tails = np.concatenate((split.tails, split.heads[:nodes]))
    heads = np.concatenate((split.heads, np.full(nodes, sink, np.int32)))
    capacities = np.concatenate((split.capacities, np.zeros(nodes, np.int64)))
    del split
    flow = new_residual(sink + 1, tails, heads, capacities, np.zeros_like(capacities))
    del tails, heads, capacities
    pseudo, order, side = (
        new_pseudoflow(flow),
        np.random.default_rng(0).permutation(nodes),
        np.empty(sink + 1, np.bool_),
    )
    # A flow of few paths is worth long searches.
    search_budget = max(usual_search_budget(flow), 2 * len(flow.head) // max(bound, 1))
    turn, partner, least = 0, 0, bound
    while turn < nodes and least > 0:
        turn, partner, least = _try_nodes(flow, pseudo, order, turn, partner, least, search_budget, side)
    return side[:sink] if least < bound else None


@jit
def _try_nodes(
    flow_arrays: Residual,
    pseudo_arrays: Pseudoflow,
    order: np.ndarray,
    turn: int,
    partner: int,
    least: int,
    search_budget: int,
    side: np.ndarray,
) -> tuple[int, int, int]:
    """Go on for a while with the node at `turn`, and if it is among the first, with the one at `partner`."""
    flow, pseudo, nodes = bare(flow_arrays), bare(pseudo_arrays), len(order)
    terminals, steps = np.empty(2, np.int64), 0
    while turn < nodes and least > 0 and steps < STEPS_AT_ONCE:
        source, is_early = nodes + order[turn], turn < least
        if partner < turn:
            sink = order[partner] if is_early else 2 * nodes
            terminals[0], terminals[1] = source, sink
            flow.excess[source], flow.excess[sink] = least, -least
            status = finish_flow(flow, pseudo, terminals, search_budget)
            missing = unmet_demand(flow, pseudo, sink, status)
            if missing > 0:
                least -= missing
                mark_source_side(flow, pseudo, status, side)
                if is_early:
                    side[nodes + sink] = False
            undo(flow, terminals)
            steps += flow.state[ARCS_SCANNED]
            partner = partner + 1 if is_early else turn
        else:
            to_sink = int64(flow.first[source + 1]) - 1
            flow.capacity[to_sink] = flow.residual[to_sink] = nodes
            turn, partner = turn + 1, 0
    return turn, partner, least
