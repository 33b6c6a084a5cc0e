"""What doubling each link, or building each candidate, would add to one flow."""

from typing import Any

import numpy as np

from cutnodes.analysis.candidates import candidates_of, with_candidates
from cutnodes.analysis.outages import each_link
from cutnodes.analysis.ranking import Ranking, rank_flows
from cutnodes.analysis.sensitivity import Sensitivity
from cutnodes.answers.table import link_table
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.solve import Progress
from cutnodes.solvers.transfer import End, transfer_of


def rank_upgrades(network: Network, s: End, t: End, candidates: Any, progress: Progress | None) -> Ranking:
    offered, count = candidates_of(network, candidates), network.link_count
    # With the new links in it, the network gets a scale that also holds them and the supplies.
    transfer = transfer_of(with_candidates(network, offered), s, t)
    network, cases = transfer.network, each_link(offered.links)

    def solve() -> tuple[int, np.ndarray]:
        today = Sensitivity(transfer, np.arange(network.link_count) < count)
        return today.value, today.with_added(cases._replace(links=cases.links + count), progress)

    value, flows = interpret_if_small(network.node_count + network.edge_count, solve)
    subjects = offered.links._replace(units=network.links.units[count:])
    return rank_flows(link_table(network, subjects), transfer, value, flows, "gain")
