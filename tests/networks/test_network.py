"""Networks from edges in memory: labels, look-ups and units."""

import doctest
import math
from decimal import Decimal

import numpy as np
import pytest

from cutnodes.networks import network as network_module
from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network
from cutnodes.networks.reading import reader


@pytest.mark.parametrize("module", [network_module, reader])
def test_docstring_examples(module):
    failed, tried = doctest.testmod(module)
    assert tried and not failed


def test_any_hashable_is_a_label():
    network = Network.from_edges([(0, 1), 1, "1"], [1, "1", frozenset("a")], [1, 2, 3], nodes=["alone"])
    assert network.labels == ["alone", (0, 1), 1, "1", frozenset("a")]
    assert network.edges() == [((0, 1), 1, 1), (1, "1", 2), ("1", frozenset("a"), 3)]


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.uint64, object])
def test_arrays_give_what_lists_give(dtype):
    columns = [5, 3, 3, 9], [3, 9, 5, 9], [1, 2, 3, 4]
    network = Network.from_edges(*(np.array(column, dtype) for column in columns))
    assert network.edges() == Network.from_edges(*columns).edges() == [(5, 3, 4), (3, 9, 2)]
    assert {type(label) for label in network.labels} == {int}
    arrays = network.tails, network.heads, network.capacities
    assert [array.dtype for array in arrays] == [np.int32, np.int32, np.int64]
    assert all(array.flags.c_contiguous for array in arrays)


def test_parallel_edges_add_whatever_their_direction():
    network = Network.from_edges("abc", "bac", [2, 2, 9])
    assert (network.labels, network.edges()) == (["a", "b", "c"], [("a", "b", 4)])
    assert (
        network.summary
        == "3 nodes, 1 edge, in 2 separate pieces; merged 1 parallel edge by adding capacities; dropped 1 loop"
    )
    assert Network.from_edges("ab", "ba").edges() == [("a", "b", 2)]


def test_empty_network():
    network = Network.from_edges([], [], [])
    assert (network.node_count, network.edges(), network.indices([]).tolist()) == (0, [], [])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], [2]), "2 sources but 1 target"),
        (([1], [2], [1, 2]), "1 edge, but the number of capacities is 2"),
        (([1], [2], 5), "one number for each edge"),
        ((1, 2), "sequence of labels"),
        (([[1]], [2]), "hashable"),
        (([1, None], [2, 3]), "edge 1: a node's label is missing"),
        (([1.0, 2.0], [2.0, math.nan]), "edge 1: a node's label is missing"),
    ],
)
def test_bad_edges_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Network.from_edges(*arguments)


def test_a_number_finds_its_text_and_back_only_if_nothing_else_fits():
    network = Network.from_edges([1, "2", "007"], ["1", 3, 3])
    wanted = [1, "1", 2, "3", np.int64(2), "007"]
    assert [network.index(label) for label in wanted] == network.indices(wanted).tolist() == [0, 1, 2, 3, 2, 4]
    for label in (7, "03", [1]):
        with pytest.raises(InputError, match="unknown node"):
            network.index(label)
        with pytest.raises(InputError, match="unknown node"):
            network.indices([1, label])


@pytest.mark.parametrize("kind", [int, str])
@pytest.mark.parametrize("asked_as", [list, np.array, lambda values: [str(value) for value in values]])
def test_many_integer_labels_are_found_in_either_spelling(kind, asked_as):
    labels = [10**17, 0, 12, 5]
    network = Network.from_edges([], [], nodes=map(kind, labels))
    assert network.indices(asked_as([5, 10**17, 5, 0, 12])).tolist() == [3, 0, 3, 1, 2]
    for absent in (6, -1, 10**18, 10**30):
        with pytest.raises(InputError, match=f"unknown node '?{absent}"):
            network.indices(asked_as([5, absent]))
    for absent in ("05", "5,12", ""):
        with pytest.raises(InputError, match="unknown node"):
            network.indices(["5", absent])


def test_labels_with_equal_hashes_stay_apart():
    labels = [(-1, 0), (-2, 0), "a", -1]
    assert hash(labels[0]) == hash(labels[1])
    network = Network.from_edges([], [], nodes=labels)
    assert network.indices(labels).tolist() == [0, 1, 2, 3]
    with pytest.raises(InputError, match="unknown node -2"):
        network.indices(["a", -2])


def test_numbered_nodes_are_found(parse):
    network = parse("p cut 5 0")
    assert [network.index(label) for label in (1, "5", np.int32(2))] == [0, 4, 1]
    assert network.indices(np.array([5, 1])).tolist() == network.indices(np.array(["5", "1"])).tolist() == [4, 0]
    with pytest.raises(InputError, match=r"unknown node 6\. The nodes are 1 to 5"):
        network.indices(np.array([1, 6]))


@pytest.mark.parametrize(
    ("wanted", "hint"),
    [
        ("KÖLN", "mean 'Köln'"),
        ("Koln", "mean 'Köln'"),
        ("main", "mean 'Frankfurt am Main'"),
        ("x", "nodes are 'Köln'"),
    ],
)
def test_an_unknown_node_names_near_matches(wanted, hint):
    with pytest.raises(InputError, match=hint):
        Network.from_edges(["Köln"], ["Frankfurt am Main"]).index(wanted)


def test_units_go_back_exactly():
    network = Network.from_edges("ab", "bc", [Decimal("1234567890.123456789"), math.inf])
    values = [0, 10**9, 5, network.scale.unlimited - 1, network.scale.unlimited, network.scale.unlimited + 7]
    texts = ["0", "1", "0.000000005", "1234567890.123456789", "inf", "inf"]
    assert [network.scale.text(value) for value in values] == texts
    assert [network.scale.amount(value) for value in values] == [float(text) for text in texts]
    assert network.scale.amount(np.array([values])).tolist() == [[float(text) for text in texts]]


def test_whole_capacities_stay_integers():
    network = Network.from_edges("ab", "bc", [2.0, math.inf])
    assert type(network.scale.amount(np.int64(2))) is int
    assert network.scale.amount(np.array([2])).dtype == np.int64
    assert network.scale.amount(np.array([2, 3])).tolist() == [2, math.inf]


@pytest.mark.parametrize("others", [0, 60_000])
def test_an_accent_is_found_however_it_is_composed(others):
    network = Network.from_edges(["Ko\u0308ln"], ["S\u00e3o"], nodes=[f"n{node}" for node in range(others)])
    assert network.indices(["Sa\u0303o", "K\u00f6ln", "S\u00e3o"]).tolist() == [
        others + 1,
        others,
        others + 1,
    ]
    both = Network.from_edges(["o\u0308"], ["\u00f6"])
    assert (both.index("o\u0308"), both.index("\u00f6")) == (0, 1)
