"""The test by flows, for networks whose cuts are nearly all as light as the bound: rings, wheels, regular graphs.

A sink grows from node 0. The node with the most room into it sends it the bound, and joins it. Earlier flows stay:
they begin and end in the sink, so they change no cut's value, and what once went round a ring is not sent round again.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.solvers.global_cut.node_heap import TAKEN, new_heap, raise_key, take_highest_now
from cutnodes.solvers.shared.disjoint_sets import unite
from cutnodes.solvers.shared.graph import Graph, arcs_of, node_count
from cutnodes.solvers.shared.interface import ARCS_SCANNED, FLOWS, STOP
from cutnodes.solvers.shared.jit import hot, int64, jit


class Flow(NamedTuple):
    residual: np.ndarray  # by arc
    to_sink: np.ndarray  # by node: the residual capacity of all its arcs into the sink
    closed: np.ndarray  # by node: in the sink, or reached by the search that is running
    queue: np.ndarray  # the nodes that the last search reached, in order
    via: np.ndarray  # by place in the queue: the arc that led there
    before: np.ndarray  # by place: the place from which it led
    amount: np.ndarray  # by place: what can pass there


@jit
def merge_by_flows(
    graph: Graph, bound: int, passes: int, leader: np.ndarray, inside: np.ndarray, work: np.ndarray, control: np.ndarray
) -> int:
    """Returns the bound. If a node cannot send that much, it is lowered to the cut in the way, which is `inside`.

    Gives up, and keeps the merges so far, once it has scanned the arcs of so many `passes` over the network.
    """
    nodes = node_count(graph)
    flow = Flow(
        graph.capacity.copy(),
        np.zeros(nodes, np.int64),
        np.zeros(nodes, np.bool_),
        np.empty(nodes, np.int64),
        np.empty(nodes, np.int64),
        np.empty(nodes, np.int64),
        np.empty(nodes, np.int64),
    )
    heap, node = new_heap(nodes), int64(0)
    heap.place[node] = TAKEN
    budget = work[ARCS_SCANNED] + passes * len(graph.head)
    for _ in range(nodes - 1):
        flow.closed[node] = True
        for arc in arcs_of(graph, node):
            other = int64(graph.head[arc])
            if not flow.closed[other]:
                flow.to_sink[other] += flow.residual[graph.reverse[arc]]
                raise_key(heap, other, flow.to_sink[other])
        node = take_highest_now(heap, flow.to_sink)
        missing, reached = _send(graph, flow, node, bound, budget, work, control)
        if missing and not reached:
            break
        if missing:
            bound -= missing
            work[ARCS_SCANNED] += nodes
            for other in range(nodes):
                inside[other] = False
            for place in range(reached):
                inside[flow.queue[place]] = True
        unite(leader, int64(0), node)
    return bound


@hot
def _send(
    graph: Graph, flow: Flow, source: int, missing: int, budget: int, work: np.ndarray, control: np.ndarray
) -> tuple[int, int]:
    """What could not be sent, and how many nodes of the queue lie before the cut in its way; none, if it gave up.

    Short paths come first. Once they have cost a pass over the network, wide ones do (capacity scaling).
    """
    work[FLOWS] += 1
    narrowest, is_scaling, patience = int64(1), False, work[ARCS_SCANNED] + len(graph.head)
    while missing and work[ARCS_SCANNED] < budget and not control[STOP]:
        reached = _search(graph, flow, source, missing, min(narrowest, missing), work)
        sent = _push(graph, flow, reached, missing)
        missing -= sent
        if sent == 0:
            if narrowest == 1:
                return missing, reached
            narrowest = (min(narrowest, missing) + 3) // 4
        elif not is_scaling and work[ARCS_SCANNED] > patience:
            narrowest, is_scaling = (missing + 3) // 4, True
    return missing, 0


@hot
def _search(graph: Graph, flow: Flow, source: int, wanted: int, narrowest: int, work: np.ndarray) -> int:
    """Grow a tree breadth first, until its paths, each taken alone, could carry what is wanted. Returns its size."""
    flow.queue[0], flow.amount[0], flow.closed[source] = source, wanted, True
    found, place, reached, scanned = flow.to_sink[source], 0, 1, 0
    while place < reached and found < wanted:
        for arc in arcs_of(graph, flow.queue[place]):
            scanned += 1
            other = graph.head[arc]
            if flow.residual[arc] >= narrowest and not flow.closed[other]:
                flow.queue[reached], flow.via[reached], flow.before[reached] = other, arc, place
                flow.amount[reached], flow.closed[other] = min(flow.amount[place], flow.residual[arc]), True
                found += min(flow.amount[reached], flow.to_sink[other])
                reached += 1
                if found >= wanted:
                    break
        place += 1
    for place in range(reached):
        flow.closed[flow.queue[place]] = False
    work[ARCS_SCANNED] += scanned
    return reached


@hot
def _push(graph: Graph, flow: Flow, reached: int, wanted: int) -> int:
    """Send as much as the search's tree can carry: find each branch's room from the leaves, then fill from the root."""
    amount = flow.amount
    for place in range(reached):
        amount[place] = flow.to_sink[flow.queue[place]]
    for place in range(reached - 1, 0, -1):
        amount[place] = min(amount[place], flow.residual[flow.via[place]])
        amount[flow.before[place]] += amount[place]
    sent = amount[0] = min(amount[0], wanted)
    for place in range(reached):
        if amount[place] == 0:
            continue
        if place:
            amount[place] = min(amount[place], amount[flow.before[place]])
            amount[flow.before[place]] -= amount[place]
            flow.residual[flow.via[place]] -= amount[place]
            flow.residual[graph.reverse[flow.via[place]]] += amount[place]
        absorbed = min(amount[place], flow.to_sink[flow.queue[place]])
        flow.to_sink[flow.queue[place]] -= absorbed
        amount[place] -= absorbed
    return sent
