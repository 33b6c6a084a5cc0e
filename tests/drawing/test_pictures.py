import io
import math
import warnings
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib import rcParams
from matplotlib.collections import LineCollection
from scipy.spatial.distance import pdist

import cutnodes
from cutnodes import InputError, Network
from cutnodes.drawing.fonts import font_families
from cutnodes.drawing.node_placement import place


def test_labels_stay_text(tmp_path):
    labels = ["=1+1", "<b>", "$x$", r"$\nonsense{$", "_a", "東京"]
    tree = cutnodes.cut_tree(Network.from_edges(labels[:-1], labels[1:], [1, 2, 3, 4, math.inf]))
    cutnodes.draw(tree, tmp_path / "picture.svg", cut=tree.min_cut(*labels[2:4]))
    texts = [element.text for element in ElementTree.parse(tmp_path / "picture.svg").findall(".//{*}text")]
    assert [texts.count(label) for label in labels] == [2] * len(labels)
    assert r"minimum cut of 3 between $x$ and $\nonsense{$" in texts and "∞" in texts


def test_a_small_network_shows_its_blocks_cut_nodes_and_cut():
    tree = cutnodes.cut_tree(nx.barbell_graph(4, 0))
    network_axes, tree_axes = cutnodes.draw(tree, cut=tree.min_cut(0, 1)).axes
    assert network_axes.get_title() == "Network: 8 nodes, 3 blocks, 2 cut nodes"
    for axes, counts in ((network_axes, [10, 3]), (tree_axes, [6, 1])):
        lines = [drawn for drawn in axes.collections if isinstance(drawn, LineCollection)]
        assert [len(drawn.get_segments()) for drawn in lines] == counts
    assert len(np.unique(network_axes.collections[0].get_colors(), axis=0)) == 3


def test_a_large_network_shows_the_distribution(tmp_path):
    tree = cutnodes.cut_tree(nx.disjoint_union(nx.cycle_graph(300), nx.path_graph(200)))
    figure = cutnodes.draw(tree, tmp_path / "picture.png")
    assert figure.get_suptitle() == "500 nodes, 124,750 pairs; 60,000 (48.1%) have no flow"
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[1, 200 * 199 / 2], [2, 300 * 299 / 2]]
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("nodes", [0, 1, 3, 500])
def test_a_network_without_edges_is_drawn(tmp_path, nodes):
    cutnodes.draw(cutnodes.cut_tree(nx.empty_graph(nodes)), tmp_path / "picture.pdf")
    assert (tmp_path / "picture.pdf").read_bytes().startswith(b"%PDF")


def test_no_two_nodes_are_drawn_in_one_place():
    graph = nx.disjoint_union_all([nx.star_graph(12), nx.path_graph(5), nx.empty_graph(3), nx.complete_graph(6)])
    assert pdist(place(len(graph), *np.array(graph.edges).T)).min() > 0.3


def test_bad_arguments_are_refused(tmp_path):
    tree = cutnodes.cut_tree(nx.path_graph(3))
    with pytest.raises(InputError, match=r"must end in \.png"):
        cutnodes.draw(tree, tmp_path / "picture.doc")
    with pytest.raises(InputError, match="another network"):
        cutnodes.draw(tree, cut=cutnodes.max_flow(nx.path_graph(4), 0, 1))
    with pytest.raises(InputError, match="takes a CutTree"):
        cutnodes.draw(nx.path_graph(3))
    with pytest.raises(InputError, match="must be a Cut"):
        cutnodes.draw(tree, cut=(0, 1))
    assert not list(tmp_path.iterdir())


def test_labels_get_an_installed_font_that_has_their_letters():
    """Matplotlib's STIX fonts have a few letters that its usual one lacks, so this needs no font of the system's."""
    assert font_families(["Köln", 7, "Αθήνα"]) == rcParams["font.family"] == font_families(["\U0002fa1e\n"])
    assert_all_letters_are_drawn(["\N{CIRCLED LATIN CAPITAL LETTER A}", "b"])


def test_chinese_and_japanese_labels_are_drawn():
    if font_families(["北京", "とうきょう"]) == rcParams["font.family"]:
        pytest.skip("no installed font has Chinese letters")
    assert_all_letters_are_drawn(["北京", "とうきょう"])


def assert_all_letters_are_drawn(labels):
    figure = cutnodes.draw(cutnodes.cut_tree(nx.path_graph(labels)))
    with warnings.catch_warnings(action="error"):
        figure.savefig(io.BytesIO(), format="png")
