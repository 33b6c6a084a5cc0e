"""The first parts: a network's blocks, found from its list of edges.

Idea: take any spanning forest. Each other edge closes a cycle with it, and the tree edges of a cycle lie in one block.
A depth-first search, as in the paper's solvers, would wait for memory at each step. Here the next edges are known.
Invariant: nodes are ranked so that parents come first, and a tree edge goes by the rank of its lower end. So the
root of a block's set of edges is one that hangs on the block's top.
Cost: O(m log n) at worst, and linear in practice.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import allocator, hot, inline, int64, jit
from cutnodes.solvers.jit.memory import AHEAD, bare, fetch_ahead, later, prefetch
from cutnodes.solvers.shared.blocks import NO_BLOCK
from cutnodes.solvers.shared.disjoint_sets import find, separate, unite
from cutnodes.solvers.shared.rooting import link, peel_leaves
from cutnodes.solvers.sweep.allocation import Forest, forest_in
from cutnodes.solvers.sweep.parts import EDGE_START, NODE_START, RESTARTS, TREE_START, Edges, Parts, empty_parts
from cutnodes.solvers.sweep.state import LARGE


@allocator
def block_parts(nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray) -> Parts:
    """A part for each block. Its top comes first, and the other nodes keep their order."""
    parts = empty_parts(nodes, 2 * nodes, len(tails))
    count = _find_blocks(parts, nodes, tails, heads, capacities, np.empty((6, nodes + 1), np.int32))
    names = parts.names[: parts.rows[count, NODE_START]]
    return Parts(parts.rows[: count + 1], names, parts.tails, parts.heads, parts.capacities)


@jit
def _find_blocks(
    parts: Parts, nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, memory: np.ndarray
) -> int:
    """Returns the number of blocks."""
    edges, arrays = Edges(nodes, tails, heads, capacities), forest_in(memory, parts)
    forest = bare(arrays)
    closing = arrays.closing[: _span(edges, forest)]
    _rank(forest, nodes)
    _close_cycles(edges, closing, forest)
    count = _number_blocks(forest, nodes, parts)
    _copy_edges(edges, forest, count, parts)
    return count


@hot
def _span(edges: Edges, forest: Forest) -> int:
    """Link a forest that is ready to be peeled down to each tree's lowest node. Lists and counts the other edges."""
    sets, parent, degree, count = forest.sets, forest.parent, forest.degree, 0
    for node in range(edges.nodes):
        sets[node], parent[node], degree[node] = node, 0, 0
    for edge in range(len(edges.tails)):
        for array in (sets, parent, degree):
            fetch_ahead(array, edges.heads, edge)
        tail, head = int64(edges.tails[edge]), int64(edges.heads[edge])
        if unite(sets, tail, head):
            link(parent, degree, tail, head)
        else:
            forest.closing[count] = edge
            count += 1
    for node in range(edges.nodes):
        if sets[node] == node:
            parent[node] ^= node
            degree[node] += 1
    return count


@inline
def _rank(forest: Forest, nodes: int) -> None:
    parent, order = forest.parent, forest.leaves_first
    peel_leaves(nodes, parent, forest.degree, order)
    for rank in range(nodes):
        node = order[nodes - 1 - rank]
        forest.node[rank], forest.rank[node] = node, rank
    for rank in range(nodes):
        forest.above[rank] = forest.rank[parent[forest.node[rank]]]


@hot
def _close_cycles(edges: Edges, closing: np.ndarray, forest: Forest) -> None:
    """Climb from both ends of each edge until they meet, a whole set of tree edges at a step, and unite those sets."""
    rank, sets, tails, heads = forest.rank, forest.sets, bare(edges.tails), bare(edges.heads)
    separate(sets, edges.nodes)
    for position, edge in enumerate(closing):
        if edges.nodes >= LARGE:
            prefetch(rank, heads[later(closing, position, 2 * AHEAD)])
            coming = later(closing, position, AHEAD)
            for end in (rank[tails[coming]], rank[heads[coming]]):
                prefetch(sets, end)
                prefetch(forest.above, end)
        one, other = int64(rank[tails[edge]]), int64(rank[heads[edge]])
        if sets[one] == sets[other]:
            continue
        united = find(sets, max(one, other))
        one, other = int64(forest.above[united]), min(one, other)
        while one != other:
            step = find(sets, max(one, other))
            one, other = int64(forest.above[step]), min(one, other)
            sets[max(united, step)] = min(united, step)
            united = min(united, step)


@hot
def _number_blocks(forest: Forest, nodes: int, parts: Parts) -> int:
    """Fill in `block` and `local`, and name the nodes of each part. A block comes after that of its top."""
    rows, block, local, tops, sizes, count = parts.rows, forest.block, forest.local, forest.top, forest.filled, 0
    for rank in range(nodes):
        if forest.above[rank] == rank:
            forest.block_by_rank[rank] = NO_BLOCK
        elif forest.sets[rank] == rank:
            forest.block_by_rank[rank], tops[count], sizes[count] = count, forest.node[forest.above[rank]], 1
            count += 1
        else:
            forest.block_by_rank[rank] = forest.block_by_rank[forest.sets[rank]]
        block[forest.node[rank]] = forest.block_by_rank[rank]
    for node in range(nodes):
        if block[node] != NO_BLOCK:
            local[node] = sizes[block[node]]
            sizes[block[node]] += 1
    for row in range(count):
        rows[row + 1, NODE_START] = rows[row, NODE_START] + sizes[row]
        rows[row, TREE_START], rows[row, RESTARTS] = rows[row, NODE_START] - row, 0
        parts.names[rows[row, NODE_START]], sizes[row] = tops[row], rows[row, NODE_START]
    for node in range(nodes):
        if block[node] != NO_BLOCK:
            parts.names[sizes[block[node]] + local[node]] = node
    return count


@hot
def _copy_edges(edges: Edges, forest: Forest, count: int, parts: Parts) -> None:
    """An edge lies in the later of its ends' blocks. The other end is then the top."""
    block, local, next_edge, new = forest.block, forest.local, forest.filled, bare(parts)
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
