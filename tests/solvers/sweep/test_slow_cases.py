"""The measures against slow sweeps: they keep the tree exact, and they keep the work low."""

import os

import numpy as np
import pytest
from oracles import assert_cut_tree, random_network
from varied_networks import HARD_FAMILIES, build, recipe

from cutnodes.generators.families import generate
from cutnodes.solvers.answers.check import check_tree
from cutnodes.solvers.shared.interface import ARCS_SCANNED, DONE, Settings, new_control
from cutnodes.solvers.solve import solve_tree
from cutnodes.solvers.sweep import tasks
from cutnodes.solvers.sweep.dividing import Limits
from cutnodes.solvers.sweep.parts import Edges
from cutnodes.solvers.sweep.renumbering import deserves_new_numbers, renumbered

STRESS = int(os.environ.get("CUTNODES_STRESS", 3000))

FORCED = {
    "as usual": Limits(),
    "restarts": Limits(restart_from=0),
    "groups": Limits(restart_from=10**6, group_from=0, dominance=0, rehearse_from=0),
    "haste": Limits(restart_from=10**6, group_from=0, patience=0, scarcity=0),
    "thin arcs": Limits(restart_from=10**6, group_from=10**6, avoid_thin_after=0),
    "trails": Limits(short_flow=0),
    "surveys": Limits(group_from=0, dominance=0, rehearse_from=0, rarity=0),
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
    assert arcs_for_an_edge(build(20_000, family, numbering=numbering)) < 300


@pytest.mark.parametrize(("family", "most"), [("tours", 150), ("clusters", 90)])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_work_stays_low_at_a_larger_size(family, most, seed):
    assert arcs_for_an_edge(generate(family, n=100_000, seed=seed)) < most


@pytest.mark.parametrize("family", ["tours", "bicycle_wheel", "ring_noise"])
def test_a_shuffled_ring_is_renumbered_and_keeps_its_weights(family):
    in_order, shuffled = (build(20_000, family, numbering=numbering) for numbering in ("in_order", "shuffled"))
    assert (deserves_new_numbers(in_order), deserves_new_numbers(shuffled)) == (False, True)
    new, _ = renumbered(Edges(shuffled.node_count, shuffled.tails, shuffled.heads, shuffled.capacities))
    assert np.mean(abs(new.tails - new.heads) < 100) > 0.45
    answer = solve_tree(shuffled, "sweep")
    check_tree(shuffled, answer)
    assert np.array_equal(np.sort(answer.weight), np.sort(solve_tree(in_order, "sweep").weight))


@pytest.mark.parametrize(
    ("arguments", "most"),
    [
        (("strip", "rising"), 150),  # Sinks advance step by step.
        (("grid", "own", "hub"), 700),  # Thin arcs flatten the heights.
        (("road", "nearly_equal", "chords"), 900),
        (("even_wheel", "nearly_equal"), 300),
        (("ladder",), 1000),  # The cuts form one chain.
    ],
)
def test_a_case_from_the_search_takes_little_work(arguments, most):
    assert arcs_for_an_edge(build(10_000, *arguments)) < most
