"""LEMON's GomoryHu, Preflow and NagamochiIbaraki, with 64-bit capacities."""

import weakref
from collections.abc import Callable
from functools import partial

import numpy as np

from cutnodes.experiments.peers.lemon_build import driver
from cutnodes.experiments.peers.peer import Call, Peer, refuses_empty
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, Settings, TreeAnswer


class DriverGraph:
    """A graph in the driver's memory, which is freed with this object."""

    def __init__(self, network: Network) -> None:
        self.node_count = network.node_count
        self.handle = driver().create(
            network.node_count, network.edge_count, network.tails, network.heads, network.capacities
        )
        weakref.finalize(self, driver().destroy, self.handle)

    def tree_answer(self, _: None) -> TreeAnswer:
        parent, weight = np.empty(self.node_count, dtype=np.int32), np.empty(self.node_count, dtype=np.int64)
        driver().read_tree(self.handle, parent, weight)
        return TreeAnswer(parent, weight)

    def cut_answer(self, read_side: Callable[[int, np.ndarray], None], value: int) -> FlowAnswer:
        side = np.empty(self.node_count, dtype=bool)
        read_side(self.handle, side)
        return FlowAnswer(value, side)


def prepare_tree(network: Network, settings: Settings) -> Call:
    graph = DriverGraph(network)
    return Call(partial(driver().solve_tree, graph.handle), graph.tree_answer)


def prepare_flow(network: Network, settings: Settings) -> Call:
    graph = DriverGraph(network)
    driver().set_terminals(graph.handle, *settings.terminals(network))
    return Call(partial(driver().solve_flow, graph.handle), partial(graph.cut_answer, driver().read_side))


def prepare_global_cut(network: Network, settings: Settings) -> Call:
    graph = DriverGraph(network)
    answer = partial(graph.cut_answer, driver().read_global_side)
    return Call(partial(driver().solve_global_cut, graph.handle), answer)


def refuses_uncuttable(network: Network) -> str | None:
    return None if network.node_count > 1 else "a cut needs two nodes"


def version() -> str:
    return driver().version().decode()


TREE_PEER = Peer("lemon", "tree", "LEMON", prepare_tree, version, refuses_empty)
FLOW_PEER = Peer("lemon_preflow", "flow", "LEMON Preflow", prepare_flow, version)
GLOBAL_PEER = Peer("lemon_ni", "global", "LEMON NI", prepare_global_cut, version, refuses_uncuttable)
