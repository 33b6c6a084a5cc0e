"""Networks whose capacities differ by orders of magnitude, so that few nodes are their own minimum cut."""

import numpy as np

from cutnodes.generators import grid, pieces
from cutnodes.generators.family import CAPACITY_SPAN, fixed_size_family
from cutnodes.generators.stream import Stream

#: Spread capacities have from one to this many binary digits.
DIGITS = 20
COLOURS, CLUSTER_EDGES_A_NODE = 20, 10
SKELETON_SPAN, LIGHT_EDGES_A_NODE = 100_000, 4


def _spread(edges: np.ndarray, stream: Stream) -> np.ndarray:
    """Each number of digits is equally likely, so the logarithm of a capacity is nearly uniform."""
    least = 1 << stream.below(DIGITS, len(edges))
    return pieces.weighted(edges, least + stream.below(least, len(edges)))


def _mesh(n: int, stream: Stream) -> np.ndarray:
    return _spread(pieces.lattice(n, grid.width(n)), stream)


def _cubic(n: int, stream: Stream) -> np.ndarray:
    matching = stream.permutation(n)[n % 2 :].reshape(-1, 2)
    return _spread(np.concatenate([pieces.ring(n), matching]), stream)


def _clusters(n: int, stream: Stream) -> np.ndarray:
    random = pieces.random_pairs(n, CLUSTER_EDGES_A_NODE * n, stream)
    edges = np.concatenate([pieces.path_through(np.arange(n)), random])
    colours = stream.below(COLOURS, n)[edges]
    spans = np.where(colours[:, 0] == colours[:, 1], CAPACITY_SPAN * n, CAPACITY_SPAN)
    return pieces.weighted(edges, 1 + stream.below(spans, len(edges)))


def _on_skeleton(parents: np.ndarray, stream: Stream) -> np.ndarray:
    n = len(parents) + 1
    heavy = np.column_stack([parents, np.arange(1, n), 1 + stream.below(SKELETON_SPAN, n - 1)])
    light = pieces.random_pairs(n, LIGHT_EDGES_A_NODE * n, stream)
    return np.concatenate([heavy, pieces.weighted(light, 1 + stream.below(CAPACITY_SPAN, len(light)))])


def _heavy_path(n: int, stream: Stream) -> np.ndarray:
    return _on_skeleton(np.arange(n - 1), stream)


def _heavy_tree(n: int, stream: Stream) -> np.ndarray:
    return _on_skeleton(stream.below(np.arange(1, n), n - 1), stream)


def _skeleton_count(n: int) -> int:
    return n - 1 + LIGHT_EDGES_A_NODE * n


MESH_FAMILY = fixed_size_family(_mesh, lambda n: pieces.lattice_edge_count(n, grid.width(n)), lambda n: 2**DIGITS)
CUBIC_FAMILY = fixed_size_family(_cubic, lambda n: n + n // 2, lambda n: 2**DIGITS)
CLUSTERS_FAMILY = fixed_size_family(_clusters, lambda n: n - 1 + CLUSTER_EDGES_A_NODE * n, lambda n: CAPACITY_SPAN * n)
PATH_FAMILY = fixed_size_family(_heavy_path, _skeleton_count, lambda n: SKELETON_SPAN)
TREE_FAMILY = fixed_size_family(_heavy_tree, _skeleton_count, lambda n: SKELETON_SPAN)
