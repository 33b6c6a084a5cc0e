"""The backend answers as NetworkX does, or leaves the call to it."""

import inspect
import math
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

from cutnodes.backend import FUNCTIONS, dispatch, served

MISSING = object()
PALETTES = [
    [0, 1, 2, 3],
    [0.25, 0.5, 3.0],
    [Fraction(1, 3), Fraction(1, 2)],
    [np.int64(2), np.int64(7)],
    [np.float64(0.5), np.float64(2)],
    [1, 2, 5, MISSING, math.inf],
    [1, 2, 5, sys.maxsize],
    [1, 2, 3, 4, 5, -1],
]


def random_graph(seed, kind):
    chance, palette = random.Random(seed), PALETTES[seed % len(PALETTES)]
    nodes = chance.sample([0, 1, "1", "a", (2, 3), 4.5, frozenset(), 8, 9], chance.randint(1, 9))
    graph = nx.empty_graph(nodes, kind)
    for _ in range(chance.randint(0, 4 * len(nodes))):
        u, v, value = chance.choice(nodes), chance.choice(nodes), chance.choice(palette)
        if u is not v or seed % 5 == 0:
            graph.add_edge(u, v, **({} if value is MISSING else {"capacity": value}))
    return graph, nodes[0], nodes[-1], chance.randint(1, 4)


def outcome(name, *arguments, **options):
    try:
        result = getattr(nx, name)(*arguments, **options)
        return list(result) if name.endswith("disjoint_paths") else result
    except (nx.NetworkXException, ValueError, TypeError) as error:
        return type(error)


def assert_same_number(ours, theirs):
    assert ours == theirs and (type(ours) is type(theirs) or ours == 0)


def assert_flow(graph, s, t, value, flows):
    assert {u: list(flows[u]) for u in flows} == {u: list(graph[u]) for u in graph}
    for u in graph:
        assert all(0 <= flows[u][v] <= max(data.get("capacity", math.inf), 0) for v, data in graph[u].items())
        sent = sum(flows[u].values()) - sum(flows[v].get(u, 0) for v in graph)
        assert sent == pytest.approx({s: value, t: -value}.get(u, 0), abs=1e-12)


def assert_same(name, arguments, ours, theirs):
    graph = arguments[0]
    assert type(ours) is type(theirs) or ours == 0
    if name == "gomory_hu_tree":
        assert list(ours) == list(theirs) and nx.is_tree(ours)
        weights = (sorted(weight for _, _, weight in tree.edges(data="weight")) for tree in (ours, theirs))
        for pair in zip(*weights, strict=True):
            assert_same_number(*pair)
    elif name == "k_edge_components":
        assert Counter(map(frozenset, ours)) == Counter(map(frozenset, theirs))
    elif name == "maximum_flow":
        assert_same_number(ours[0], theirs[0])
        assert_flow(*arguments, *ours)
    elif name == "stoer_wagner":
        assert_same_number(ours[0], theirs[0])
        assert all(ours[1]) and Counter(ours[1][0] + ours[1][1]) == Counter(list(graph))
        assert nx.cut_size(graph, *ours[1], weight="capacity") == ours[0]
    elif name == "minimum_edge_cut" and len(arguments) == 1:
        assert len(ours) == len(theirs) and not nx.is_connected(nx.restricted_view(graph, [], ours))
    elif name == "minimum_node_cut" and len(arguments) == 1:
        rest = nx.restricted_view(graph, ours, [])
        assert len(ours) == len(theirs) and (ours == theirs or not nx.is_connected(rest))
    elif name.endswith("disjoint_paths"):
        assert len(ours) == len(theirs) and sum(map(len, ours)) <= sum(map(len, theirs))
        assert all(nx.is_simple_path(graph, path) and [path[0], path[-1]] == arguments[1:3] for path in ours)
        pair = tuple if graph.is_directed() else frozenset
        parts = [part for path in ours for part in (path[1:-1] if name[0] == "n" else map(pair, pairwise(path)))]
        assert len(set(parts)) == len(parts)
    else:
        assert ours == theirs


def without_loops(graph, name):
    """NetworkX counts a loop towards the least degree, which it takes for a cut."""
    if name.endswith(("connectivity", "node_cut", "edge_cut")):
        graph = graph.copy()
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def assert_true_node_cut(name, ours, graph, *ends):
    """By brute force, since NetworkX errs on directed graphs."""
    is_direct = bool(ends) and graph.has_edge(*ends)

    def parts(lost):
        rest = nx.restricted_view(graph, lost, [ends] * is_direct)
        return not nx.has_path(rest, *ends) if ends else len(rest) == 1 or not nx.is_strongly_connected(rest)

    others = [node for node in graph if node not in ends]
    least = next(size for size in range(len(graph)) if any(map(parts, combinations(others, size))))
    if name == "node_connectivity":
        assert ours == least + is_direct
    else:
        assert ours == set() if is_direct else len(ours) == least and parts(ours)


def test_the_true_cut_where_networkx_errs():
    ring = nx.cycle_graph(3, nx.DiGraph)
    assert nx.minimum_node_cut(ring, 0, 2, backend="cutnodes") == {1}
    assert len(nx.minimum_node_cut(ring, backend="cutnodes")) == 1
    one_way = nx.DiGraph([(0, 3), (1, 2), (2, 1), (3, 0), (3, 1), (3, 2)])
    assert nx.node_connectivity(one_way, backend="cutnodes") == 0
    looped = nx.complete_graph(5)
    looped.add_edges_from((node, node) for node in range(5))
    with nx.config.backend_priority(algos=["cutnodes"]):
        assert nx.node_connectivity(looped) == nx.edge_connectivity(looped) == 4
        assert len(nx.minimum_node_cut(looped)) == len(nx.minimum_edge_cut(looped)) == 4


def test_a_cutoff_gets_the_shortest_paths_of_that_number():
    trap = nx.Graph()
    for path in ("sabt", "sacdt", "sefbt"):
        nx.add_path(trap, path)
    for paths in (nx.edge_disjoint_paths, nx.node_disjoint_paths):
        assert list(paths(trap, "s", "t", cutoff=1, backend="cutnodes")) == [list("sabt")]
        assert sorted(paths(trap, "s", "t", backend="cutnodes")) == [list("sacdt"), list("sefbt")]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_random_calls_get_networkxs_answer(kind):
    answered = Counter()
    for graph, s, t, k in (random_graph(seed, kind) for seed in range(240)):
        before = graph.copy()
        calls = [(name, graph, s, t) for name in FUNCTIONS if name.startswith(("m", "e", "n"))]
        calls += [(name, graph, s, t, None, k) for name in ("edge_disjoint_paths", "node_disjoint_paths")]
        calls += [(name, graph) for name in ("node_connectivity", "minimum_node_cut")]
        calls += [(name, graph) for name in ("gomory_hu_tree", "edge_connectivity", "minimum_edge_cut")]
        calls += [("edge_connectivity", graph, *ends, None, k - 1) for ends in ((s, t), (None, None))]
        for name, *arguments in [*calls, ("stoer_wagner", graph, "capacity"), ("k_edge_components", graph, k)]:
            try:
                ours = outcome(name, *arguments, backend="cutnodes")
            except NotImplementedError:
                continue
            if name in ("node_connectivity", "minimum_node_cut") and kind is nx.DiGraph and not isinstance(ours, type):
                assert_true_node_cut(name, ours, *arguments)
                answered[name] += 1
                continue
            theirs = outcome(name, without_loops(graph, name), *arguments[1:], backend="networkx")
            if isinstance(theirs, type):
                assert ours is theirs
            else:
                assert_same(name, arguments, ours, theirs)
                answered[name] += 1
        assert nx.utils.graphs_equal(graph, before)
    undirected_only = {"gomory_hu_tree", "k_edge_components", "stoer_wagner"} if kind is nx.DiGraph else set()
    assert {name for name in FUNCTIONS if answered[name] < 50} == undirected_only


def test_floats_of_full_precision_agree_to_the_last_digits():
    graph, chance = nx.gnm_random_graph(80, 400, 1), random.Random(1)
    nx.set_edge_attributes(graph, {edge: chance.random() ** 3 for edge in graph.edges}, "capacity")
    value, flows = nx.maximum_flow(graph, 0, 1, backend="cutnodes")
    assert value == pytest.approx(nx.maximum_flow_value(graph, 0, 1, backend="networkx"), rel=1e-14)
    assert_flow(graph, 0, 1, value, flows)


def line(*capacities, kind=nx.Graph):
    return kind([(node, node + 1, {"capacity": value}) for node, value in enumerate(capacities)])


@pytest.mark.parametrize(
    ("name", "arguments", "options"),
    [
        ("edge_connectivity", (line(1, 2, kind=nx.DiGraph),), {}),
        ("minimum_node_cut", (nx.empty_graph(2),), {}),
        ("edge_disjoint_paths", (line(1, 2), 0, 2), {"cutoff": 0}),
        ("minimum_cut_value", (line(1, 2, kind=nx.MultiGraph), 0, 2), {}),
        ("minimum_cut_value", (line(1, -2), 0, 2), {}),
        ("minimum_cut_value", (line(1, math.nan), 0, 2), {}),
        ("minimum_cut_value", (line(1, "2"), 0, 2), {}),
        ("minimum_cut_value", (line(1, np.float32(0.1)), 0, 2), {}),
        ("minimum_cut_value", (line(1, 2**80, 2**80 + 1), 0, 2), {}),
        ("minimum_cut_value", (line(1, 2), 0, 0), {}),
        ("minimum_cut_value", (line(1, 2), 0, "2"), {}),
        ("minimum_cut_value", (line(1, 2), 0, 2), {"cutoff": 1}),
        ("minimum_cut_value", (line(1, 2), 0, 2), {"flow_func": nx.flow.dinitz}),
        ("gomory_hu_tree", (nx.path_graph(3),), {}),
        ("gomory_hu_tree", (nx.Graph(),), {}),
        ("stoer_wagner", (nx.empty_graph(2),), {}),
        ("minimum_edge_cut", (nx.empty_graph(2),), {}),
        ("minimum_node_cut", (nx.empty_graph(2, nx.DiGraph),), {}),
        ("edge_connectivity", (line(1, 2), 0), {}),
        ("edge_connectivity", (line(1, 2),), {"cutoff": 0.5}),
        ("k_edge_components", (line(1, 2), 0), {}),
    ],
)
def test_what_we_would_answer_differently_is_left_to_networkx(name, arguments, options):
    assert isinstance(dispatch.can_run(name, arguments, options), str)
    with nx.config.backend_priority(algos=["cutnodes"], generators=["cutnodes"]):
        assert outcome(name, *arguments, **options) == outcome(name, *arguments, **options, backend="networkx")


@pytest.mark.filterwarnings("error")
def test_automatic_dispatch_reaches_us_and_sees_a_changed_capacity():
    graph = line(5, 5)
    graph.add_edges_from([(0, 3), (3, 2)], capacity=0.1)
    graph.add_edge(0, 2, capacity=0.2)
    with nx.config.backend_priority(algos=["cutnodes"]):
        assert nx.minimum_cut_value(graph, 0, 2) == 5.3
        graph[0][1]["capacity"] = 0
        assert nx.minimum_cut_value(graph, 0, 2) == 0.3 != nx.minimum_cut_value(graph, 0, 2, backend="networkx")


def test_a_call_that_names_networkx_stays_there(monkeypatch):
    """The peer and the drop-in count on this, although NetworkX dispatches each of the flows within."""
    monkeypatch.delattr("cutnodes.solvers.registry.Solver.prepare")
    monkeypatch.delattr("cutnodes.solvers.solve.solve_locally")
    with nx.config.backend_priority(algos=["cutnodes"], generators=["cutnodes"]):
        assert nx.gomory_hu_tree(line(1, 2), backend="networkx").size("weight") == 3


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_parameters_are_networkxs(name):
    ours, theirs = (inspect.signature(getattr(module, name)).parameters.values() for module in (served, nx))
    plain = [(each.name, each.default) for each in theirs if each.kind is each.POSITIONAL_OR_KEYWORD]
    assert [(each.name, each.default) for each in ours] == plain
    assert "cutnodes" in getattr(nx, name).backends


def test_networkx_loads_no_solver_until_one_is_needed():
    code = """import sys, networkx as nx
print(*sorted(name for name in sys.modules if name.startswith(("cutnodes", "numba", "numpy"))))
nx.config.backend_priority.algos = ["cutnodes"]
print(nx.is_connected(nx.path_graph(3)), "numba" in sys.modules)"""
    printed = subprocess.run([sys.executable, "-P", "-W", "error", "-c", code], capture_output=True, text=True)
    assert printed.stdout == "cutnodes cutnodes.backend\nTrue False\n", printed.stderr
