import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import cutnodes
from cutnodes import InputError, Network

VALUES = (0, 1, 2, Fraction(1, 4), Fraction(7, 100), 1000, math.inf)


def test_any_capacities_agree_with_every_cut(tiny_networks):
    for tiny in tiny_networks:
        edges = tiny.random.sample(tiny.pairs, min(tiny.random.randint(0, 3), len(tiny.pairs)))
        variation = cutnodes.vary(tiny.network, edges)
        for _ in range(3):
            values = tiny.random.choices(VALUES, k=len(edges))
            flows = [float(flow) for flow in tiny.flows(dict(zip(edges, values, strict=True))).values()]
            assert variation.matrix(values)[np.triu_indices(len(tiny.nodes), 1)].tolist() == flows
            assert variation.flow(*tiny.pairs[0], values) == flows[0]


def test_the_summary_names_the_nodes_that_infinite_edges_tie_to_an_end():
    summary = cutnodes.upgrade(Network.from_edges("ac", "bd", [3, math.inf]), "a", "c").summary
    assert summary.endswith("own ends, and nodes tied to them by infinite edges, gain: 3")


def test_an_upgrade_agrees_with_every_cut(tiny_networks):
    for tiny in tiny_networks:
        edge = tiny.random.choice(tiny.pairs)
        upgrade = cutnodes.upgrade(tiny.network, *edge)
        now, without, best = tiny.flows(), tiny.flows({edge: 0}), tiny.flows({edge: math.inf})
        gains = [
            (*pair, float(now[pair]), float(best[pair]), float(best[pair] - without[pair]))
            for pair in tiny.pairs
            if best[pair] > now[pair]
        ]
        assert sorted(upgrade.pairs()) == gains and upgrade.pair_count == len(gains)
        bounded = [pair for pair in tiny.pairs if best[pair] < math.inf]
        limit = max((best[pair] - without[pair] for pair in bounded), default=0)
        assert upgrade.limit == float(limit) and upgrade.capacity == float(tiny.capacities.get(edge, 0))
        assert all(tiny.flows({edge: limit})[pair] == best[pair] for pair in bounded[:2])


def solved_afresh(network, changes):
    graph = nx.Graph()
    graph.add_nodes_from(network.labels)
    graph.add_weighted_edges_from([*network.edges(), *changes], weight="capacity")
    return cutnodes.cut_tree(graph, "gus", capacity="capacity").matrix()


@pytest.mark.parametrize(
    ("family", "sizes"),
    [("path", {"k": 30, "m": 150}), ("parted", {"k": 4, "m": 200}), ("cactus_star", {"k": 5}), ("grid", {})],
)
def test_larger_networks_agree_with_solving_afresh(family, sizes, monkeypatch):
    monkeypatch.setattr("cutnodes.analysis.upgrade.PAIRS_AT_ONCE", 7)
    network = cutnodes.generate(family, n=90, **sizes)
    edges = [(1, 90), network.edges()[40][:2], (17, 60)]
    variation = cutnodes.vary(network, edges)
    for values in ([0, 0, 0], [12.5, 300, 3], [1000, 1, 45]):
        changes = [(*edge, value) for edge, value in zip(edges, values, strict=True)]
        assert (variation.matrix(values) == solved_afresh(network, changes)).all()
    for u, v in edges:
        upgrade = cutnodes.upgrade(network, u, v)
        now, best = solved_afresh(network, []), solved_afresh(network, [(u, v, 10**6)])
        assert sorted(gain[:2] for gain in upgrade.pairs()) == [
            (s + 1, t + 1) for s, t in np.argwhere(np.triu(best > now))
        ]
        short = [
            np.count_nonzero(np.triu(solved_afresh(network, [(u, v, capacity)]) < best))
            for capacity in (upgrade.limit, upgrade.limit - 0.5)
        ]
        assert short[0] == 1 < short[1]


def test_billions_of_pairs_that_gain_are_counted_without_a_visit():
    tails = np.delete(np.arange(99_999), 49_999)
    upgrade = cutnodes.upgrade(Network.from_edges(tails, tails + 1), 0, 99_999)
    assert (upgrade.pair_count, upgrade.limit) == (50_000 * 50_000, 1)
    assert next(upgrade.pairs()).flow == 0


def test_fine_capacities_beside_huge_ones_do_not_overflow():
    variation = cutnodes.vary(Network.from_edges([0, 1, 2], [1, 2, 3], [2**61, 2**60, 1]), [(0, 3)])
    assert variation.flow([0, 2], [1, 3], [1 / 3]).tolist() == [float(2**61), 1.333333333333333]
    assert variation.flow(1, 2, [2**61]) == 2**60 + 1
    assert variation.flow(0, 3, [math.inf]) == math.inf
    assert variation.matrix([1 / 3])[3].tolist() == [1.333333333333333] * 3 + [0]


def test_progress_rises_through_all_the_trees():
    shares = []
    cutnodes.vary(nx.path_graph(4), [(0, 2), (0, 3)], progress=lambda done, total: shares.append(done / total))
    assert shares == [0.25, 0.5, 0.75, 1]


@pytest.mark.parametrize(
    ("edges", "values", "words"),
    [
        ([(0, 1), (1, 0)], [1, 1], "named twice"),
        ([(0, 0)], [1], "both nodes are 0"),
        ([(0, 99)], [1], "unknown node 99"),
        ((0, 1), [1], "a pair of nodes"),
        ([(0, node) for node in range(1, 18)], [], r"2\^17 cut trees"),
        ([(0, 1)], [1, 2], "one capacity for each"),
        ([(0, 1)], 5, "one capacity for each"),
        ([(0, 1)], [-2], r"edge \(0, 1\): -2 is no capacity"),
    ],
)
def test_bad_variations_are_refused(edges, values, words):
    with pytest.raises(InputError, match=words):
        cutnodes.vary(nx.path_graph(20), edges).flow(0, 1, values)
