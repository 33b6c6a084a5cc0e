"""From a network to its lightest cut: contract what the tests allow, and sweep the rest."""

from collections.abc import Callable

import numpy as np

from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network
from cutnodes.solvers.global_cut.rounds import contract_in_rounds
from cutnodes.solvers.shared.interface import STOP, FlowAnswer, Settings, new_work
from cutnodes.solvers.shared.subtrees import subtree
from cutnodes.solvers.sweep.tasks import tree_call


def cut_call(network: Network, settings: Settings, control: np.ndarray) -> Callable[[], FlowAnswer]:
    nodes, tails, heads, capacities = network.node_count, network.tails, network.heads, network.capacities
    if nodes < 2:
        raise InputError(f"a cut needs two nodes, and the network has {nodes}")
    supernode = np.empty(nodes, np.int32)

    def call() -> FlowAnswer:
        side, work = np.empty(nodes, np.bool_), new_work()
        value, supernodes, edges = contract_in_rounds(tails, heads, capacities, supernode, side, work, control)
        if supernodes > 1:
            swept = _sweep(Network(range(supernodes), *edges), settings, control)
            work += swept.work
            if swept.value < value:
                value, side = swept.value, swept.side[supernode]
        return FlowAnswer(int(value), side, work)

    return call


def _sweep(network: Network, settings: Settings, control: np.ndarray) -> FlowAnswer:
    if control[STOP]:
        raise InterruptedError("the search for the lightest cut was stopped")
    tree = tree_call(network, settings, control)()
    lower_ends = np.flatnonzero(tree.parent >= 0)
    lightest = int(lower_ends[np.argmin(tree.weight[lower_ends])])
    return FlowAnswer(tree.weight[lightest], subtree(tree.parent, lightest), tree.work)
