"""Sums of the flows of all pairs of nodes, from a cut tree whose edges come heaviest first. It may be a forest."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, int64, jit
from cutnodes.solvers.shared.disjoint_sets import find
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count


@jit
def joined_pieces(
    tails: np.ndarray, heads: np.ndarray, counts: np.ndarray, leaders: int
) -> tuple[np.ndarray, np.ndarray]:
    """Put in the edges one by one, so that each is the lightest between the two pieces that it joins.

    Returns two rows each of those pieces' leaders, and of their sums of `counts`. A piece with one of the first
    `leaders` nodes is led by such a node, and stands in the first row if the other is not. Nearly O(n).
    """
    leader, total = np.arange(len(counts)), counts.copy()
    pieces, sizes = np.empty((2, len(tails)), np.int64), np.empty((2, len(tails)), np.int64)
    for edge in range(len(tails)):
        one, other = find(leader, tails[edge]), find(leader, heads[edge])
        if total[one] < total[other] if (one < leaders) == (other < leaders) else other < leaders:
            one, other = other, one
        pieces[0, edge], pieces[1, edge], sizes[0, edge], sizes[1, edge] = one, other, total[one], total[other]
        leader[other] = one
        total[one] += total[other]
    return pieces, sizes


class _Piece(NamedTuple):
    """A subtree, hung on its centre. `order` has the other nodes by falling flow to that, each after its parent.

    The rest goes by node: its parent and the edge to that; the lightest edge on its way to the centre; the last node
    before the centre, which names its branch; how many earlier nodes the other branches have; and its subtree's size.
    """

    order: np.ndarray
    parent: np.ndarray
    edge: np.ndarray
    lightest: np.ndarray
    branch: np.ndarray
    earlier: np.ndarray
    size: np.ndarray


@jit
def sums_through(tree: Graph, measures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each edge, and each node, a sum over the pairs whose path passes through it, and does not end there.

    The tree's capacities are the numbers of its edges. A pair adds the column of `measures` of its lightest edge.
    Idea: count the pairs whose path passes a centroid, take that out, and go on in each branch. O(n log² n).
    """
    nodes = node_count(tree)
    by_edge, by_node = np.zeros_like(measures), np.zeros((len(measures), nodes), np.int64)
    room, is_out, centres = np.zeros((9, nodes), np.int64), np.zeros(nodes, np.bool_), np.empty(nodes, np.int64)
    piece = _Piece(room[0], room[1], room[2], room[3], room[4], room[5], room[6])
    for start in range(nodes):
        centres[0], waiting = start, 0 if is_out[start] else 1
        while waiting:
            waiting -= 1
            centre = centres[waiting]
            is_out[centre] = True
            count = _hang(tree, piece, is_out, centre)
            for row in range(len(measures)):
                _add_pairs(piece, centre, count, measures[row], by_edge[row], by_node[row], room[7], room[8])
            for arc in arcs_of(tree, centre):
                if not is_out[tree.head[arc]]:
                    centres[waiting] = _centroid(tree, piece, is_out, int64(tree.head[arc]))
                    waiting += 1
    return by_edge, by_node


@jit
def _hang(tree: Graph, piece: _Piece, is_out: np.ndarray, centre: int) -> int:
    """Grow the piece by its heaviest edge, as Prim does, and return how many nodes it has beside the centre."""
    heap, node, count, lightest = [int64(0) for _ in range(0)], centre, 0, 0
    while True:
        for arc in arcs_of(tree, node):
            head = int64(tree.head[arc])
            if not is_out[head] and (node == centre or head != piece.parent[node]):
                piece.parent[head], piece.size[head] = node, 0
                piece.branch[head] = head if node == centre else piece.branch[node]
                heappush(heap, tree.capacity[arc] << 32 | head)
        if not heap:
            break
        edge, node = divmod(heappop(heap), 1 << 32)
        lightest = max(lightest, edge)
        piece.order[count], piece.edge[node], piece.lightest[node] = node, edge, lightest
        # So far, only the first node of a branch has a size.
        piece.earlier[node] = count - piece.size[piece.branch[node]]
        piece.size[piece.branch[node]] += 1
        count += 1
    for place in range(count - 1, -1, -1):
        node = piece.order[place]
        if node != piece.branch[node]:
            piece.size[node] += 1
            piece.size[piece.parent[node]] += piece.size[node] * (piece.parent[node] != piece.branch[node])
    return count


@hot
def _add_pairs(
    piece: _Piece,
    centre: int,
    count: int,
    measure: np.ndarray,
    by_edge: np.ndarray,
    by_node: np.ndarray,
    below: np.ndarray,
    later_in_branch: np.ndarray,
) -> None:
    """Of two nodes in different branches, the later has the lighter way. The last two arrays start and end at zero."""
    later = 0
    for place in range(count - 1, -1, -1):
        node = piece.order[place]
        own, branch = measure[piece.lightest[node]], piece.branch[node]
        pairs = below[node] + own * (piece.earlier[node] + 1) + later - later_in_branch[branch]
        by_edge[piece.edge[node]] += pairs
        by_node[node] += below[node]
        by_node[centre] += own * piece.earlier[node]
        below[piece.parent[node]] += pairs
        later += own
        below[node], later_in_branch[branch] = 0, (later_in_branch[branch] + own) * (node != branch)


@hot
def _centroid(tree: Graph, piece: _Piece, is_out: np.ndarray, branch: int) -> int:
    """The node whose removal leaves no more than half of the branch in one piece."""
    node, heavy = -1, branch
    while heavy != node:
        node = heavy
        for arc in arcs_of(tree, node):
            head = int64(tree.head[arc])
            if not is_out[head] and head != piece.parent[node] and 2 * piece.size[head] > piece.size[branch]:
                heavy = head
    return node
