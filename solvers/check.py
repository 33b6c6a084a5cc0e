"""Checks of a solver's answer against the network."""

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.jit.decorators import jit
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import FlowAnswer, Settings, TreeAnswer


class WrongAnswer(Exception):
    """A solver's answer is not what it claims to be."""


def check_tree(network: Network, answer: TreeAnswer) -> None:
    """The tree spans the network, and each edge's weight is the cut that it induces.

    Of all trees that pass, the cut trees are exactly those of least total weight (Hu, 1974).
    """
    nodes = network.node_count
    if np.shape(answer.parent) != (nodes,) or np.shape(answer.weight) != (nodes,):
        raise WrongAnswer(f"the tree does not have the network's {nodes} nodes")
    cuts = induced_cuts(network, answer.parent)
    wrong = np.flatnonzero((cuts != answer.weight) & (answer.parent >= 0))
    if len(wrong):
        node = wrong[0]
        raise WrongAnswer(
            f"the tree edge {network.labels[node]} - {network.labels[answer.parent[node]]} has the weight "
            f"{network.scale.text(int(answer.weight[node]))}, "
            f"but induces a cut of {network.scale.text(int(cuts[node]))}"
        )


def check_flow(network: Network, source: int, sink: int, answer: FlowAnswer) -> None:
    """The cut separates the pair and has the stated value, and a feasible flow of that value proves it least.

    Where the answer brings no flow, `maxflow_full` proposes one. It is checked here, so it need not be trusted.
    """
    source, sink = Settings(source, sink).terminals(network)
    side = np.asarray(answer.side, dtype=bool)
    if side.shape != (network.node_count,) or not side[source] or side[sink]:
        raise WrongAnswer("the cut does not separate the source from the sink")
    value = network.scale.text(int(answer.value))
    cut = _capacity_around(network, side)
    if cut != answer.value:
        raise WrongAnswer(f"the flow is given as {value}, but its cut has {network.scale.text(cut)}")
    flow = answer.edge_flow
    if flow is None:
        flow = SOLVERS["maxflow_full"].prepare(network, Settings(source, sink))().edge_flow
    carried = _carried(network, source, sink, flow)
    if carried != answer.value:
        raise WrongAnswer(f"the flow is given as {value}, but the edges carry {network.scale.text(carried)}")


def check_global_cut(network: Network, answer: FlowAnswer) -> None:
    """The cut has nodes on both sides and the stated value. Of all that pass, the lightest is the global minimum."""
    side = np.asarray(answer.side, dtype=bool)
    if side.shape != (network.node_count,) or side.all() or not side.any():
        raise WrongAnswer("the cut does not have nodes on both sides")
    cut = _capacity_around(network, side)
    if cut != answer.value:
        value = network.scale.text(int(answer.value))
        raise WrongAnswer(f"the cut is given as {value}, but its edges add up to {network.scale.text(cut)}")


def _capacity_around(network: Network, side: np.ndarray) -> int:
    return int(network.capacities[side[network.tails] != side[network.heads]].sum())


def _carried(network: Network, source: int, sink: int, flow: np.ndarray) -> int:
    """The value of a flow, which must be feasible."""
    if flow.shape != (network.edge_count,) or np.any((flow > network.capacities) | (flow < -network.capacities)):
        raise WrongAnswer("the flow does not fit the edges' capacities")
    excess = np.zeros(network.node_count, np.int64)
    np.add.at(excess, network.heads, flow)
    np.subtract.at(excess, network.tails, flow)
    if np.delete(excess, [source, sink]).any():
        raise WrongAnswer("the flow is not conserved at every inner node")
    return int(excess[sink])


def induced_cuts(network: Network, parent: np.ndarray) -> np.ndarray:
    """For each node, the capacity between its subtree and the rest. O(n + m log n)."""
    nodes = network.node_count
    if np.any((parent < -1) | (parent >= nodes)) or np.count_nonzero(parent < 0) != min(nodes, 1):
        raise WrongAnswer("the tree does not span the network")
    parent = np.ascontiguousarray(parent, np.int32)
    upward = _leaves_first(parent)
    if len(upward) < nodes:
        raise WrongAnswer("the tree has a cycle, so it does not span the network")
    return _subtree_cuts(parent, upward, network.tails, network.heads, network.capacities)


@jit
def _leaves_first(parent: np.ndarray) -> np.ndarray:
    """Each node before its parent. Nodes on a cycle are left out."""
    children, order = np.zeros(len(parent), np.int32), np.empty(len(parent), np.int32)
    for above in parent:
        if above >= 0:
            children[above] += 1
    count = 0
    for start in range(len(parent)):
        node = start
        while node >= 0 and children[node] == 0:
            order[count], children[node] = node, -1
            count += 1
            node = parent[node]
            if node >= 0:
                children[node] -= 1
    return order[:count]


@jit
def _subtree_cuts(
    parent: np.ndarray, upward: np.ndarray, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray
) -> np.ndarray:
    """An edge counts at both ends, and is taken off twice where their paths to the root meet.

    `jump` leads to an ancestor at a distance from the skew binary numbers, so a climb takes O(log n) steps.
    """
    depth, jump = np.zeros(len(parent), np.int32), np.empty(len(parent), np.int32)
    for node in upward[::-1]:
        above = parent[node]
        if above < 0:
            jump[node] = node
            continue
        depth[node] = depth[above] + 1
        far = jump[above]
        jump[node] = jump[far] if depth[above] - depth[far] == depth[far] - depth[jump[far]] else above
    cut = np.zeros(len(parent), np.int64)
    for edge in range(len(tails)):
        one, other = tails[edge], heads[edge]
        cut[one] += capacities[edge]
        cut[other] += capacities[edge]
        if depth[one] < depth[other]:
            one, other = other, one
        while depth[one] > depth[other]:
            one = jump[one] if depth[jump[one]] >= depth[other] else parent[one]
        while one != other:
            one, other = (jump[one], jump[other]) if jump[one] != jump[other] else (parent[one], parent[other])
        cut[one] -= 2 * capacities[edge]
    for node in upward:
        if parent[node] >= 0:
            cut[parent[node]] += cut[node]
    return cut
