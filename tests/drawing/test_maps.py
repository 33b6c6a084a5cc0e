"""Maps of cuts and outages, and where their nodes' positions come from."""

import io
import math
import pickle
import random
from itertools import combinations, islice
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.text import Text

import cutnodes
from cutnodes import InputError, Network
from cutnodes.drawing.maps import SET_COLOURS
from cutnodes.drawing.node_placement import layout_of, own_positions, place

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


def headings(figure):
    return [text.get_text() for text in figure.texts[:2]]


def bars(figure):
    """Each one's description and amount."""
    return [text.get_text() for text in figure.axes[1].texts]


def marked(figure):
    """The colours on each marked link or node, from the top down."""
    nodes = {point: node for node, point in POINTS.items()}
    [lines] = [drawn for drawn in figure.axes[0].collections if isinstance(drawn, LineCollection) and drawn.zorder == 5]
    found = {}
    for ends, colour in zip(lines.get_segments()[::-1], lines.get_colors()[::-1], strict=True):
        place = "".join(sorted({nodes[tuple(end)] for end in ends}))
        found.setdefault(place, []).append(SET_COLOURS.index(to_hex(colour).upper()))
    return found


def test_groups_are_marked_in_the_colours_of_their_bars():
    groups = {"tower": ["L1", "L2"], "trench": ["L2", "L4"], "none": [], "pole": ["L1"]}
    table = cutnodes.outages(LINES, "a", "d", groups=groups)
    figure = cutnodes.draw(LINES, outages=table, pos=POINTS)
    assert bars(figure) == ["tower: L1, L2", "6", "trench: L2, L4", "6", "pole: L1", "4"]
    assert marked(figure) == {"ab": [0, 1, 2], "cd": [1]} and labels(figure)["trench"] == (3.5, 0.5)
    assert [to_hex(bar.get_facecolor()).upper() for bar in figure.axes[1].patches] == list(SET_COLOURS[:3])
    assert marked(cutnodes.draw(LINES, outages=table.tail(2), pos=POINTS)) == {"ab": [0]}
    assert marked(cutnodes.draw(LINES, outages=table.tail(1), pos=POINTS)) == {}
    of_nodes = cutnodes.outages(LINES, "a", "d", "nodes", groups={"site": ["b", "c"]})
    assert marked(cutnodes.draw(LINES, outages=of_nodes, pos=POINTS)) == {"b": [0], "c": [0]}
    with pytest.raises(InputError, match="lost its attrs"):
        cutnodes.draw(LINES, outages=pd.DataFrame(table.to_dict()))
    with pytest.raises(InputError, match="names the link 'L1'"):
        cutnodes.draw(Network.from_edges("aabc", "bbcd"), outages=table)


def test_all_double_outages_name_their_links():
    pairs = {pair: list(pair) for pair in combinations(LINES.links.names(), 2)}
    figure = cutnodes.draw(LINES, outages=cutnodes.outages(LINES, "a", "d", groups=pairs), pos=POINTS)
    assert bars(figure)[:2] == ["L1, L2", "6"] and set(labels(figure)) == {"from a", "to d", "L1", "L2", "$x$", "L4"}


def test_several_cuts():
    figure = cutnodes.draw(cutnodes.min_cuts(LINES, "a", "d", below=9), pos=POINTS, unit="MW")
    assert headings(figure) == ["2 cuts with a capacity of 6 to 8 MW from a to d", "They have 3 links among them."]
    assert bars(figure) == ["Cut 1: 2 links", "6", "Cut 2: L4, 2 MW more", "8"]
    assert marked(figure) == {"ab": [0], "cd": [1]}
    ring = cutnodes.min_cuts(nx.cycle_graph(50))
    assert headings(cutnodes.draw(ring))[0] == "The first 12 cuts with a capacity of 2"
    assert bars(cutnodes.draw(list(islice(ring, 20))))[-1] == "and 8 more, up to 2 each"


def test_one_of_several_cuts_is_not_called_the_maximum_flow():
    heavier = list(cutnodes.min_cuts(LINES, "a", "d", below=9))[1]
    assert headings(cutnodes.draw(heavier)) == ["1 cut with a capacity of 8 from a to d", "It has 1 link."]
    of_all = pickle.loads(pickle.dumps(next(cutnodes.min_cuts(LINES))))
    assert headings(cutnodes.draw(of_all))[0] == "1 cut with a capacity of 6"
    of_amounts = next(cutnodes.min_cuts(LINES, {"a": 20, "c": 1}, "d"))
    assert bars(cutnodes.draw(of_amounts)) == ["Cut 1: 2 links, 1 supply", "7"]


def test_the_worst_outages():
    network = Network.from_edges("aaa", "bbd", [4, 2, 1], ids="XYZ")
    table = cutnodes.worst_outages(network, "a", ["b", "d"], 2)
    figure = cutnodes.draw(network, outages=table, pos=POINTS)
    assert headings(figure) == ["The worst outages for the flow of 7 from a to b and d", "Without 2 links, 1 is left."]
    assert bars(figure) == ["1 link: X", "4", "2 links: X, Y", "6"] and marked(figure) == {"ab": [0, 1]}
    assert "found in time" in headings(cutnodes.draw(network, outages=table.assign(bound=0)))[0]
    figure = cutnodes.draw(LINES, outages=cutnodes.worst_outages(LINES, "a", "d", 1, "nodes"), pos=POINTS)
    assert marked(figure).keys() in ({"b"}, {"c"})


def test_a_plan():
    offers = pd.DataFrame({"id": ["N1", "N2"], "source": "a", "target": ["d", "c"], "capacity": 2, "cost": [7, 3]})
    plan = cutnodes.reinforce(LINES, "a", "d", 10, offers)
    figure = cutnodes.draw(LINES, plan=plan, pos=POINTS, unit="MW")
    assert headings(figure) == [
        "A plan for a flow of 10 MW from a to d",
        "It adds 2 links at a cost of 10. The flow is 6 MW without it, and 10 MW with it.",
    ]
    assert marked(figure) == {"ad": [0], "ac": [0]} and bars(figure)[0] == "N1  (a \N{EN DASH} d), cost 7"
    assert headings(cutnodes.draw(LINES, plan=plan.head(1)))[0].startswith("Part of a plan")
    assert marked(cutnodes.draw(LINES, plan=cutnodes.reinforce(LINES, "a", "d", 5), pos=POINTS)) == {}
    with pytest.raises(InputError, match=r"Use draw\(network, plan=table\)"):
        cutnodes.draw(plan)


def test_paths_and_node_cuts():
    square = Network.from_edges("abca", "bcdd")
    figure = cutnodes.draw(square, paths=cutnodes.disjoint_paths(square, "a", "d"), pos=POINTS)
    assert headings(figure) == ["2 paths from a to d", "They have 4 hops in all."]
    assert marked(figure) == {"ad": [0], "ab": [1], "bc": [1], "cd": [1]}
    assert headings(cutnodes.draw(square, paths=[]))[1] == "No path leads there."
    figure = cutnodes.draw(cutnodes.min_node_cut(square, "a", "c"), pos=POINTS)
    assert headings(figure)[0] == "The loss of 2 nodes parts a from c" and marked(figure) == {"b": [0], "d": [0]}
    assert headings(cutnodes.draw(cutnodes.min_node_cut(LINES)))[0] == "The loss of 1 node parts the network"


def test_a_node_that_is_source_and_sink_has_one_symbol():
    figure = cutnodes.draw(cutnodes.max_flow(LINES, {"a": 20, "c": 1}, {"c": 5, "d": 5}), pos=POINTS)
    assert {"from a", "to d", "from and to c"} == {text for text in labels(figure) if " " in text}
    assert [text.get_text() for text in figure.legends[0].get_texts()][:3] == ["source", "sink", "source and sink"]
    assert "2 links, with supplies and demands of 1. The shortfall is 3" in headings(figure)[1]


@pytest.mark.parametrize("subject", [LINES, nx.cycle_graph(500), None])
def test_a_title_and_a_unit_stay_text(subject, tmp_path):
    title, unit = r"$\nonsense{$ <b> & 5%", r"$\frac$/h"
    subject = cutnodes.max_flow(LINES, "a", "d") if subject is None else cutnodes.cut_tree(subject)
    cutnodes.draw(subject, tmp_path / "map.svg", title=f"{title}\x00\nsecond line", unit=unit)
    texts = [element.text for element in ElementTree.parse(tmp_path / "map.svg").findall(".//{*}text")]
    assert title in texts and "second line" in texts and any(text.endswith(f"({unit})") for text in texts if text)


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


def test_the_coordinates_of_a_graph_in_memory():
    graph = nx.path_graph(POINTS)
    for attributes in (lambda x, y: {"x": x, "y": y}, lambda x, y: {"pos": (x, y)}):
        placed = graph.copy()
        nx.set_node_attributes(placed, {node: attributes(*point) for node, point in POINTS.items()})
        assert labels(cutnodes.draw(cutnodes.max_flow(placed, "a", "d")))["to d"] == (4, -1)
    placed = igraph.Graph.Ring(4)
    placed.vs["x"], placed.vs["y"] = zip(*POINTS.values(), strict=True)
    assert labels(cutnodes.draw(placed, paths=[[0, 3]]))["to 3"] == (4, -1)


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
        ({"outages": FRAME}, "must be a DataFrame that outages"),
        ({"outages": FRAME, "paths": []}, "either outages or paths"),
        ({"paths": ["a", "b"]}, "a list of paths"),
        ({"paths": [["a", "d"]]}, "no link joins 'a' and 'd'"),
        ({"cut": []}, "no cut to draw"),
    ],
)
def test_bad_arguments_are_refused(arguments, part):
    with pytest.raises(InputError, match=part):
        cutnodes.draw(cutnodes.max_flow(LINES, "a", "d"), **arguments)
