"""OR-Tools' SimpleMaxFlow. Its solve call lays out its own arcs and runs both phases of push-relabel."""

from functools import partial
from typing import Any

from cutnodes.experiments.peers.peer import Call, Peer, both_directions, package_version, side_of
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, Settings


def prepare(network: Network, settings: Settings) -> Call:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    source, sink = settings.terminals(network)
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(*both_directions(network))
    if solver.num_nodes() <= max(source, sink):
        # It knows only the nodes up to the highest that has an arc.
        solver.add_arc_with_capacity(source, sink, 0)

    def answer(status: Any) -> FlowAnswer:
        if status != SimpleMaxFlow.OPTIMAL:
            raise RuntimeError(f"OR-Tools ended with {status}")
        return FlowAnswer(solver.optimal_flow(), side_of(network, solver.get_source_side_min_cut()))

    return Call(partial(solver.solve, source, sink), answer)


PEER = Peer("ortools", "flow", "OR-Tools", prepare, partial(package_version, "ortools"))
