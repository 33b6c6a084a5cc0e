"""What a notebook shows and completes."""

import networkx as nx
import pytest

import cutnodes

NETWORK = cutnodes.Network.from_edges(["<b>"] * 12, range(12), [2.5] * 12, ids=[f"<i>{k}" for k in range(12)])
TREE, CUT = cutnodes.cut_tree(NETWORK), cutnodes.max_flow(NETWORK, "<b>", list(range(12)))


@pytest.mark.parametrize("shown", [NETWORK, TREE, CUT])
def test_a_table_is_short_and_its_labels_stay_text(shown):
    page = shown._repr_html_()
    assert page.count("<td>2.5</td>") == 10 and "and 2 more" in page
    assert "&lt;b&gt;" in page and "<b>" not in page and "<i>" not in page


def test_a_cut_without_edges_shows_its_value(tmp_path):
    cutnodes.save_tree(TREE, tmp_path / "tree.csv")
    assert "Cut of 2.5" in cutnodes.load_tree(tmp_path / "tree.csv").min_cut(1, 2)._repr_html_()


def test_completion_offers_what_the_manual_names(checkout):
    manual = "".join(page.read_text(encoding="utf-8") for page in (checkout / "docs").glob("*.md"))
    path = nx.path_graph(3)
    for shown in (
        NETWORK,
        TREE,
        CUT,
        cutnodes.blocks(path),
        cutnodes.upgrade(path, 0, 1),
        cutnodes.vary(path, [(0, 1)]),
    ):
        assert dir(shown)
        for name in dir(shown):
            assert hasattr(shown, name) and (f"`{name}" in manual or f".{name}" in manual), name
