"""The first parts: a network's blocks, found from its list of edges.

Idea: take any spanning forest. Each other edge closes a cycle with it, and the tree edges of a cycle lie in one block.
A depth-first search, as in the paper's solvers, would wait for memory at each step. Here the next edges are known.
Invariant: nodes are ranked so that parents come first, and a tree edge goes by the rank of its lower end. So the
leader of a block's edges is one that hangs on the block's top.
Cost: O(m log n) at worst, and linear in practice.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.shared.blocks import NO_BLOCK
from cutnodes.solvers.shared.disjoint_sets import find, separate, unite
from cutnodes.solvers.shared.jit import allocator, hot, inline, int64, jit
from cutnodes.solvers.shared.memory import AHEAD, bare, fetch_ahead, later, prefetch
from cutnodes.solvers.shared.rooting import link, peel_leaves, root_at_leaders
from cutnodes.solvers.sweep.parts import EDGE_START, NODE_START, STRIKES, TREE_START, Edges, Parts, empty_parts
from cutnodes.solvers.sweep.renumbering import renumbered
from cutnodes.solvers.sweep.state import LARGE


class Forest(NamedTuple):
    """Each step borrows the arrays that are not in use."""

    node: np.ndarray  # by rank
    rank: np.ndarray  # by node
    above: np.ndarray  # by rank: the parent's rank, or a root's own
    leader: np.ndarray  # disjoint sets: first of nodes, then of tree edges
    block: np.ndarray  # by node: that of the edge above it, or NO_BLOCK
    local: np.ndarray  # by node: its number in that block


@allocator
def block_parts(
    nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, renumbers: bool | np.bool_
) -> Parts:
    """A part for each block. Its top comes first. The other nodes keep their order, unless they are renumbered."""
    parts = empty_parts(nodes, 2 * nodes, len(tails))
    count = _fill(parts, nodes, tails, heads, capacities, renumbers, np.empty((6, nodes + 1), np.int32))
    names = parts.names[: parts.rows[count, NODE_START]]
    return Parts(parts.rows[: count + 1], names, parts.tails, parts.heads, parts.capacities)


@jit
def _fill(
    parts: Parts,
    nodes: int,
    tails: np.ndarray,
    heads: np.ndarray,
    capacities: np.ndarray,
    renumbers: bool | np.bool_,
    room: np.ndarray,
) -> int:
    """Returns the number of blocks. Renumbering is a part of this kernel so that any first call compiles it."""
    edges = Edges(nodes, tails, heads, capacities)
    if not renumbers:
        return _find_blocks(edges, parts, room)
    new, old_number = renumbered(edges)
    count = _find_blocks(new, parts, room)
    for place in range(parts.rows[count, NODE_START]):
        parts.names[place] = old_number[parts.names[place]]
    return count


@hot
def _find_blocks(edges: Edges, parts: Parts, room: np.ndarray) -> int:
    nodes, forest = edges.nodes, bare(Forest(room[0], room[1], room[2], room[3], room[4], room[5]))
    closing = parts.tails[: _span(edges, forest, parts.tails)]
    _rank(forest, nodes)
    _close_cycles(edges, closing, forest)
    count = _number_blocks(forest, nodes, parts)
    _copy_edges(edges, forest, count, parts)
    return count


@hot
def _span(edges: Edges, forest: Forest, closing: np.ndarray) -> int:
    """Link a forest that is ready to be peeled down to each tree's lowest node. Lists and counts the other edges."""
    leader, parent, degree, count = forest.leader, forest.block, forest.local, 0
    for node in range(edges.nodes):
        leader[node], parent[node], degree[node] = node, 0, 0
    for edge in range(len(edges.tails)):
        for array in (leader, parent, degree):
            fetch_ahead(array, edges.heads, edge)
        tail, head = int64(edges.tails[edge]), int64(edges.heads[edge])
        if unite(leader, tail, head):
            link(parent, degree, tail, head)
        else:
            closing[count] = edge
            count += 1
    root_at_leaders(edges.nodes, parent, degree, leader)
    return count


@inline
def _rank(forest: Forest, nodes: int) -> None:
    parent, order = forest.block, forest.above
    peel_leaves(nodes, parent, forest.local, order)
    for rank in range(nodes):
        node = order[nodes - 1 - rank]
        forest.node[rank], forest.rank[node] = node, rank
    for rank in range(nodes):
        forest.above[rank] = forest.rank[parent[forest.node[rank]]]


@hot
def _close_cycles(edges: Edges, closing: np.ndarray, forest: Forest) -> None:
    """Climb from both ends of each edge until they meet, a whole set of tree edges at a step, and unite those sets."""
    rank, leader, tails, heads = forest.rank, forest.leader, bare(edges.tails), bare(edges.heads)
    separate(leader, edges.nodes)
    for position, edge in enumerate(closing):
        if edges.nodes >= LARGE:
            prefetch(rank, heads[later(closing, position, 2 * AHEAD)])
            coming = later(closing, position, AHEAD)
            for end in (rank[tails[coming]], rank[heads[coming]]):
                prefetch(leader, end)
                prefetch(forest.above, end)
        one, other = int64(rank[tails[edge]]), int64(rank[heads[edge]])
        if leader[one] == leader[other]:
            continue
        united = find(leader, max(one, other))
        one, other = int64(forest.above[united]), min(one, other)
        while one != other:
            step = find(leader, max(one, other))
            one, other = int64(forest.above[step]), min(one, other)
            leader[max(united, step)] = min(united, step)
            united = min(united, step)


@hot
def _number_blocks(forest: Forest, nodes: int, parts: Parts) -> int:
    """Fill in `block` and `local`, and name the nodes of each part. A block comes after that of its top."""
    rows, leader, block, local, count = parts.rows, forest.leader, forest.block, forest.local, 0
    tops, sizes = forest.above, forest.rank
    for rank in range(nodes):
        if forest.above[rank] == rank:
            leader[rank] = NO_BLOCK
        elif leader[rank] == rank:
            leader[rank], tops[count], sizes[count] = count, forest.node[forest.above[rank]], 1
            count += 1
        else:
            leader[rank] = leader[leader[rank]]
        block[forest.node[rank]] = leader[rank]
    for node in range(nodes):
        if block[node] != NO_BLOCK:
            local[node] = sizes[block[node]]
            sizes[block[node]] += 1
    for row in range(count):
        rows[row + 1, NODE_START] = rows[row, NODE_START] + sizes[row]
        rows[row, TREE_START], rows[row, STRIKES] = rows[row, NODE_START] - row, 0
        parts.names[rows[row, NODE_START]], sizes[row] = tops[row], rows[row, NODE_START]
    for node in range(nodes):
        if block[node] != NO_BLOCK:
            parts.names[sizes[block[node]] + local[node]] = node
    return count


@hot
def _copy_edges(edges: Edges, forest: Forest, count: int, parts: Parts) -> None:
    """An edge lies in the later of its ends' blocks. The other end is then the top."""
    block, local, next_edge, new = forest.block, forest.local, forest.rank, bare(parts)
    tails, heads = bare(edges.tails), bare(edges.heads)
    for row in range(count):
        next_edge[row] = 0
    for edge in range(len(edges.tails)):
        fetch_ahead(block, edges.heads, edge)
        next_edge[max(block[tails[edge]], block[heads[edge]])] += 1
    for row in range(count):
        parts.rows[row + 1, EDGE_START] = parts.rows[row, EDGE_START] + next_edge[row]
        next_edge[row] = parts.rows[row, EDGE_START]
    for edge, capacity in enumerate(edges.capacities):
        fetch_ahead(block, edges.heads, edge)
        fetch_ahead(local, edges.heads, edge)
        tail, head = tails[edge], heads[edge]
        row = max(block[tail], block[head])
        slot = next_edge[row]
        next_edge[row] = slot + 1
        new.tails[slot], new.heads[slot] = local[tail] * (block[tail] == row), local[head] * (block[head] == row)
        new.capacities[slot] = capacity
