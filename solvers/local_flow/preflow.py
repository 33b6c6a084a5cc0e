"""Highest-label push-relabel between any sources and sinks, on a copy of the flow that the paths have sent.

Idea: as in `paper/push_relabel.py`, which stays as the paper has it. This one also sets a node aside once it has
twice risen by more than a level. Its excess is most likely going back and forth between two nodes, which a global
relabelling ends at once.
Invariant: no residual arc falls by more than one level, heights never fall, and a node with a demand left has
height 0. A node of height n reaches none, so when only such nodes hold excess, they are one side of a minimum cut.
Cost: O(n² m).
Source: Goldberg and Tarjan (1986). OR-Tools sets nodes aside in a like way.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import keep_rolled
from cutnodes.solvers.local_flow.residual import (
    ACTIVE_LEVEL,
    NODES,
    NONE,
    PREFLOW_WORK,
    TOP_LEVEL,
    Residual,
    arc_count,
    arcs_from,
)
from cutnodes.solvers.shared.interface import PUSHES, RELABELS

#: A relabel costs about as much as scanning this many arcs, beside its own.
RELABEL_COST = 12


class Preflow(NamedTuple):
    """Each level has a list of its active nodes. `jumps` counts how often a node rose by more than a level."""

    residual: np.ndarray
    excess: np.ndarray
    height: np.ndarray
    current_arc: np.ndarray
    level_size: np.ndarray
    first_active: np.ndarray
    next_active: np.ndarray
    jumps: np.ndarray


def new_preflow(flow: Residual) -> Preflow:
    """Its memory is not touched until paths stall."""
    size, kind = len(flow.first), flow.first.dtype
    return Preflow(
        np.empty_like(flow.residual),
        np.empty_like(flow.excess),
        np.empty(size, kind),
        np.empty(size, kind),
        np.empty(size, kind),
        np.empty(size, kind),
        np.empty(size, kind),
        np.empty(size, np.uint8),
    )


@inline
def start_preflow(flow: Residual, preflow: Preflow) -> None:
    for arc in range(arc_count(flow)):
        preflow.residual[arc] = flow.residual[arc]
    for node in range(flow.state[NODES]):
        preflow.excess[node], preflow.height[node] = flow.excess[node], 0


@hot
def run_round(flow: Residual, preflow: Preflow, terminals: np.ndarray) -> bool:
    """Relabel globally, and discharge until that is due again. True if no excess that is left can reach a sink."""
    state, nodes = flow.state, flow.state[NODES]
    global_cost = _relabel_globally(flow, preflow, terminals)
    budget, work, aside = 6 * nodes + arc_count(flow) // 2, 0, 0
    while work < budget:
        node = _pop_highest(flow, preflow)
        if node == NONE:
            # A global relabelling must be earned by work of half its cost. Until then, those set aside go on.
            if not aside or 2 * work > global_cost:
                break
            for place in range(aside):
                node = int64(flow.queue[place])
                preflow.jumps[node] = 0
                if preflow.height[node] < nodes:
                    _activate(flow, preflow, node)
            work += aside + state[ACTIVE_LEVEL] // 4
            aside = 0
        elif preflow.jumps[node] > 1:
            flow.queue[aside] = node
            aside += 1
        else:
            work += _discharge(flow, preflow, node)
    state[PREFLOW_WORK] += global_cost + work
    return work < budget and not aside


@inline
def _discharge(flow: Residual, preflow: Preflow, node: int) -> int:
    """Push until the node is empty or reaches no sink. Returns the cost."""
    nodes, start = flow.state[NODES], int64(preflow.height[node])
    height, cost = start, 1
    while height < nodes and not _push_downhill(flow, preflow, node, height):
        preflow.level_size[height] -= 1
        if preflow.level_size[height] == 0:
            preflow.height[node] = nodes
            return cost + _close_gap(flow, preflow, height)
        cost += RELABEL_COST + len(arcs_from(flow, node))
        height = _relabel(flow, preflow, node)
    preflow.jumps[node] += height > start + 1
    return cost


@inline
def _push_downhill(flow: Residual, preflow: Preflow, node: int, height: int) -> bool:
    """Push along the admissible arcs. True if that empties the node."""
    excess = preflow.excess[node]
    for arc in range(int64(preflow.current_arc[node]), int64(flow.first[node + 1])):
        head = int64(flow.head[arc])
        if preflow.height[head] == height - 1 and preflow.residual[arc] > 0:
            amount = min(excess, preflow.residual[arc])
            preflow.residual[arc] -= amount
            preflow.residual[flow.reverse[arc]] += amount
            if -amount < preflow.excess[head] <= 0:
                _activate(flow, preflow, head)
            preflow.excess[head] += amount
            flow.state[PUSHES] += 1
            excess -= amount
            if excess == 0:
                preflow.current_arc[node] = arc
                break
    preflow.excess[node] = excess
    return excess == 0


@inline
def _relabel(flow: Residual, preflow: Preflow, node: int) -> int:
    """Lift the node to one above its lowest residual neighbour."""
    nodes = flow.state[NODES]
    height = nodes
    for arc in arcs_from(flow, node):
        keep_rolled()
        height = min(height, int64(preflow.height[flow.head[arc]]) + 1 + nodes * (preflow.residual[arc] == 0))
    preflow.height[node], preflow.current_arc[node] = height, flow.first[node]
    flow.state[RELABELS] += 1
    if height < nodes:
        _enter_level(flow, preflow, height, 1)
    return height


@inline
def _close_gap(flow: Residual, preflow: Preflow, empty_level: int) -> int:
    """No path to a sink crosses an empty level. Returns the cost of lifting all nodes above it."""
    nodes, top = flow.state[NODES], flow.state[TOP_LEVEL]
    flow.state[TOP_LEVEL] = empty_level - 1
    flow.state[ACTIVE_LEVEL] = min(flow.state[ACTIVE_LEVEL], empty_level - 1)
    if top == empty_level:
        return 0
    for node in range(nodes):
        preflow.height[node] = nodes if preflow.height[node] > empty_level else int64(preflow.height[node])
    return nodes // 8


@inline
def _relabel_globally(flow: Residual, preflow: Preflow, terminals: np.ndarray) -> int:
    """Set heights to distances from the sinks, and return the cost.

    The search ends with the level of the last active node. The nodes beyond count as at least one level further.
    """
    nodes, queue, seen = flow.state[NODES], flow.queue, preflow.jumps
    active = 0
    for node in range(nodes):
        active += (preflow.excess[node] > 0) & (preflow.height[node] < nodes)
        preflow.current_arc[node], seen[node] = flow.first[node], 0
    done, found, level, scanned = 0, 0, 0, 0
    for terminal in terminals:
        if preflow.excess[terminal] < 0:
            queue[found], seen[terminal] = terminal, 1
            found += 1
    flow.state[ACTIVE_LEVEL] = flow.state[TOP_LEVEL] = -1
    while done < found and active:
        _enter_level(flow, preflow, level, found - done)
        level_start, done = done, found
        for place in range(level_start, done):
            node = int64(queue[place])
            preflow.height[node] = level
            if preflow.excess[node] > 0:
                _activate(flow, preflow, node)
                active -= 1
            scanned += len(arcs_from(flow, node))
            for arc in arcs_from(flow, node):
                # Without a branch, which the processor would mispredict at every third arc.
                keep_rolled()
                head = flow.head[arc]
                is_new = (preflow.residual[flow.reverse[arc]] > 0) > seen[head]
                seen[head] |= is_new
                queue[found] = head
                found += is_new
        level += 1
    _lift_unseen(flow, preflow, done, found, level)
    return scanned + nodes


@inline
def _lift_unseen(flow: Residual, preflow: Preflow, done: int, found: int, level: int) -> None:
    """The search stopped before `level`, whose nodes are in the queue from `done` to `found`."""
    nodes, seen = flow.state[NODES], preflow.jumps
    for place in range(done, found):
        preflow.height[flow.queue[place]] = level
    beyond = level + 1 if done < found else nodes
    at_beyond, higher = 0, 0
    for node in range(nodes):
        height = max(int64(preflow.height[node]), beyond * (seen[node] == 0))
        preflow.height[node], seen[node] = height, 0
        at_beyond += height == beyond
        higher += (height > beyond) & (height < nodes)
    if done < found:
        _enter_level(flow, preflow, level, found - done)
    if beyond < nodes and at_beyond + higher:
        _enter_level(flow, preflow, beyond, at_beyond)
    for node in range(nodes if higher else 0):
        if beyond < preflow.height[node] < nodes:
            _enter_level(flow, preflow, int64(preflow.height[node]), 1)


@inline
def _enter_level(flow: Residual, preflow: Preflow, level: int, count: int) -> None:
    """Count so many more nodes at this level. The levels above `TOP_LEVEL` hold stale values."""
    while flow.state[TOP_LEVEL] < level:
        flow.state[TOP_LEVEL] += 1
        preflow.level_size[flow.state[TOP_LEVEL]], preflow.first_active[flow.state[TOP_LEVEL]] = 0, NONE
    preflow.level_size[level] += count


@inline
def _activate(flow: Residual, preflow: Preflow, node: int) -> None:
    level = int64(preflow.height[node])
    preflow.next_active[node], preflow.first_active[level] = preflow.first_active[level], node
    flow.state[ACTIVE_LEVEL] = max(flow.state[ACTIVE_LEVEL], level)


@inline
def _pop_highest(flow: Residual, preflow: Preflow) -> int:
    level = flow.state[ACTIVE_LEVEL]
    while level >= 0 and preflow.first_active[level] == NONE:
        level -= 1
    flow.state[ACTIVE_LEVEL] = level
    if level < 0:
        return int64(NONE)
    node = int64(preflow.first_active[level])
    preflow.first_active[level] = preflow.next_active[node]
    return node
