"""From a maximum preflow to a maximum flow without cycles.

Idea: search depth first along the arcs that carry flow. A cycle that closes is cancelled. A node that is finished has
all its successors finished, so it can hand its excess back to its predecessors, none of which is finished.
Cost: O(m), and the length of each cycle, of which there are at most m.
Source: the second phase of Cherkassky and Goldberg (1997), "On implementing the push-relabel method".
"""

import numpy as np

from cutnodes.solvers.jit.decorators import inline, int64, jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.local_flow.pseudoflow import Pseudoflow
from cutnodes.solvers.local_flow.residual import NODES, STEPS_AT_ONCE, Residual, arcs_from, tail_of
from cutnodes.solvers.local_flow.turns import BY_PATHS

UNSEEN, ON_PATH, FINISHED = range(3)


def acyclic_flow(flow: Residual, pseudo: Pseudoflow, status: int) -> np.ndarray:
    """The flow on each arc, worked out in the pseudoflow's arrays. A source sends its own supply before another's."""
    finished, carried, excess = flow if status == BY_PATHS else pseudo, pseudo.residual, pseudo.excess
    np.subtract(flow.capacity, finished.residual, out=carried)
    stage, current_arc = pseudo.rises, pseudo.label[:-1]
    excess[:], stage[:], current_arc[:] = finished.excess, UNSEEN, flow.first
    root = 0
    while root < len(excess):
        root = _cancel_cycles(flow, carried, excess, stage, current_arc, root, STEPS_AT_ONCE)
    return carried


@jit
def _cancel_cycles(
    arrays: Residual,
    carried: np.ndarray,
    excess: np.ndarray,
    stage: np.ndarray,
    current_arc: np.ndarray,
    root: int,
    budget: int,
) -> int:
    """Go on from this root, and return the one to go on from next time."""
    flow, path, depth, steps = bare(arrays), arrays.queue, 0, 0
    while root < flow.state[NODES] and steps < budget:
        if depth == 0:
            if stage[root] == FINISHED:
                root += 1
                continue
            path[0], stage[root], depth = root, ON_PATH, 1
        node = int64(path[depth - 1])
        arc = int64(current_arc[node])
        if arc == flow.first[node + 1]:
            _return_excess(flow, carried, excess, node)
            stage[node] = FINISHED
            depth -= 1
        elif carried[arc] <= 0 or stage[flow.head[arc]] == FINISHED:
            current_arc[node] += 1
        elif stage[flow.head[arc]] == UNSEEN:
            path[depth], stage[flow.head[arc]] = flow.head[arc], ON_PATH
            depth += 1
        else:
            start, amount = depth - 1, carried[arc]
            while path[start] != flow.head[arc]:
                start -= 1
                amount = min(amount, carried[current_arc[path[start]]])
            for place in range(start, depth):
                _cancel(flow, carried, int64(current_arc[path[place]]), amount)
                stage[path[place]] = UNSEEN
            stage[path[start]] = ON_PATH
            steps += depth - start
            depth = start + 1
    for place in range(depth):
        stage[path[place]] = UNSEEN
    return root


@inline
def _return_excess(flow: Residual, carried: np.ndarray, excess: np.ndarray, node: int) -> None:
    for arc in arcs_from(flow, node):
        amount = min(excess[node], -carried[arc])
        if amount > 0:
            incoming = int64(flow.reverse[arc])
            _cancel(flow, carried, incoming, amount)
            excess[node] -= amount
            excess[tail_of(flow, incoming)] += amount


@inline
def _cancel(flow: Residual, carried: np.ndarray, arc: int, amount: int) -> None:
    carried[arc] -= amount
    carried[flow.reverse[arc]] += amount
