"""The components of a maximum flow's residual network, and the separators within each.

Idea: the nodes that reach a spare demand come first, and those that a spare supply reaches come last. The others lie
between, as strongly connected components in topological order. So no residual arc leads to a lower `rank`. A component
is a connected piece of one rank. A breadth-first search divides it into layers: two nodes of one depth share a layer if
a path joins them that is nowhere less deep. The layers form a tree, and each parts those below it from all the others.
A cut node between small blocks is in a small layer, and so is every node of a long, narrow network.
Cost: O(m log n) at worst, and nearly linear.
Source: Picard and Queyranne (1980) for the order; Sharir (1981) for the components; Chepoi and Dragan (2000) for the
layering partition.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64, jit
from cutnodes.solvers.shared.disjoint_sets import find, unite
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count

#: A search goes with the arcs from a supply, or against them from a demand.
FORWARD, BACKWARD = 0, 1

#: The ranks of the nodes that reach a spare demand, and of those that a spare supply reaches.
DEMAND_SIDE, SUPPLY_SIDE = 0, 2**31 - 1

_UNSEEN = -1


class Layers(NamedTuple):
    """Layers are numbered in preorder, and components by rank. So those from `layer` to `end[layer]` are a subtree."""

    rank: np.ndarray  # by node
    layer: np.ndarray  # by node
    size: np.ndarray  # by layer: how many nodes it has
    end: np.ndarray  # by layer
    root: np.ndarray  # by layer: the first of its component


def layers_of(residual: Graph, excess: np.ndarray) -> Layers:
    """The graph's capacities are what a maximum flow leaves. `excess` is each node's spare supply, less its demand."""
    rank = _ranks(residual, excess)
    return Layers(rank, *_layering(residual, rank, np.argsort(rank, kind="stable")))


@inline
def onward(residual: Graph, arc: int, direction: int) -> int:
    """The arc that flow would take, where a search in this direction follows `arc`."""
    return arc if direction == FORWARD else int64(residual.reverse[arc])


@jit
def _ranks(residual: Graph, excess: np.ndarray) -> np.ndarray:
    nodes = node_count(residual)
    rank, queue, finished = np.full(nodes, _UNSEEN, np.int32), np.empty(nodes, np.int32), np.empty(nodes, np.int32)
    for node in range(nodes):
        if excess[node] != 0 and rank[node] == _UNSEEN:
            is_demand = excess[node] < 0
            _flood(residual, rank, queue, node, int64(is_demand), DEMAND_SIDE if is_demand else SUPPLY_SIDE)
    count = _finishing_order(residual, rank.copy(), residual.first.copy(), queue, finished)
    for place in range(count):
        node = int64(finished[count - 1 - place])
        if rank[node] == _UNSEEN:
            _flood(residual, rank, queue, node, int64(BACKWARD), DEMAND_SIDE + 1 + place)
    return rank


@hot
def _flood(residual: Graph, rank: np.ndarray, queue: np.ndarray, start: int, direction: int, value: int) -> None:
    """Give this rank to all that have none, and that a search from `start` finds."""
    queue[0], rank[start], done, found = start, value, 0, 1
    while done < found:
        for arc in arcs_of(residual, queue[done]):
            head = residual.head[arc]
            if rank[head] == _UNSEEN and residual.capacity[onward(residual, arc, direction)] > 0:
                queue[found], rank[head] = head, value
                found += 1
        done += 1


@hot
def _finishing_order(
    residual: Graph, seen: np.ndarray, next_arc: np.ndarray, stack: np.ndarray, finished: np.ndarray
) -> int:
    """List the unseen nodes as a depth-first search leaves them, and return their number."""
    count = 0
    for start in range(len(seen)):
        top = -1
        if seen[start] == _UNSEEN:
            top, stack[0], seen[start] = 0, start, 0
        while top >= 0:
            node = stack[top]
            arc = next_arc[node]
            if arc == residual.first[node + 1]:
                finished[count] = node
                count += 1
                top -= 1
                continue
            next_arc[node] += 1
            if seen[residual.head[arc]] == _UNSEEN and residual.capacity[arc] > 0:
                top += 1
                stack[top], seen[residual.head[arc]] = residual.head[arc], 0
    return count


@jit
def _layering(
    residual: Graph, rank: np.ndarray, by_rank: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Within it, a node goes by its place in the breadth-first order, and a layer by its first node's."""
    nodes = node_count(residual)
    order, place_of, above = np.empty(nodes, np.int32), np.full(nodes, _UNSEEN, np.int32), np.empty(nodes, np.int32)
    depth, first, leader = np.empty(nodes, np.int32), np.empty(nodes, np.int32), np.empty(nodes, np.int32)
    _breadth_first(residual, rank, by_rank, order, place_of, above, depth)
    level_end = nodes
    for place in range(nodes - 1, -1, -1):
        leader[place] = place
        for arc in arcs_of(residual, order[place]):
            if place_of[residual.head[arc]] > place and _is_within(residual, rank, order[place], arc):
                unite(leader, place, int64(place_of[residual.head[arc]]))
        if above[place] == _UNSEEN or depth[place - 1] != depth[place]:
            for member in range(place, level_end):
                first[member] = find(leader, member)
            level_end = place
    below = np.full(nodes, 1, np.int32)
    for place in range(nodes - 1, -1, -1):
        if first[place] == place and above[place] != _UNSEEN:
            below[first[above[place]]] += below[place]
    layer, size = np.empty(nodes, np.int32), np.full(nodes, 0, np.int32)
    end, root, count = np.empty(nodes, np.int32), np.empty(nodes, np.int32), 0
    for place in range(nodes):
        # A layer's `end` grows as its subtrees get their numbers.
        if first[place] != place:
            own = int64(layer[order[first[place]]])
        elif above[place] == _UNSEEN:
            own, count = count, count + below[place]
            end[own], root[own] = own + 1, own
        else:
            parent = layer[order[above[place]]]
            own = int64(end[parent])
            end[parent] += below[place]
            end[own], root[own] = own + 1, root[parent]
        layer[order[place]] = own
        size[own] += 1
    return layer, size[:count], end[:count], root[:count]


@hot
def _breadth_first(
    residual: Graph,
    rank: np.ndarray,
    by_rank: np.ndarray,
    order: np.ndarray,
    place_of: np.ndarray,
    above: np.ndarray,
    depth: np.ndarray,
) -> None:
    """Through one component after another. `above` is the place of each place's parent."""
    done = found = 0
    for start in by_rank:
        if place_of[start] == _UNSEEN:
            order[found], place_of[start], above[found], depth[found] = start, found, _UNSEEN, 0
            found += 1
        while done < found:
            for arc in arcs_of(residual, order[done]):
                head = residual.head[arc]
                if place_of[head] == _UNSEEN and _is_within(residual, rank, order[done], arc):
                    order[found], place_of[head], above[found], depth[found] = head, found, done, depth[done] + 1
                    found += 1
            done += 1


@inline
def _is_within(residual: Graph, rank: np.ndarray, tail: int, arc: int) -> bool:
    """Whether the arc's edge is in a component. One without any capacity is in none."""
    has_capacity = residual.capacity[arc] > 0 or residual.capacity[residual.reverse[arc]] > 0
    return has_capacity and rank[residual.head[arc]] == rank[tail]
