"""Light cuts, odd cuts and k-cuts against brute force."""

import math
from itertools import combinations

import networkx as nx
import pytest

import cutnodes
from cutnodes import InputError


def divisions(nodes):
    """Every way to divide the nodes into groups."""
    if not nodes:
        yield []
        return
    for groups in divisions(nodes[1:]):
        yield [[nodes[0]], *groups]
        yield from ([*groups[:at], [nodes[0], *group], *groups[at + 1 :]] for at, group in enumerate(groups))


def between(tiny, groups):
    group_of = {node: number for number, group in enumerate(groups) for node in group}
    return {(u, v): capacity for (u, v), capacity in tiny.capacities.items() if group_of[u] != group_of[v]}


def test_cuts_part_exactly_the_pairs_with_less_flow(tiny_networks):
    for tiny in tiny_networks:
        tree, flows = cutnodes.cut_tree(tiny.network), tiny.flows()
        assert len(list(tree.cuts())) == len(tiny.nodes) - 1
        for below in {*flows.values(), 0, 1.5, math.inf}:
            cuts = list(tree.cuts(below=below))
            assert [cut.value for cut in cuts] == sorted(float(tiny.cut(cut.side)) for cut in cuts)
            assert all(cut.source in cut.side and 2 * len(cut.side) <= len(tiny.nodes) for cut in cuts)
            for (u, v), flow in flows.items():
                assert any((u in cut.side) != (v in cut.side) for cut in cuts) == (flow < below)


def test_cuts_are_made_when_asked_for(monkeypatch):
    made, tree = [], cutnodes.cut_tree(nx.path_graph(50))
    monkeypatch.setattr("cutnodes.answers.cut_tree.pair_cut", lambda *arguments: made.append(arguments))
    next(tree.cuts(below=2))
    assert len(made) == 1


def test_min_odd_cut_is_the_lightest_odd_cut(tiny_networks):
    for tiny in tiny_networks:
        tree = cutnodes.cut_tree(tiny.network)
        sides = [side for size in range(1, len(tiny.nodes) // 2 + 1) for side in combinations(tiny.nodes, size)]
        for size in range(2, len(tiny.nodes) + 1, 2):
            marked = set(tiny.random.sample(tiny.nodes, size))
            cut = tree.min_odd_cut(marked)
            assert len(cut.side & marked) % 2 == 1 and cut.value == float(tiny.cut(cut.side))
            assert cut.value == float(min(tiny.cut(side) for side in sides if len(marked.intersection(side)) % 2))


def test_k_cut_is_within_its_factor_of_the_best(tiny_networks):
    for tiny in tiny_networks[:120]:
        tree, best = cutnodes.cut_tree(tiny.network), {}
        for groups in divisions(tiny.nodes):
            best[len(groups)] = min(best.get(len(groups), math.inf), sum(between(tiny, groups).values()))
        for k, least in best.items():
            found = tree.k_cut(k)
            assert len(found.groups) == k and sorted(node for group in found.groups for node in group) == tiny.nodes
            edges = between(tiny, found.groups)
            assert sorted(found.edges) == sorted((*ends, float(capacity)) for ends, capacity in edges.items())
            assert found.value == float(sum(edges.values())) and k * sum(edges.values()) <= (2 * k - 2) * least


@pytest.mark.parametrize(
    ("question", "argument", "words"),
    [
        ("cuts", -1, "no capacity"),
        ("cuts", math.nan, "no capacity"),
        ("min_odd_cut", [], "even number"),
        ("min_odd_cut", [0, 1, 2], "even number"),
        ("min_odd_cut", [0, 0], "different nodes"),
        ("min_odd_cut", [0, 9], "unknown node"),
        ("min_odd_cut", 0, "list of nodes"),
        *(("k_cut", k, "from 1 to the 4 nodes") for k in (0, 5, 2.0, True)),
    ],
)
def test_bad_arguments_are_refused_at_once(question, argument, words):
    with pytest.raises(InputError, match=words):
        getattr(cutnodes.cut_tree(nx.path_graph(4)), question)(argument)
