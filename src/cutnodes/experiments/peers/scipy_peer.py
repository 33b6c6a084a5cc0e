"""SciPy's maximum_flow, with Dinic's algorithm and 32-bit capacities."""

from functools import partial
from typing import Any

import numpy as np

from cutnodes.experiments.peers.peer import Call, Peer, both_directions, package_version, side_of
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, Settings


def refuses(network: Network) -> str | None:
    # A residual capacity can reach twice an edge's own.
    if 2 * int(network.capacities.max(initial=0)) >= 2**31:
        return "a capacity is too large for its 32-bit integers"
    return None


def prepare(network: Network, settings: Settings) -> Call:
    from scipy.sparse import csgraph, csr_array

    source, sink = settings.terminals(network)
    tails, heads, capacities = both_directions(network)
    matrix = csr_array((capacities.astype(np.int32), (tails, heads)), shape=(network.node_count,) * 2)

    def answer(result: Any) -> FlowAnswer:
        reached = csgraph.breadth_first_order(matrix - result.flow > 0, source, return_predecessors=False)
        return FlowAnswer(int(result.flow_value), side_of(network, reached))

    return Call(partial(csgraph.maximum_flow, matrix, source, sink, method="dinic"), answer)


PEER = Peer("scipy", "flow", "SciPy", prepare, partial(package_version, "scipy"), refuses)
