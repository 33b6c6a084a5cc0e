"""Where a network's nodes go in a picture: at the positions that a user or a file gives, or in a layout."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.network import Network
from cutnodes.networks.reading.other_tables import read_table
from cutnodes.networks.reading.positions import table_positions

#: A step between components, and one between neighbours of very high degree, beside a plain step of 1.
GAP = 2.0
LONGEST_STEP = 2.5

#: In a larger tree, the wedges get too narrow to be left as they are.
MOST_FANNED_OUT = 60

#: Beyond these sizes, the distances between all pairs take too long, and those to a few pivots stand in for them.
MOST_NODES, MOST_EDGES, PIVOTS = 400, 3000, 40


class Placement(NamedTuple):
    """Each node's x and y, the length of a unit of y beside one of x, and what a reader must know about them."""

    points: np.ndarray
    aspect: float = 1.0
    note: str = ""


def own_positions(network: Network, pos: Any) -> np.ndarray | None:
    """Each node's x and y, or NaN. `pos` is a mapping, a DataFrame or a path; without it, they are the network's."""
    if pos is None:
        return network.positions
    if isinstance(pos, Mapping):
        found = {node: label for label in pos if (node := network.find(label)) is not None}
        nodes, given = np.array(list(found), int), np.array([_point(label, pos[label]) for label in found.values()])
    elif isinstance(pos, str | os.PathLike) or hasattr(pos, "columns"):
        nodes, given = table_positions(read_table(pos), network.find)
    else:
        raise InputError(
            f"pos must be a mapping from nodes to (x, y), a DataFrame or a path, not {type(pos).__name__}."
        )
    points = np.full((network.node_count, 2), np.nan)
    points[nodes] = given.reshape(-1, 2)
    if not np.isfinite(points).all(axis=1).any():
        name = os.fspath(pos) if isinstance(pos, str | os.PathLike) else "pos"
        raise InputError(f"{name} has a position for none of the nodes, which are {listed(network.labels, 5)}")
    return points


def _point(label: object, value: Any) -> tuple[float, float]:
    try:
        x, y = (value.x, value.y) if hasattr(value, "x") else value
        return float(x), float(y)
    except (TypeError, ValueError):
        raise InputError(f"the position of {shown(label)} must be two numbers, x and y, not {shown(value)}.") from None


def layout_of(network: Network, own: np.ndarray | None) -> Placement:
    """`own` has NaN for the nodes whose position is not known."""
    if own is None:
        return Placement(place(network.node_count, network.tails, network.heads), note="The layout is schematic.")
    is_known = np.isfinite(own).all(axis=1)
    (west, south), (east, north) = own[is_known].min(axis=0), own[is_known].max(axis=0)
    # Degrees of longitude shrink toward the poles. Whole numbers are more likely those of a sketch.
    are_degrees = -180 <= west <= east <= 360 and -85 <= south <= north <= 85 and (own[is_known] % 1).any()
    aspect = 1 / np.cos(np.radians((south + north) / 2)) if are_degrees else 1.0
    if is_known.all():
        return Placement(own, aspect)
    note = f"The position is made up for {counted(int((~is_known).sum()), 'node')} without one."
    return Placement(
        _completed(own, is_known, _adjacency(network.node_count, network.tails, network.heads)), aspect, note
    )


def _adjacency(node_count: int, tails: np.ndarray, heads: np.ndarray) -> Any:
    ends = np.concatenate((tails, heads)), np.concatenate((heads, tails))
    return csr_array((np.ones(2 * len(tails)), ends), (node_count, node_count))


def _completed(own: np.ndarray, is_known: np.ndarray, adjacency: Any) -> np.ndarray:
    """A node starts at the nearest known one and moves toward the mean of its neighbours. The rest form a row."""
    nearest = dijkstra(adjacency, indices=np.flatnonzero(is_known), return_predecessors=True, min_only=True)[2]
    is_apart, is_free = nearest < 0, (nearest >= 0) & ~is_known
    points, size = own[np.where(is_apart, is_known.argmax(), nearest)], np.ptp(own[is_known], axis=0).max() or 1.0
    neighbours = adjacency[np.flatnonzero(is_free)]
    for _ in range(50):
        points[is_free] = (points[is_free] + neighbours @ points / neighbours.sum(axis=1)[:, None]) / 2
    points[is_free] += 0.008 * size * _around(int(is_free.sum()))
    (west, south), (east, _) = own[is_known].min(axis=0), own[is_known].max(axis=0)
    points[is_apart, 0], points[is_apart, 1] = np.linspace(west, east, is_apart.sum()), south - 0.08 * size
    return points


def _around(count: int) -> np.ndarray:
    """Unit steps that turn by the golden angle, so that no two are alike."""
    turns = 2.4 * np.arange(count)
    return np.column_stack((np.cos(turns), np.sin(turns)))


def place(node_count: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Each node's x and y. Distances on paper follow those in the network, and nothing is random."""
    if node_count > MOST_NODES or len(tails) > MOST_EDGES:
        return _place_many(_adjacency(node_count, tails, heads))
    graph = nx.empty_graph(node_count)
    graph.add_edges_from(zip(tails.tolist(), heads.tolist(), strict=True))
    # Longer edges at a hub give its neighbours room.
    for u, v, data in graph.edges(data=True):
        data["weight"] = min(max(1.0, max(graph.degree[u], graph.degree[v]) ** 0.5 / 2), LONGEST_STEP)
    pieces = sorted((sorted(nodes) for nodes in nx.connected_components(graph)), key=len, reverse=True)
    return _side_by_side(node_count, pieces, [_connected(graph.subgraph(nodes), nodes) for nodes in pieces])


def _place_many(adjacency: Any) -> np.ndarray:
    components = connected_components(adjacency, directed=False)[1]
    pieces = np.split(np.argsort(components, kind="stable"), np.cumsum(np.bincount(components))[:-1])
    pieces.sort(key=len, reverse=True)
    layouts = [
        _pivot_scaled(adjacency[nodes][:, nodes]) if len(nodes) > 12 else _around(len(nodes)) / 2 for nodes in pieces
    ]
    # Short distances would leave a dense piece no more room than the many tiny ones beside it.
    layouts[0] *= max(1, 12 * len(pieces) ** 0.5 / np.ptp(layouts[0], axis=0).max(initial=1)) ** (len(pieces[0]) > 12)
    return _side_by_side(len(components), [nodes.tolist() for nodes in pieces], layouts)


def _pivot_scaled(adjacency: Any) -> np.ndarray:
    """Pivot MDS (Brandes and Pich, 2006): classical scaling of the distances to a few nodes that lie far apart."""
    rows, to_pivots = [], np.full(adjacency.shape[0], np.inf)
    for _ in range(min(PIVOTS, len(to_pivots))):
        rows.append(dijkstra(adjacency, indices=to_pivots.argmax(), unweighted=True))
        to_pivots = np.minimum(to_pivots, rows[-1])
    squares = np.array(rows) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1)[:, None]
    spreads, axes = np.linalg.eigh(squares @ squares.T)
    points = squares.T @ axes[:, :-3:-1] / np.maximum(spreads[:-3:-1], 1e-9) ** 0.25
    return points * np.max(rows) / np.ptp(points, axis=0).max() + 0.15 * _around(len(points))


def _connected(graph: nx.Graph, nodes: list[int]) -> np.ndarray:
    """Stress majorisation: each round moves all nodes toward their right distances from one another."""
    if len(nodes) == 1:
        return np.zeros((1, 2))
    distances = nx.floyd_warshall_numpy(graph, nodes)
    if nx.is_tree(graph):
        points = _fanned_out(graph, nodes, nodes[distances.sum(axis=1).argmin()])
        if len(nodes) <= MOST_FANNED_OUT:
            return points.round(9)
    else:
        points = _classically_scaled(distances)
    stiffness = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    relax = np.linalg.pinv(np.diag(stiffness.sum(axis=1)) - stiffness)
    for _ in range(200):
        x, y = points.T
        push = stiffness * distances / np.maximum(np.hypot(x[:, None] - x, y[:, None] - y), 1e-9)
        points = relax @ (push.sum(axis=1)[:, None] * points - push @ points)
    return points


def _fanned_out(tree: nx.Graph, nodes: list[int], centre: int) -> np.ndarray:
    """No edges cross: each branch gets a wedge as wide as its share of the leaves."""
    branches = list(nx.bfs_edges(tree, centre))
    leaves = dict.fromkeys(nodes, 0)
    for parent, child in reversed(branches):
        leaves[child] = leaves[child] or 1
        leaves[parent] += leaves[child]
    points, wedge_start = {centre: np.zeros(2)}, {centre: -leaves[branches[0][1]] / 2}
    for parent, child in branches:
        wedge_start[child] = wedge_start[parent]
        wedge_start[parent] += leaves[child]
        angle = 2 * np.pi * (wedge_start[child] + leaves[child] / 2) / leaves[centre]
        # Siblings part only by their angle, so a narrow wedge needs a long edge.
        length = 1 if leaves[child] == leaves[parent] else np.clip(leaves[centre] / leaves[child] / 10, 1, LONGEST_STEP)
        points[child] = points[parent] + length * np.array([np.cos(angle), np.sin(angle)])
    return np.array([points[node] for node in nodes])


def _classically_scaled(distances: np.ndarray) -> np.ndarray:
    centring = np.eye(len(distances)) - 1 / len(distances)
    spreads, axes = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    points = (axes[:, -2:] * np.sqrt(np.maximum(spreads[-2:], 0)))[:, ::-1]
    # Twins, such as two leaves of one node, start at one point and would never part.
    return points + 0.1 * _around(len(distances))


def _side_by_side(node_count: int, pieces: list[list[int]], layouts: list[np.ndarray]) -> np.ndarray:
    """Components in rows, the largest first."""
    sizes = [np.ptp(points, axis=0) + GAP for points in layouts]
    row_width = max([sum(width * height for width, height in sizes) ** 0.5 * 1.2, *(size[0] for size in sizes)])
    positions, left, top, row_height = np.zeros((node_count, 2)), 0.0, 0.0, 0.0
    for nodes, points, (width, height) in zip(pieces, layouts, sizes, strict=True):
        if left + width > row_width:
            left, top, row_height = 0.0, top - row_height, 0.0
        positions[nodes] = points - (points[:, 0].min(), points[:, 1].max()) + (left, top)
        left, row_height = left + width, max(row_height, height)
    return positions
