"""Parts: the networks that wait for a sweep, and the tree edges that come out of them."""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.blocks import NO_BLOCK, Blocks, find_blocks
from cutnodes.solvers.shared.graph import Graph, fill_graph
from cutnodes.solvers.shared.jit import allocator, hot, inline, jit

#: The columns of `Parts.rows`. STRIKES counts the sweeps in a row that left most of their nodes in one part.
NODE_START, EDGE_START, TREE_START, STRIKES = range(4)


class Parts(NamedTuple):
    """Connected networks as edge lists, end to end. Each has one of the `rows`, and a last row closes them.

    A part numbers its nodes from 0. An original node's name is its number in the network. A contracted node
    stands for one side of a cut, and has a negative name: see `contracted_name`. A part with t original nodes
    owns t - 1 tree edges, from its TREE_START on.
    """

    rows: np.ndarray
    names: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray


class Part(NamedTuple):
    """A view of one of the parts."""

    names: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    tree_start: int
    strikes: int


class TreeEdges(NamedTuple):
    """Edge e joins `ends[2 * e]`, inside its cut, and `ends[2 * e + 1]`, outside."""

    ends: np.ndarray
    weights: np.ndarray


INSIDE, OUTSIDE = 0, 1


@inline
def contracted_name(edge: int, end: int) -> int:
    """The name of the contracted node that this end of the edge will be beside."""
    return -1 - (2 * edge + end)


@inline
def attach(tree: TreeEdges, contracted: int, original: int) -> None:
    """Settle the end of a tree edge for which a contracted node waits."""
    tree.ends[-1 - contracted] = original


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


@inline
def part_at(parts: Parts, row: int) -> Part:
    start, end = parts.rows[row], parts.rows[row + 1]
    edges = slice(start[EDGE_START], end[EDGE_START])
    names = parts.names[start[NODE_START] : end[NODE_START]]
    return Part(
        names,
        parts.tails[edges],
        parts.heads[edges],
        parts.capacities[edges],
        start[TREE_START],
        start[STRIKES],
    )


def block_parts(nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray) -> Parts:
    """A part for each block. Nodes keep their order, and with it whatever locality it has."""
    neighbours = Graph(
        np.empty(nodes + 1, np.uint32),
        np.empty(2 * len(tails), np.uint32),
        np.empty(0, np.uint32),
        np.empty(0, np.int64),
    )
    blocks = _blocks(neighbours, tails, heads)
    del neighbours
    parts = empty_parts(len(blocks.top), nodes + len(blocks.top), len(tails))
    _fill_parts(parts, blocks, tails, heads, capacities)
    return parts


@jit
def _blocks(neighbours: Graph, tails: np.ndarray, heads: np.ndarray) -> Blocks:
    fill_graph(neighbours, len(neighbours.first) - 1, tails, heads, None)
    return find_blocks(neighbours)


@jit
def _fill_parts(parts: Parts, blocks: Blocks, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray) -> None:
    rows, count = parts.rows, len(blocks.top)
    next_edge, next_node = np.zeros(count, np.int64), np.zeros(count, np.int64)
    for edge in range(len(tails)):
        next_edge[max(blocks.block[tails[edge]], blocks.block[heads[edge]])] += 1
    for block in range(count):
        rows[block + 1, NODE_START] = rows[block, NODE_START] + blocks.size[block]
        rows[block + 1, EDGE_START] = rows[block, EDGE_START] + next_edge[block]
        rows[block, TREE_START], rows[block, STRIKES] = rows[block, NODE_START] - block, 0
        parts.names[rows[block, NODE_START]] = blocks.top[block]
        next_edge[block] = rows[block, EDGE_START]
    local = np.empty(len(blocks.block), np.uint32)
    for node, block in enumerate(blocks.block):
        if block != NO_BLOCK:
            next_node[block] += 1
            local[node] = next_node[block]
            parts.names[rows[block, NODE_START] + local[node]] = node
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        block = max(blocks.block[tail], blocks.block[head])
        slot = next_edge[block]
        next_edge[block] += 1
        parts.tails[slot] = local[tail] if blocks.block[tail] == block else 0
        parts.heads[slot] = local[head] if blocks.block[head] == block else 0
        parts.capacities[slot] = capacities[edge]


@inline
def is_bridge_or_cycle(part: Part) -> bool:
    is_block = part.names[-1] >= 0
    return is_block and len(part.tails) <= len(part.names)


@hot
def open_cycle(part: Part, tree: TreeEdges) -> None:
    """A bridge is its own cut tree. A cycle's is the path without its lightest edge, which every cut includes."""
    lightest, extra = -1, 0
    if len(part.tails) > 1:
        for edge, capacity in enumerate(part.capacities):
            if lightest < 0 or capacity < extra:
                lightest, extra = edge, capacity
    slot = part.tree_start
    for edge, capacity in enumerate(part.capacities):
        if edge != lightest:
            set_tree_edge(tree, slot, part.names[part.tails[edge]], part.names[part.heads[edge]], capacity + extra)
            slot += 1
