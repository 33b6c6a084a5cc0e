"""Every minimal cut, against all sides of small networks."""

import math
import pickle
import random
from itertools import islice, product

import networkx as nx
import numpy as np
import pytest
from random_transfers import random_case

import cutnodes
from cutnodes import InputError, Network


def sides(nodes):
    return ({node for node, bit in enumerate(bits) if bit} for bits in product((0, 1), repeat=nodes))


def members(case, side):
    """The links that a side cuts, and the supplies and demands that are left after each node's own use."""
    supplies, demands = case.amounts()
    links = {position for position, u, v, capacity in case.open_arcs() if capacity and u in side and v not in side}
    ends = {(node, "supply") for node, amount in supplies.items() if amount > demands.get(node, 0) and node not in side}
    ends |= {(node, "demand") for node, amount in demands.items() if amount > supplies.get(node, 0) and node in side}
    return frozenset(links | ends)


def minimal(values, below):
    least = min(values.values())
    wanted = {cut: value for cut, value in values.items() if value < (below or math.inf) and (below or value == least)}
    return {cut: value for cut, value in wanted.items() if not any(other < cut for other in wanted)}


def limits(values, seed):
    return None, math.inf, random.Random(seed).choice(list(values.values())) or 0.001


def assert_same(found, expected):
    assert [value for _, value in found] == sorted(expected.values())
    assert dict(found) == expected


def test_cuts_of_a_transfer_match_brute_force():
    for seed in range(150):
        case = random_case(seed, 8, overlapping=seed % 5 == 1)
        values = {}
        for side in sides(case.nodes):
            cut = members(case, side)
            values[cut] = min(case.cut_value(side), values.get(cut, math.inf))
        for below in limits(values, seed):
            cuts = list(cutnodes.min_cuts(case.network(), case.s, case.t, below=below))
            assert_same([(members(case, cut.side), cut.value) for cut in cuts], minimal(values, below))
            for cut in cuts:
                assert cut.value == case.cut_value(cut.side)
                assert set(cut.crossing_links().names()) == {x for x in members(case, cut.side) if type(x) is int}


def test_cuts_of_a_whole_network_match_brute_force():
    for seed in range(100):
        case = random_case(seed, 8)
        tree = [(node, (node * seed) % 7 % node, case.links[0][2], False) for node in range(1, case.nodes)]
        links = [(*link[:3], False) for link in case.links[: seed % 11 + 1]] + tree * (seed % 6 > 0)
        case = case._replace(links=links, zones=[], s=[], t=[])
        values = {members(case, side): case.cut_value(side) for side in sides(case.nodes) if 0 < len(side) < case.nodes}
        for below in limits(values, seed):
            cuts = list(cutnodes.min_cuts(case.network(), below=below))
            assert_same([(frozenset(cut.crossing_links().names()), cut.value) for cut in cuts], minimal(values, below))
            for cut in cuts:
                assert cut.source in cut.side and cut.target not in cut.side and 2 * len(cut.side) <= case.nodes
                assert cut.value == case.cut_value(cut.side)


def test_a_grid_has_its_known_number_of_minimal_cuts():
    """They are the cycles of its dual graph."""
    dual = nx.MultiGraph(nx.grid_2d_graph(2, 3))
    dual.add_edges_from([(face, "outside") for face, degree in list(dual.degree) for _ in range(4 - degree)])
    ways = [
        math.prod(dual.number_of_edges(u, v) for u, v in zip(cycle, cycle[1:] + cycle[:1], strict=True))
        for cycle in nx.simple_cycles(nx.Graph(dual))
    ]
    assert len(list(cutnodes.min_cuts(nx.grid_2d_graph(3, 4), below=math.inf))) == sum(ways) + 4


@pytest.mark.parametrize("ends", [(), (0, 5000)])
@pytest.mark.parametrize("below", [None, 4])
def test_millions_of_cuts_come_lazily(ends, below):
    ring = Network.from_edges(np.arange(10_000), (np.arange(10_000) + 1) % 10_000)
    cuts = list(islice(cutnodes.min_cuts(ring, *ends, below=below), 300))
    assert len({frozenset(map(frozenset, (edge[:2] for edge in cut.edges))) for cut in cuts}) == 300
    assert {(cut.value, len(cut.edges)) for cut in cuts} == {(2, 2)}


def test_dead_ends_do_not_multiply_the_work():
    star = [("m", leaf, 0.001) for leaf in range(200)]
    network = Network.from_edges(*zip(("s", "m", 5), ("m", "t", 6), *star, strict=True))
    assert [cut.edges for cut in cutnodes.min_cuts(network, "s", "t", below=9)] == [[("s", "m", 5)], [("m", "t", 6)]]


def test_capacities_near_the_limit_do_not_overflow():
    heavy, paths = 2**62 // 12 - 1, 6
    network = Network.from_edges(["s"] * paths + list(range(paths)), list(range(paths)) + ["t"] * paths, [heavy] * 12)
    assert [cut.value for cut in cutnodes.min_cuts(network, "s", "t", below=math.inf)] == [paths * heavy] * 2**paths


def test_a_cut_is_a_cut():
    cut = next(cutnodes.min_cuts(Network.from_edges("aab", "bcc", [2, 0, 3], ids="xyz"), "a", "c"))
    assert isinstance(cut, cutnodes.Cut) and cut.flows is None
    for same in (cut, pickle.loads(pickle.dumps(cut))):
        assert repr(same) == "<Cut of 2 between 'a' and 'c', with 1 node on its side>"
        assert same.edges == [("a", "b", 2)] and same.to_pandas()["id"].tolist() == ["x"]


@pytest.mark.parametrize(
    ("directed", "ends", "below", "message"),
    [
        (True, (), None, "undirected network"),
        (False, ("a",), None, "both its ends"),
        (False, ("a", "x"), None, "'x'"),
        (False, (), -1, "below is -1"),
        (False, ("a", "c"), "many", "below is 'many'"),
    ],
)
def test_bad_input_is_refused_before_the_first_cut(directed, ends, below, message):
    with pytest.raises(InputError, match=message):
        cutnodes.min_cuts(Network.from_edges("ab", "bc", directed=directed), *ends, below=below)
