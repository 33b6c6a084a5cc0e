"""Turning tree edges into a rooted tree, by peeling leaves.

Until it is peeled, a node keeps in `parent` the exclusive or of its neighbours, which for a leaf is its one neighbour.
"""

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64, jit
from cutnodes.solvers.jit.memory import bare, fetch_ahead


@jit
def root_tree(
    tails: np.ndarray, heads: np.ndarray, weights: np.ndarray, parent: np.ndarray, weight: np.ndarray
) -> None:
    """Root a forest on the nodes of `parent` at node 0. Its other trees hang on that node by weight 0. O(n).

    So do any nodes on or between cycles. `weight` must be contiguous, since it is scratch space at first.
    """
    nodes, room = len(parent), weight.view(np.int32)
    degree, order = bare(room[:nodes]), bare(room[nodes:])
    for node in range(nodes):
        parent[node], degree[node] = 0, 2 * (node == 0)
    for edge in range(len(tails)):
        for ends in (tails, heads):
            fetch_ahead(parent, ends, edge)
            fetch_ahead(degree, ends, edge)
        link(parent, degree, int64(tails[edge]), int64(heads[edge]))
    peel_leaves(nodes, parent, degree, order)
    # Node 0 and the nodes of cycles have not been peeled. While the weights are set, -1 marks them.
    for node in range(nodes):
        parent[node] = -1 if degree[node] > 1 else parent[node]
    for node in range(nodes):
        weight[node] = 0
    for edge in range(len(tails)):
        fetch_ahead(parent, tails, edge)
        fetch_ahead(parent, heads, edge)
        tail, head = int64(tails[edge]), int64(heads[edge])
        lower = tail if parent[tail] == head else head
        weight[lower] = weights[edge] * (parent[lower] >= 0)
    for node in range(1, nodes):
        parent[node] = max(parent[node], 0)


@inline
def link(parent: np.ndarray, degree: np.ndarray, tail: int, head: int) -> None:
    parent[tail] ^= head
    parent[head] ^= tail
    degree[tail] += 1
    degree[head] += 1


@hot
def peel_leaves(nodes: int, parent: np.ndarray, degree: np.ndarray, order: np.ndarray) -> None:
    """List the nodes in `order`, which has a place to spare, each before its parent.

    A node that is its own neighbour, once, ends up as the root of its tree. Leaves wait in a queue, so that the
    processor can fetch for many at a time.
    """
    done = count = 0
    for node in range(nodes):
        order[count] = node
        count += degree[node] == 1
    while done < count:
        leaf = order[done]
        above = parent[leaf]
        done += 1
        if degree[leaf] and above != leaf:
            parent[above] ^= leaf
            degree[above] -= 1
            order[count] = above
            count += degree[above] == 1
