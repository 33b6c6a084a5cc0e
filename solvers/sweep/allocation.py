"""The memory of `sweep`, and every case in which two arrays share some.

Steps that never run at once use the same memory, which keeps the peak under 200 bytes an edge. Each gets its arrays
from a function here, under names of its own. No other module uses an array for anything but what its name says.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import allocator, inline
from cutnodes.solvers.shared.graph import Graph
from cutnodes.solvers.shared.interface import WORK_COUNTERS
from cutnodes.solvers.sweep.parts import EDGE_START, Edges, Parts, edges_between
from cutnodes.solvers.sweep.state import NEW_PARTS, Cuts, Flow, Scratch, State, Supernodes

#: Counters have this many unused places on either side, since threads that write to one cache line take turns.
PADDING = 16
WORK_START, WORK_END = 2 * PADDING, 2 * PADDING + len(WORK_COUNTERS)
RADIX_BITS = 11

#: What `state_in` cuts up. Python passes a few arrays to a kernel much faster than it would a `State`.
Memory = tuple[np.ndarray, ...]


@allocator
def new_memory(nodes: int, edges: int) -> Memory:
    """For any part up to this size. NumPy allocates it, since NumPy asks for huge pages and Numba does not."""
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
    """Merges are planned only between sweeps, so they take the heights' place. A flow needs half of `balance`."""
    arc_numbers, arc_amounts, numbers, signed, amounts, active, height, balance, counts, mark, counters = memory
    merges_into, pending_value = height, balance[len(mark) :]
    return State(
        Graph(numbers[0], arc_numbers[0], arc_numbers[1], arc_amounts[0]),
        amounts[0],
        numbers[1],
        Flow(arc_amounts[1], balance, height, active, numbers[2], numbers[3]),
        Cuts(numbers[4], amounts[1], signed[0], signed[1], signed[2], numbers[5], pending_value),
        Supernodes(signed[3], numbers[6], numbers[7], signed[4], merges_into),
        Scratch(numbers[8], numbers[9], mark, counts, numbers[10]),
        counters[PADDING:WORK_START],
        counters[WORK_START:WORK_END],
        False,
    )


# Before there is a state: finding the blocks.


class Forest(NamedTuple):
    """A spanning forest. Its nodes are ranked so that parents come first."""

    # While it is built and ranked.
    parent: np.ndarray  # by node
    degree: np.ndarray  # by node
    leaves_first: np.ndarray
    closing: np.ndarray  # the edges that are not in the forest
    # From then on.
    node: np.ndarray  # by rank
    rank: np.ndarray  # by node
    above: np.ndarray  # by rank: the parent's rank, or a root's own
    sets: np.ndarray  # disjoint sets: first of nodes, then of tree edges
    # Once the cycles are closed.
    block_by_rank: np.ndarray  # that of the edge above the node, or NO_BLOCK
    block: np.ndarray  # the same, by node
    local: np.ndarray  # by node: its number in that block
    top: np.ndarray  # by block: its highest node
    filled: np.ndarray  # by block: a count of what has been put in it


@allocator
def forest_in(rows: np.ndarray, parts: Parts) -> Forest:
    """From six rows of int32, and the storage of the parts' edges, which is filled last."""
    node, rank, above, sets, block, local = rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]
    return Forest(block, local, above, parts.tails, node, rank, above, sets, sets, block, local, above, rank)


# Between sweeps, when there is no graph and no flow.


class SortedEdges(NamedTuple):
    first: np.ndarray  # by tail
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    last_into: np.ndarray  # by head: the latest edge to it in the contracted network


@inline
def sorted_edges(state: State) -> SortedEdges:
    graph = state.graph
    return SortedEdges(graph.first, graph.reverse, graph.head, graph.capacity, state.cuts.next_member)


@inline
def contracted_edges(state: State, new: Parts, nodes: int, count: int) -> Edges:
    """The contracted network lies where the part's new parts will be."""
    start = new.rows[state.counters[NEW_PARTS], EDGE_START]
    return edges_between(new, nodes, start, start + count)


@inline
def dominance_arrays(state: State) -> tuple[np.ndarray, np.ndarray]:
    """Disjoint sets of supernodes, and a list of edges."""
    return state.scratch.spare, state.graph.head


# Within a sweep.


@inline
def sorting_arrays(state: State) -> tuple[np.ndarray, np.ndarray]:
    """A second list of nodes, and a count for each digit."""
    return state.scratch.spare, state.scratch.counts


class Exits(NamedTuple):
    """The nodes of a region that have an arc out of it."""

    level: np.ndarray  # by place in the region, while they are sorted
    by_level: np.ndarray
    reached: np.ndarray  # after that: the queue of the search from them


@inline
def exit_arrays(state: State) -> Exits:
    return Exits(state.scratch.spare, state.scratch.queue, state.scratch.spare)


@inline
def search_tree(state: State) -> tuple[np.ndarray, np.ndarray]:
    """The nodes that a search along wide arcs finds, and the arc to each."""
    return state.scratch.region, state.scratch.queue


# After the last sweep of a part.


class Layout(NamedTuple):
    """Where everything goes in the new parts."""

    cut: np.ndarray  # by piece: the cut that it is a piece of, or NO_CUT
    place: np.ndarray  # by piece: its number in that cut
    outward: np.ndarray  # by piece: its capacity to the outside of that cut
    pieces: np.ndarray  # by cut: how many it has
    originals: np.ndarray  # by cut: how many of them are original nodes
    original: np.ndarray  # by cut: the name of one such
    tree_edge: np.ndarray  # by cut
    row: np.ndarray  # by cut: its new part, or NONE


@inline
def layout_arrays(state: State) -> Layout:
    flow, scratch = state.flow, state.scratch
    return Layout(
        flow.height,
        flow.active,
        flow.balance,
        scratch.queue,
        scratch.region,
        scratch.spare,
        state.order,
        state.cuts.next_member,
    )


class NewEdges(NamedTuple):
    """The edges of the new parts, before they are sorted into those."""

    rows: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray


@inline
def new_edges(state: State) -> NewEdges:
    return NewEdges(state.flow.residual, state.graph.reverse, state.graph.head, state.graph.capacity)
