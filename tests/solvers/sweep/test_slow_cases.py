"""The heuristics of `sweep`: they keep the tree exact, and they keep the work low."""

import os

import numpy as np
import pytest
from oracles import assert_cut_tree, random_network
from varied_networks import HARD_FAMILIES, build, recipe

from cutnodes.generators.families import generate
from cutnodes.solvers.check import check_tree
from cutnodes.solvers.shared.interface import ARCS_SCANNED, DONE, Settings, new_control
from cutnodes.solvers.solve import solve_tree
from cutnodes.solvers.sweep import tasks
from cutnodes.solvers.sweep.sweeping import Limits

STRESS = int(os.environ.get("CUTNODES_STRESS", 3000))

FORCED = {
    "as usual": Limits(),
    "unbalanced cuts": Limits(small=0, dominance=101, budget=10**6),
    "dominant edges": Limits(small=0, dominance=0, budget=10**6, heavy_rarity=10**6),
    "few sinks": Limits(small=0, dominance=101, budget=0, pending_per_sink=0),
    "narrow arcs": Limits(small=10**6, scale_after=0),
    "heavy nodes": Limits(small=0, dominance=0, heavy_rarity=0),
    "everything": Limits(*[0] * len(Limits._fields)),
}


def trees_under_all_limits(network, monkeypatch):
    for limits in FORCED.values():
        monkeypatch.setattr(tasks, "LIMITS", limits)
        yield solve_tree(network, "sweep")


def test_tiny_trees_are_right_by_brute_force(monkeypatch):
    for seed in range(STRESS // 3):
        network = random_network(seed, most_nodes=10)
        assert_cut_tree(network, *trees_under_all_limits(network, monkeypatch))


def test_varied_trees_are_as_light_as_gusfields(monkeypatch):
    # With the first few, a stuck node wakes in the middle of a flow.
    for seed in (506, 926, 1631, 3420, *range(STRESS // 10)):
        network = build((16, 40, 100, 300)[seed // 2 % 4], *recipe(seed))
        weights = np.sort(solve_tree(network, "gus").weight)
        for answer in trees_under_all_limits(network, monkeypatch):
            check_tree(network, answer)
            assert np.array_equal(np.sort(answer.weight), weights), recipe(seed)


def test_progress_ends_at_the_number_of_tree_edges():
    network, control = build(8000, "clusters"), new_control()
    tasks.tree_call(network, Settings(threads=1), control)()
    assert control[DONE] == network.node_count - 1


def arcs_for_an_edge(network):
    return solve_tree(network, "sweep", threads=1).work[ARCS_SCANNED] / network.edge_count


@pytest.mark.parametrize("numbering", ["in_order", "shuffled"])
@pytest.mark.parametrize("family", HARD_FAMILIES)
def test_a_hard_family_takes_little_work(family, numbering):
    assert arcs_for_an_edge(build(20_000, family, numbering=numbering)) < (600 if family == "path_heavy" else 300)


@pytest.mark.parametrize(("family", "most"), [("tours", 480), ("clusters", 170)])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_work_stays_low_at_a_larger_size(family, most, seed):
    assert arcs_for_an_edge(generate(family, n=100_000, seed=seed)) < most


@pytest.mark.parametrize(
    ("arguments", "most"),
    [
        (("strip", "rising"), 150),  # Sinks advance step by step.
        (("grid", "own", "hub"), 700),  # Narrow arcs flatten the heights.
        (("road", "nearly_equal", "chords"), 900),
        (("even_wheel", "nearly_equal"), 300),
        (("double_cycle", "classes"), 600),  # Sinks are few.
        (("ladder",), 1000),  # The cuts form one chain.
    ],
)
def test_a_case_from_the_search_takes_little_work(arguments, most):
    assert arcs_for_an_edge(build(10_000, *arguments)) < most


def test_a_chain_of_equal_cuts_takes_little_more_work_at_ten_times_the_size():
    small, large = (arcs_for_an_edge(build(nodes, "ladder", "unit")) for nodes in (6000, 60_000))
    assert large < 2.5 * small and large < 2000
