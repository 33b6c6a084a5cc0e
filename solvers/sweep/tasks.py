"""From a network to its tree: parts go to threads in tasks, and each writes its own tree edges."""

import sys
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import pairwise

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.jit.decorators import allocator, int64, jit
from cutnodes.solvers.shared.interface import STOP, Settings, TreeAnswer, new_work
from cutnodes.solvers.shared.rooting import root_tree
from cutnodes.solvers.sweep.allocation import new_memory, work_in
from cutnodes.solvers.sweep.block_parts import block_parts
from cutnodes.solvers.sweep.levels import divide_parts, storage_after
from cutnodes.solvers.sweep.parts import EDGE_START, NODE_START, Parts, TreeEdges, size_of
from cutnodes.solvers.sweep.sweeping import Limits

#: A task holds about this many edges, which take some milliseconds, or one part that has more.
TASK_EDGES = 20_000
LIMITS = Limits()


def tree_call(network: Network, settings: Settings, control: np.ndarray) -> Callable[[], TreeAnswer]:
    return partial(_cut_tree, network, settings.threads, control)


def small_tree(network: Network) -> TreeAnswer:
    """The same tree from one kernel, which cannot be stopped. Python's part in `_cut_tree` outweighs a tiny sweep."""
    return TreeAnswer(*_small_tree(network.node_count, *_positive_edges(network), tuple(LIMITS)))


@jit
def _small_tree(
    nodes: int, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, limits: tuple[int, ...]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    blocks, memory = block_parts(nodes, tails, heads, capacities), new_memory(nodes, len(tails))
    tree, new = _empty_tree(blocks), storage_after(*size_of(blocks))
    divide_parts(memory, blocks, new, tree, limits, int64(sys.maxsize), np.zeros(2, np.int64))
    parent, weight = _rooted(nodes, tree)
    return parent, weight, work_in(memory)


def _cut_tree(network: Network, threads: int, control: np.ndarray) -> TreeAnswer:
    blocks = block_parts(network.node_count, *_positive_edges(network))
    tree = _empty_tree(blocks)
    if threads == 1 or network.edge_count < 2 * TASK_EDGES:
        _, work = _run(blocks, tree, sys.maxsize, control)
    else:
        work = _run_on_threads(blocks, tree, threads, control)
    if control[STOP]:
        raise InterruptedError("the sweep was stopped")
    return TreeAnswer(*_rooted(network.node_count, tree), work)


def _positive_edges(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if np.count_nonzero(network.capacities) == len(network.capacities):
        return network.tails, network.heads, network.capacities
    kept = network.capacities > 0
    return network.tails[kept], network.heads[kept], network.capacities[kept]


@allocator
def _empty_tree(blocks: Parts) -> TreeEdges:
    count = blocks.rows[-1, NODE_START] - (len(blocks.rows) - 1)
    return TreeEdges(np.empty(2 * count, np.int32), np.empty(count, np.int64))


@allocator
def _rooted(nodes: int, tree: TreeEdges) -> tuple[np.ndarray, np.ndarray]:
    parent, weight = np.empty(nodes, np.int32), np.empty(nodes, np.int64)
    root_tree(tree.ends[0::2], tree.ends[1::2], tree.weights, parent, weight)
    return parent, weight


def _run(parts: Parts, tree: TreeEdges, levels: int, control: np.ndarray) -> tuple[Parts, np.ndarray]:
    """Large levels go one at a time. So each gets its storage from NumPy, on huge pages, and frees it in turn."""
    memory = new_memory(*size_of(parts))
    while levels and len(parts.rows) > 1:
        nodes, edges = size_of(parts)
        steps = 1 if edges > TASK_EDGES else levels
        parts = divide_parts(memory, parts, storage_after(nodes, edges), tree, tuple(LIMITS), steps, control)
        levels -= steps
    return parts, work_in(memory)


def _run_on_threads(blocks: Parts, tree: TreeEdges, threads: int, control: np.ndarray) -> np.ndarray:
    """A large part is swept once, and the parts that come out of it are shared out again."""
    work, fresh = new_work(), [blocks]
    running: set[Future[tuple[Parts, np.ndarray]]] = set()
    with ThreadPoolExecutor(threads) as pool:
        while fresh or running:
            for task in sorted((task for parts in fresh for task in _tasks(parts)), key=lambda task: -size_of(task)[1]):
                levels = 1 if size_of(task)[1] > 2 * TASK_EDGES else sys.maxsize
                running.add(pool.submit(_run, task, tree, levels, control))
            done, running = wait(running, return_when=FIRST_COMPLETED)
            fresh = [future.result()[0] for future in done]
            work += sum(future.result()[1] for future in done)
    return work


def _tasks(parts: Parts) -> list[Parts]:
    starts = parts.rows[:, EDGE_START]
    crossing = np.flatnonzero(np.diff(starts // TASK_EDGES))
    large = np.flatnonzero(np.diff(starts) > TASK_EDGES)
    rows = np.unique(np.concatenate([[0, len(starts) - 1], crossing + 1, large]))
    return [parts._replace(rows=parts.rows[start : end + 1]) for start, end in pairwise(rows)]
