"""The drop-in on capacities that 64 bits do not hold, against brute force in fractions."""

import math
import random
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import cutnodes

#: Capacities, the type of the weights, and whether they need NetworkX's own method.
PALETTES = [
    ([0, 1, 2, 5, sys.maxsize], int, False),
    ([0.5, 2.0, 1e19], float, False),
    ([1.0, 2.0, math.exp(-50)], float, False),
    ([1e300, 1.0, 3.0, 1e-300], float, False),
    ([Fraction(1, 3), Fraction(2, 7), 1], Fraction, False),
    ([Decimal("0.1"), Decimal("0.25"), 3], Decimal, False),
    ([np.int64(3), np.int64(sys.maxsize), True], int, False),
    ([np.float32(0.1), np.float64(0.2), 1], float, False),
    ([1, 2, sys.maxsize, sys.maxsize - 1, 10**19], int, True),
    ([math.exp(-power) for power in range(0, 200, 5)], float, True),
]


def graph_with(palette, seed):
    chance, graph = random.Random(seed), nx.gnm_random_graph(7, 5 + seed % 12, seed)
    nx.set_edge_attributes(graph, {edge: chance.choice(palette) for edge in graph.edges}, "capacity")
    return graph


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("palette", "kind", "is_slow"), PALETTES)
def test_every_tree_edge_is_a_minimum_cut(palette, kind, is_slow, monkeypatch):
    if not is_slow:
        monkeypatch.delattr(nx, "gomory_hu_tree")
    sides = [frozenset(side) for size in range(1, 7) for side in combinations(range(7), size)]
    for seed in range(25):
        graph = graph_with(palette, seed)
        edges = [(u, v, Fraction(str(value * 1))) for u, v, value in graph.edges(data="capacity")]
        cuts = {side: sum(value for u, v, value in edges if (u in side) != (v in side)) for side in sides}
        tree = cutnodes.gomory_hu_tree(graph)
        assert nx.is_tree(tree)
        for u, v, weight in tree.edges(data="weight"):
            induced = cuts[frozenset(nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u))]
            least = min(cut for side, cut in cuts.items() if u in side and v not in side)
            assert weight == (float(induced) if kind is float else induced) and type(weight) is kind
            assert induced == least or (kind is float and is_slow and induced < least * (1 + 2e-6))


def test_random_floats_beside_no_limit_stay_with_our_solver(monkeypatch):
    graph, chance = nx.gnm_random_graph(60, 200, 1), random.Random(1)
    capacities = {edge: chance.choice([1e19, *(chance.random() for _ in range(9))]) for edge in graph.edges}
    nx.set_edge_attributes(graph, capacities, "capacity")
    exact = nx.Graph((u, v, {"capacity": int(Fraction(value) * 2**53)}) for (u, v), value in capacities.items())
    theirs = sorted(
        weight / 2**53 for _, _, weight in nx.gomory_hu_tree(exact, backend="networkx").edges(data="weight")
    )
    monkeypatch.delattr(nx, "gomory_hu_tree")
    ours = sorted(weight for _, _, weight in cutnodes.gomory_hu_tree(graph).edges(data="weight"))
    assert ours == pytest.approx(theirs, rel=1e-12)


def test_backend_is_taken():
    graph = graph_with([1, 2, 3], 9)
    sizes = {cutnodes.gomory_hu_tree(graph, backend=name).size("weight") for name in (None, "cutnodes", "networkx")}
    assert len(sizes) == 1
    with pytest.raises(ImportError, match="not installed"):
        cutnodes.gomory_hu_tree(graph, backend="absent")
    with pytest.raises(TypeError, match="weight"):
        cutnodes.gomory_hu_tree(graph, weight="capacity")


@pytest.mark.parametrize("value", [-1, math.nan, None, "wide"])
def test_what_is_no_capacity_is_refused_with_its_edge(value):
    with pytest.raises(cutnodes.InputError, match=r"the edge \(0, 'b'\)"):
        cutnodes.gomory_hu_tree(nx.Graph([(0, "b", {"capacity": value})]))


def test_a_numeral_is_read():
    assert cutnodes.gomory_hu_tree(nx.Graph([(0, 1, {"capacity": "2.5"})])).size("weight") == 2.5


def test_a_function_may_give_the_capacities():
    graph = nx.Graph([("a", "b", {"lanes": 2}), ("b", "c", {"lanes": 3}), ("a", "c", {}), ("a", "a", {"lanes": -1})])
    tree = cutnodes.gomory_hu_tree(graph, lambda u, v, edge: 900 * edge["lanes"] if edge else None)
    assert sorted(weight for *_, weight in tree.edges(data="weight")) == [1800, 2700]
