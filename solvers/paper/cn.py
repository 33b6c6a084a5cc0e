"""`cn` and `cn_gh`: the paper's method, a cut tree block by block.

Idea: unless one block has too large a share of the nodes, find each block's cut tree and take their union.
Invariant: no path between two nodes of a block leaves it, so the rest of the network does not change their cuts.
Cost: O(n + m), and n - 1 flows, each inside one block.
Source: "Computing max flows through cut nodes" (2017), Lemma 4.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.paper.gh import gomory_hu
from cutnodes.solvers.paper.gus import gusfield
from cutnodes.solvers.paper.preflow import Preflow, new_preflow
from cutnodes.solvers.paper.stopwatch import lap, start_laps
from cutnodes.solvers.shared.blocks import NO_BLOCK, block_graph, find_blocks, split_graph, worth_splitting
from cutnodes.solvers.shared.graph import Graph, node_count
from cutnodes.solvers.shared.interface import BUILDING, FINDING_BLOCKS, FLOWING, JOINING, STOP


@jit
def whole_tree(
    graph: Graph, contract: bool | None, plain: bool | None, work: np.ndarray, control: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """`gus`, or `gh` if `contract` is not None. Numba drops the branch not taken from a test for None."""
    return _tree(graph, new_preflow(graph, plain, work, control), contract, control)


@jit
def split_tree(
    graph: Graph,
    threshold: float,
    contract: bool | None,
    plain: bool | None,
    work: np.ndarray,
    control: np.ndarray,
    laps: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    start_laps(laps)
    blocks = find_blocks(graph)
    lap(laps, int64(FINDING_BLOCKS))
    if not worth_splitting(blocks, threshold):
        tree = whole_tree(graph, contract, plain, work, control)
        lap(laps, int64(FLOWING))
        return tree
    nodes = node_count(graph)
    parent, weight = np.empty(nodes, np.int32), np.zeros(nodes, np.int64)
    for node in range(nodes):
        if blocks.block[node] == NO_BLOCK:
            parent[node] = 0 if node else -1
    split = split_graph(graph, blocks, np.ones(len(blocks.top), np.bool_))
    lap(laps, int64(BUILDING))
    flow = new_preflow(graph, plain, work, control)
    for block in range(len(blocks.top)):
        block_parent, block_weight = _tree(block_graph(split, block), flow, contract, control)
        lap(laps, int64(FLOWING))
        if control[STOP]:
            break
        original = split.original[split.start[block] :]
        for node in range(1, len(block_parent)):
            parent[original[node]] = original[block_parent[node]]
            weight[original[node]] = block_weight[node]
        lap(laps, int64(JOINING))
    return parent, weight


@jit
def _tree(graph: Graph, flow: Preflow, contract: bool | None, control: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    parent, weight = np.empty(node_count(graph), np.int32), np.empty(node_count(graph), np.int64)
    if contract is None:
        gusfield(graph, flow, parent, weight, control)
    else:
        gomory_hu(graph, flow, parent, weight, control)
    return parent, weight
