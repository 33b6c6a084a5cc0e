import ast
import inspect
import math
import pkgutil
import random
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import cutnodes

PUBLIC = """Blocks Cut CutTree InputError KCut Network NodeCut TimeLimitError Timed UnreachableError Upgrade Variation
Verdict best_upgrades blocks compile_solvers cut_tree disjoint_paths draw generate global_min_cut gomory_hu_tree
load_study load_tree max_flow min_cuts min_node_cut outages read reinforce save_tree upgrade vary verify
worst_outages"""


def test_the_public_names_load_and_are_documented(checkout):
    manual = (checkout / "docs" / "library.md").read_text(encoding="utf-8")
    assert cutnodes.__all__ == PUBLIC.split()
    for name in cutnodes.__all__:
        assert getattr(cutnodes, name).__name__ == name and getattr(cutnodes, name).__doc__
        assert f"`{name}" in manual
    assert not hasattr(cutnodes, "solve")


def test_type_checkers_see_the_same_names():
    imports = ast.walk(ast.parse(Path(cutnodes.__file__).read_text()))
    homes = {node.names[0].asname: node.module for node in imports if isinstance(node, ast.ImportFrom)}
    del homes[None]
    assert homes == {name: getattr(cutnodes, name).__module__ for name in cutnodes.__all__}


def test_no_module_can_hide_a_public_name():
    assert not {module.name for module in pkgutil.iter_modules(cutnodes.__path__)} & set(cutnodes.__all__)


def weighted_graph(seed):
    chance, graph = random.Random(seed), nx.gnm_random_graph(9, seed % 25, seed)
    nx.set_edge_attributes(graph, {edge: chance.randint(0, 6) for edge in graph.edges}, "mw")
    return nx.relabel_nodes(graph, {0: "zero", 1: (0, 1)})


def test_other_libraries_objects_go_straight_in(tmp_path):
    graph = nx.karate_club_graph()
    frame = pd.DataFrame(graph.edges(data="weight"), columns=["x", "y", "z"])
    nx.write_weighted_edgelist(graph, tmp_path / "club.txt")
    inputs = [
        (graph, {"capacity": "weight"}),
        (graph.to_directed(), {"capacity": "weight", "directions": "min"}),
        (nx.to_scipy_sparse_array(graph), {}),
        (frame, {"source": "x", "target": "y", "capacity": "z"}),
        (tmp_path / "club.txt", {}),
    ]
    for network, options in inputs:
        assert cutnodes.cut_tree(network, **options).flow(0, 33) == 22
        assert cutnodes.max_flow(network, 0, 33, **options).value == 22


def test_an_igraph_graph_goes_straight_in():
    graph = pytest.importorskip("igraph").Graph.Famous("Zachary")
    assert cutnodes.cut_tree(graph).flow(0, 33) == graph.maxflow_value(0, 33)


def test_the_drop_in_has_networkxs_signature():
    ours, theirs = (inspect.signature(module.gomory_hu_tree).parameters for module in (cutnodes, nx))
    assert [(each.name, each.kind, each.default) for each in ours.values()] == [
        (each.name, each.kind, each.default) for each in theirs.values()
    ]


@pytest.mark.parametrize("graph", [*map(weighted_graph, range(0, 60, 4)), nx.empty_graph(1), nx.Graph([(1, 1)])])
def test_the_drop_in_returns_what_networkx_does(graph):
    before = graph.copy()
    ours = cutnodes.gomory_hu_tree(graph, "mw", flow_func=nx.flow.boykov_kolmogorov)
    theirs = nx.gomory_hu_tree(graph, "mw", backend="networkx")
    assert type(ours) is type(theirs) and list(ours) == list(theirs) and nx.is_tree(ours)
    weights = [sorted(repr(data) for _, _, data in tree.edges(data=True)) for tree in (ours, theirs)]
    assert weights[0] == weights[1]
    assert cutnodes.verify(graph, ours, capacity="mw" if len(graph) > 1 else None)
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.Graph(), {}),
        (nx.DiGraph([(0, 1, {"capacity": 1})]), {}),
        (nx.MultiGraph([(0, 1, {"capacity": 1})]), {}),
        (nx.Graph([(0, 1, {"capacity": 1}), (1, 2, {"weight": 1})]), {}),
        (nx.Graph([(0, 1, {"capacity": math.inf})]), {}),
        (nx.Graph([(0, 1, {"capacity": 1})]), {"flow_func": "dinitz"}),
    ],
)
def test_the_drop_in_raises_what_networkx_does(graph, options):
    with pytest.raises(nx.NetworkXException) as theirs:
        nx.gomory_hu_tree(graph, **options, backend="networkx")
    with pytest.raises(theirs.type):
        cutnodes.gomory_hu_tree(graph, **options)
