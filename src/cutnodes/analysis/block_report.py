"""A network's blocks and cut nodes, and whether splitting at them would pay."""

from collections.abc import Hashable

import numpy as np

from cutnodes.networks.errors import counted
from cutnodes.networks.network import Network
from cutnodes.solvers.answers.cut import Arcs, Edge, labels_of, runs
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD
from cutnodes.solvers.shared.step_budget import interpret_if_small


class Blocks:
    """The blocks (biconnected components) of a network. A node without edges is in none.

    `count` is their number, and `largest` the most nodes in one.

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
        """The nodes of each block, the largest first. A cut node is in several."""
        return runs(labels_of(self.network, self.nodes_by_block()), self.sizes)

    def cut_nodes(self) -> list[Hashable]:
        """The nodes whose loss would part their neighbours."""
        return labels_of(self.network, np.flatnonzero(self.is_cut_node))

    def bridges(self) -> list[Edge]:
        """The edges that are a block by themselves, as (u, v, capacity)."""
        return self.bridge_arcs().labelled(self.network)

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
            f"bridges: {np.count_nonzero(self.sizes == 2):,}",
            f"cut nodes: {np.count_nonzero(self.is_cut_node):,}",
            f"largest block: {self.largest:,} of {counted(self.network.node_count, 'node')} ({share:.1%})",
            f"work left after splitting: {self.work_share:.1%} (flows times edges, in Gusfield's method)",
            self._advice(),
        )
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Blocks: {self.count:,}, the largest of {counted(self.largest, 'node')}>"

    def nodes_by_block(self) -> np.ndarray:
        network = self.network
        offsets = self.edge_block * network.node_count
        memberships = np.sort(np.concatenate((offsets + network.tails, offsets + network.heads)))
        return memberships[np.diff(memberships, prepend=-1) > 0] % max(network.node_count, 1)

    def bridge_arcs(self) -> Arcs:
        chosen = self.sizes[self.edge_block] == 2
        return Arcs(self.network.tails[chosen], self.network.heads[chosen], self.network.capacities[chosen])

    def _advice(self) -> str:
        if self.count < 2:
            return "There is nothing to split."
        limit = f"more than {PAPER_THRESHOLD:.0%} of the nodes"
        if self.splitting_pays:
            return f"Splitting pays, by the paper's rule: no block has {limit}."
        return f"Splitting does not pay, by the paper's rule: a block has {limit}."
