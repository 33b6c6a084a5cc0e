"""A residual network with supplies and demands, whose flow can be undone in the time that it took to send."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64, jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.shared.interface import WORK_COUNTERS

NONE = 2**32 - 1
_UINT8, _UINT32, _INT64 = np.dtype(np.uint8), np.dtype(np.uint32), np.dtype(np.int64)

#: A long kernel returns after about so many steps, and is called again, so that its caller hears Ctrl-C.
STEPS_AT_ONCE = 10_000_000

#: `Residual.forest` has so many entries for each node. They lie side by side, so that one load fetches all.
FIELDS = 8

#: The entries of `Residual.state`. The first are the work counts of the present flow.
NODES, CHANGED, DELTA, CUT_START, CUT_END, PATH_WORK = range(len(WORK_COUNTERS), len(WORK_COUNTERS) + 6)
PSEUDOFLOW_WORK, FLAT_WORK, PATHS_DUE, ACTIVE_LEVEL, TOP_LEVEL = range(PATH_WORK + 1, PATH_WORK + 6)


class Residual(NamedTuple):
    """The arcs are laid out as in `Graph`. The flow on one is `capacity - residual`.

    A node's `excess` is what it has left to send, or if negative what it still takes. `changed` logs the arcs that
    have carried flow, while there is room. `mark` is zero between searches. `queue`, `orphans` and `forest` belong
    to the method whose turn it is.
    """

    first: np.ndarray
    head: np.ndarray
    reverse: np.ndarray
    capacity: np.ndarray
    residual: np.ndarray
    excess: np.ndarray
    changed: np.ndarray
    mark: np.ndarray
    queue: np.ndarray
    orphans: np.ndarray
    forest: np.ndarray
    state: np.ndarray


def new_residual(
    nodes: int, tails: np.ndarray, heads: np.ndarray, forward: np.ndarray, backward: np.ndarray
) -> Residual:
    """Edge i has the capacity `forward[i]` from its tail to its head, and `backward[i]` the other way.

    NumPy makes the arrays, since it asks for huge pages. Those of Numba would take longer to fault in than to fill.
    """
    arcs = 2 * len(tails)
    first, head, reverse = np.zeros(nodes + 1, _UINT32), np.empty(arcs, _UINT32), np.empty(arcs, _UINT32)
    capacity, state = np.empty(arcs, _INT64), np.zeros(TOP_LEVEL + 1, _INT64)
    _fill_arcs(first, head, reverse, capacity, tails, heads, forward, backward)
    state[NODES] = nodes
    excess, mark = np.zeros(nodes, _INT64), np.zeros(nodes, _UINT8)
    changed, queue, orphans = np.empty(nodes + 1, _UINT32), np.empty(2 * nodes + 2, _UINT32), np.empty(nodes, _UINT32)
    forest = np.empty(FIELDS * nodes, _UINT32)
    return Residual(
        first, head, reverse, capacity, capacity.copy(), excess, changed, mark, queue, orphans, forest, state
    )


@jit
def _fill_arcs(
    starts: np.ndarray,
    head: np.ndarray,
    reverse: np.ndarray,
    capacity: np.ndarray,
    tails: np.ndarray,
    heads: np.ndarray,
    forward: np.ndarray,
    backward: np.ndarray,
) -> None:
    """As `fill_graph`, with a capacity for each direction."""
    first = bare(starts)
    for edge in range(len(tails)):
        first[tails[edge]] += 1
        first[heads[edge]] += 1
    for node in range(len(starts) - 1):
        first[node + 1] += first[node]
    for edge in range(len(tails) - 1, -1, -1):
        one, other = tails[edge], heads[edge]
        first[other] -= 1
        back = first[other]
        first[one] -= 1
        arc = first[one]
        head[arc], reverse[arc], capacity[arc] = other, back, forward[edge]
        head[back], reverse[back], capacity[back] = one, arc, backward[edge]


@jit
def forward_arcs(first: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """The arc from each edge's tail to its head. A node's arcs come in the order of its edges."""
    arcs, next_arc = np.empty(len(tails), np.uint32), first.copy()
    for edge in range(len(tails)):
        arcs[edge] = next_arc[tails[edge]]
        next_arc[tails[edge]] += 1
        next_arc[heads[edge]] += 1
    return arcs


@inline
def arcs_from(flow: Residual, node: int) -> range:
    return range(int64(flow.first[node]), int64(flow.first[node + 1]))


@inline
def arc_count(flow: Residual) -> int:
    return int64(flow.first[flow.state[NODES]])


@inline
def tail_of(flow: Residual, arc: int) -> int:
    return int64(flow.head[flow.reverse[arc]])


@inline
def log_change(flow: Residual, arc: int) -> None:
    flow.changed[min(flow.state[CHANGED], flow.state[NODES])] = arc
    flow.state[CHANGED] += 1


@hot
def undo(flow: Residual, terminals: np.ndarray) -> None:
    """Back to no flow, no supply and no demand."""
    if flow.state[CHANGED] > flow.state[NODES]:
        for arc in range(arc_count(flow)):
            flow.residual[arc] = flow.capacity[arc]
    else:
        for entry in range(flow.state[CHANGED]):
            forward = flow.changed[entry]
            backward = flow.reverse[forward]
            flow.residual[forward], flow.residual[backward] = flow.capacity[forward], flow.capacity[backward]
    flow.state[CHANGED] = 0
    for node in terminals:
        flow.excess[node] = 0
