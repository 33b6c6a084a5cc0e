"""What is particular to `sweep`: its heuristics on networks large enough to use them, and its threads."""

import os

import numpy as np
import pytest
from oracles import PALETTES

from cutnodes.generators.families import generate
from cutnodes.networks.network import Network
from cutnodes.solvers.check import check_tree
from cutnodes.solvers.shared.interface import FLOWS
from cutnodes.solvers.solve import solve_flow, solve_tree

ROUNDS = int(os.environ.get("CUTNODES_STRESS", 3000)) // 100

SHAPES = {
    "grid": {},
    "ladder": {},
    "wheel": {},
    "double_cycle": {},
    "random": {"m": 400},
    "path": {"m": 380, "k": 200},
}


@pytest.mark.parametrize("family", SHAPES)
def test_agrees_with_contraction_under_any_capacities(family):
    for seed in range(ROUNDS):
        rng = np.random.default_rng(seed)
        shape = generate(family, n=300, seed=seed + 1, **SHAPES[family])
        if seed % 3:
            capacities = rng.choice(PALETTES[seed % len(PALETTES)], shape.edge_count)
        else:
            capacities = (10 ** rng.uniform(0, 9, shape.edge_count)).astype(np.int64)
        network = Network(shape.labels, shape.tails, shape.heads, capacities)
        answer = solve_tree(network, "sweep")
        check_tree(network, answer)
        assert sorted(answer.weight) == sorted(solve_tree(network, "cn_gh").weight), seed


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("test", {"m": 140_000, "k": 90}),
        ("parted", {"m": 140_000, "k": 30}),
        ("path", {"m": 56_000, "k": 20_000}),
        ("grid", {}),
    ],
)
def test_the_tree_does_not_depend_on_the_threads(family, parameters):
    network = generate(family, n=40_000, **parameters)
    alone = solve_tree(network, "sweep", threads=1)
    check_tree(network, alone)
    for node in range(1, network.node_count, 4001):
        assert solve_flow(network, node, alone.parent[node]).value == alone.weight[node]
    for threads in (2, 5):
        together = solve_tree(network, "sweep", threads=threads)
        assert np.array_equal(together.parent, alone.parent)
        assert np.array_equal(together.weight, alone.weight)


def test_a_cactus_needs_no_flow():
    assert solve_tree(generate("cactus_path", n=500, k=20), "sweep").work[FLOWS] == 0


@pytest.mark.parametrize("family", ["ladder", "double_cycle", "wheel", "grid"])
def test_work_grows_far_less_than_quadratically(family):
    small, large = (solve_tree(generate(family, n=n), "sweep", threads=1).work.sum() for n in (1000, 16_000))
    assert large < 16 * 4 * small
