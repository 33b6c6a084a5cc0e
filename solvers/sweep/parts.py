"""Parts: the networks that wait for a sweep, and the tree edges that come out of them."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import allocator, hot, inline

#: The columns of `Parts.rows`. A part that is much of the one that it came from inherits its RESTARTS.
NODE_START, EDGE_START, TREE_START, RESTARTS = range(4)


class Parts(NamedTuple):
    """Connected networks as edge lists, end to end. Each has one of the `rows`, and a last row closes them.

    A part numbers its nodes from 0. An original node's name is its number in the network. A condensed node
    stands for one side of a cut, and has a negative name: see `condensed_name`. A part with t original nodes
    owns t - 1 tree edges, from its TREE_START on.
    """

    rows: np.ndarray
    names: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray


class Edges(NamedTuple):
    """A view of a network on the nodes from 0 to `nodes` - 1."""

    nodes: int
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray


class Part(NamedTuple):
    """A view of one of the parts."""

    names: np.ndarray
    edges: Edges
    tree_start: int
    restarts: int


class TreeEdges(NamedTuple):
    """Edge e joins `ends[2 * e]`, inside its cut, and `ends[2 * e + 1]`, outside."""

    ends: np.ndarray
    weights: np.ndarray


INSIDE, OUTSIDE = 0, 1


@inline
def condensed_name(edge: int, end: int) -> int:
    """The name of the condensed node that this end of the edge will be beside."""
    return -1 - (2 * edge + end)


@inline
def attach(tree: TreeEdges, condensed: int, original: int) -> None:
    """Settle the end of a tree edge for which a condensed node waits."""
    tree.ends[-1 - condensed] = original


@inline
def set_tree_edge(tree: TreeEdges, edge: int, inside: int, outside: int, weight: int) -> None:
    tree.ends[2 * edge + INSIDE], tree.ends[2 * edge + OUTSIDE], tree.weights[edge] = inside, outside, weight


@allocator
def empty_parts(count: int, nodes: int, edges: int) -> Parts:
    rows = np.empty((count + 1, 4), np.int64)
    rows[0, NODE_START] = rows[0, EDGE_START] = 0
    return Parts(
        rows,
        np.empty(nodes, np.int32),
        np.empty(edges, np.uint32),
        np.empty(edges, np.uint32),
        np.empty(edges, np.int64),
    )


@allocator
def size_of(parts: Parts) -> tuple[int, int]:
    """The nodes and the edges of all the parts together."""
    start, end = parts.rows[0], parts.rows[-1]
    return int(end[NODE_START] - start[NODE_START]), int(end[EDGE_START] - start[EDGE_START])


@inline
def part_at(parts: Parts, row: int) -> Part:
    start, end = parts.rows[row], parts.rows[row + 1]
    names = parts.names[start[NODE_START] : end[NODE_START]]
    edges = edges_between(parts, len(names), start[EDGE_START], end[EDGE_START])
    return Part(names, edges, start[TREE_START], start[RESTARTS])


@inline
def edges_between(parts: Parts, nodes: int, start: int, end: int) -> Edges:
    return Edges(nodes, parts.tails[start:end], parts.heads[start:end], parts.capacities[start:end])


@inline
def is_block(part: Part) -> bool:
    """Any other part has condensed nodes, and its last is one."""
    return part.names[-1] >= 0


@inline
def is_bridge_or_cycle(part: Part) -> bool:
    return is_block(part) and len(part.edges.tails) <= len(part.names)


@hot
def solve_cycle(part: Part, tree: TreeEdges) -> None:
    """A bridge is its own cut tree. A cycle's is the path without its lightest edge, which every cut includes."""
    lightest, extra = -1, 0
    if len(part.edges.tails) > 1:
        for edge, capacity in enumerate(part.edges.capacities):
            if lightest < 0 or capacity < extra:
                lightest, extra = edge, capacity
    slot = part.tree_start
    for edge, capacity in enumerate(part.edges.capacities):
        if edge != lightest:
            tail, head = part.edges.tails[edge], part.edges.heads[edge]
            set_tree_edge(tree, slot, part.names[tail], part.names[head], capacity + extra)
            slot += 1


@inline
def solve_pair(part: Part, tree: TreeEdges) -> None:
    """A part of two original nodes and the outside. The lighter of the two hangs on the heavier, by its degree."""
    first = second = 0
    for edge, capacity in enumerate(part.edges.capacities):
        tail, head = part.edges.tails[edge], part.edges.heads[edge]
        first += capacity * ((tail == 0) | (head == 0))
        second += capacity * ((tail == 1) | (head == 1))
    heavier = int(second > first)
    attach(tree, part.names[2], part.names[heavier])
    set_tree_edge(tree, part.tree_start, part.names[1 - heavier], part.names[heavier], min(first, second))
