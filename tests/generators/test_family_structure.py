"""Each family has the shape that its description promises."""

import itertools

import networkx as nx
import numpy as np
import pytest

from cutnodes.generators.families import FAMILIES, check_parameters, generate
from cutnodes.generators.family import Family

SEEDS = (1, 2, 3)


def graph_of(family, **parameters):
    network = generate(family, **parameters)
    graph = nx.empty_graph(network.labels)
    graph.add_weighted_edges_from(network.edges(), weight="capacity")
    assert graph.number_of_edges() == network.edge_count, "an edge is listed twice"
    return graph


def blocks_of(graph):
    return sorted(nx.biconnected_components(graph), key=sorted)


def ends_share_a_block(graph):
    return any({1, len(graph)} <= block for block in blocks_of(graph))


def small_shapes(name):
    """Every small n and k, with the fewest edges, the most, and a number between."""
    family = FAMILIES[name]
    for n in range(family.fewest_nodes, 13):
        ks = range(1, family.largest_k(n) + 1, 11 if name == "test" else 1) if family.k_meaning else [None]
        for k in ks:
            fewest, most = family.edge_range(n, k)
            yield from ({"n": n, "k": k, "m": m} for m in {fewest, (fewest + most) // 2, most})


@pytest.mark.parametrize("family", FAMILIES)
def test_every_allowed_size_gives_a_simple_connected_network(family):
    for shape in small_shapes(family):
        graph = graph_of(family, **shape)
        assert list(graph) == list(range(1, shape["n"] + 1))
        if isinstance(FAMILIES[family], Family):
            assert graph.number_of_edges() == shape["m"]
        else:
            assert graph.number_of_edges() <= check_parameters(family, **shape).m
        assert nx.number_of_selfloops(graph) == 0
        assert nx.is_connected(graph)


@pytest.mark.parametrize("seed", SEEDS)
def test_path_is_a_path_with_leaves_on_it(seed):
    graph = graph_of("path", n=200, k=50, m=199, seed=seed)
    assert nx.is_path(graph, range(1, 51))
    assert all(graph.degree[node] == 1 and min(graph[node]) <= 50 for node in range(51, 201))


@pytest.mark.parametrize("seed", SEEDS)
def test_tree_hangs_each_node_on_an_earlier_one_among_the_first_k(seed):
    graph = graph_of("tree", n=200, k=20, m=199, seed=seed)
    for node in range(2, 201):
        [parent] = [other for other in graph[node] if other < node]
        assert parent <= 20


@pytest.mark.parametrize("family", ["path", "tree"])
def test_k_of_one_is_a_star(family):
    assert graph_of(family, n=30, k=1, m=29).degree[1] == 29


@pytest.mark.parametrize(("family", "m"), [("path", 1399), ("tree", 1549)])
@pytest.mark.parametrize("k", [250, 500, 750])
def test_the_last_node_is_a_leaf_away_from_the_first(family, m, k):
    for seed in SEEDS:
        graph = graph_of(family, n=1000, k=k, m=m, seed=seed)
        assert graph.degree[1000] == 1
        assert not ends_share_a_block(graph)


@pytest.mark.parametrize("k", [2, 4, 8, 16])
def test_parted_is_a_chain_of_near_equal_blocks(k):
    graph = graph_of("parted", n=1000, k=k, density=0.5)
    blocks = blocks_of(graph)
    assert len(blocks) == k
    assert max(map(len, blocks)) - min(map(len, blocks)) <= 1
    assert all(len(one & other) == 1 for one, other in itertools.pairwise(blocks))
    assert len(list(nx.articulation_points(graph))) == k - 1
    assert not ends_share_a_block(graph)


@pytest.mark.parametrize("family", ["cactus_path", "cactus_star"])
@pytest.mark.parametrize(("n", "k"), [(5, 2), (21, 10), (22, 10), (1000, 20)])
def test_a_cactus_is_k_cycles(family, n, k):
    graph = graph_of(family, n=n, k=k)
    blocks = blocks_of(graph)
    assert len(blocks) == k
    assert all(graph.subgraph(block).number_of_edges() == len(block) >= 3 for block in blocks)
    assert not ends_share_a_block(graph)


def test_cactus_path_is_a_chain_whose_lengths_follow_the_seed():
    graphs = [graph_of("cactus_path", n=300, k=10, seed=seed) for seed in SEEDS]
    assert all(nx.is_path(graph, range(1, 301)) for graph in graphs)
    assert all(len(list(nx.articulation_points(graph))) == 9 for graph in graphs)
    assert len({tuple(map(len, blocks_of(graph))) for graph in graphs}) == len(SEEDS)


def test_cactus_star_has_one_hub_and_near_equal_cycles():
    graph = graph_of("cactus_star", n=1000, k=20)
    [hub] = nx.articulation_points(graph)
    assert hub not in (1, 1000)
    assert {len(block) for block in blocks_of(graph)} == {50, 51}


@pytest.mark.parametrize("k", [1, 10, 50, 75, 99, 100])
def test_the_test_family_has_a_block_on_the_first_k_percent(k):
    graph = graph_of("test", n=1000, k=k, m=3497)
    assert blocks_of(graph)[0] == set(range(1, 10 * k + 1))
    assert ends_share_a_block(graph) == (k == 100)


def test_the_test_family_closes_at_least_a_triangle():
    assert blocks_of(graph_of("test", n=50, k=1, m=50))[0] == {1, 2, 3}


@pytest.mark.parametrize(
    ("family", "n", "expected"),
    [
        ("wheel", 12, nx.wheel_graph(12)),
        ("double_cycle", 14, nx.circulant_graph(14, [1, 3])),
        ("ladder", 12, nx.ladder_graph(6)),
        ("cycle", 12, nx.cycle_graph(12)),
        ("grid", 16, nx.grid_2d_graph(4, 4)),
        ("complete", 7, nx.complete_graph(7)),
    ],
)
def test_named_graphs_match_networkx(family, n, expected):
    assert nx.is_isomorphic(graph_of(family, n=n), expected)


def test_double_cycle_hides_one_minimum_cut_just_below_the_degrees():
    graph = graph_of("double_cycle", n=40)
    assert min(degree for _, degree in graph.degree(weight="capacity")) == 2002
    value, (side, _) = nx.stoer_wagner(graph, weight="capacity")
    assert (value, len(side)) == (2000, 20)


def test_ladder_capacities_rise_and_scale():
    rungs = [capacity for u, v, capacity in generate("ladder", n=10, P=3).edges() if v == u + 1]
    assert rungs == [3, 6, 9, 12, 15]


def test_capacities_cover_one_to_a_hundred_p():
    assert set(generate("cycle", n=5000, P=2).capacities.tolist()) == set(range(1, 201))
    wide = generate("cycle", n=5000, P=10**7).capacities
    assert 1 <= wide.min() < 10**7 and 99 * 10**7 < wide.max() <= 10**9


def test_random_edges_are_uniform_among_the_allowed_pairs():
    for m in (12, 18):  # few of the 10 free pairs, then most of them
        counts = np.zeros((9, 9), dtype=int)
        for seed in range(1200):
            network = generate("parted", n=9, k=2, m=m, seed=seed)
            counts[network.tails, network.heads] += 1
        free = counts[(counts > 0) & (counts < 1200)]
        assert len(free) == 10
        assert np.abs(free - free.mean()).max() < 60  # four standard deviations


def test_a_large_dense_request_is_met():
    network = generate("path", n=1000, k=10, m=499_499)
    assert len(np.unique(network.tails * 1000 + network.heads)) == 499_499
