"""The arrays of a sweep, allocated once and reused from part to part."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.graph import Graph, arcs_of, empty_graph, fill_graph
from cutnodes.solvers.shared.interface import WORK_COUNTERS
from cutnodes.solvers.shared.jit import hot, inline
from cutnodes.solvers.shared.memory import prefetch
from cutnodes.solvers.sweep.parts import Part

#: The height of a sink. No signed height is below it and no unsigned one above, so searches pass it by.
SINK = -1
#: The height of the source, and of nodes that cannot reach a deficit.
DEAD = 2**31 - 1
NONE = -1

#: The entries of `State.tally`.
NODES, NEXT_TREE_EDGE, NEW_PARTS, WAITING, UNREPORTED = range(5)

RADIX_BITS = 11

#: From this many nodes on, a part outgrows the processor's near caches, and prefetching pays.
LARGE = 20_000


class Flow(NamedTuple):
    """A pseudoflow in which the sinks are left out: what a node could still send them is its deficit.

    It is never undone. For any set of nodes without a sink, the residual capacity out of it less its balance
    is its cut, whatever earlier sources have sent.
    """

    residual: np.ndarray
    balance: np.ndarray  # excess if positive, deficit if negative
    height: np.ndarray  # a guess at the distance to a deficit
    active: np.ndarray  # the nodes with excess


class Cuts(NamedTuple):
    """The cuts of one sweep, each known by its source."""

    outermost: np.ndarray  # by node: the largest cut that holds it, or NONE
    next_member: np.ndarray  # by node: a list of that cut's nodes, from its source on
    tree_edge: np.ndarray  # by source
    waiting: np.ndarray  # a heap of the cuts that are not sinks yet
    waiting_value: np.ndarray  # their values, in the same places


class Scratch(NamedTuple):
    """Nothing here outlasts a step. `mark` is all zero between steps."""

    queue: np.ndarray
    region: np.ndarray
    spare: np.ndarray
    counts: np.ndarray
    mark: np.ndarray


class State(NamedTuple):
    graph: Graph
    degree: np.ndarray  # weighted
    bound: np.ndarray  # the degree, or something above the node's flow to the pivot
    order: np.ndarray  # the nodes by falling bound
    flow: Flow
    cuts: Cuts
    scratch: Scratch
    tally: np.ndarray
    work: np.ndarray


def new_state(nodes: int, edges: int) -> State:
    """Room for any part up to this size."""

    def by_node(dtype: type, times: int = 1, extra: int = 0) -> np.ndarray:
        return np.empty(times * (nodes + 2) + extra, dtype)

    flow = Flow(np.empty(2 * edges, np.int64), by_node(np.int64), by_node(np.int32), by_node(np.uint32, times=2))
    cuts = Cuts(by_node(np.int32), by_node(np.int32), by_node(np.int32), by_node(np.uint32), by_node(np.int64))
    counts, mark = by_node(np.uint32, extra=2**RADIX_BITS), np.zeros(nodes, np.uint32)
    scratch = Scratch(by_node(np.uint32), by_node(np.uint32), by_node(np.uint32), counts, mark)
    degree, bound, order = by_node(np.int64), by_node(np.int64), by_node(np.uint32)
    return State(
        empty_graph(nodes, 2 * edges),
        degree,
        bound,
        order,
        flow,
        cuts,
        scratch,
        _counters(5),
        _counters(len(WORK_COUNTERS)),
    )


def _counters(count: int) -> np.ndarray:
    """Padded, since threads that write to one cache line take turns."""
    return np.zeros(count + 32, np.int64)[16:-16]


@hot
def load(state: State, part: Part) -> None:
    """Build the part's graph, with no flow, no sink and no cut."""
    nodes = len(part.names)
    state.tally[NODES], state.tally[NEXT_TREE_EDGE], state.tally[WAITING] = nodes, part.tree_start, 0
    fill_graph(state.graph, nodes, part.tails, part.heads, part.capacities)
    for node in range(nodes):
        state.degree[node] = state.flow.balance[node] = 0
        state.flow.height[node], state.cuts.outermost[node] = DEAD, NONE
    for edge, capacity in enumerate(part.capacities):
        state.degree[part.tails[edge]] += capacity
        state.degree[part.heads[edge]] += capacity
    for arc in range(2 * len(part.tails)):
        state.flow.residual[arc] = state.graph.capacity[arc]


@inline
def is_large(state: State) -> bool:
    return state.tally[NODES] >= LARGE


@inline
def prefetch_arcs(state: State, node: int) -> None:
    arc = state.graph.first[node]
    prefetch(state.graph.head, arc)
    prefetch(state.graph.head, arc + 7)
    prefetch(state.graph.reverse, arc)
    prefetch(state.flow.residual, arc)
    prefetch(state.flow.residual, arc + 7)


@inline
def prefetch_neighbours(state: State, node: int) -> None:
    for arc in arcs_of(state.graph, node):
        head = state.graph.head[arc]
        prefetch(state.flow.height, head)
        prefetch(state.flow.balance, head)
        prefetch(state.graph.first, head)
