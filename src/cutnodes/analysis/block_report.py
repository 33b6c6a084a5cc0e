"""A network's blocks and cut nodes, and whether splitting at them would pay."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

import numpy as np

from cutnodes.answers.cut import Edge, runs
from cutnodes.answers.table import ResultTable, edge_table, link_table
from cutnodes.networks.display import public_names
from cutnodes.networks.errors import counted
from cutnodes.networks.links import Links, number_pairs
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

if TYPE_CHECKING:
    import pandas as pd


class Blocks:
    """The blocks (biconnected components) of a network. A node without edges is in none.

    Attributes
    ----------
    count : int
        The number of blocks.
    largest : int
        The most nodes in one.
    splitting_pays : bool
    work_share : float
    summary : str

    Examples
    --------
    >>> import cutnodes
    >>> found = cutnodes.blocks(cutnodes.Network.from_edges([1, 2, 3, 3], [2, 3, 1, 4]))
    >>> found.members(), found.cut_nodes(), found.bridges(), found.splitting_pays
    ([[1, 2, 3], [3, 4]], [3], [(3, 4, 1)], True)
    """

    def __init__(self, network: Network) -> None:
        found = interpret_if_small(network.node_count + network.edge_count, describe_blocks, network)
        largest_first = np.argsort(-found.sizes, kind="stable")
        self.network, self.is_cut_node = network, found.is_cut_node
        self.sizes = found.sizes[largest_first].astype(np.int64)
        self.edge_block = np.argsort(largest_first)[found.edge_block]
        self.count, self.largest = len(self.sizes), int(self.sizes.max(initial=0))

    def members(self) -> list[list[Hashable]]:
        """The nodes of each block, the largest first. A cut node is in several.

        Returns
        -------
        list of list
        """
        return runs(labels_of(self.network, self.nodes_by_block()), self.sizes)

    def cut_nodes(self) -> list[Hashable]:
        """The nodes whose loss would part their neighbours (articulation points).

        Returns
        -------
        list
        """
        return labels_of(self.network, np.flatnonzero(self.is_cut_node))

    def bridges(self) -> list[Edge]:
        """The edges that are a block by themselves, also those made of parallel links.

        Returns
        -------
        list of (u, v, capacity)
        """
        return self.bridge_table().rows()

    def single_links(self) -> "pd.DataFrame":
        """The single points of failure: the links whose loss parts the network.

        These are the bridges, without those that are two or more parallel links.

        Returns
        -------
        pandas.DataFrame
            With the columns `id`, `source`, `target` and `capacity`.
        """
        return self.single_link_table().to_pandas()

    @property
    def splitting_pays(self) -> bool:
        """The paper's test: there are several blocks, and none has more than 80% of the nodes."""
        return self.count > 1 and self.largest <= PAPER_THRESHOLD * self.network.node_count

    @property
    def work_share(self) -> float:
        """Flows times edges for Gusfield's method block by block, as a share of that without splitting."""
        whole = (self.network.node_count - 1) * self.network.edge_count
        return int((self.sizes - 1)[self.edge_block].sum()) / whole if whole else 1.0

    @property
    def summary(self) -> str:
        """A few lines for a person."""
        share = self.largest / max(self.network.node_count, 1)
        lines = (
            f"blocks: {self.count:,}",
            self._bridges_line(),
            f"cut nodes: {np.count_nonzero(self.is_cut_node):,}",
            f"largest block: {self.largest:,} of {counted(self.network.node_count, 'node')} ({share:.1%})",
            f"work left after splitting: {self.work_share:.1%} (flows times edges, in Gusfield's method)",
            self._advice(),
        )
        return "\n".join(lines)

    __dir__ = public_names("bridges count cut_nodes largest members single_links splitting_pays summary work_share")

    def __repr__(self) -> str:
        return f"<Blocks: {self.count:,}, the largest of {counted(self.largest, 'node')}>"

    def nodes_by_block(self) -> np.ndarray:
        network = self.network
        offsets = self.edge_block * network.node_count
        memberships = np.sort(np.concatenate((offsets + network.tails, offsets + network.heads)))
        return memberships[np.diff(memberships, prepend=-1) > 0] % max(network.node_count, 1)

    def bridge_table(self) -> ResultTable:
        chosen = self.sizes[self.edge_block] == 2
        return edge_table(
            self.network, self.network.tails[chosen], self.network.heads[chosen], self.network.capacities[chosen]
        )

    def single_link_table(self) -> ResultTable:
        return link_table(self.network, self._single_links())

    def _single_links(self) -> Links:
        network, edges = self.network, self.network.link_edges
        is_alone = np.zeros(network.link_count, bool)
        for way in network.link_ways():
            is_alone |= way & (np.bincount(edges[way], minlength=network.edge_count)[edges] == 1)
        return network.links.take(is_alone & (self.sizes[self.edge_block[edges]] == 2))

    def _bridges_line(self) -> str:
        network, bridges = self.network, np.count_nonzero(self.sizes == 2)
        links = self._single_links()
        several = bridges - len(number_pairs(links.tails, links.heads)[0]) if network.listed else 0
        return f"bridges: {bridges:,}" + f" ({several:,} of them with parallel links)" * bool(several)

    def _advice(self) -> str:
        if self.count < 2:
            return "There is nothing to split."
        limit = f"more than {PAPER_THRESHOLD:.0%} of the nodes"
        if self.splitting_pays:
            return f"Splitting pays, by the paper's rule: no block has {limit}."
        return f"Splitting does not pay, by the paper's rule: a block has {limit}."
