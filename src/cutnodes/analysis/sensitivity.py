"""How one maximum flow changes when some links fail or are added, without solving it again.

Idea: join the sources to one new node and the sinks to another, and find one maximum flow. A failed link that carried
x leaves x too much at one end and too little at the other. Whatever the residual network can take from the one to
the other is rerouted, and the rest is lost. A new link gains what the residual network can then take from end to end,
which is nothing unless it leads from a node that the sources still reach to one that still reaches the sinks.
Cost: one flow, and a search around each link that carries some of it.
"""

from typing import NamedTuple

import numpy as np

from cutnodes.networks.links import totals
from cutnodes.networks.merging import Directions
from cutnodes.networks.network import Network
from cutnodes.solvers.local_flow.flow_calls import PAIR, Workspace
from cutnodes.solvers.local_flow.residual import forward_arcs, new_residual
from cutnodes.solvers.local_flow.scenarios import Scenarios, scenario_flows
from cutnodes.solvers.solve import Progress
from cutnodes.solvers.transfer import Transfer


class Cases(NamedTuple):
    """Of `size` cases, number `cases[i]` concerns the link `links[i]`. No pair of the two is repeated."""

    size: int
    cases: np.ndarray
    links: np.ndarray


class Changes(NamedTuple):
    """In case `cases[i]`, edge `edges[i]` has these capacities. The cases rise."""

    cases: np.ndarray
    edges: np.ndarray
    forward: np.ndarray
    backward: np.ndarray


class LinkSums:
    """The capacities of a network's edges, with only the `present` links, each in the ways that are open to it."""

    def __init__(self, network: Network, ways: tuple[np.ndarray, np.ndarray], present: np.ndarray | bool) -> None:
        amounts, self.network = network.scale.exact(network.links.units), network
        # For each direction: the finite units of each link, and whether it is infinite.
        self._parts = [part * way for way in ways for part in (amounts.digits, amounts.infinite.astype(np.int64))]
        self._sums = [totals(network.edge_count, network.link_edges, part * present) for part in self._parts]
        self.forward, self.backward = self._capacities(self._sums)

    def changes(self, cases: Cases, sign: int) -> Changes:
        """With each case's links taken away, or added if `sign` is 1."""
        keys = cases.cases * np.int64(self.network.edge_count) + self.network.link_edges[cases.links]
        keys, which = np.unique(keys, return_inverse=True)
        numbers, edges = np.divmod(keys, max(self.network.edge_count, 1))
        pairs = zip(self._sums, self._parts, strict=True)
        sums = [total[edges] + sign * totals(len(keys), which, part[cases.links]) for total, part in pairs]
        return Changes(numbers, edges, *self._capacities(sums))

    def _capacities(self, sums: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        unlimited = self.network.scale.unlimited or 0
        return np.where(sums[1], unlimited, sums[0]), np.where(sums[3], unlimited, sums[2])


class Sensitivity:
    """The maximum flow of a transfer over the `present` links. Its `value` is in the network's units."""

    def __init__(self, transfer: Transfer, present: np.ndarray | bool = True) -> None:
        network, count = transfer.network, transfer.source_count
        self.source, self.sink = network.node_count, network.node_count + 1
        ends, (is_forward, is_backward) = (network.tails, network.heads), network.link_ways()
        is_forward &= transfer.is_open(*ends)[network.link_edges]
        is_backward &= transfer.is_open(*ends[::-1])[network.link_edges]
        self.sums = LinkSums(network, (is_forward, is_backward), present)
        self.tails = np.concatenate((network.tails, [self.source] * count, transfer.sinks), dtype=np.int32)
        self.heads = np.concatenate(
            (network.heads, transfer.sources, [self.sink] * len(transfer.sinks)), dtype=np.int32
        )
        forward = np.concatenate((self.sums.forward, abs(transfer.amounts)))
        backward = np.concatenate((self.sums.backward, np.zeros_like(transfer.amounts)))

        inner = Network(network.labels, *ends, self.sums.forward, directions=Directions(self.sums.backward))
        terminals, amounts, own_use = transfer.net()
        answer = Workspace(inner).solve(terminals, amounts, flows=True)
        assert answer.edge_flow is not None
        self.value = int(answer.value) + own_use
        self.flow = np.concatenate((answer.edge_flow, transfer.carried(answer.edge_flow)))
        self.room = forward - self.flow, backward + self.flow

    def without(self, cases: Cases, progress: Progress | None) -> np.ndarray:
        """The flow that is left in each case, once its links have failed."""
        changes, nodes = self.sums.changes(cases, -1), self.sink + 1
        kept = np.clip(self.flow[changes.edges], -changes.backward, changes.forward)
        stranded = self.flow[changes.edges] - kept
        hit = np.flatnonzero(stranded)
        keys = [changes.cases[hit] * nodes + ends[changes.edges[hit]] for ends in (self.tails, self.heads)]
        places, which = np.unique(np.concatenate(keys), return_inverse=True)
        amounts = totals(len(places), which, np.concatenate((stranded[hit], -stranded[hit])))
        owners, terminals = np.divmod(places[amounts != 0], nodes)
        amounts = amounts[amounts != 0]
        rerouted = self._flows(cases.size, changes, kept, owners, terminals, amounts, progress)
        return self.value - (totals(cases.size, owners, np.maximum(amounts, 0)) - rerouted)

    def with_added(self, cases: Cases, progress: Progress | None) -> np.ndarray:
        """The flow in each case, once its one link is built."""
        changes, nodes = self.sums.changes(cases, 1), self.sink + 1
        starts, ends = residual_arcs(self.tails, self.heads, *self.room)
        near, far = reached(nodes, starts, ends, self.source), reached(nodes, ends, starts, self.sink)
        tails, heads = self.tails[changes.edges], self.heads[changes.edges]
        owners = changes.cases[near[tails] & far[heads] | near[heads] & far[tails]]
        terminals, amounts = np.tile([self.source, self.sink], len(owners)), np.tile(PAIR, len(owners))
        kept = self.flow[changes.edges]
        return self.value + self._flows(cases.size, changes, kept, owners.repeat(2), terminals, amounts, progress)

    def _flows(
        self,
        count: int,
        changes: Changes,
        kept: np.ndarray,
        owners: np.ndarray,
        terminals: np.ndarray,
        amounts: np.ndarray,
        progress: Progress | None,
    ) -> np.ndarray:
        """`kept` is the flow that stays on each changed edge, and `owners` the case of each terminal."""
        flow, bounds = new_residual(self.sink + 1, self.tails, self.heads, *self.room), np.arange(count + 1)
        columns = (
            np.searchsorted(changes.cases, bounds),
            forward_arcs(flow.first, self.tails, self.heads)[changes.edges],
            changes.forward - kept,
            changes.backward + kept,
            np.searchsorted(owners, bounds),
            terminals,
            amounts,
        )
        return scenario_flows(flow, Scenarios(*(column.astype(np.int64) for column in columns)), progress)


def residual_arcs(
    tails: np.ndarray, heads: np.ndarray, forward: np.ndarray, backward: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The starts and the ends of the arcs that have room left."""
    onward, back = forward > 0, backward > 0
    return np.concatenate((tails[onward], heads[back])), np.concatenate((heads[onward], tails[back]))


def reached(nodes: int, starts: np.ndarray, ends: np.ndarray, origin: int) -> np.ndarray:
    # SciPy's graph routines take longer to import than most flows take.
    from scipy.sparse import csgraph, csr_array

    arcs, found = csr_array((np.ones(len(starts)), (starts, ends)), shape=(nodes, nodes)), np.zeros(nodes, bool)
    found[csgraph.breadth_first_order(arcs, origin, return_predecessors=False)] = True
    return found
