"""A flow whose capacities and ends change from one call to the next."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cutnodes.networks.merging import Directions
from cutnodes.networks.network import Network
from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.local_flow.flow_calls import PAIR, Workspace
from cutnodes.solvers.shared.interface import FlowAnswer
from cutnodes.solvers.transfer import Transfer


@dataclass(frozen=True)
class FlowModel:
    """Edges, which may be parallel, between `sources` and `sinks` that have no limit.

    Of m edges, number i has the arc i from `ends[0, i]` to `ends[1, i]`, and the arc m + i back. Arrays by arc have
    the shape (2, m). An edge's capacity is its `units` along each arc that `is_open`. From `infinite` on, a capacity
    or a flow has no limit. `start` is a flow of the value `start_value` that every call's capacities must admit.
    """

    nodes: int
    ends: np.ndarray
    units: np.ndarray
    is_open: np.ndarray
    sources: np.ndarray
    sinks: np.ndarray
    infinite: int
    start: np.ndarray | int = 0
    start_value: int = 0

    @cached_property
    def capacities(self) -> np.ndarray:
        return self.units * self.is_open

    @cached_property
    def merged(self) -> np.ndarray:
        """Each node's number once the sources are joined in the first of them, and the sinks likewise."""
        numbers = np.arange(self.nodes, dtype=np.int32)
        numbers[self.sources], numbers[self.sinks] = self.sources[0], self.sinks[0]
        return numbers

    @cached_property
    def _between(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        tails, heads = self.merged[self.ends]
        edges = np.flatnonzero(tails != heads)
        return edges, tails[edges], heads[edges]

    def solve(self, capacities: np.ndarray, flows: bool = False) -> FlowAnswer:
        """With one source, no excess passes 2⁶², however many capacities are raised to `infinite`."""
        edges, tails, heads = self._between
        forward, backward = (capacities[0] - self.start)[edges], (capacities[1] + self.start)[edges]
        network = Network(range(self.nodes), tails, heads, forward, directions=Directions(backward))
        terminals = np.array((self.sources[0], self.sinks[0]), np.int64)
        answer = interpret_if_small(self.nodes + len(edges), lambda: Workspace(network).solve(terminals, PAIR, flows))
        flow = None
        if flows:
            flow = np.zeros_like(self.units) + self.start
            flow[edges] += answer.edge_flow
        return FlowAnswer(self.start_value + int(answer.value), answer.side[self.merged], edge_flow=flow)

    def starting_from(self, answer: FlowAnswer) -> "FlowModel":
        assert answer.edge_flow is not None
        return replace(self, start=answer.edge_flow, start_value=answer.value)

    def arcs_out_of(self, side: np.ndarray) -> np.ndarray:
        is_inside = side[self.ends]
        return np.flatnonzero((is_inside > is_inside[::-1]) & self.is_open)

    def edges_out_of(self, side: np.ndarray) -> np.ndarray:
        return self.arcs_out_of(side) % max(len(self.units), 1)


def model_of(transfer: Transfer, is_net: bool = True) -> tuple[FlowModel, int]:
    """The model, and the flow to add to its own: if `is_net`, the demand that nodes meet from their own supply.

    The first edges are the links. The others lead from one more node to each limited supply, and from each limited
    demand to yet another.
    """
    network = transfer.network
    terminals, amounts, own_use = transfer.net() if is_net else (transfer.terminals, transfer.amounts, 0)
    links, source, sink = network.links, network.node_count, network.node_count + 1
    is_limited = abs(amounts) < INFINITE
    limited, is_supply = terminals[is_limited], amounts[is_limited] > 0
    tails = np.concatenate((links.tails, np.where(is_supply, source, limited)))
    heads = np.concatenate((links.heads, np.where(is_supply, limited, sink)))
    units = np.concatenate((links.units, abs(amounts[is_limited])))
    is_open = np.stack((units > 0, np.zeros(len(units), bool)))
    is_open[1, : network.link_count] = ~links.is_arc & (links.units > 0) & transfer.is_open(links.heads, links.tails)
    is_open[0, : network.link_count] &= transfer.is_open(links.tails, links.heads)
    sources, sinks = np.append(source, terminals[amounts == INFINITE]), np.append(sink, terminals[amounts == -INFINITE])
    infinite = network.scale.unlimited or int(units.sum()) + 1
    return FlowModel(sink + 1, np.stack((tails, heads)), units, is_open, sources, sinks, infinite), own_use
