"""The cuts that a plan leaves too light: for one transfer, even after outages, or for all pairs.

Both work on a network that has all candidates among its links. `present` tells which a plan has.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from cutnodes.analysis.planning.flow_model import model_of
from cutnodes.analysis.planning.interdiction import Interdiction, weakest_in_series
from cutnodes.analysis.planning.time_limit import Watch
from cutnodes.analysis.sensitivity import reached
from cutnodes.answers.cut import Cut, from_smaller_side
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer
from cutnodes.solvers.shared.subtrees import subtree_counts, tops
from cutnodes.solvers.solve import solve_global_cut, solve_tree
from cutnodes.solvers.transfer import Transfer


class OneTransfer:
    """`units` are by edge of the model, whose first edges are the links. Cuts leave out the flow `own_use`."""

    def __init__(self, transfer: Transfer, survive: int, today: int, watch: Watch) -> None:
        """The links before number `today` are in every plan."""
        self.transfer, self.survive, self.watch = transfer, survive, watch
        self.model, self.own_use = model_of(transfer)
        self.units, edges = self.model.units, np.arange(len(self.model.units))
        self.may_fail = edges < transfer.network.link_count
        if not survive:
            is_present = (edges < today) | ~self.may_fail
            self.model = self.model.starting_from(self.model.solve(self.model.capacities * is_present, flows=True))

    def lighter_than(self, need: int, present: np.ndarray) -> list[np.ndarray]:
        """The edges of some such cuts, if there is any."""
        search = self._search(present)
        if search.search(self.survive, need).value >= need:
            return []
        cuts = {}
        for outage in [search.best, *search.others]:
            units = self.units * present
            units[outage.failed] = 0
            for side in chain(self._shortfall_sides(need, units), [outage.side]):
                edges = self.model.edges_out_of(side)
                cuts[edges.tobytes()] = edges
        return list(cuts.values())

    def lightest(self, present: np.ndarray) -> tuple[Cut, np.ndarray]:
        """After the worst outage, and the links that fail in it."""
        found = self._search(present).search(self.survive)
        answer = FlowAnswer(found.value + self.own_use, found.side[: self.transfer.network.node_count])
        return Cut(self.transfer, answer), found.failed

    def _shortfall_sides(self, need: int, units: np.ndarray) -> Iterator[np.ndarray]:
        """A cut around each demand, or supply, whose shortfall alone misses the target.

        A minimum cut adds up all such cuts, and tells the programme much less than they do.
        """
        model, flow = self.model, None
        for part, terminals in enumerate((model.sources, model.sinks)):
            own = np.flatnonzero(model.ends[part] == terminals[0])
            spare = sum(units[own].tolist()) - need
            if len(terminals) > 1 or len(own) < 2 or spare >= units[own].max():
                continue
            flow = model.solve(units * model.is_open, flows=True).edge_flow if flow is None else flow
            assert flow is not None
            has_room = (units * model.is_open > np.stack((flow, -flow))) & self.may_fail
            starts, stops = (model.ends[::way][has_room] for way in ((-1, 1) if part else (1, -1)))
            is_done = np.zeros(model.nodes, bool)
            for node in model.ends[1 - part, own[(units - flow)[own] > spare]].tolist():
                if not is_done[node]:
                    self.watch.check()
                    near = reached(model.nodes, starts, stops, node)
                    near[terminals] = True
                    is_done |= near
                    yield ~near if part else near

    def _search(self, present: np.ndarray) -> Interdiction:
        units = self.units * present
        may_fail = weakest_in_series(self.model, units, self.may_fail) if self.survive else self.may_fail
        return Interdiction(self.model, units, may_fail, self.transfer, self.watch)


class AllPairs:
    """The same questions for an undirected network, which its cut tree answers."""

    own_use = survive = 0

    def __init__(self, network: Network) -> None:
        self.network, self.units, self.may_fail = network, network.links.units, np.zeros(network.link_count, bool)

    def lighter_than(self, need: int, present: np.ndarray) -> list[np.ndarray]:
        tree = solve_tree(self.network.with_link_units(self.units * present, self.network.scale))
        top = tops(tree.parent, tree.weight < need)
        above, sizes = top[tree.parent], subtree_counts(tree.parent, np.ones(len(top), bool))
        # A link crosses the cut of each light edge on the tree's path between its ends. Those walk up until they meet.
        links, cuts, members = np.flatnonzero(self.units), [], []
        lower, upper = top[self.network.links.tails[links]], top[self.network.links.heads[links]]
        while len(links):
            links, lower, upper = (column[lower != upper] for column in (links, lower, upper))
            is_turned = sizes[lower] > sizes[upper]
            lower, upper = np.where(is_turned, upper, lower), np.where(is_turned, lower, upper)
            cuts.append(lower)
            members.append(links)
            lower = above[lower]
        if not cuts:
            return []
        owners = np.concatenate(cuts)
        order = np.argsort(owners, kind="stable")
        found = np.split(np.concatenate(members)[order], np.flatnonzero(np.diff(owners[order])) + 1)
        return sorted(filter(len, found), key=len)

    def lightest(self, present: np.ndarray) -> tuple[Cut, np.ndarray]:
        answer = solve_global_cut(self.network.with_link_units(self.units * present, self.network.scale))
        return from_smaller_side(self.network, answer), np.zeros(0, int)
