"""The blocks that `sweep` starts from, against NetworkX."""

import networkx as nx
import numpy as np
import pytest

from cutnodes.networks.network import Network
from cutnodes.solvers.sweep.block_parts import block_parts
from cutnodes.solvers.sweep.parts import EDGE_START, NODE_START


def blocks_of(parts):
    for start, end in zip(parts.rows, parts.rows[1:], strict=False):
        names, edges = parts.names[start[NODE_START] : end[NODE_START]], slice(start[EDGE_START], end[EDGE_START])
        ends = np.sort([names[parts.tails[edges]], names[parts.heads[edges]]], axis=0)
        assert sorted(names) == np.unique(ends).tolist()
        yield sorted(zip(*ends.tolist(), parts.capacities[edges].tolist(), strict=True))


@pytest.mark.parametrize(("most_nodes", "rounds"), [(8, 300), (60, 300), (60_000, 2)])
def test_each_part_is_a_block_with_all_its_edges(most_nodes, rounds):
    for seed in range(rounds):
        rng = np.random.default_rng(seed)
        nodes = int(rng.integers(most_nodes // 2, most_nodes))
        graph = nx.gnm_random_graph(nodes, int(nodes * rng.uniform(0.3, 1.8)), seed)
        capacity = {(min(edge), max(edge)): number for number, edge in enumerate(graph.edges, 1)}
        tails, heads = np.array(list(capacity), np.int32).T  # not contiguous
        network = Network(range(nodes), tails, heads, np.array(list(capacity.values())))
        expected = [
            sorted((min(edge), max(edge), capacity[min(edge), max(edge)]) for edge in block)
            for block in nx.biconnected_component_edges(graph)
        ]
        parts = block_parts(nodes, network.tails, network.heads, network.capacities)
        assert sorted(blocks_of(parts)) == sorted(expected), seed
