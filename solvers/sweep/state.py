"""The arrays of a sweep, allocated once and reused from part to part."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.graph import Graph, arcs_of, fill_graph
from cutnodes.solvers.shared.interface import ARCS_SCANNED, WORK_COUNTERS
from cutnodes.solvers.shared.jit import allocator, hot, inline
from cutnodes.solvers.shared.memory import keep_rolled, prefetch
from cutnodes.solvers.sweep.parts import Edges

#: The height of a sink. No signed height is below it and no unsigned one above, so searches pass it by.
SINK = -1
#: The height of the source, and of nodes that cannot reach a deficit.
DEAD = 2**31 - 1
#: The height of nodes that may reach a deficit, but only through thin arcs.
ASLEEP = 2**30
NONE = -1
#: In place of a cut's number, and above them all.
NO_CUT = 2**31 - 1

#: The entries of `State.tally`.
NODES, SETTLED, CUTS, WAITING, WASTE, IN_CORRIDORS, THIN, BARRED, NEW_PARTS, UNREPORTED, PROMISED = range(11)
#: Counters have this many unused places on either side, since threads that write to one cache line take turns.
PADDING = 16
WORK_START, WORK_END = 2 * PADDING, 2 * PADDING + len(WORK_COUNTERS)

RADIX_BITS = 11

#: From this many nodes on, a part outgrows the processor's near caches, and prefetching pays.
LARGE = 20_000
#: A node with more arcs than this is a hub, too dear to scan whole at each visit.
HUB_ARCS = 128


class Flow(NamedTuple):
    """A pseudoflow in which the sinks are left out: what a node could still send them is its deficit.

    It is never undone. For any set of nodes without a sink, the residual capacity out of it less its balance
    is its cut, whatever earlier sources have sent.
    """

    residual: np.ndarray
    balance: np.ndarray  # excess if positive, deficit if negative
    height: np.ndarray  # a guess at the distance to a deficit
    active: np.ndarray  # the nodes with excess that may still move
    stuck: np.ndarray  # those with excess that cannot
    next_arc: np.ndarray  # by hub: where its last discharge stopped; by any other node: the next on a trail


class Cuts(NamedTuple):
    """The cuts of one sweep, numbered as they are found. So a cut comes after those that it holds.

    A single node of the part that sends its whole degree, and becomes a sink at once, is not among them.
    """

    source: np.ndarray  # by cut
    outer: np.ndarray  # by cut: the smallest cut that holds it, or NO_CUT
    innermost: np.ndarray  # by node: the smallest cut that holds it, or NO_CUT
    next_member: np.ndarray  # by node: a list of the nodes of the largest such cut, from its source on
    waiting: np.ndarray  # a heap of the cuts that are not sinks yet
    waiting_value: np.ndarray  # their values, in the same places


class Groups(NamedTuple):
    """A forest on the nodes of a part. Each of its trees is a group, and the groups are the nodes of a sweep."""

    holder: np.ndarray  # by node of the part: its parent, or NONE
    group: np.ndarray  # by node of the part
    leader: np.ndarray  # by group: its root
    size: np.ndarray  # by group: how many nodes it has
    joins: np.ndarray  # by group, between sweeps: the group that it is about to join, or NONE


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
    bound: np.ndarray  # the degree, or something above the node's flow to the pivot; for a cut's source, that flow
    order: np.ndarray  # the nodes by falling bound
    flow: Flow
    cuts: Cuts
    groups: Groups
    scratch: Scratch
    tally: np.ndarray
    work: np.ndarray
    is_large: bool  # not in the tally, which a loop must read again after each write


#: What `state_in` cuts up. Python passes a few arrays to a kernel much faster than it would a `State`.
Memory = tuple[np.ndarray, ...]


@allocator
def new_memory(nodes: int, edges: int) -> Memory:
    """Room for any part up to this size. NumPy allocates it, since NumPy asks for huge pages and Numba does not."""
    arcs, row = edges + max(edges, 2 * nodes), nodes + 2
    return (
        np.empty((2, arcs), np.uint32),
        np.empty((2, arcs), np.int64),
        np.empty((11, row), np.uint32),
        np.empty((5, row), np.int32),
        np.empty((2, row), np.int64),
        np.empty(2 * row, np.uint32),
        np.empty(2 * row, np.int32),
        np.empty(2 * row, np.int64),
        np.empty(row + 2**RADIX_BITS, np.uint32),
        np.zeros(row, np.uint32),
        np.zeros(WORK_END + PADDING, np.int64),
    )


@allocator
def work_in(memory: Memory) -> np.ndarray:
    return memory[-1][WORK_START:WORK_END]


@allocator
def state_in(memory: Memory) -> State:
    """Arrays that are never in use at once share their memory."""
    arc_numbers, arc_amounts, numbers, signed, amounts, active, height, balance, counts, mark, counters = memory
    return State(
        Graph(numbers[0], arc_numbers[0], arc_numbers[1], arc_amounts[0]),
        amounts[0],
        amounts[1],
        numbers[1],
        Flow(arc_amounts[1], balance, height, active, numbers[2], numbers[3]),
        Cuts(numbers[4], signed[0], signed[1], signed[2], numbers[5], balance[len(mark) :]),
        Groups(signed[3], numbers[6], numbers[7], signed[4], height),
        Scratch(numbers[8], numbers[9], numbers[10], counts, mark),
        counters[PADDING:WORK_START],
        counters[WORK_START:WORK_END],
        False,
    )


@inline
def sized(state: State, nodes: int) -> State:
    """The same arrays, for work on so many nodes."""
    return State(*state[:-1], nodes >= LARGE)


@hot
def measure_degrees(state: State, edges: Edges) -> None:
    for node in range(edges.nodes):
        state.degree[node] = 0
    for edge, capacity in enumerate(edges.capacities):
        state.degree[edges.tails[edge]] += capacity
        state.degree[edges.heads[edge]] += capacity


@hot
def load(state: State, edges: Edges) -> None:
    """Build the graph, with no flow, no sink and no cut."""
    state.tally[NODES] = edges.nodes
    for entry in (SETTLED, CUTS, WAITING, IN_CORRIDORS, THIN):
        state.tally[entry] = 0
    fill_graph(state.graph, edges.nodes, edges.tails, edges.heads, edges.capacities)
    for node in range(edges.nodes):
        state.flow.balance[node], state.flow.height[node], state.cuts.innermost[node] = 0, DEAD, NO_CUT
        state.flow.next_arc[node] = state.graph.first[node]
    for arc in range(2 * len(edges.tails)):
        state.flow.residual[arc] = state.graph.capacity[arc]
    state.work[ARCS_SCANNED] += 2 * len(edges.tails)


@inline
def prefetch_arcs(state: State, node: int) -> None:
    arc = state.graph.first[node]
    prefetch(state.graph.head, arc)
    prefetch(state.graph.head, arc + 7)
    prefetch(state.graph.reverse, arc)
    prefetch(state.flow.residual, arc)
    prefetch(state.flow.residual, arc + 7)


@inline
def prefetch_all_arcs(state: State, node: int) -> None:
    """For a long queue, where what was fetched as a node joined it has left the cache again."""
    arcs = arcs_of(state.graph, node)
    for arc in range(arcs.start, min(arcs.stop, arcs.start + HUB_ARCS), 8):
        keep_rolled()
        prefetch(state.graph.head, arc)
        prefetch(state.graph.reverse, arc)
        prefetch(state.flow.residual, arc)


@inline
def prefetch_neighbours(state: State, node: int) -> None:
    """Their arcs too. Those lie around the arc back, which is known one fetch sooner than their first."""
    arcs = arcs_of(state.graph, node)
    for arc in range(arcs.start, min(arcs.stop, arcs.start + HUB_ARCS)):
        keep_rolled()
        head, back = state.graph.head[arc], state.graph.reverse[arc]
        prefetch(state.flow.height, head)
        prefetch(state.flow.balance, head)
        prefetch(state.graph.first, head)
        prefetch(state.graph.head, back)
        prefetch(state.graph.reverse, back)
        prefetch(state.flow.residual, back)
