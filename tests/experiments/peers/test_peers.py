"""The peers give our answers in our form, and say when they cannot."""

import subprocess
import sys

import numpy as np
import pytest

from cutnodes.experiments.peers import PEERS, lemon_build
from cutnodes.experiments.peers.peer import Peer, package_version
from cutnodes.generators.families import generate
from cutnodes.networks.network import Network
from cutnodes.solvers.check import check_flow, check_global_cut, check_tree
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import Settings
from cutnodes.solvers.solve import solve_tree


def tiny_networks(count):
    """Rich in ties, zeros and isolated nodes."""
    random = np.random.default_rng(1)
    for _ in range(count):
        n, m = random.integers(2, 9), random.integers(0, 16)
        tails, heads, capacities = random.integers(0, [[n], [n], [4]], size=(3, m))
        yield Network.from_edges(tails, heads, capacities, nodes=range(n))


@pytest.fixture(params=PEERS)
def peer(request):
    if reason := PEERS[request.param].missing():
        pytest.skip(reason)
    return PEERS[request.param]


def check(peer, network):
    call = peer.prepare(network, Settings())
    call()  # a clock repeats the call
    answer = call.answer(call())
    if peer.kind == "flow":
        check_flow(network, 0, network.node_count - 1, answer)
    elif peer.kind == "global":
        check_global_cut(network, answer)
        assert answer.value == sorted(solve_tree(network, "gus").weight)[1]
    else:
        check_tree(network, answer)
        assert sorted(answer.weight) == sorted(solve_tree(network, "gus").weight)


def test_tiny_networks(peer):
    for network in tiny_networks(300):
        assert peer.refuses(network) is None
        check(peer, network)


@pytest.mark.parametrize("scale", [1, 10**7, 10**14])
def test_large_capacities_are_exact_or_refused(peer, scale):
    network = generate("random", n=30, m=90, P=scale)
    too_large = scale == 10**14 and peer.name in ("igraph", "igraph_flow", "scipy")
    assert bool(peer.refuses(network)) == too_large
    if not too_large:
        check(peer, network)


def test_a_flow_may_exceed_32_bits_where_no_capacity_does(peer):
    middle = [1, 2, 3, 4, 5]
    check(peer, Network.from_edges([0] * 5 + middle, middle + [6] * 5, [2**30 - 1] * 10, nodes=range(7)))


def test_one_node_has_a_tree_and_none_is_refused(peer):
    if peer.kind == "tree":
        check(peer, Network.from_edges([], [], nodes=[1]))
        assert peer.refuses(Network.from_edges([], []))
    assert peer.version()[0].isdigit()


def test_names_are_apart_from_ours():
    assert not set(PEERS) & set(SOLVERS)


def test_an_absent_package_is_reported_with_the_cure():
    absent = Peer("absent", "tree", "Absent", prepare=None, version=lambda: package_version("not-a-package"))
    assert absent.missing() == "not installed (pip install not-a-package)"


@pytest.mark.parametrize("compiler", ["no-such-compiler", "c++ -nostdinc"])
def test_lemon_without_a_compiler_or_headers_is_reported_with_the_cure(compiler, monkeypatch, tmp_path):
    monkeypatch.setenv("CXX", compiler)
    monkeypatch.setenv("CUTNODES_CACHE_DIR", str(tmp_path))
    lemon_build.driver.cache_clear()
    assert "liblemon-dev" in PEERS["lemon"].missing()
    assert list(tmp_path.iterdir()) == []


def test_listing_the_peers_imports_none_of_them():
    heavy = "{'igraph', 'networkx', 'numba', 'ortools', 'scipy'}"
    code = f"import sys, cutnodes.experiments.peers; sys.exit(sorted({heavy} & set(sys.modules)) or 0)"
    assert subprocess.run([sys.executable, "-P", "-c", code]).returncode == 0
