"""Tables with a row for each link."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cutnodes.networks.links import LINK_HEADER, Links
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of

if TYPE_CHECKING:
    import pandas as pd


class LinkTable(NamedTuple):
    """Some links, and further columns of `amounts` in the network's units, by name."""

    network: Network
    links: Links
    amounts: dict[str, np.ndarray]

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        network, links = self.network, self.links
        ends = (labels_of(network, nodes) for nodes in (links.tails, links.heads))
        columns = links.names(), *ends, *map(network.to_units, (links.units, *self.amounts.values()))
        return pd.DataFrame(dict(zip((*LINK_HEADER, *self.amounts), columns, strict=True)))


def turned(links: Links, chosen: np.ndarray) -> Links:
    """With the ends of the chosen links swapped."""
    tails, heads = links.tails, links.heads
    return links._replace(tails=np.where(chosen, heads, tails), heads=np.where(chosen, tails, heads))


def link_flows(network: Network, edge_flow: np.ndarray) -> LinkTable:
    """Each link in the direction of its flow. An edge's flow fills its links in the order of the input."""
    edges, (is_forward, is_backward) = network.link_edges, network.link_ways()
    signed = edge_flow[edges]
    room = network.links.units * np.where(signed < 0, is_backward, is_forward)
    order = np.argsort(edges, kind="stable")
    before = np.cumsum(room[order]) - room[order]
    before -= np.maximum.accumulate(before * (np.diff(edges[order], prepend=-1) > 0))
    flows = np.empty_like(room)
    flows[order] = np.clip(abs(signed[order]) - before, 0, room[order])
    is_against = (network.links.tails == network.tails[edges]) == (signed < 0)
    return LinkTable(network, turned(network.links, is_against & (flows > 0)), {"flow": flows})
