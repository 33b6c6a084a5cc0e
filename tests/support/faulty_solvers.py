"""Solvers that go wrong in every way, and some that do not. Tests copy this file into a study's folder."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import cutnodes


def right(network):
    print("chatter")
    return cutnodes.cut_tree(network, solver="gus")


def lazy(network):
    yield from right(network).edges()


def steady(network):
    time.sleep(0.2 if is_real(network) else 0)
    return right(network)


def flow_as_cut(network, source, sink):
    return cutnodes.max_flow(network, source, sink)


def flow_as_pair(network, source, sink, threshold):
    assert threshold == 0.8
    cut = flow_as_cut(network, source, sink)
    return cut.value, set(cut.side)


def flow_too_small(network, source, sink):
    cut = flow_as_cut(network, source, sink)
    return cut.value - 1, cut.side


def flow_not_minimum(network, source, sink):
    side = {node for node in network.labels if node == source or (node != sink and node % 2)}
    return sum(capacity for u, v, capacity in network.edges() if (u in side) != (v in side)), side


def heavier(network):
    return [(u, v, capacity + 1) for u, v, capacity in right(network).edges()]


def star(network):
    """Each weight is the cut that its edge induces, but the cuts are not minimum."""
    hub, *others = network.labels
    return [(hub, node, sum(edge[2] for edge in network.edges() if node in edge[:2])) for node in others]


def repeats_an_edge(network):
    edges = right(network).edges()
    return [*edges[:-1], edges[0]]


def nonsense(network):
    return 42


def spoils_its_input(network):
    network.capacities[:] = 1
    return right(network)


def raises(network):
    raise RuntimeError("no luck")


def exits(network):
    sys.exit(3)


def segfaults(network):
    if is_real(network):
        os.kill(os.getpid(), signal.SIGSEGV)
    return right(network)


def killed_once(network):
    if is_real(network) and not Path("killed").exists():
        Path("killed").touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return right(network)


def hangs(network):
    if is_real(network):
        child = subprocess.Popen(["sleep", "600"])
        Path("hanging.part").write_text(f"{os.getpid()} {child.pid}")
        Path("hanging.part").rename("hanging")
        sum(range(10**15))  # holds the interpreter's lock, as compiled code may
    return right(network)


def hangs_at_the_gate(network):
    """Only on 40 nodes, and only while the file `gate` exists."""
    return (hangs if network.node_count == 40 and Path("gate").exists() else right)(network)


def hoards(network):
    hoard = []
    while is_real(network) and len(hoard) < 100:
        hoard.append(b"x" * 10**7)
        time.sleep(0.01)
    return right(network)


def is_real(network):
    """False for the tiny networks that warm a solver up."""
    return network.node_count > 20


_calls = {}


def _count(name, network):
    _calls[name] = _calls.get(name, 0) + is_real(network)
    return _calls[name]


def segfaults_late(network):
    """Not in the trial call, but amid the turns. So does the next."""
    return (segfaults if _count("segfaults", network) > 2 else right)(network)


def sleeps_late(network):
    time.sleep(600 if _count("sleeps", network) > 2 else 0)
    return right(network)


def noted_a(network):
    return _noted("a", network)


def noted_b(network):
    return _noted("b", network)


def noted_slow(network):
    time.sleep(0.11 if is_real(network) else 0)
    return _noted("s", network)


def _noted(letter, network):
    if is_real(network):
        with open("calls", "a") as stream:
            stream.write(letter)
    return right(network)
