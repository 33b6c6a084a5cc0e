"""Maps of cuts and outages, and where their nodes' positions come from."""

import io
import math
import random
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import cutnodes
from cutnodes import InputError, Network
from cutnodes.drawing.node_placement import layout_of, place
from cutnodes.drawing.own_positions import own_positions

pytestmark = pytest.mark.filterwarnings("error")

LINES = Network.from_edges("aabc", "bbcd", [4, 2, 9, 8], ids=["L1", "L2", "$x$", "L4"])
POINTS = {"a": (0, 0.5), "b": (1, 2), "c": (3, 2), "d": (4, -1)}
FRAME = pd.DataFrame([(node, *point) for node, point in POINTS.items()], columns=["node", "x", "y"])


def labels(figure):
    return {text.get_text(): tuple(text.xy) for text in figure.axes[0].texts}


def test_a_cut_is_drawn_at_the_nodes_positions():
    cut = cutnodes.max_flow(LINES, "a", "d")
    for figure in (cutnodes.draw(cut, pos=POINTS), cutnodes.draw(cutnodes.cut_tree(LINES), cut=cut, pos=POINTS)):
        assert figure.texts[0].get_text() == "The maximum flow from a to d is 6"
        assert labels(figure) == {"from a": (0, 0.5), "to d": (4, -1), "L1": (0.5, 1.25), "L2": (0.5, 1.25)}
        assert [bar.get_width() for bar in figure.axes[1].patches] == [1, 0.5]


def test_outages_and_upgrades(tmp_path):
    table = cutnodes.outages(LINES, "a", "d")
    for figure in (cutnodes.draw(LINES, outages=table, pos=POINTS), cutnodes.draw(table, pos=POINTS)):
        assert figure.texts[0].get_text() == "How each link's outage lowers the flow of 6 from a to d"
        assert list(labels(figure)) == ["from a", "to d", "$x$", "L4", "L1", "L2"]
    cutnodes.draw(table, tmp_path / "map.svg")
    assert "$x$" in [element.text for element in ElementTree.parse(tmp_path / "map.svg").findall(".//{*}text")]
    assert labels(cutnodes.draw(LINES, outages=cutnodes.outages(LINES, "a", "d", "nodes"), pos=POINTS))["b"] == (1, 2)
    assert set(labels(cutnodes.draw(cutnodes.best_upgrades(LINES, "a", "d")))) == {"from a", "to d", "L1", "L2"}
    groups = cutnodes.outages(LINES, "a", "d", groups={"tower": ["L1", "L2"]})
    assert cutnodes.draw(LINES, outages=groups).axes[1].texts[0].get_text() == "tower"


@pytest.mark.parametrize("seed", range(3))
def test_labels_cover_neither_each_other_nor_the_edge_of_the_map(seed):
    generator, graph = random.Random(seed), nx.complete_bipartite_graph(2, 30)
    pos = {node: (generator.gauss(0, 1), generator.gauss(0, 1)) for node in graph} | {0: (0, 0), 31: (40, 9)}
    figure = cutnodes.draw(cutnodes.max_flow(graph, 0, 1), pos=pos)
    FigureCanvasAgg(figure).draw()
    boxes = [Text.get_window_extent(text) for text in figure.axes[0].texts]
    assert len(boxes) >= 10
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(figure.axes[0].bbox.count_contains(box.corners()) == 4 for box in boxes)


@pytest.mark.parametrize(
    "cut",
    [
        lambda: cutnodes.max_flow(nx.empty_graph(500), 0, 1),
        lambda: cutnodes.max_flow(Network.from_edges("a", "b", [math.inf]), "a", "b"),
        lambda: cutnodes.max_flow(Network.from_edges("a", "b", [0]), "a", "b"),
        lambda: cutnodes.max_flow(LINES, {"a": 1}, {"c": 3, "d": 3, "b": 1}),
    ],
)
def test_odd_cuts_are_drawn(cut, tmp_path):
    cut = cut()
    for pos in (None, dict.fromkeys(cut.network.labels[:2], (1, 1))):
        assert len(cutnodes.draw(cut, tmp_path / "map.png", pos=pos).axes[0].texts) >= 2


def test_a_large_layout_keeps_neighbours_close_and_pieces_apart():
    graph = nx.disjoint_union(nx.grid_2d_graph(30, 30), nx.path_graph(20))
    ends = np.array(graph.edges).T
    points = place(len(graph), *ends)
    assert np.hypot(*(points[ends[0]] - points[ends[1]]).T).max() < np.ptp(points[:900], axis=0).min() / 10
    assert ((points[900:] < points[:900].min(axis=0)) | (points[900:] > points[:900].max(axis=0))).any(axis=1).all()


@pytest.mark.parametrize(
    "write",
    [
        lambda path: FRAME,
        lambda path: FRAME.set_index("node").rename_axis(None),
        lambda path: FRAME.assign(kind="bus")[["kind", "y", "x", "node"]].to_csv(path) or path,
        lambda path: FRAME.to_csv(path, sep=" ", header=False, index=False) or path,
        lambda path: FRAME.set_axis(["Bus", "Lon", "Lat"], axis=1).to_csv(path, sep=";", decimal=",") or path,
        lambda path: FRAME.to_excel(path.with_suffix(".xlsx")) or path.with_suffix(".xlsx"),
        lambda path: FRAME.to_parquet(path) or path,
    ],
)
def test_tables_of_positions(write, tmp_path):
    assert own_positions(LINES, write(tmp_path / "pos")).tolist() == list(map(list, POINTS.values()))


@pytest.mark.parametrize(
    "text",
    [
        "graph [ node [ id 0 Longitude 7.5 Latitude -2 ] node [ id 1 ] ]",
        "graph [ edge [ source 0 target 1 graphics [ x 1 y 1 ] ] node [ id 0 graphics [ x 7.5 y 2 ] ] node [ id 1 ] ]",
        '<graphml><graph><node id="a"><data key="lat">-2</data><data key="lon">7.5</data></node><node id="b"/>'
        "</graph></graphml>",
        '<graphml xmlns:y="y"><graph><node id="a"><data key="d"><y:Shape><y:Geometry x="7.5" y="2"/></y:Shape></data>'
        '</node><node id="b"/></graph></graphml>',
        '<gexf xmlns:viz="viz"><graph><node id="a"><viz:position x="7.5" y="-2"/></node><node id="b"/></graph></gexf>',
        '{"nodes": [{"id": 1, "x": 7.5, "y": -2}, {"id": 2, "x": "east"}], "edges": []}',
        "NODES (\n a ( 7.5 -2 )\n b\n)\nLINKS (\n)",
        '<network><networkStructure><nodes><node id="a"><coordinates><x>7.5</x><y>-2</y></coordinates></node>'
        '<node id="b"/></nodes></networkStructure></network>',
    ],
)
def test_the_coordinates_in_a_file(text):
    np.testing.assert_equal(cutnodes.read(io.StringIO(text)).positions, [[7.5, -2], [np.nan, np.nan]])


def test_a_node_without_a_position_lies_between_its_neighbours():
    layout = layout_of(LINES, own_positions(LINES, {"a": (10, 59.5), "c": (14, 60.5), "d": (15, 60), "z": (0, 0)}))
    assert layout.points[1] == pytest.approx([12, 60], abs=0.1)
    assert layout.aspect == pytest.approx(2) and "1 node" in layout.note


@pytest.mark.parametrize(
    ("arguments", "part"),
    [
        ({"pos": {"z": (0, 0)}}, "none of the nodes"),
        ({"pos": {"a": (0, 1, 2)}}, "position of 'a' must be two numbers"),
        ({"pos": [(0, 0)]}, "must be a mapping"),
        ({"pos": FRAME[["node", "x"]].assign(u=1, v=2)}, "columns node, x and y"),
        ({"pos": FRAME.assign(y="north")}, "row 0: the coordinate 'north'"),
        ({"outages": FRAME}, "outages must be a DataFrame that"),
    ],
)
def test_bad_arguments_are_refused(arguments, part):
    with pytest.raises(InputError, match=part):
        cutnodes.draw(cutnodes.max_flow(LINES, "a", "d"), **arguments)
