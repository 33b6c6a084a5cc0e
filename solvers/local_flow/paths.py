"""Augmenting paths, from two search trees that are kept from one path to the next.

Idea: one tree grows from the sources and one from the sinks, always the one that has scanned fewer arcs. The two meet
long before either has seen much of a network with hubs, and one of them runs out after a few steps if the minimum cut
is near its end. A node whose arc to its parent fills is an orphan. It is adopted by a neighbour that still leads to a
root, or else leaves the tree and makes orphans of its children. Where that costs too much, both trees start afresh.
The trees pass over arcs of less than Δ, which falls whenever one runs out (capacity scaling).
Invariant: only terminals have an excess, and they are the roots. A node with an arc of at least Δ out of the sources'
tree, or into that of the sinks, is active. All marks are zero between calls.
Cost: no polynomial bound is known, so the caller sets a budget.
Source: Boykov and Kolmogorov (2004); Bläsius, Friedrich and Weyand (2021) for the balanced search.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import keep_rolled
from cutnodes.solvers.local_flow.residual import (
    CUT_END,
    CUT_START,
    DELTA,
    NODES,
    NONE,
    PATH_WORK,
    Residual,
    arcs_from,
    log_change,
    tail_of,
)
from cutnodes.solvers.shared.interface import PUSHES

#: The bits of a node's mark: the tree that it is in, and whether it waits in that tree's queue.
FROM_SOURCES, FROM_SINKS, ACTIVE = 1, 2, 4

#: How a search ends, if no tree has run out.
STALLED, DISCARDED = 3, 4

#: A node's entries in `forest`. `ARC` joins it to its parent, and points the way of the flow. `DEPTH` counts the arcs
#: to its root, and holds only while `STAMP` is the number of the last path.
PARENT, ARC, STAMP, DEPTH, WIDTH = range(5)

#: In place of a parent.
ROOT, ORPHAN = NONE - 1, NONE

#: Δ falls to this fraction of the widest arc that leaves the tree that ran out.
SCALING_FACTOR = 4


class Budget(NamedTuple):
    """The `PATH_WORK` at which the paths stall: `first`, and `for_a_path` more for each that is found, up to `last`.

    They also stall when sending and repairing have cost `repair_lead` more than growing. The trees start afresh
    if their repair after one path costs more than a share of their growth, which rises to all of it over `few_paths`.
    """

    first: int
    for_a_path: int
    last: int
    repair_lead: int
    few_paths: int


@hot
def augment(flow: Residual, terminals: np.ndarray, budget: Budget) -> bool:
    """Send flow until the paths stall. True if the flow is maximum before that.

    The nodes in `queue` from `CUT_START` to `CUT_END` are then one side of a minimum cut. It is the sources' side
    if it starts at 0, since their tree fills the queue from its start, and that of the sinks from its end.
    """
    state, size, paths = flow.state, 2 * flow.state[NODES] + 2, int64(0)
    while True:
        outcome, ahead, behind, paths = _search(flow, terminals, budget, paths)
        widest = 0
        if outcome < STALLED:
            start, end = (0, ahead) if outcome == FROM_SOURCES else (behind, size)
            widest = _widest_across_cut(flow, outcome, start, end) if state[DELTA] > 1 else 0
            state[DELTA] = max(widest // SCALING_FACTOR, 1)
            state[CUT_START], state[CUT_END] = start, _list_tree(flow, outcome, start, end)
        for place in range(ahead if outcome != FROM_SOURCES else 0):
            flow.mark[flow.queue[place]] = 0
        for place in range(behind if outcome != FROM_SINKS else size, size):
            flow.mark[flow.queue[place]] = 0
        if outcome != DISCARDED and not widest:
            return outcome != STALLED


@inline
def _search(flow: Residual, terminals: np.ndarray, budget: Budget, paths: int) -> tuple[int, int, int, int]:
    """Grow new trees, and send flow where they meet.

    Returns the tree that ran out, `STALLED` or `DISCARDED`; how far each has filled the queue; and the paths so far.
    The queue lists a node again whenever it becomes active, so it may fill up.
    """
    mark, queue, nodes, earlier = flow.mark, flow.queue, flow.state[NODES], flow.state[PATH_WORK]
    ahead, behind = _plant_roots(flow, terminals)
    next_ahead, next_behind, work_ahead, work_behind = 0, 2 * nodes + 2, len(terminals), len(terminals)
    outcome, repair, limit = 0, 0, min(budget.first + paths * budget.for_a_path, budget.last)
    while not outcome:
        if next_ahead == ahead or next_behind == behind:
            outcome = FROM_SOURCES if next_ahead == ahead else FROM_SINKS
            break
        outgoing, incoming = arcs_from(flow, queue[next_ahead]), arcs_from(flow, queue[next_behind - 1])
        if work_ahead + len(outgoing) <= work_behind + len(incoming):
            side, node, arcs = FROM_SOURCES, int64(queue[next_ahead]), outgoing
            next_ahead += 1
            work_ahead += len(arcs)
        else:
            side, node, arcs = FROM_SINKS, int64(queue[next_behind - 1]), incoming
            next_behind -= 1
            work_behind += len(arcs)
        if mark[node] != side | ACTIVE:
            continue
        mark[node], arc, growth = side, arcs.start, work_ahead + work_behind
        while mark[node]:
            if earlier + growth + repair > limit or repair > growth + budget.repair_lead:
                outcome = STALLED
                break
            if behind - ahead < min(len(arcs), nodes):
                outcome = DISCARDED
                break
            if side == FROM_SOURCES:
                arc, ahead = _grow(flow, int64(FROM_SOURCES), node, arc, ahead)
            else:
                arc, behind = _grow(flow, int64(FROM_SINKS), node, arc, behind)
            if arc == arcs.stop:
                break
            paths, limit = paths + 1, min(limit + budget.for_a_path, budget.last)
            meeting = _along_flow(flow, side, arc)
            amount, length = _bottleneck(flow, meeting)
            # A path that uses up one of a pair ends the flow, and leaves nothing worth repairing.
            is_last = len(terminals) == 2 and _is_used_up(flow, terminals, amount)
            allowance = 0 if is_last else growth * min(paths, budget.few_paths) // budget.few_paths
            is_kept, cost, ahead, behind = _send_through(flow, meeting, amount, paths, allowance, ahead, behind)
            repair += length + cost
            if not is_kept:
                outcome = DISCARDED
                break
    flow.state[PATH_WORK] += work_ahead + work_behind + repair
    return outcome, ahead, behind, paths


@inline
def _plant_roots(flow: Residual, terminals: np.ndarray) -> tuple[int, int]:
    ahead, behind = 0, 2 * flow.state[NODES] + 2
    for terminal in terminals:
        flow.forest[WIDTH * terminal + PARENT], flow.forest[WIDTH * terminal + STAMP] = ROOT, 0
        if flow.excess[terminal] > 0:
            ahead = _activate(flow, int64(FROM_SOURCES), terminal, ahead)
        elif flow.excess[terminal] < 0:
            behind = _activate(flow, int64(FROM_SINKS), terminal, behind)
    return ahead, behind


@inline
def _activate(flow: Residual, side: int, node: int, end: int) -> int:
    """Takes and returns how far this side has filled the queue."""
    flow.mark[node] = side | ACTIVE
    return _enqueue(flow, side, node, end)


@inline
def _enqueue(flow: Residual, side: int, node: int, end: int) -> int:
    flow.queue[end if side == FROM_SOURCES else end - 1] = node
    return end + 1 if side == FROM_SOURCES else end - 1


@inline
def _along_flow(flow: Residual, side: int, arc: int) -> int:
    """Of an arc that leads away from this side's roots, the direction that flow takes."""
    return arc if side == FROM_SOURCES else int64(flow.reverse[arc])


@inline
def _grow(flow: Residual, side: int, node: int, start: int, end: int) -> tuple[int, int]:
    """Add the node's free neighbours to its tree, until an arc meets the other. Returns that arc, or the arcs' end."""
    forest, delta, stop = flow.forest, flow.state[DELTA], int64(flow.first[node + 1])
    for arc in range(start, stop):
        child, joining = int64(flow.head[arc]), _along_flow(flow, side, arc)
        # One branch serves both tests where the capacity lies at hand. That of a reverse arc is read only if needed.
        if side == FROM_SOURCES:
            if (flow.residual[joining] < delta) | (flow.mark[child] & side != 0):
                continue
        elif flow.mark[child] & side or flow.residual[joining] < delta:
            continue
        if flow.mark[child]:
            return arc, end
        record = WIDTH * child
        forest[record + PARENT], forest[record + ARC], forest[record + STAMP] = node, joining, 0
        end = _activate(flow, side, child, end)
    return stop, end


@inline
def _bottleneck(flow: Residual, meeting: int) -> tuple[int, int]:
    """What the path through this arc can carry, and its length."""
    amount, length = _narrowest(flow, tail_of(flow, meeting), flow.residual[meeting])
    amount, further = _narrowest(flow, int64(flow.head[meeting]), amount)
    flow.state[PUSHES] += length + further + 1
    return amount, length + further + 1


@inline
def _is_used_up(flow: Residual, pair: np.ndarray, amount: int) -> bool:
    return amount == min(abs(flow.excess[pair[0]]), abs(flow.excess[pair[1]]))


@inline
def _send_through(
    flow: Residual, meeting: int, amount: int, stamp: int, allowance: int, ahead: int, behind: int
) -> tuple[bool, int, int, int]:
    """Fill the path through this arc, and repair the trees. Returns whether they are whole, the cost, and the queue."""
    last, first = tail_of(flow, meeting), int64(flow.head[meeting])
    _push(flow, meeting, amount)
    orphans = _push_to_root(flow, last, amount, -amount)
    is_kept, cost, ahead = _adopt(flow, int64(FROM_SOURCES), orphans, stamp, allowance, ahead, behind)
    orphans, more = _push_to_root(flow, first, amount, amount), 0
    if is_kept:
        is_kept, more, behind = _adopt(flow, int64(FROM_SINKS), orphans, stamp, allowance - cost, behind, ahead)
    return is_kept, cost + more, ahead, behind


@inline
def _narrowest(flow: Residual, node: int, amount: int) -> tuple[int, int]:
    """How much of the amount can pass between the node and its root, and over how many arcs."""
    length = 0
    while flow.forest[WIDTH * node + PARENT] != ROOT:
        amount = min(amount, flow.residual[flow.forest[WIDTH * node + ARC]])
        node, length = int64(flow.forest[WIDTH * node + PARENT]), length + 1
    return min(amount, abs(flow.excess[node])), length


@inline
def _push_to_root(flow: Residual, node: int, amount: int, gain: int) -> int:
    """Returns how many orphans that makes. The one nearest to the root is the last in `orphans`."""
    forest, delta, count = flow.forest, flow.state[DELTA], 0
    while True:
        parent = int64(forest[WIDTH * node + PARENT])
        if parent == ROOT:
            flow.excess[node] += gain
            is_orphan = flow.excess[node] == 0
        else:
            is_orphan = _push(flow, int64(forest[WIDTH * node + ARC]), amount) < delta
        forest[WIDTH * node + PARENT], flow.orphans[count] = ORPHAN if is_orphan else parent, node
        count += is_orphan
        if parent == ROOT:
            return count
        node = parent


@inline
def _push(flow: Residual, arc: int, amount: int) -> int:
    left = flow.residual[arc] - amount
    flow.residual[arc] = left
    flow.residual[flow.reverse[arc]] += amount
    log_change(flow, arc)
    return left


@inline
def _adopt(
    flow: Residual, side: int, count: int, stamp: int, allowance: int, end: int, other_end: int
) -> tuple[bool, int, int]:
    """Give each orphan the parent that is nearest to a root, or take it out of the tree.

    One scan serves both cases. It notes the children and the neighbours that could reach the orphan, beyond the ends
    of `orphans` and `queue`, and they stay there only if no parent is found.
    """
    mark, forest, delta, cost = flow.mark, flow.forest, flow.state[DELTA], 0
    while count:
        count -= 1
        orphan = int64(flow.orphans[count])
        arcs = arcs_from(flow, orphan)
        if cost + len(arcs) > allowance or abs(other_end - end) < len(arcs):
            return False, cost, end
        cost += len(arcs)
        least, best, new_count, new_end = NONE, 0, count, end
        for arc in arcs:
            keep_rolled()
            node = int64(flow.head[arc])
            if mark[node] & side:
                is_open = flow.residual[_along_flow(flow, side ^ 3, arc)] >= delta
                further = _enqueue(flow, side, node, new_end)
                new_end = further if is_open & (mark[node] < ACTIVE) else new_end
                if forest[WIDTH * node + PARENT] == orphan:
                    if forest[WIDTH * node + ARC] == _along_flow(flow, side, arc):
                        flow.orphans[new_count] = node
                        new_count += 1
                elif is_open:
                    depth, steps = _depth(flow, node, stamp)
                    cost += steps
                    if cost > allowance:
                        return False, cost, end
                    if depth < least:
                        least, best = depth, arc
        record = WIDTH * orphan
        if least != NONE:
            forest[record + PARENT], forest[record + ARC] = flow.head[best], _along_flow(flow, side ^ 3, best)
            forest[record + STAMP], forest[record + DEPTH] = stamp, least + 1
            continue
        for place in range(count, new_count):
            keep_rolled()
            forest[WIDTH * flow.orphans[place] + PARENT] = ORPHAN
        for place in range(min(end, new_end), max(end, new_end)):
            keep_rolled()
            mark[flow.queue[place]] |= ACTIVE
        mark[orphan], count, end = 0, new_count, new_end
    return True, cost, end


@inline
def _depth(flow: Residual, start: int, stamp: int) -> tuple[int, int]:
    """The arcs from a node to its root, or `NONE` if an orphan is in the way; and the steps that this took."""
    forest, node, steps = flow.forest, start, 0
    while forest[WIDTH * node + STAMP] != stamp:
        parent = int64(forest[WIDTH * node + PARENT])
        if parent == ORPHAN:
            return int64(NONE), steps
        if parent == ROOT:
            forest[WIDTH * node + STAMP], forest[WIDTH * node + DEPTH] = stamp, 0
            break
        node, steps = parent, steps + 1
    depth, node = forest[WIDTH * node + DEPTH] + steps, start
    for step in range(steps):
        keep_rolled()
        forest[WIDTH * node + STAMP], forest[WIDTH * node + DEPTH] = stamp, depth - step
        node = int64(forest[WIDTH * node + PARENT])
    return depth, steps


@inline
def _widest_across_cut(flow: Residual, side: int, start: int, end: int) -> int:
    """The most residual capacity of an arc that leaves the sources' tree, or enters that of the sinks."""
    widest = 0
    for place in range(start, end):
        if flow.mark[flow.queue[place]] & side:
            for arc in arcs_from(flow, flow.queue[place]):
                if not flow.mark[flow.head[arc]] & side:
                    widest = max(widest, flow.residual[_along_flow(flow, side, arc)])
    return widest


@inline
def _list_tree(flow: Residual, side: int, start: int, end: int) -> int:
    """Keep only the tree's nodes in its part of the queue, each once, and unmark them. Returns the new end."""
    kept = start
    for place in range(start, end):
        node = flow.queue[place]
        if flow.mark[node] & side:
            flow.mark[node], flow.queue[kept] = 0, node
            kept += 1
    return kept
