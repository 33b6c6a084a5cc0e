"""What sets the plain kernel apart. The conformance suite checks its answers."""

import pytest
from oracles import network_of

from cutnodes.networks.errors import InputError
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import ARCS_SCANNED, PUSHES, Settings


def work(network, kernel, sink=1):
    return SOLVERS["maxflow"].prepare(network, Settings(0, sink, kernel=kernel))().work


def test_it_searches_the_whole_network_where_the_tuned_kernel_stops_at_the_source():
    network = network_of(1000, [(node, node + 1, 5) for node in range(999)])
    assert work(network, "tuned")[ARCS_SCANNED] < 10
    assert work(network, "plain")[ARCS_SCANNED] == 2 * 999


def test_it_saturates_every_arc_of_the_source():
    star = network_of(50, [(0, leaf, 5) for leaf in range(1, 50)])
    assert work(star, "plain")[PUSHES] == 49


def test_an_unknown_kernel_is_refused():
    with pytest.raises(InputError, match="plain"):
        work(network_of(2, [(0, 1, 1)]), "plian")
