"""From a network to its lightest cut: merge what the tests allow, and sweep the rest."""

from collections.abc import Callable

import numpy as np

from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network
from cutnodes.solvers.global_cut.shrinking import merged_edges, shrink
from cutnodes.solvers.shared.interface import STOP, FlowAnswer, Settings, new_work
from cutnodes.solvers.shared.subtrees import subtree
from cutnodes.solvers.sweep.tasks import tree_call

#: The test by flows may scan each arc so often in a round. Most networks need 20 passes, and a thick ring 500.
FLOW_PASSES = 1000


def cut_call(
    network: Network, settings: Settings, control: np.ndarray, *, passes: int = FLOW_PASSES
) -> Callable[[], FlowAnswer]:
    nodes, tails, heads, capacities = network.node_count, network.tails, network.heads, network.capacities
    if nodes < 2:
        raise InputError(f"a cut needs two nodes, and the network has {nodes}")
    group = np.empty(nodes, np.int32)

    def call() -> FlowAnswer:
        side, work = np.empty(nodes, np.bool_), new_work()
        value, groups = shrink(tails, heads, capacities, passes, group, side, work, control)
        if groups > 1:
            rest = Network(range(groups), *merged_edges(tails, heads, capacities, group, groups))
            swept = _sweep(rest, settings, control)
            work += swept.work
            if swept.value < value:
                value, side = swept.value, swept.side[group]
        return FlowAnswer(int(value), side, work)

    return call


def _sweep(network: Network, settings: Settings, control: np.ndarray) -> FlowAnswer:
    if control[STOP]:
        raise InterruptedError("the search for the lightest cut was stopped")
    tree = tree_call(network, settings, control)()
    lower_ends = np.flatnonzero(tree.parent >= 0)
    lightest = int(lower_ends[np.argmin(tree.weight[lower_ends])])
    return FlowAnswer(tree.weight[lightest], subtree(tree.parent, lightest), tree.work)
