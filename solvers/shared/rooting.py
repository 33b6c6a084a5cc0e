"""Turning tree edges into a rooted tree."""

import numpy as np

from cutnodes.solvers.shared.jit import jit


@jit
def root_tree(
    tails: np.ndarray, heads: np.ndarray, weights: np.ndarray, parent: np.ndarray, weight: np.ndarray
) -> None:
    """Root a forest on the nodes of `parent` at node 0. Its other trees hang on that node by weight 0. O(n).

    Peels leaves. A node keeps the exclusive or of its edges' numbers, which for a leaf is its one edge.
    """
    nodes = len(parent)
    degree, edges = np.zeros(nodes, np.int32), np.zeros(nodes, np.int32)
    for edge in range(len(tails)):
        for end in (tails[edge], heads[edge]):
            degree[end] += 1
            edges[end] ^= edge
    for node in range(nodes):
        parent[node] = 0 if node else -1
        weight[node] = 0
    for start in range(1, nodes):
        leaf = start
        while leaf != 0 and degree[leaf] == 1:
            edge = edges[leaf]
            above = tails[edge] ^ heads[edge] ^ leaf
            parent[leaf], weight[leaf], degree[leaf] = above, weights[edge], 0
            degree[above] -= 1
            edges[above] ^= edge
            leaf = above
