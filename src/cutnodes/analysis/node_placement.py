"""Where the nodes of a small network go in a picture."""

import networkx as nx
import numpy as np

#: A step between components, and one between neighbours of very high degree, beside a plain step of 1.
GAP = 2.0
LONGEST_STEP = 2.5

#: In a larger tree, the wedges get too narrow to be left as they are.
MOST_FANNED_OUT = 60


def place(node_count: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Each node's x and y. Distances on paper follow those in the network, and nothing is random."""
    graph = nx.empty_graph(node_count)
    graph.add_edges_from(zip(tails.tolist(), heads.tolist(), strict=True))
    # Longer edges at a hub give its neighbours room.
    for u, v, data in graph.edges(data=True):
        data["weight"] = min(max(1.0, max(graph.degree[u], graph.degree[v]) ** 0.5 / 2), LONGEST_STEP)
    pieces = sorted((sorted(nodes) for nodes in nx.connected_components(graph)), key=len, reverse=True)
    return _side_by_side(node_count, pieces, [_connected(graph.subgraph(nodes), nodes) for nodes in pieces])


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
    turns = 2.4 * np.arange(len(distances))
    return points + 0.1 * np.column_stack((np.cos(turns), np.sin(turns)))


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
