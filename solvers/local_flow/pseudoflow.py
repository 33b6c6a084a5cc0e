"""Hochbaum's pseudoflow with the highest label first, on a copy of the flow that the paths have sent.

Idea: the nodes form a forest, in which only roots have an excess. The highest tree with one looks, among its nodes of
the root's label, for a residual arc to a node one level down. It hangs itself there, and its excess goes along the
tree arcs to the new root. An arc that is too narrow is cut, and its tail is a root with the rest. Nodes that find no
arc rise by one. So a group of nodes rises as one, where push-relabel would hand the excess back and forth within it.
Invariant: no residual arc falls by more than one level, a child is level with its parent or one above, labels never
fall, and a node with a demand left has label 0. A node of label n reaches none, so when only such nodes hold excess,
they are one side of a minimum cut.
Cost: O(n² m).
Source: Hochbaum (2008); Chandran and Hochbaum (2009). Global relabelling is as in Goldberg and Tarjan (1986).
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import keep_rolled, prefetch
from cutnodes.solvers.local_flow.residual import (
    ACTIVE_LEVEL,
    FIELDS,
    FLAT_WORK,
    NODES,
    NONE,
    PSEUDOFLOW_WORK,
    TOP_LEVEL,
    Residual,
    arc_count,
    arcs_from,
)
from cutnodes.solvers.shared.interface import PUSHES, RELABELS

#: A node's entries in `forest`. `UP` is the arc to its parent, and `DOWN` the one back. `NEXT` and `PREVIOUS` link
#: siblings, and `NEXT` also the roots of a level. The arcs before `CURRENT_ARC` lead to no lower node, and the
#: children before `CURRENT_CHILD` are above the node.
PARENT, UP, DOWN, NEXT, PREVIOUS, FIRST_CHILD, CURRENT_ARC, CURRENT_CHILD = range(FIELDS)

#: A round has the work of so many passes over the arcs.
ROUND_PASSES = 2
#: Flat labels are kept for so many passes.
FLAT_PASSES = 48
#: A root that has risen so often since the last global relabelling waits for the next, as it is most likely cut off.
MOST_RISES = 4


class Pseudoflow(NamedTuple):
    """Each level has a list of its roots with an excess. The forest itself is in `Residual.forest`."""

    residual: np.ndarray
    excess: np.ndarray
    label: np.ndarray
    level_size: np.ndarray
    first_root: np.ndarray
    rises: np.ndarray


def new_pseudoflow(flow: Residual) -> Pseudoflow:
    """Its memory is not touched until paths stall."""
    size, kind = len(flow.first) + 1, flow.first.dtype
    return Pseudoflow(
        np.empty_like(flow.residual),
        np.empty_like(flow.excess),
        np.empty(size, kind),
        np.empty(size, kind),
        np.empty(size, kind),
        np.empty(size, flow.mark.dtype),
    )


@inline
def start_pseudoflow(flow: Residual, pseudo: Pseudoflow, terminals: np.ndarray) -> None:
    """Between wide terminals all labels start flat, at 0. Otherwise the first round sets them to distances.

    Flat labels spread the flow over the whole network, which suits a wide flow. Distances keep a narrow one narrow.
    """
    is_flat = _are_wide(flow, terminals)
    for arc in range(arc_count(flow)):
        pseudo.residual[arc] = flow.residual[arc]
    for node in range(flow.state[NODES]):
        pseudo.excess[node], pseudo.label[node] = flow.excess[node], 0
    flow.state[FLAT_WORK] = FLAT_PASSES * (arc_count(flow) + flow.state[NODES]) * is_flat
    if not is_flat:
        return
    flow.state[ACTIVE_LEVEL] = flow.state[TOP_LEVEL] = -1
    _enter_level(flow, pseudo, int64(0), flow.state[NODES])
    for node in range(flow.state[NODES]):
        _make_single(flow, node)
    for terminal in terminals:
        if pseudo.excess[terminal] > 0:
            _activate(flow, pseudo, terminal)
        elif pseudo.excess[terminal] < 0:
            _gather_neighbours(flow, pseudo, terminal)


@inline
def _are_wide(flow: Residual, terminals: np.ndarray) -> bool:
    """Whether the borders of the sources and of the sinks have 2√n arcs, as a geometric mean."""
    of_sources, of_sinks = 0, 0
    for terminal in terminals:
        excess = flow.excess[terminal]
        for arc in arcs_from(flow, terminal):
            keep_rolled()
            of_sources += (excess > 0) & (flow.excess[flow.head[arc]] <= 0)
            of_sinks += (excess < 0) & (flow.excess[flow.head[arc]] >= 0)
    return of_sources * float(of_sinks) >= 4 * flow.state[NODES]


@inline
def _gather_neighbours(flow: Residual, pseudo: Pseudoflow, sink: int) -> None:
    """Hang neighbours on a sink, as many as its demand can drain. Flat labels would not lead their excess to it."""
    demand = -pseudo.excess[sink]
    for arc in arcs_from(flow, sink):
        node, up = int64(flow.head[arc]), int64(flow.reverse[arc])
        if pseudo.excess[node] == 0 and pseudo.residual[up] > 0 and flow.forest[FIELDS * node + PARENT] == NONE:
            _link(flow, node, sink, up, arc)
            demand -= pseudo.residual[up]
            if demand <= 0:
                break


@hot
def run_round(flow: Residual, pseudo: Pseudoflow, terminals: np.ndarray) -> bool:
    """Relabel globally, unless the labels are still flat, and go on for a while. True if no excess can reach a sink."""
    state, forest, nodes, is_flat = flow.state, flow.forest, flow.state[NODES], flow.state[FLAT_WORK] > 0
    global_cost = 0 if is_flat else _relabel_globally(flow, pseudo, terminals)
    budget, work, waiting = ROUND_PASSES * arc_count(flow) + nodes, 0, int64(NONE)
    while work < budget:
        level = _highest_level(flow, pseudo)
        if level < 0:
            # A global relabelling must be earned by work of half its cost. Until then, those that wait go on.
            if waiting == NONE or 2 * work > global_cost:
                break
            work += _resume(flow, pseudo, waiting)
            waiting = int64(NONE)
        elif level == 0:
            work += _leave_level_zero(flow, pseudo)
        elif pseudo.level_size[level - 1] == 0:
            work += _close_gap(flow, pseudo, level - 1)
        else:
            root = _pop_root(flow, pseudo, level)
            if not is_flat and pseudo.rises[root] > MOST_RISES:
                forest[FIELDS * root + NEXT], waiting = waiting, root
            else:
                work += _process(flow, pseudo, root, level)
    state[PSEUDOFLOW_WORK] += global_cost + work
    state[FLAT_WORK] -= work
    return work < budget and waiting == NONE


@inline
def _process(flow: Residual, pseudo: Pseudoflow, root: int, level: int) -> int:
    """Search the root's level of its tree, depth first, until it merges or the root has risen. Returns the cost.

    A root with many arcs into deep trees breaks off, so that the round ends on time.
    """
    forest, label, node, cost = flow.forest, pseudo.label, root, 0
    _enter_level(flow, pseudo, level + 1, int64(0))
    while True:
        start, stop = int64(forest[FIELDS * node + CURRENT_ARC]), int64(flow.first[node + 1])
        for arc in range(start, stop):
            if (label[flow.head[arc]] | -int64(pseudo.residual[arc] == 0)) == level - 1:
                forest[FIELDS * node + CURRENT_ARC] = arc
                if node != root or pseudo.residual[arc] >= pseudo.excess[root]:
                    _hang(flow, node, arc)
                    amount, pseudo.excess[root] = pseudo.excess[root], 0
                    return cost + arc - start + 1 + _push_up(flow, pseudo, root, amount)
                # This arc would be cut at once.
                amount, pseudo.residual[arc] = pseudo.residual[arc], 0
                pseudo.residual[flow.reverse[arc]] += amount
                pseudo.excess[root] -= amount
                cost += _push_up(flow, pseudo, int64(flow.head[arc]), amount)
                if cost > flow.state[NODES]:
                    _activate(flow, pseudo, root)
                    return cost + arc - start
        forest[FIELDS * node + CURRENT_ARC] = stop
        cost += stop - start + 1
        while True:
            record = FIELDS * node
            child = int64(forest[record + CURRENT_CHILD])
            while child != NONE and label[child] != level:
                child, cost = int64(forest[FIELDS * child + NEXT]), cost + 1
            if child != NONE:
                forest[record + CURRENT_CHILD], node = child, child
                break
            _rise(flow, pseudo, node, level)
            if node == root:
                pseudo.rises[root] += pseudo.rises[root] <= MOST_RISES
                _activate(flow, pseudo, root)
                return cost
            node = int64(forest[record + PARENT])


@inline
def _rise(flow: Residual, pseudo: Pseudoflow, node: int, level: int) -> None:
    record = FIELDS * node
    flow.forest[record + CURRENT_ARC] = flow.first[node]
    flow.forest[record + CURRENT_CHILD] = flow.forest[record + FIRST_CHILD]
    pseudo.label[node] = level + 1
    pseudo.level_size[level] -= 1
    pseudo.level_size[level + 1] += 1
    flow.state[RELABELS] += 1


@inline
def _hang(flow: Residual, node: int, arc: int) -> None:
    """Make the node its tree's root, and a child of this arc's head."""
    forest, parent, up, down = flow.forest, int64(flow.head[arc]), arc, int64(flow.reverse[arc])
    while True:
        record = FIELDS * node
        above, old_up, old_down = int64(forest[record + PARENT]), forest[record + UP], forest[record + DOWN]
        if above == NONE:
            _link(flow, node, parent, up, down)
            return
        _cut(flow, node)
        _link(flow, node, parent, up, down)
        forest[record + CURRENT_CHILD] = above
        node, parent, up, down = above, node, int64(old_down), int64(old_up)


@inline
def _push_up(flow: Residual, pseudo: Pseudoflow, node: int, amount: int) -> int:
    """Move an amount from the node to its root, and cut the arcs that are too narrow. Returns the cost."""
    forest, residual, excess, pushes = flow.forest, pseudo.residual, pseudo.excess, 0
    while amount and forest[FIELDS * node + PARENT] != NONE:
        record = FIELDS * node
        parent, up = int64(forest[record + PARENT]), forest[record + UP]
        if residual[up] < amount:
            excess[node], amount = amount - residual[up], residual[up]
            _cut(flow, node)
            _activate(flow, pseudo, node)
        residual[up] -= amount
        residual[forest[record + DOWN]] += amount
        node, pushes = parent, pushes + 1
    if -amount < excess[node] <= 0:
        _activate(flow, pseudo, node)
    excess[node] += amount
    flow.state[PUSHES] += pushes
    return pushes


@inline
def _link(flow: Residual, node: int, parent: int, up: int, down: int) -> None:
    forest, record = flow.forest, FIELDS * node
    sibling = int64(forest[FIELDS * parent + FIRST_CHILD])
    forest[record + PARENT], forest[record + UP], forest[record + DOWN] = parent, up, down
    forest[FIELDS * (node if sibling == NONE else sibling) + PREVIOUS] = node
    forest[record + NEXT], forest[record + PREVIOUS], forest[FIELDS * parent + FIRST_CHILD] = sibling, NONE, node


@inline
def _cut(flow: Residual, node: int) -> None:
    forest, record = flow.forest, FIELDS * node
    above, before, after = FIELDS * forest[record + PARENT], forest[record + PREVIOUS], forest[record + NEXT]
    forest[above + FIRST_CHILD if before == NONE else FIELDS * before + NEXT] = after
    forest[(record if after == NONE else FIELDS * after) + PREVIOUS] = before
    if forest[above + CURRENT_CHILD] == node:
        forest[above + CURRENT_CHILD] = after
    forest[record + PARENT] = NONE


@inline
def _make_single(flow: Residual, node: int) -> None:
    forest, record = flow.forest, FIELDS * node
    keep_rolled()
    forest[record + PARENT] = forest[record + FIRST_CHILD] = forest[record + CURRENT_CHILD] = NONE
    forest[record + CURRENT_ARC] = flow.first[node]


@inline
def _leave_level_zero(flow: Residual, pseudo: Pseudoflow) -> int:
    """Lift all its trees that have an excess at once, so that the flow advances on one front. Returns the cost."""
    forest, cost = flow.forest, 0
    _enter_level(flow, pseudo, int64(1), int64(0))
    while pseudo.first_root[0] != NONE:
        root = int64(pseudo.first_root[0])
        pseudo.first_root[0], child = forest[FIELDS * root + NEXT], int64(forest[FIELDS * root + FIRST_CHILD])
        while child != NONE:
            if pseudo.label[child] == 0:
                _rise(flow, pseudo, child, int64(0))
            child, cost = int64(forest[FIELDS * child + NEXT]), cost + 1
        _rise(flow, pseudo, root, int64(0))
        _activate(flow, pseudo, root)
        cost += 1
    return cost


@inline
def _close_gap(flow: Residual, pseudo: Pseudoflow, empty_level: int) -> int:
    """No path to a sink crosses an empty level. Returns the cost of lifting all nodes above it.

    Most often they are all in the trees on the next level. Only otherwise does it take a pass over the nodes.
    """
    forest, nodes, above, lifted = flow.forest, flow.state[NODES], 0, 0
    for level in range(empty_level + 1, flow.state[TOP_LEVEL] + 1):
        keep_rolled()
        above += pseudo.level_size[level]
    flow.state[ACTIVE_LEVEL] = flow.state[TOP_LEVEL] = empty_level - 1
    node = int64(pseudo.first_root[empty_level + 1]) if above < nodes // 16 else int64(NONE)
    while node != NONE:
        pseudo.label[node] = nodes
        lifted += 1
        following = int64(forest[FIELDS * node + FIRST_CHILD])
        while following == NONE and node != NONE:
            following, node = int64(forest[FIELDS * node + NEXT]), int64(forest[FIELDS * node + PARENT])
        node = following
    if lifted == above:
        return lifted
    for node in range(nodes):
        pseudo.label[node] = nodes if pseudo.label[node] > empty_level else int64(pseudo.label[node])
    return lifted + nodes // 8


@inline
def _resume(flow: Residual, pseudo: Pseudoflow, root: int) -> int:
    """Let a list of waiting roots go on. Returns the cost, with that of coming down to the lower levels again."""
    count = 0
    while root != NONE:
        following = int64(flow.forest[FIELDS * root + NEXT])
        pseudo.rises[root] = 0
        if pseudo.label[root] < flow.state[NODES]:
            _activate(flow, pseudo, root)
        root, count = following, count + 1
    return count + flow.state[ACTIVE_LEVEL] // 4 + 1


@inline
def _relabel_globally(flow: Residual, pseudo: Pseudoflow, terminals: np.ndarray) -> int:
    """Take the forest apart, set the labels to distances from the sinks, and return the cost.

    The search ends with the level of the last excess. The nodes beyond count as at least one level further.
    """
    nodes, queue, seen = flow.state[NODES], flow.queue, pseudo.rises
    active = 0
    for node in range(nodes):
        active += (pseudo.excess[node] > 0) & (pseudo.label[node] < nodes)
        seen[node] = 0
    for node in range(nodes):
        _make_single(flow, node)
    done, found, level, scanned = 0, 0, 0, 0
    for terminal in terminals:
        if pseudo.excess[terminal] < 0:
            queue[found], seen[terminal] = terminal, 1
            found += 1
    flow.state[ACTIVE_LEVEL] = flow.state[TOP_LEVEL] = -1
    while done < found and active:
        _enter_level(flow, pseudo, level, found - done)
        level_start, done = done, found
        for place in range(level_start, done):
            node = int64(queue[place])
            if place + 8 < found:
                prefetch(flow.first, queue[place + 8])
                prefetch(pseudo.excess, queue[place + 8])
                prefetch(flow.head, flow.first[queue[place + 4]])
                prefetch(flow.reverse, flow.first[queue[place + 4]])
            pseudo.label[node] = level
            if pseudo.excess[node] > 0:
                _activate(flow, pseudo, node)
                active -= 1
            scanned += len(arcs_from(flow, node))
            for arc in arcs_from(flow, node):
                # Without a branch, which the processor would mispredict at every third arc.
                keep_rolled()
                head = flow.head[arc]
                is_new = (pseudo.residual[flow.reverse[arc]] > 0) > seen[head]
                seen[head] |= is_new
                queue[found] = head
                found += is_new
        level += 1
    _lift_unseen(flow, pseudo, done, found, level)
    return scanned + 2 * nodes


@inline
def _lift_unseen(flow: Residual, pseudo: Pseudoflow, done: int, found: int, level: int) -> None:
    """The search stopped before `level`, whose nodes are in the queue from `done` to `found`."""
    nodes, seen = flow.state[NODES], pseudo.rises
    for place in range(done, found):
        pseudo.label[flow.queue[place]] = level
    beyond = level + 1 if done < found else nodes
    at_beyond, higher = 0, 0
    for node in range(nodes):
        label = max(int64(pseudo.label[node]), beyond * (seen[node] == 0))
        pseudo.label[node], seen[node] = label, 0
        at_beyond += label == beyond
        higher += (label > beyond) & (label < nodes)
    if done < found:
        _enter_level(flow, pseudo, level, found - done)
    if beyond < nodes and at_beyond + higher:
        _enter_level(flow, pseudo, beyond, at_beyond)
    for node in range(nodes if higher else 0):
        if beyond < pseudo.label[node] < nodes:
            _enter_level(flow, pseudo, int64(pseudo.label[node]), int64(1))


@inline
def _enter_level(flow: Residual, pseudo: Pseudoflow, level: int, count: int) -> None:
    """Count so many more nodes at this level. The levels above `TOP_LEVEL` hold stale values."""
    while flow.state[TOP_LEVEL] < level:
        flow.state[TOP_LEVEL] += 1
        pseudo.level_size[flow.state[TOP_LEVEL]], pseudo.first_root[flow.state[TOP_LEVEL]] = 0, NONE
    pseudo.level_size[level] += count


@inline
def _activate(flow: Residual, pseudo: Pseudoflow, root: int) -> None:
    level = int64(pseudo.label[root])
    flow.forest[FIELDS * root + NEXT], pseudo.first_root[level] = pseudo.first_root[level], root
    flow.state[ACTIVE_LEVEL] = max(flow.state[ACTIVE_LEVEL], level)


@inline
def _highest_level(flow: Residual, pseudo: Pseudoflow) -> int:
    """That has a root with an excess, or -1."""
    level = flow.state[ACTIVE_LEVEL]
    while level >= 0 and pseudo.first_root[level] == NONE:
        level -= 1
    flow.state[ACTIVE_LEVEL] = level
    return level


@inline
def _pop_root(flow: Residual, pseudo: Pseudoflow, level: int) -> int:
    root = int64(pseudo.first_root[level])
    following = pseudo.first_root[level] = flow.forest[FIELDS * root + NEXT]
    if following != NONE:
        arc, further = flow.forest[FIELDS * following + CURRENT_ARC], flow.forest[FIELDS * following + NEXT]
        prefetch(flow.forest, FIELDS * further)
        prefetch(flow.first, following)
        prefetch(pseudo.excess, following)
        prefetch(flow.head, arc)
        prefetch(flow.reverse, arc)
        prefetch(pseudo.residual, arc)
    return root
