"""The paper's Lemmas 1 to 4, against brute force. The conformance suite has the counterexample to its Lemma 5."""

import itertools
import random

import networkx as nx
from oracles import all_cuts, network_of, random_network

NETWORKS = 150


def edges_of(network):
    return list(zip(network.tails.tolist(), network.heads.tolist(), network.capacities.tolist(), strict=True))


def flows(nodes, edges):
    """Every pair's maximum flow, and the capacity around each set of nodes."""
    sides, values = all_cuts(network_of(nodes, edges))
    pairs = itertools.permutations(range(nodes), 2)
    return {(s, t): values[sides[:, s] & ~sides[:, t]].min() for s, t in pairs}, values


def is_cut_tree(tree, flow, values):
    """Whether each edge's removal leaves a minimum cut between its ends."""
    sides = {(u, v): nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u) for u, v in tree.edges}
    return all(values[sum(1 << node for node in side)] == flow[edge] for edge, side in sides.items())


def cut_trees(nodes, edges):
    """All of them, from all trees on the nodes."""
    trees = map(nx.from_prufer_sequence, itertools.product(range(nodes), repeat=nodes - 2))
    known = flows(nodes, edges)
    return (tree for tree in trees if is_cut_tree(tree, *known))


def raised_edges(count):
    """A network, a cut tree of it, the tree's path between the ends of some edge, and the edges once that is raised."""
    for seed in range(count):
        network, rng = random_network(seed, most_nodes=5), random.Random(seed)
        nodes, edges = network.node_count, edges_of(network)
        tree, ends = next(cut_trees(nodes, edges)), rng.sample(range(nodes), 2)
        yield nodes, edges, tree, path_edges(tree, *ends), [*edges, (*ends, rng.choice([1, 3, 1000]))]


def path_edges(tree, s, t):
    return set(map(frozenset, itertools.pairwise(nx.shortest_path(tree, s, t))))


def blocks_of(seed):
    network = random_network(seed, most_nodes=7)
    edges = edges_of(network)
    graph = nx.Graph(edge[:2] for edge in edges)
    return network.node_count, edges, graph, list(map(sorted, nx.biconnected_components(graph)))


def inside(block, edges):
    return len(block), [(block.index(u), block.index(v), capacity) for u, v, capacity in edges if {u, v} <= set(block)]


def test_lemma_1_raising_an_edge_keeps_the_flows_whose_tree_paths_avoid_its_own():
    kept = 0
    for nodes, edges, tree, path, raised in raised_edges(NETWORKS):
        before, after = flows(nodes, edges)[0], flows(nodes, raised)[0]
        apart = [pair for pair in before if not path & path_edges(tree, *pair)]
        assert [before[pair] for pair in apart] == [after[pair] for pair in apart]
        kept += len(apart)
    assert kept > NETWORKS


def test_lemma_2_each_subtree_off_that_path_stays_in_some_cut_tree():
    kept = 0
    for nodes, _, tree, path, raised in raised_edges(NETWORKS // 3):
        forest, trees = nx.restricted_view(tree, [], map(tuple, path)), list(cut_trees(nodes, raised))
        for subtree in map(forest.subgraph, nx.connected_components(forest)):
            assert any(all(later.has_edge(*edge) for edge in subtree.edges) for later in trees)
            kept += len(subtree.edges)
    assert kept > 20


def test_lemma_3_a_flow_between_two_nodes_of_a_block_needs_only_that_block():
    parts = 0
    for nodes, edges, _, blocks in map(blocks_of, range(NETWORKS)):
        whole = flows(nodes, edges)[0]
        for block in blocks:
            assert all(whole[block[s], block[t]] == flow for (s, t), flow in flows(*inside(block, edges))[0].items())
            parts += len(block) < nodes
    assert parts > 50


def test_lemma_4_the_union_of_the_blocks_cut_trees_is_a_cut_tree():
    joined = 0
    for nodes, edges, graph, blocks in map(blocks_of, range(NETWORKS)):
        if len(graph) == nodes and nx.is_connected(graph) and len(blocks) > 1 and max(map(len, blocks)) <= 5:
            trees = [(block, next(cut_trees(*inside(block, edges)))) for block in blocks]
            union = nx.Graph((block[u], block[v]) for block, tree in trees for u, v in tree.edges)
            assert nx.is_tree(union) and is_cut_tree(union, *flows(nodes, edges))
            joined += 1
    assert joined > 20
