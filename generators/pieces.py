"""The steps that generators share. Edges are (m, 2) arrays of nodes numbered from 0."""

import numpy as np

from cutnodes.generators.stream import Stream


def pair_count(nodes: int) -> int:
    return nodes * (nodes - 1) // 2


def path_through(nodes: np.ndarray) -> np.ndarray:
    return np.column_stack([nodes[:-1], nodes[1:]])


def ring(size: int, stride: int = 1) -> np.ndarray:
    """Edge i joins node i to the node `stride` places further round a circle."""
    nodes = np.arange(size)
    return np.column_stack([nodes, (nodes + stride) % size])


def random_pairs(nodes: int, count: int, stream: Stream) -> np.ndarray:
    """Each end is drawn by itself, so there may be loops and repeats."""
    return stream.below(nodes, 2 * count).reshape(count, 2)


def weighted(edges: np.ndarray, capacities: int | np.ndarray) -> np.ndarray:
    """The rows of a `WeightedFamily`, with one capacity for all or one for each."""
    return np.column_stack([edges, np.broadcast_to(capacities, len(edges))])


def even_borders(total: int, parts: int) -> np.ndarray:
    """`parts` + 1 integers from 0 to `total`, whose gaps differ by at most 1."""
    return np.arange(parts + 1, dtype=np.int64) * total // parts


def chain_of_cycles(borders: np.ndarray) -> np.ndarray:
    """A path from node 0 to the last border, and an edge from each border to the next."""
    return np.concatenate([path_through(np.arange(borders[-1] + 1)), path_through(borders)])


def lattice(n: int, width: int) -> np.ndarray:
    """Nodes in rows of `width`, each joined to its right and its lower neighbour."""
    across = path_through(np.arange(n))
    upper = np.arange(n - width)
    return np.concatenate([across[across[:, 1] % width > 0], np.column_stack([upper, upper + width])])


def lattice_edge_count(n: int, width: int) -> int:
    rows = -(-n // width)
    return (n - rows) + (n - width)


def add_random_edges(edges: np.ndarray, total: int, lowest: np.ndarray, stream: Stream) -> np.ndarray:
    """Fill up to `total` edges, uniformly among the free pairs (u, v) with lowest[v] <= u < v.

    The free pairs are numbered and a set of numbers is drawn, so a dense request needs no retries.
    """
    first_pair = np.concatenate([[0], np.cumsum(np.arange(lowest.size) - lowest)])
    low, high = edges.min(axis=1), edges.max(axis=1)
    taken = np.sort((first_pair[high] + low - lowest[high])[low >= lowest[high]])

    ranks = stream.subset(int(first_pair[-1]) - taken.size, total - len(edges))
    free_before_taken = taken - np.arange(taken.size)
    pairs = ranks + np.searchsorted(free_before_taken, ranks, side="right")

    high = np.searchsorted(first_pair, pairs, side="right") - 1
    return np.concatenate([edges, np.column_stack([pairs - first_pair[high] + lowest[high], high])])


def add_edges_anywhere(tree: np.ndarray, total: int, stream: Stream) -> np.ndarray:
    """Fill a spanning tree up to `total` edges, uniformly among all free pairs."""
    return add_random_edges(tree, total, np.zeros(len(tree) + 1, dtype=np.int64), stream)


def any_connected(n: int, k: int) -> tuple[int, int]:
    """The edge range from a tree to the complete graph."""
    return n - 1, pair_count(n)


def make_last_node_a_leaf(edges: np.ndarray, n: int) -> np.ndarray:
    """Swap the last node with the highest leaf that is neither node 0 nor its neighbour, if one exists.

    The first and the last node, between which single flows run, then lie in different blocks.
    """
    eligible = np.bincount(edges.ravel(), minlength=n) == 1
    eligible[edges[edges.min(axis=1) == 0].ravel()] = False
    if not eligible.any():
        return edges
    leaf = np.flatnonzero(eligible)[-1]
    number = np.arange(n)
    number[[leaf, n - 1]] = n - 1, leaf
    return number[edges]
