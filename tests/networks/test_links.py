"""A network remembers its links as they were listed."""

import math
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse

import cutnodes
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError
from cutnodes.networks.listing import Repeats
from cutnodes.networks.network import Network, build_network, list_edges
from cutnodes.networks.options import Options

ARCS = "p max 3 5\na 1 1 9\na 1 2 4\na 2 1 3\na 1 2 1\na 3 2 7"


def links_of(network):
    links = network.links
    rows = network.labelled(links.tails.tolist(), links.heads.tolist(), links.units.tolist())
    signs = np.where(links.is_arc, ">", "-")
    return [f"{name}:{u}{sign}{v} {size}" for name, sign, (u, v, size) in zip(links.names(), signs, rows, strict=True)]


@pytest.mark.parametrize(
    ("directions", "links"),
    [
        (None, ["1:1>2 4", "2:2>1 3", "3:1>2 1", "4:3>2 7"]),
        ("sum", ["1:1-2 4", "2:2-1 3", "3:1-2 1", "4:3-2 7"]),
        ("min", ["1:1-2 3", "4:3-2 0"]),
        ("max", ["1:1-2 5", "4:3-2 7"]),
    ],
)
def test_arcs_stay_apart_unless_one_direction_is_chosen(parse, directions, links):
    network = parse(ARCS, directions=directions)
    assert links_of(network) == links
    assert network.is_directed == (directions is None)
    assert network.link_edges.tolist() == [0] * (len(links) - 1) + [1]


def test_a_row_that_only_repeats_another_is_no_link(parse):
    assert links_of(parse("from to mw\na b 2\nb a 2\nb c 1\nc b 1", capacity="mw")) == ["0:a-b 2", "2:b-c 1"]
    assert links_of(parse("a b\na b\nb c")) == ["0:a-b 1", "2:b-c 1"]
    assert links_of(as_network(scipy.sparse.coo_array([[0, 2], [2, 0]]))) == ["0:0-1 2"]


def test_ids_keep_the_repeats_of_a_bare_list_apart():
    listing = replace(list_edges("aa", "bb", None), repeats=Repeats.EDGE_LIST, ids=["x", "y"])
    assert links_of(build_network(listing, Options())) == ["x:a-b 1", "y:a-b 1"]


def test_a_finite_link_beside_an_infinite_one_stays_finite():
    assert links_of(Network.from_edges("aab", "bbc", [math.inf, 100, 1])) == ["0:a-b inf", "1:a-b 100", "2:b-c 1"]


def test_ids_are_distinct_and_one_for_each_link():
    with pytest.raises(InputError, match=r"edge 2 \('c', 'd'\): the id 'x' is repeated from edge 0"):
        Network.from_edges("abc", "bcd", ids="xyx")
    with pytest.raises(InputError, match="3 edges, but the number of ids is 2"):
        Network.from_edges("abc", "bcd", ids="xy")


def test_without_capacities_each_direction_of_a_network_counts_once(parse):
    assert as_network(parse(ARCS), capacity="none").edges() == [(1, 2, 1), (3, 2, 1), (2, 1, 1)]
    assert links_of(as_network(parse(ARCS, directions="sum"), capacity="none")) == ["1:1-2 1", "4:3-2 1"]


@pytest.mark.parametrize(
    "question",
    [
        cutnodes.cut_tree,
        cutnodes.global_min_cut,
        cutnodes.blocks,
        lambda network: cutnodes.upgrade(network, 1, 2),
        lambda network: cutnodes.vary(network, [(1, 2)]),
        lambda network: cutnodes.verify(network, [(1, 2, 5), (2, 3, 7)]),
        lambda network: cutnodes.max_flow(network, 1, 2, "maxflow"),
    ],
)
def test_what_needs_an_undirected_network_says_so(parse, question):
    with pytest.raises(InputError, match=r"line 3: the capacity from 1 to 2 is 5, but 3 .* undirected .*directions"):
        question(parse(ARCS))
