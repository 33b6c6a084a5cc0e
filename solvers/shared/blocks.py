"""Blocks (biconnected components) and their subgraphs.

Idea: in a depth-first search, a node starts a new block when nothing below it reaches above its parent.
Invariant: every node but a root belongs to the block of the edge to its parent. It is the `top` of any others.
Cost: O(n + m), without recursion.
Source: Hopcroft and Tarjan (1973), "Efficient algorithms for graph manipulation".
"""

from typing import NamedTuple

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.jit.decorators import hot, inline, int64, jit
from cutnodes.solvers.shared.graph import Graph, arcs_of, empty_graph, graph_of, node_count, set_edge

NO_BLOCK = -1


class Decomposition(NamedTuple):
    """Blocks are numbered so that each comes after the block that holds its top."""

    order: np.ndarray  # the nodes, as the search met them
    block: np.ndarray  # by node; NO_BLOCK for the root of a component
    top: np.ndarray  # by block
    size: np.ndarray  # by block: its nodes, the top included


class Split(NamedTuple):
    """Blocks side by side in one graph. Each numbers its own nodes from 0, which is its top."""

    graph: Graph
    start: np.ndarray  # by block: where its nodes start in `graph.first` and `original`
    original: np.ndarray  # the network's node for each
    local: np.ndarray  # by node of the network: its number in its block


class BlockSummary(NamedTuple):
    edge_block: np.ndarray
    sizes: np.ndarray
    is_cut_node: np.ndarray
    largest: int


def describe_blocks(network: Network) -> BlockSummary:
    """A bridge is a block of two nodes. A node without edges is in no block."""
    blocks = find_blocks(graph_of(network))
    memberships = np.bincount(blocks.top, minlength=network.node_count) + (blocks.block != NO_BLOCK)
    edge_block = np.maximum(blocks.block[network.tails], blocks.block[network.heads])
    return BlockSummary(edge_block, blocks.size, memberships > 1, int(blocks.size.max(initial=0)))


@jit
def find_blocks(graph: Graph) -> Decomposition:
    nodes = node_count(graph)
    order, parent, low = np.empty(nodes, np.uint32), np.empty(nodes, np.uint32), np.empty(nodes, np.uint32)
    _search(graph, order, parent, low, np.zeros(nodes, np.uint32), np.empty(nodes, np.uint32))
    block, top, size = np.empty(nodes, np.int32), np.empty(nodes, np.int32), np.empty(nodes, np.int32)
    count = 0
    for rank in range(nodes):
        node, above = order[rank], parent[rank]
        if above == rank:
            block[node] = NO_BLOCK
        elif low[rank] < above:
            block[node] = block[order[above]]
            size[block[node]] += 1
        else:
            block[node], top[count], size[count] = count, order[above], 2
            count += 1
    return Decomposition(order, block, top[:count], size[:count])


@hot
def _search(
    graph: Graph,
    order: np.ndarray,
    parent: np.ndarray,
    low: np.ndarray,
    seen: np.ndarray,
    next_arc: np.ndarray,
) -> None:
    """Number the nodes depth first. `seen` is a node's rank plus one; the other arrays hold and go by ranks."""
    count = 0
    for root in range(node_count(graph)):
        if seen[root]:
            continue
        rank, node = count, root
        while node >= 0:
            order[count], parent[count], low[count], next_arc[count] = node, rank, count, graph.first[node]
            rank = count
            count += 1
            seen[node] = count
            node = _next_unseen(graph, order, low, seen, next_arc, rank)
            while node < 0 and parent[rank] != rank:
                low[parent[rank]] = min(low[parent[rank]], low[rank])
                rank = int64(parent[rank])
                node = _next_unseen(graph, order, low, seen, next_arc, rank)


@inline
def _next_unseen(
    graph: Graph, order: np.ndarray, low: np.ndarray, seen: np.ndarray, next_arc: np.ndarray, rank: int
) -> int:
    for arc in range(int64(next_arc[rank]), int64(graph.first[order[rank] + 1])):
        head = graph.head[arc]
        if not seen[head]:
            next_arc[rank] = arc + 1
            return int64(head)
        low[rank] = min(int64(low[rank]), seen[head] - 1)
    return -1


@hot
def worth_splitting(blocks: Decomposition, threshold: float) -> bool:
    """The paper's test: no block has more than this share of the nodes."""
    largest = 0
    for size in blocks.size:
        largest = max(largest, size)
    return largest / max(len(blocks.order), 1) <= threshold


@jit
def split_graph(graph: Graph, blocks: Decomposition, wanted: np.ndarray) -> Split:
    """Build the subgraphs of the wanted blocks. The others get no nodes."""
    start = np.zeros(len(wanted) + 1, np.int64)
    for block in range(len(wanted)):
        start[block + 1] = start[block] + (blocks.size[block] if wanted[block] else 0)
    original, local = np.empty(start[-1], np.int32), np.empty(node_count(graph), np.int32)
    filled = np.zeros(len(wanted), np.int32)
    for node in range(node_count(graph)):
        block = blocks.block[node]
        if block != NO_BLOCK and wanted[block]:
            filled[block] += 1
            local[node] = filled[block]
            original[start[block]] = blocks.top[block]
            original[start[block] + filled[block]] = node
    split = Split(empty_graph(len(original), len(graph.head)), start, original, local)
    _copy_edges(graph, blocks, split, False)
    first, arcs = split.graph.first, 0
    for node in range(len(original)):
        first[node + 1], arcs = arcs, arcs + int64(first[node + 1])
    _copy_edges(graph, blocks, split, True)
    return split


@hot
def _copy_edges(graph: Graph, blocks: Decomposition, split: Split, write: bool) -> None:
    """Count each node's arcs in the next node's `first`, or write them there, which moves it from start to end.

    They keep the order of a sorted edge list, since another order alone would change a flow's work by percents.
    """
    ends = split.graph.first[1:]
    for block in range(len(blocks.top)):
        start, top = split.start[block], blocks.top[block]
        for tail in range(1, split.start[block + 1] - start):
            node = split.original[start + tail]
            for arc in arcs_of(graph, node):
                other = graph.head[arc]
                if other == top or (other < node and blocks.block[other] == block):
                    head = 0 if other == top else int64(split.local[other])
                    if write:
                        set_edge(split.graph, ends[start + tail], tail, ends[start + head], head, graph.capacity[arc])
                    ends[start + tail] += 1
                    ends[start + head] += 1


@jit
def block_graph(split: Split, block: int) -> Graph:
    """A view of one block, in O(1)."""
    graph = split.graph
    first = graph.first[split.start[block] : split.start[block + 1] + 1]
    return Graph(first, graph.head, graph.reverse, graph.capacity)
