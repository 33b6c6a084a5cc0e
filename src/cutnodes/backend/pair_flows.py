"""One pair's flow and cut, as NetworkX gives them."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from cutnodes.analysis.sensitivity import reached, residual_arcs
from cutnodes.answers.cut import link_flows
from cutnodes.backend.big_capacities import FINE_UNITS
from cutnodes.backend.declining import WeightedGraph, decline_if
from cutnodes.networks.network import Network
from cutnodes.solvers.solve import solve_flow


def flow_value(graph: WeightedGraph, source: int, sink: int) -> Any:
    return graph.number(_numerator(graph, solve_flow(graph.network, source, sink).side))


def flow_and_partition(graph: WeightedGraph, source: int, sink: int) -> tuple[Any, tuple[set, set]]:
    side = source_side(graph.network, source, sink)
    return graph.number(_numerator(graph, side)), (set(graph.nodes_in(side)), set(graph.nodes_in(~side)))


def flow_and_dict(graph: WeightedGraph, source: int, sink: int) -> tuple[Any, dict[Hashable, dict[Hashable, Any]]]:
    capacities, answer = graph.capacities, solve_flow(graph.network, source, sink, flows=True)
    assert answer.edge_flow is not None
    value = _numerator(graph, answer.side)
    # The surrogates of a higher tier find the cut, but are too small to carry its flow.
    tolerance = value // FINE_UNITS if capacities.kind is float else 0
    decline_if(value - int(answer.value) * capacities.unit > tolerance, "the flow spans too wide a range")
    flows = {node: dict.fromkeys(neighbours, 0) for node, neighbours in graph.graph.adjacency()}
    links, link_units = link_flows(graph.network, answer.edge_flow)
    carrying = np.flatnonzero(link_units)
    rows = (column[carrying].tolist() for column in (links.positions, links.tails, links.heads, link_units))
    for edge, tail, head, units in zip(*rows, strict=True):
        amount, capacity = units * capacities.unit, capacities.numerators[edge]
        is_full = capacity - amount < capacities.unit
        flows[graph.nodes[tail]][graph.nodes[head]] = graph.number(capacity if is_full else amount)
    return graph.number(value), flows


def source_side(network: Network, source: int, sink: int) -> np.ndarray:
    """Of all minimum cuts, NetworkX's: the sink keeps only the nodes that could still send it more."""
    flow = solve_flow(network, source, sink, flows=True).edge_flow
    assert flow is not None
    starts, ends = residual_arcs(network.tails, network.heads, network.capacities - flow, network.backward + flow)
    return ~reached(network.node_count, ends, starts, sink)


def _numerator(graph: WeightedGraph, side: np.ndarray) -> int:
    """Of the value of a minimum cut."""
    crossing = graph.crossing(side)
    if not graph.infinite.isdisjoint(crossing.tolist()):
        raise nx.NetworkXUnbounded("a path of edges without a finite capacity joins the two nodes")
    return graph.capacities.total(crossing)
