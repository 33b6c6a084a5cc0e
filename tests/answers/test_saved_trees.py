import csv
import datetime
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

import cutnodes
from cutnodes import InputError, Network

TEXTS = [
    "=1+1",
    "'=1+1",
    "<b>",
    "$x$",
    "@x",
    "-5",
    "+",
    "007",
    "NA",
    "São Paulo",
    " padded ",
    "#1",
    "%",
    "a,b",
]
TEXTS += ['say "hi"', "two\nlines", "a;=b", "tab\tbed", "source", "1e3", "東京", "\\", "'"]
OTHERS = [1, "1", 2.5, math.inf, (0, "a", (1, None)), frozenset({3}), b"\xff", 2**70, np.int64(9), "", "a\rb"]


def ring(labels):
    return Network.from_edges(labels, labels[1:] + labels[:1], [0.5 + place for place in range(len(labels))])


def round_trip(tree, path):
    cutnodes.save_tree(tree, path)
    return cutnodes.load_tree(path)


def undirected(tree):
    return {frozenset(edge[:2]): edge[2] for edge in tree.edges()}


@pytest.mark.parametrize("name", ["tree.cuttree", "tree.csv"])
def test_a_loaded_tree_answers_as_before_without_a_solver(tiny_networks, tmp_path, name, monkeypatch):
    trees = [cutnodes.cut_tree(tiny.network) for tiny in tiny_networks[:40]]
    monkeypatch.delattr("cutnodes.solvers.registry.Solver.prepare")
    for tiny, tree in zip(tiny_networks, trees, strict=False):
        loaded = round_trip(tree, tmp_path / name)
        assert undirected(loaded) == undirected(tree)
        assert (loaded.matrix(tiny.nodes) == tree.matrix()).all()
        assert float(tiny.cut(loaded.min_cut(*tiny.pairs[0]).side)) == tree.flow(*tiny.pairs[0])


def test_the_archive_keeps_label_types_and_the_network(tmp_path):
    tree = cutnodes.cut_tree(ring(TEXTS + OTHERS))
    loaded = round_trip(tree, tmp_path / "tree.cuttree")
    assert repr(loaded.nodes) == repr(tree.nodes) and loaded.network.edges() == tree.network.edges()
    assert loaded.min_cut(1, "1").edges == tree.min_cut(1, "1").edges


def test_csv_keeps_text_as_text(tmp_path):
    network, path = ring(TEXTS), tmp_path / "tree.csv"
    tree = cutnodes.cut_tree(network)
    loaded = round_trip(tree, path)
    assert undirected(loaded) == undirected(tree) and cutnodes.verify(network, path)
    with path.open(encoding="utf-8", newline="") as stream:
        assert not any(cell.startswith(("=", "+", "@")) for row in csv.reader(stream) for cell in row)
    with pytest.raises(InputError, match="does not know the network's edges"):
        loaded.min_cut("<b>", "=1+1").crossing()
    assert undirected(round_trip(loaded, tmp_path / "again.cuttree")) == undirected(tree)


@pytest.mark.parametrize("label", TEXTS)
def test_csv_keeps_a_label_in_its_first_row(tmp_path, label):
    for ends in ([label], ["x"]), (["x"], [label]):
        tree = cutnodes.cut_tree(Network.from_edges(*ends, [1.234]))
        assert round_trip(tree, tmp_path / "tree.csv").flow(label, "x") == 1.234


def test_csv_is_exact_although_the_tree_outweighs_the_integer_range(tmp_path):
    network = Network.from_edges([0, 1, 2, 3], [1, 2, 3, 0], ["1.100000000000000001"] * 4)
    loaded = round_trip(cutnodes.cut_tree(network), tmp_path / "tree.csv")
    assert "2.200000000000000002" in repr(loaded.min_cut(0, 2))
    assert cutnodes.verify(network, tmp_path / "tree.csv")


def test_csv_verifies_against_labels_that_are_not_text(tmp_path):
    network = ring([(0, 1), 2.5, -3])
    cutnodes.save_tree(cutnodes.cut_tree(network), tmp_path / "tree.csv")
    assert cutnodes.verify(network, tmp_path / "tree.csv")


@pytest.mark.parametrize("nodes", [[], ["alone"]])
def test_a_tree_without_edges(tmp_path, nodes):
    network = Network.from_edges([], [], nodes=nodes)
    assert round_trip(cutnodes.cut_tree(network), tmp_path / "tree.cuttree").nodes == nodes
    assert round_trip(cutnodes.cut_tree(network), tmp_path / "tree.csv").edges() == []
    assert cutnodes.verify(network, tmp_path / "tree.csv")


def test_labels_that_would_be_lost_are_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(InputError, match="of type date"):
        cutnodes.save_tree(cutnodes.cut_tree(ring([1, 2, datetime.date(2017, 1, 1)])), tmp_path / "t.cuttree")
    with pytest.raises(InputError, match="2 nodes would be '1'"):
        cutnodes.save_tree(cutnodes.cut_tree(ring([1, "1", 2])), tmp_path / "t.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("a,b,1\nb,c,1\nc,a,1\n", "line 4: this edge closes a cycle"),
        ("a,b,1\nc,d,1\n", "no path joins 'a' and 'c'"),
    ],
)
def test_a_csv_that_is_no_tree_is_refused(tmp_path, rows, words):
    (tmp_path / "tree.csv").write_text("source,target,capacity\n" + rows)
    with pytest.raises(InputError, match=words):
        cutnodes.load_tree(tmp_path / "tree.csv")


SAMPLE = Path(__file__).with_name("version_1.cuttree")


def test_the_first_format_version_still_opens():
    tree = cutnodes.load_tree(SAMPLE)
    assert tree.nodes == ["=1+1", 7, (0, 1), "far"]
    assert tree.flow("far", (0, 1)) == math.inf
    assert tree.min_cut("=1+1", "far").edges == [("=1+1", 7, 0.1), ("=1+1", (0, 1), 0.2)]


def test_a_damaged_archive_is_refused_or_unharmed(tmp_path):
    data, path, chance = SAMPLE.read_bytes(), tmp_path / "tree.cuttree", random.Random(1)
    edges, refused = cutnodes.load_tree(SAMPLE).edges(), 0
    for _ in range(150):
        place = chance.randrange(50, len(data))
        path.write_bytes(data[:place] + chance.choice([b"", chance.randbytes(1) + data[place + 1 :]]))
        try:
            assert cutnodes.load_tree(path).edges() == edges
        except InputError as error:
            refused += "truncated or damaged" in str(error)
    assert refused > 100


@pytest.mark.parametrize(
    ("arrays", "header", "words"),
    [
        ({}, {"version": 2}, "format version 2.*Install a newer"),
        ({}, {"labels": {"range": [0, 10**12, 1]}}, "damaged"),
        ({"parent": np.array([-1, 2, 1, 2], np.int32)}, {}, "damaged"),
        ({"tails": np.array([0, 0, 1, 99], np.int32)}, {}, "damaged"),
        ({"weight": np.array([None] * 4)}, {}, "damaged"),
    ],
)
def test_an_edited_or_newer_archive_is_refused(tmp_path, arrays, header, words):
    with np.load(SAMPLE) as archive:
        members = dict(archive) | arrays
    text = json.dumps(json.loads(members["cutnodes_tree"].tobytes()) | header)
    np.savez(tmp_path / "tree.npz", **members | {"cutnodes_tree": np.frombuffer(text.encode(), np.uint8)})
    with pytest.raises(InputError, match=words):
        cutnodes.load_tree(tmp_path / "tree.npz")
