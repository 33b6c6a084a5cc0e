"""How one maximum flow changes when some links fail or are added, without solving it again.

Idea: a failed link that carried x leaves x too much at one end and too little at the other. The residual network
takes what it can from there to the other end or to a spare demand, or from a spare supply to the other end. The rest
is lost. A new link gains nothing unless it leads from a node that a spare supply reaches to one that reaches a spare
demand. It then gains the least of its capacity, of what can get to its one end, and of what can get on from its other.
Cost: one flow, and a search around each link that carries some of it. A case whose search takes long is solved again.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cutnodes.networks.links import totals
from cutnodes.networks.merging import Directions
from cutnodes.networks.network import Network
from cutnodes.solvers.local_flow.flow_calls import Workspace
from cutnodes.solvers.sensitivity.layers import DEMAND_SIDE, SUPPLY_SIDE
from cutnodes.solvers.sensitivity.rerouting import Rerouting, Scenarios
from cutnodes.solvers.shared.interface import FlowAnswer
from cutnodes.solvers.solve import Progress
from cutnodes.solvers.transfer import Transfer

_NOTHING = np.zeros(0, np.int64)


class Cases(NamedTuple):
    """Of `size` cases, number `cases[i]` concerns the link `links[i]`, and `node_cases[i]` the node `nodes[i]`.

    No such pair is repeated, and the cases rise. A case that concerns a node concerns all its links too.
    """

    size: int
    cases: np.ndarray
    links: np.ndarray
    node_cases: np.ndarray = _NOTHING
    nodes: np.ndarray = _NOTHING

    def that_concern(self, is_chosen: np.ndarray) -> "Cases":
        """The same cases, but without any link in those that have no chosen one."""
        is_kept = np.zeros(self.size, bool)
        is_kept[self.cases[is_chosen[self.links]]] = True
        return self._replace(cases=self.cases[is_kept[self.cases]], links=self.links[is_kept[self.cases]])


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
        self.transfer, network = transfer, transfer.network
        self.ends, (is_forward, is_backward) = (network.tails, network.heads), network.link_ways()
        is_forward &= transfer.is_open(*self.ends)[network.link_edges]
        is_backward &= transfer.is_open(*self.ends[::-1])[network.link_edges]
        self.sums = LinkSums(network, (is_forward, is_backward), present)
        self.terminals, self.amounts, self.own_use = transfer.net()
        answer = self._solve(self.sums.forward, self.sums.backward, flows=True)
        assert answer.edge_flow is not None
        self.value, self.flow = int(answer.value) + self.own_use, answer.edge_flow
        excess = totals(network.node_count, network.heads, self.flow)
        excess -= totals(network.node_count, network.tails, self.flow)
        excess[self.terminals] += self.amounts
        self.rerouting = Rerouting(*self.ends, self.sums.forward - self.flow, self.sums.backward + self.flow, excess)

    def without(self, cases: Cases, progress: Progress | None) -> np.ndarray:
        """The flow that is left in each case, once its links and nodes have failed."""
        network = self.transfer.network
        changes = self.sums.changes(cases.that_concern(self.flow[network.link_edges] != 0), -1)
        nodes = network.node_count
        kept = np.clip(self.flow[changes.edges], -changes.backward, changes.forward)
        stranded = self.flow[changes.edges] - kept
        hit = np.flatnonzero(stranded)
        keys = [changes.cases[hit] * nodes + ends[changes.edges[hit]] for ends in self.ends]
        places, which = np.unique(np.concatenate(keys), return_inverse=True)
        amounts = totals(len(places), which, np.concatenate((stranded[hit], -stranded[hit])))
        rooms, (owners, terminals) = (
            (changes.forward - kept, changes.backward + kept),
            divmod(places[amounts != 0], nodes),
        )
        scenarios = Scenarios(
            cases.size, changes.cases, changes.edges, *rooms, owners, terminals, amounts[amounts != 0]
        )
        losses = np.empty(cases.size, np.int64)
        for case in self._given_up(scenarios, losses, progress):
            losses[case] = self.value - self._value_in(case, changes)
        # What a node supplied to itself took no link, and is lost only with the node.
        own_use = totals(nodes, self.transfer.sources, self.transfer.own_use()[: self.transfer.source_count])
        return self.value - losses - totals(cases.size, cases.node_cases, own_use[cases.nodes])

    def with_added(self, cases: Cases, progress: Progress | None) -> np.ndarray:
        """The flow in each case, once its links are built, which all join the same two nodes."""
        links, rank = self.transfer.network.links, self.rerouting.rank
        is_across = abs(rank[links.tails] - rank[links.heads]) == SUPPLY_SIDE - DEMAND_SIDE
        changes = self.sums.changes(cases.that_concern(is_across), 1)
        tails, heads = (ends[changes.edges] for ends in self.ends)
        is_forward = rank[tails] == SUPPLY_SIDE
        starts, ends = np.where(is_forward, tails, heads), np.where(is_forward, heads, tails)
        added = changes.forward - self.sums.forward[changes.edges], changes.backward - self.sums.backward[changes.edges]
        amounts, count = np.where(is_forward, *added), len(starts)
        # Two scenarios for each change: the link takes all it can from its start, and brings as much to its end.
        terminals = np.arange(2 * count), np.column_stack((starts, ends)).ravel(), np.outer(amounts, (-1, 1)).ravel()
        scenarios, unmet = (
            Scenarios(2 * count, _NOTHING, _NOTHING, _NOTHING, _NOTHING, *terminals),
            np.empty(2 * count, np.int64),
        )
        told = progress and (lambda done, total: progress(cases.size * done // total, cases.size))
        solved = {}
        for scenario in self._given_up(scenarios, unmet, told):
            if (case := int(changes.cases[scenario // 2])) not in solved:
                solved[case] = self._value_in(case, changes)
        flows = np.full(cases.size, self.value)
        flows[changes.cases] += np.minimum(amounts - unmet[::2], -unmet[1::2])
        flows[list(solved)] = list(solved.values())
        if progress and not count:
            progress(cases.size, cases.size)
        return flows

    def _given_up(self, scenarios: Scenarios, unmet: np.ndarray, progress: Progress | None) -> Iterator[int]:
        """Fill in `unmet`, but for the scenarios that this yields."""
        for done, is_given_up in self.rerouting.solve(scenarios, unmet):
            if is_given_up:
                yield done - 1
            if progress:
                progress(done, scenarios.size)

    def _value_in(self, case: int, changes: Changes) -> int:
        own = slice(*changes.cases.searchsorted((case, case + 1)))
        forward, backward = self.sums.forward.copy(), self.sums.backward.copy()
        forward[changes.edges[own]], backward[changes.edges[own]] = changes.forward[own], changes.backward[own]
        return int(self._solve(forward, backward).value) + self.own_use

    def _solve(self, forward: np.ndarray, backward: np.ndarray, flows: bool = False) -> FlowAnswer:
        network = Network(self.transfer.network.labels, *self.ends, forward, directions=Directions(backward))
        return Workspace(network).solve(self.terminals, self.amounts, flows=flows)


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
