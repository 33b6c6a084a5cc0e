"""Each hard family has the trait that makes it hard."""

import networkx as nx
import numpy as np
import pytest

from cutnodes.generators.families import generate


def weighted_degrees(network):
    return np.bincount(np.concatenate([network.tails, network.heads]), np.tile(network.capacities, 2))


def graph_from(network, least_capacity=0):
    return nx.Graph((u, v) for u, v, capacity in network.edges() if capacity >= least_capacity)


@pytest.mark.parametrize("family", ["even_wheel", "bicycle_wheel", "tours"])
def test_all_weighted_degrees_are_equal(family):
    assert np.ptp(weighted_degrees(generate(family, n=500))) == 0


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_roads_are_planar_and_sparse_with_five_classes(seed):
    network = generate("road", n=1000, seed=seed)
    assert network.edge_count == 1450
    assert nx.is_planar(graph_from(network))
    assert set(network.capacities.tolist()) == {600, 1200, 1800, 4000, 8000}


def test_a_zone_has_three_connectors_and_no_road():
    network = generate("road_zones", n=1000)
    assert np.array_equal(network.heads >= 900, network.capacities == 1_999_998)
    assert np.bincount(network.heads)[900:].tolist() == [3] * 100


@pytest.mark.parametrize("family", ["mesh_log", "cubic_log"])
def test_capacities_spread_evenly_over_twenty_binary_digits(family):
    digits = np.bincount([capacity.bit_length() for capacity in generate(family, n=10_000).capacities.tolist()])[1:]
    assert len(digits) == 20
    assert digits.max() < 1.3 * digits.min()


@pytest.mark.parametrize(("family", "highest_degree"), [("path_heavy", range(2, 3)), ("tree_heavy", range(5, 30))])
def test_the_heavy_edges_are_a_skeleton(family, highest_degree):
    heavy = graph_from(generate(family, n=1000), least_capacity=300)
    assert nx.is_forest(heavy)
    assert heavy.number_of_edges() > 990
    assert max(degree for _, degree in heavy.degree) in highest_degree


def test_heavy_edges_stay_within_a_twentieth_of_the_clusters():
    heavy = graph_from(generate("clusters", n=4000), least_capacity=300)
    assert 20 < max(map(len, nx.connected_components(heavy))) < 250


def test_the_noisy_ring_has_one_heavy_cycle():
    assert nx.is_isomorphic(graph_from(generate("ring_noise", n=100), least_capacity=1000), nx.cycle_graph(100))
