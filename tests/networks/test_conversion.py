"""Graphs, matrices and frames of other libraries."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError


def test_networkx_keeps_labels_and_isolated_nodes():
    graph = nx.MultiGraph([((0, 0), "b", {"capacity": 0.1, "weight": 9}), ("b", (0, 0), {"capacity": 0.2})])
    graph.add_node(7)
    network = as_network(graph)
    assert (network.labels, network.edges()) == ([(0, 0), "b", 7], [((0, 0), "b", 0.3)])
    assert as_network(graph, capacity="none").edges() == [((0, 0), "b", 2)]
    assert as_network(nx.empty_graph(2), capacity="capacity").node_count == 2


def test_a_missing_attribute_is_refused():
    graph = nx.path_graph(3)
    assert as_network(graph).edges() == [(0, 1, 1), (1, 2, 1)]
    graph.edges[0, 1]["weight"] = 4
    with pytest.raises(InputError, match=r"edge 1 \(1, 2\): the capacity is missing"):
        as_network(graph)
    with pytest.raises(InputError, match="Did you mean 'weight'"):
        as_network(graph, capacity="wieght")


def test_numbers_under_another_name_are_asked_about():
    graph = nx.Graph([(1, 2, {"colour": "red", "km": 5})])
    with pytest.raises(InputError, match=r"The attributes are 'colour' \(red\), 'km' \(5\)"):
        as_network(graph)
    assert as_network(graph, capacity="none").edges() == [(1, 2, 1)]
    assert as_network(graph, capacity="km").edges() == [(1, 2, 5)]
    assert "None" not in as_network(nx.empty_graph(2)).summary


def test_a_directed_graph_stays_directed_without_a_rule():
    graph = nx.DiGraph([(1, 2, {"capacity": 5}), (2, 1, {"capacity": 3})])
    assert as_network(graph, directions="min").edges() == [(1, 2, 3)]
    assert as_network(graph).edges() == [(1, 2, 5), (2, 1, 3)]
    with pytest.raises(InputError, match=r'directions="min\|max\|sum"'):
        as_network(graph).undirected()


def test_igraph():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(3, [(0, 1), (1, 0)])
    assert (as_network(graph).labels, as_network(graph).edges()) == ([0, 1, 2], [(0, 1, 2)])
    graph.vs["name"], graph.es["weight"] = ["a", "b", "c"], [0.5, 2]
    assert as_network(graph).edges() == [("a", "b", 2.5)]
    graph.vs["name"] = ["a", "a", "c"]
    assert as_network(graph).edges() == [(0, 1, 2.5)]
    assert as_network(igraph.Graph()).node_count == 0


@pytest.mark.parametrize("layout", ["csr_array", "csc_matrix", "coo_array", "lil_matrix", "dia_array", "bsr_array"])
@pytest.mark.parametrize(("dtype", "value"), [(float, 0.1), (np.float32, 0.1), (np.uint8, 200), (bool, 1)])
def test_sparse_matrices(layout, dtype, value):
    matrix = getattr(scipy.sparse, layout)(np.array([[1, value, 0], [value, 0, 0], [0, 0, 0]], dtype))
    network = as_network(matrix)
    assert network.node_count == 3
    assert network.edges() in ([(0, 1, value)], [(1, 0, value)])


@pytest.mark.parametrize(
    ("rows", "message"),
    [([[0, 1], [0, 0]], "directions="), ([[0, -1], [-1, 0]], r"entry \(0, 1\)"), ([[0, 1]], "square")],
)
def test_bad_matrices(rows, message):
    with pytest.raises(InputError, match=message):
        as_network(scipy.sparse.csr_array(np.array(rows))).undirected()


def test_a_frame_follows_the_rules_of_an_edge_list():
    frame = pd.DataFrame({"MW": [0.5, 0.5], "To": ["b", "007"], "From": ["007", "b"]})
    for same in (frame, frame.convert_dtypes(), frame.astype("category"), frame.astype(str)):
        assert as_network(same).edges() == [("007", "b", 0.5)]
    assert as_network(frame, source="to", target=3, capacity="none").edges() == [("b", "007", 1)]
    assert as_network(pd.DataFrame([(1, 2, 5)])).edges() == [(1, 2, 5)]
    assert as_network(pd.DataFrame([(1, 2, 5)]), source=2, target=0, capacity=1).edges() == [(5, 1, 2)]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"u": [1, 2], "v": ["2", "x"]}, "the number 2 and the text '2'"),
        ({0: [0, 2], 1: [2, 0]}, "adjacency matrix"),
        ({"u": [1, 2], "v": [2, None]}, "row 'y': the target is missing"),
        ({"u": [1, 2], "v": [2, 3], "c": [1, None]}, "row 'y': the capacity"),
        ({"u": [1, 2], "v": [2, 3], "c": pd.array([1, None], "Int64")}, "row 'y': the capacity"),
        ({"u": [1, 2], "v": [2, 3], "c": [1, 2], "d": [1, 2]}, 'capacity="c" or capacity="d"'),
    ],
)
def test_bad_frames(columns, message):
    with pytest.raises(InputError, match=message):
        as_network(pd.DataFrame(columns, index=["x", "y"]))


def test_paths_networks_and_the_rest(tmp_path):
    (tmp_path / "net.csv").write_text("a,b,5")
    network = as_network(tmp_path / "net.csv")
    assert as_network(network) is network
    assert as_network(network, capacity="none").edges() == [("a", "b", 1)]
    with pytest.raises(InputError, match="does not apply to a Network"):
        as_network(network, capacity="weight")
    with pytest.raises(InputError, match=r"Network\.from_edges"):
        as_network([(1, 2)])
    assert as_network(tmp_path / "net.csv", delimiter=",").edges() == network.edges()
    with pytest.raises(TypeError, match=r"'sep'.*cutnodes\.read"):
        as_network(tmp_path / "net.csv", sep=",")
