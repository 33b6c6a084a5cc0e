import networkx as nx
import numpy as np
from oracles import random_network

from cutnodes.generators.families import generate
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.interface import Settings


def test_blocks_and_cut_nodes_agree_with_networkx():
    for seed in range(500):
        network = random_network(seed, most_nodes=30)
        edges = list(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
        graph = nx.Graph(edges)
        summary = describe_blocks(network)
        members = [set() for _ in summary.sizes]
        for edge, block in zip(edges, summary.edge_block, strict=True):
            members[block].update(edge)
        assert sorted(map(sorted, members)) == sorted(map(sorted, nx.biconnected_components(graph)))
        assert summary.sizes.tolist() == [len(block) for block in members]
        assert summary.largest == max(map(len, members), default=0)
        assert set(np.flatnonzero(summary.is_cut_node)) == set(nx.articulation_points(graph))


def test_splitting_a_single_block_changes_no_work():
    network = generate("test", n=200, m=700, k=100)
    for names in (("cn_0", "cn_1"), ("maxflow_cn_0", "maxflow_cn_1")):
        whole, split = (SOLVERS[name].prepare(network, Settings())().work.tolist() for name in names)
        assert whole == split
