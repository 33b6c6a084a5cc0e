"""Road networks: random points, joined by their shortest spanning tree and by further short links.

Coordinates are integers and every choice has a tie-break, so no rounding can change an instance.
"""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import fixed_size_family
from cutnodes.generators.stream import Stream

#: The side of the square. Squared distances within it are exact as floats.
SIDE = 2**25
#: A link joins a point to one of this many nearest.
NEIGHBOURS = 10
#: Each class of road is listed once for every 5% of the links that it has.
CLASSES = np.repeat([600, 1200, 1800, 4000, 8000], [8, 6, 3, 2, 1])

NODES_FOR_A_ZONE, CONNECTORS, CONNECTOR_CAPACITY = 10, 3, 1_999_998


def _points(count: int, stream: Stream) -> np.ndarray:
    places = stream.subset(SIDE**2, count)[stream.permutation(count)]
    return np.column_stack(np.divmod(places, SIDE))


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1]


def _nearest(points: np.ndarray, places: np.ndarray, count: int) -> np.ndarray:
    """For each place, its nearest points in order. Spare ones are fetched, so that ties go to the lower number."""
    from scipy.spatial import KDTree

    found = KDTree(points).query(places, range(1, min(count + 2, len(points)) + 1))[1]
    offsets = points[found] - places[:, None]
    return np.take_along_axis(found, np.lexsort((found, _dot(offsets, offsets))), axis=1)[:, :count]


def _possible_links(points: np.ndarray) -> np.ndarray:
    """Near pairs with no other point in the circle that has them as its diameter. No two of these cross."""
    near = _nearest(points, points, NEIGHBOURS + 1)
    pairs = []
    for rank in range(1, near.shape[1]):
        between = points[near[:, 1:rank]]
        is_clear = (_dot(between - points[:, None], between - points[near[:, rank], None]) > 0).all(axis=1)
        ends = near[is_clear][:, [0, rank]]
        pairs.append(ends.min(axis=1) * len(points) + ends.max(axis=1))
    return np.column_stack(np.divmod(np.unique(np.concatenate(pairs)), len(points)))


def _spanning_tree(links: np.ndarray, n: int) -> np.ndarray:
    """Which of the links Kruskal's method takes, in the order given."""
    from scipy.sparse import coo_array, csgraph

    _, first = np.unique(links[:, 0] * n + links[:, 1], return_index=True)
    ranks = coo_array((first + 1.0, tuple(links[first].T.astype(np.int32))), shape=(n, n))
    return csgraph.minimum_spanning_tree(ranks).data.astype(np.int64) - 1


def _link_count(n: int) -> int:
    return 29 * n // 20


def _links(points: np.ndarray, stream: Stream) -> np.ndarray:
    n, links = len(points), _possible_links(points)
    offsets = points[links[:, 0]] - points[links[:, 1]]
    squares = _dot(offsets, offsets)
    links, squares = links[np.argsort(squares, kind="stable")], np.sort(squares)
    # The path comes last, so it serves only to reach a group of points that is near to no other.
    candidates = np.concatenate([links, pieces.path_through(np.arange(n))])
    tree = _spanning_tree(candidates, n)
    # The other links are the shortest, once each length is stretched by a factor from 1 to 10.
    spare = np.argsort(squares * (6 + stream.below(55, len(links))) ** 2, kind="stable")
    spare = spare[~np.isin(spare, tree)][: _link_count(n) - len(tree)]
    chosen = candidates[np.sort(np.concatenate([tree, spare]))]
    return np.column_stack([chosen, CLASSES[stream.below(len(CLASSES), len(chosen))]])


def _roads(n: int, stream: Stream) -> np.ndarray:
    return _links(_points(n, stream), stream)


def _roads_with_zones(n: int, stream: Stream) -> np.ndarray:
    crossings, zones = np.split(_points(n, stream), [n - n // NODES_FOR_A_ZONE])
    near = _nearest(crossings, zones, CONNECTORS).ravel()
    connectors = np.column_stack([near, len(crossings) + np.arange(len(near)) // CONNECTORS])
    return np.concatenate([_links(crossings, stream), pieces.weighted(connectors, CONNECTOR_CAPACITY)])


def _count_with_zones(n: int) -> int:
    zones = n // NODES_FOR_A_ZONE
    return _link_count(n - zones) + CONNECTORS * zones


FAMILY = fixed_size_family(_roads, _link_count, lambda n: int(CLASSES[-1]))
ZONES_FAMILY = fixed_size_family(_roads_with_zones, _count_with_zones, lambda n: CONNECTOR_CAPACITY, NODES_FOR_A_ZONE)
