"""One suite for every solver in the table. CUTNODES_STRESS=100000 widens the brute-force share."""

import itertools
import os

import igraph
import numpy as np
import pytest
from oracles import all_cuts, assert_cut_tree, network_of, random_network

from cutnodes.generators.families import FAMILIES, generate
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.network import Network
from cutnodes.solvers.check import check_flow, check_tree
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import FLOWS, Settings

TINY_NETWORKS = int(os.environ.get("CUTNODES_STRESS", 3000))

#: "plain gus" is `gus` on the plain kernel.
NAMES = dict(SOLVERS)
NAMES |= {f"plain {name}": solver for name, solver in SOLVERS.items() if "paper_calls" in solver.maker}
TREE_SOLVERS = [name for name, solver in NAMES.items() if solver.kind == "tree"]
FLOW_SOLVERS = [name for name, solver in NAMES.items() if solver.kind == "flow"]

PARAMETERS = {
    "path": {"m": 210, "k": 60},
    "tree": {"m": 230, "k": 60},
    "pathgen": {"m": 210, "k": 60},
    "treegen": {"m": 230, "k": 60},
    "parted": {"m": 450, "k": 4},
    "cactus_path": {"k": 7},
    "cactus_star": {"k": 7},
    "test": {"m": 450, "k": 75},
    "random": {"m": 300, "P": 10**7},
}


def solve(name, network, **settings):
    kernel = "plain" if name.startswith("plain ") else "tuned"
    return NAMES[name].prepare(network, Settings(**settings, kernel=kernel))()


def as_igraph(network):
    ends = np.column_stack([network.tails, network.heads]).tolist()
    return igraph.Graph(network.node_count, ends, edge_attrs={"capacity": network.capacities.tolist()})


def test_cut_trees_against_brute_force():
    for seed in range(TINY_NETWORKS):
        network = random_network(seed)
        assert_cut_tree(network, *(solve(name, network) for name in TREE_SOLVERS))


def test_flows_against_brute_force():
    for seed in range(TINY_NETWORKS):
        network = random_network(seed)
        sides, values = all_cuts(network)
        for name in FLOW_SOLVERS:
            answer = solve(name, network)
            assert answer.value == values[sides[:, 0] & ~sides[:, -1]].min(), (name, seed)
            check_flow(network, 0, -1, answer)


def test_solvers_agree_on_middling_networks():
    for seed in range(TINY_NETWORKS // 20):
        network = random_network(seed, most_nodes=200)
        weights = []
        for name in TREE_SOLVERS:
            answer = solve(name, network)
            check_tree(network, answer)
            weights.append(sorted(answer.weight))
        assert all(each == weights[0] for each in weights), seed
        source = seed % (network.node_count - 1)
        for name in FLOW_SOLVERS:
            check_flow(network, source, -1, solve(name, network, source=source))


@pytest.mark.parametrize("family", FAMILIES)
def test_agreement_with_igraph(family):
    network = generate(family, n=50 if family in ("complete", "double_cycle") else 150, **PARAMETERS.get(family, {}))
    peer = as_igraph(network)
    weights = sorted(peer.gomory_hu_tree("capacity").es["flow"])
    for name in TREE_SOLVERS:
        answer = solve(name, network)
        check_tree(network, answer)
        assert sorted(answer.weight[answer.parent >= 0]) == weights, name
    for name in FLOW_SOLVERS:
        assert solve(name, network).value == peer.maxflow_value(0, network.node_count - 1, "capacity"), name


@pytest.mark.parametrize("name", TREE_SOLVERS)
class TestEveryTreeSolver:
    def test_the_complete_graph_on_four_nodes_gives_a_star(self, name):
        answer = solve(name, network_of(4, [(*pair, 1) for pair in itertools.combinations(range(4), 2)]))
        inner = answer.parent >= 0
        assert sorted(np.bincount(answer.parent[inner], minlength=4) + inner) == [1, 1, 1, 3]
        assert answer.weight[inner].tolist() == [3, 3, 3]

    @pytest.mark.parametrize("nodes", [0, 1, 4])
    def test_no_edges(self, name, nodes):
        network = network_of(nodes, [])
        answer = solve(name, network)
        check_tree(network, answer)
        assert answer.weight.tolist() == [0] * nodes

    def test_capacities_up_to_the_limit(self, name):
        for seed in range(100):
            small = random_network(seed)
            factor = (CAPACITY_LIMIT - 1) // max(1, int(small.capacities.sum()))
            network = Network(small.labels, small.tails, small.heads, small.capacities * factor)
            assert_cut_tree(network, solve(name, network))

    def test_work_is_counted_and_repeats(self, name):
        network = generate("parted", n=100, m=400, k=3)
        first, second = solve(name, network), solve(name, network)
        assert 0 < first.work[FLOWS] <= 99
        assert first.work.min() > 0
        assert first.work.tolist() == second.work.tolist()
        assert first.parent.tolist() == second.parent.tolist()


@pytest.mark.parametrize("name", FLOW_SOLVERS)
class TestEveryFlowSolver:
    def test_a_cut_node_inside_a_block_does_not_split_the_flow(self, name):
        """The paper's Lemma 5 would split at z, which lies on a path from s to t, and answer 2."""
        s, z, w, leaf, t = range(5)
        network = network_of(5, [(s, z, 1), (z, t, 1), (s, w, 10), (w, t, 10), (z, leaf, 1)])
        assert solve(name, network, threshold=1).value == 11

    def test_a_long_path(self, name):
        nodes = np.arange(200_000, dtype=np.int32)
        network = Network(range(200_000), nodes[:-1], nodes[1:], np.abs(nodes[1:] - np.int64(777)) + 5)
        answer = solve(name, network)
        assert (answer.value, answer.side.sum()) == (5, 777)

    def test_only_the_full_solvers_give_edge_flows(self, name):
        flow = solve(name, network_of(4, [(0, 1, 5), (1, 2, 2), (2, 3, 4)])).edge_flow
        assert flow.tolist() == [2, 2, 2] if name.endswith("_full") else flow is None


def test_the_threshold_decides_whether_to_split():
    cycle = [(node, (node + 1) % 8, node + 1) for node in range(8)]
    network = network_of(10, [*cycle, (7, 8, 3), (8, 9, 3)])
    for split, whole in (("cn", "gus"), ("cn_gh", "gh"), ("maxflow_cn", "maxflow")):
        unsplit = solve(whole, network).work.tolist()
        assert solve(split, network, threshold=0.79).work.tolist() == unsplit
        assert solve(split, network, threshold=0.8).work.tolist() != unsplit
    for name in ("cn", "maxflow_cn"):
        for threshold in (0, 1):
            fixed = solve(f"{name}_{threshold}", network, threshold=1 - threshold)
            assert fixed.work.tolist() == solve(name, network, threshold=threshold).work.tolist()
