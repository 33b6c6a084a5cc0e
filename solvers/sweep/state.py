"""The arrays of a sweep, allocated once and reused from part to part."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline
from cutnodes.solvers.jit.memory import keep_rolled, prefetch
from cutnodes.solvers.shared.graph import Graph, arcs_of, fill_graph
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.parts import Edges

#: The height of a sink. No signed height is below it and no unsigned one above, so searches pass it by.
SINK = -1
#: The height of the source, and of nodes that cannot reach a deficit.
DEAD = 2**31 - 1
#: The height of nodes that may reach a deficit, but only through narrow arcs.
DORMANT = 2**30
NONE = -1
#: In place of a cut's number, and above them all.
NO_CUT = 2**31 - 1

#: The entries of `State.counters`:
#: the nodes of the network that is swept, its cuts so far, those of them that are not sinks yet, and those of these
#: that lie in a later cut;
NODES, CUTS, PENDING, ENCLOSED = range(4)
#: whether wide paths drained the last flow; the capacity up to which arcs are narrow, and that up to which the
#: running flow ignores them;
ON_WIDE_PATHS, NARROW, IGNORED = range(4, 7)
#: the new parts of this level; tree edges not reported as progress yet, and the part's cuts that were reported early.
NEW_PARTS, UNREPORTED, REPORTED_EARLY = range(7, 10)

#: From this many nodes on, a part outgrows the processor's near caches, and prefetching pays.
LARGE = 20_000
#: A node with more arcs than this is a hub, too expensive to scan whole at each visit.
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
    current_arc: np.ndarray  # by hub: where its last discharge stopped


class Cuts(NamedTuple):
    """The cuts of one sweep, numbered as they are found. So a cut comes after those that it holds.

    A single node of the part that sends its whole degree, and becomes a sink at once, is not among them.
    """

    source: np.ndarray  # by cut
    value: np.ndarray  # by cut
    outer: np.ndarray  # by cut: the smallest cut that holds it, or NO_CUT
    innermost: np.ndarray  # by node: the smallest cut that holds it, or NO_CUT
    next_member: np.ndarray  # by node: a list of the nodes of the largest such cut, from its source on
    pending: np.ndarray  # a heap of the cuts that are not sinks yet
    pending_value: np.ndarray  # their values, in the same places


class Supernodes(NamedTuple):
    """A forest on the nodes of a part. Each of its trees is a supernode, and those are the nodes of a sweep."""

    parent: np.ndarray  # by node of the part, or NONE
    of_node: np.ndarray  # by node of the part: its supernode
    representative: np.ndarray  # by supernode: its root
    size: np.ndarray  # by supernode: how many nodes it has
    merges_into: np.ndarray  # by supernode, between sweeps: the one that it is about to merge into, or NONE


class Scratch(NamedTuple):
    """Nothing here outlasts a step."""

    queue: np.ndarray  # the nodes whose heights a breadth-first search has lowered
    region: np.ndarray  # the nodes that a search has found and marked
    mark: np.ndarray  # by node; all zero between steps
    counts: np.ndarray  # the buckets of a counting sort
    spare: np.ndarray  # only for `allocation` to hand out


class State(NamedTuple):
    graph: Graph
    degree: np.ndarray  # weighted
    order: np.ndarray  # the nodes by falling degree
    flow: Flow
    cuts: Cuts
    supernodes: Supernodes
    scratch: Scratch
    counters: np.ndarray
    work: np.ndarray
    is_large: bool  # not among the counters, which a loop must read again after each write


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
    state.counters[NODES] = edges.nodes
    for entry in (CUTS, PENDING, ENCLOSED, ON_WIDE_PATHS, NARROW):
        state.counters[entry] = 0
    fill_graph(state.graph, edges.nodes, edges.tails, edges.heads, edges.capacities)
    for node in range(edges.nodes):
        state.flow.balance[node], state.flow.height[node], state.cuts.innermost[node] = 0, DEAD, NO_CUT
        state.flow.current_arc[node] = state.graph.first[node]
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
