"""`maxflow_cn` and `maxflow_cn_full`: the paper's method for one pair, a flow in each block between the two.

Idea: all flow passes the nodes where a path from source to sink goes from one block into the next. So its value
is the least of the flows across those blocks, and each of these can be capped by the least so far.
The paper's Lemma 5 splits at every cut node on the path. That is too many: a cut node that the path passes
inside one block does not separate the pair.
Cost: O(n + m), and one flow in each block on the way.
Source: "Computing max flows through cut nodes" (2017), Lemmas 3 and 5.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, int64, jit
from cutnodes.solvers.paper.maxflow import whole_flow
from cutnodes.solvers.paper.preflow import Preflow, new_preflow
from cutnodes.solvers.paper.push_relabel import NO_LIMIT, minimum_cut, return_excess, with_source
from cutnodes.solvers.paper.stopwatch import lap, start_laps
from cutnodes.solvers.shared.blocks import (
    NO_BLOCK,
    Decomposition,
    Split,
    block_graph,
    find_blocks,
    split_graph,
    worth_splitting,
)
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count
from cutnodes.solvers.shared.interface import BUILDING, FINDING_BLOCKS, FLOWING, JOINING


@jit
def split_flow(
    graph: Graph,
    source: int,
    sink: int,
    threshold: float,
    full: bool,
    plain: bool | None,
    work: np.ndarray,
    control: np.ndarray,
    laps: np.ndarray,
) -> tuple[int, np.ndarray, np.ndarray]:
    """The same three results as `whole_flow`."""
    start_laps(laps)
    blocks = find_blocks(graph)
    segments = _segments(blocks, source, sink) if worth_splitting(blocks, threshold) else np.empty((0, 3), np.int64)
    lap(laps, int64(FINDING_BLOCKS))
    if len(segments) == 0:  # Not worth splitting, or not connected: then one search settles it.
        answer = whole_flow(graph, source, sink, full, plain, work, control)
        lap(laps, int64(FLOWING))
        return answer
    wanted = np.zeros(len(blocks.top), np.bool_)
    for segment in range(len(segments)):
        wanted[segments[segment, 0]] = True
    split = split_graph(graph, blocks, wanted)
    lap(laps, int64(BUILDING))
    flow = new_preflow(graph, plain, work, control)
    side = np.empty(node_count(graph), np.bool_)
    value, bottleneck = int64(NO_LIMIT), 0
    for segment in range(len(segments)):
        block, entry, leave = _local_segment(blocks, split, segments[segment])
        part = block_graph(split, block)
        across = minimum_cut(part, flow, entry, leave, value)
        if across < value:
            value, bottleneck = across, block
            for node in range(node_count(part)):
                side[split.original[split.start[block] + node]] = with_source(part, flow, node)
    lap(laps, int64(FLOWING))
    _extend_cut(blocks, bottleneck, side)
    residual = _joined_flow(graph, blocks, split, segments, flow, value) if full else flow.residual
    lap(laps, int64(JOINING))
    return value, side, residual


@jit
def _segments(blocks: Decomposition, source: int, sink: int) -> np.ndarray:
    """A row (block, entry node, exit node) for each block from source to sink. None if they are not connected."""
    segments = np.empty((len(blocks.top), 3), np.int64)
    front, back = 0, len(segments)
    # Whichever end is in the later block climbs to that block's top, until they meet.
    while source != sink:
        block = max(blocks.block[source], blocks.block[sink])
        if block == NO_BLOCK:
            return segments[:0]
        if blocks.block[source] == block:
            meeting = sink if blocks.block[sink] == block else blocks.top[block]
            segments[front, 0], segments[front, 1], segments[front, 2] = block, source, meeting
            front, source = front + 1, meeting
        else:
            back -= 1
            segments[back, 0], segments[back, 1], segments[back, 2] = block, blocks.top[block], sink
            sink = blocks.top[block]
    for segment in range(back, len(segments)):
        for column in range(3):
            segments[front, column] = segments[segment, column]
        front += 1
    return segments[:front]


@hot
def _local_segment(blocks: Decomposition, split: Split, segment: np.ndarray) -> tuple[int, int, int]:
    block, entry, leave = segment[0], segment[1], segment[2]
    top = blocks.top[block]
    return block, 0 if entry == top else split.local[entry], 0 if leave == top else split.local[leave]


@hot
def _extend_cut(blocks: Decomposition, cut_block: int, side: np.ndarray) -> None:
    """Put each node outside the block that is cut with the node of that block on which it hangs."""
    side_of_top = side[blocks.top[cut_block]]
    for node in blocks.order:
        block = blocks.block[node]
        if block == NO_BLOCK:
            side[node] = side_of_top
        elif block != cut_block:
            side[node] = side[blocks.top[block]]


@jit
def _joined_flow(
    graph: Graph, blocks: Decomposition, split: Split, segments: np.ndarray, flow: Preflow, value: int
) -> np.ndarray:
    """Trim each block's preflow to a flow of `value`, and give the residual capacities on the network's arcs."""
    residual = graph.capacity.copy()
    carried = np.zeros(node_count(graph), np.int64)
    for segment in range(len(segments)):
        block, entry, leave = _local_segment(blocks, split, segments[segment])
        part, original = block_graph(split, block), split.original[split.start[block] :]
        for node in range(node_count(part)):
            flow.excess[node] = 0
            for arc in arcs_of(part, node):
                flow.excess[node] += flow.residual[arc] - part.capacity[arc]
        return_excess(part, flow, entry, leave, value)
        # Every edge of a block has an end below the top.
        for node in range(1, node_count(part)):
            for arc in arcs_of(part, node):
                carried[original[part.head[arc]]] = part.capacity[arc] - flow.residual[arc]
            for arc in arcs_of(graph, original[node]):
                head = graph.head[arc]
                if head == blocks.top[block] or blocks.block[head] == block:
                    residual[arc] = graph.capacity[arc] - carried[head]
                    residual[graph.reverse[arc]] = graph.capacity[arc] + carried[head]
    return residual
