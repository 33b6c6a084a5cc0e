"""The shortcut for a few edges gives what the general way gives. CUTNODES_STRESS=100000 widens the search."""

import os

import numpy as np
import pytest

from cutnodes.networks.errors import InputError
from cutnodes.networks.few_edges import fields_of_few
from cutnodes.networks.network import Network

SEEDS = int(os.environ.get("CUTNODES_STRESS", 3000)) // 10


def near(rng, values):
    return values * (1 + rng.integers(-40, 40, len(values)) * 2.0**-53)


def filling_the_range(rng, size):
    shares = rng.random(size) ** 4 + 1e-4
    total = 2.0**62 / 10.0 ** rng.integers(5, 23)
    return shares / shares.sum() * total * (1 + rng.choice([-1, 1]) * 10.0 ** -rng.integers(3, 17))


#: Each law of capacities, with the least share of its networks that should take the shortcut.
LAWS = {
    "short": (lambda rng, size: rng.random(size).round(rng.integers(1, 6)), 0.8),
    "full": (lambda rng, size: rng.random(size), 0.8),
    "fractions": (lambda rng, size: rng.integers(0, 7, size) / rng.integers(1, 7, size), 0.8),
    "whole": (lambda rng, size: rng.integers(0, 10 ** rng.integers(1, 19), size), 0.4),
    "spread": (lambda rng, size: 10.0 ** rng.uniform(*np.sort(rng.uniform(-10, 16, 2)), size), 0.2),
    "short and spread": (lambda rng, size: rng.integers(1, 99, size) / 10.0 ** rng.integers(-6, 8, size), 0.5),
    "near powers": (lambda rng, size: near(rng, 10.0 ** (rng.integers(-9, 11) + rng.integers(0, 5, size))), 0.5),
    "filling the range": (filling_the_range, 0.1),
    "odd": (lambda rng, size: rng.choice([0.5, 1, 1 / 3, 0, -0.0, rng.choice([np.inf, np.nan, -1, 1e-16])], size), 0),
    "narrow": (lambda rng, size: rng.random(size).astype(np.float32), 0),
    "none": (lambda rng, size: None, 0.8),
}


def arguments(law, seed):
    rng = np.random.default_rng(seed)
    size, nodes = rng.integers(1, 30), rng.choice([4, 12, 1000])
    sources = rng.integers(0, nodes, size)
    targets = (sources + rng.integers(seed % 10 > 0, nodes, size)) % nodes
    ends = [column.astype([np.int64, np.int32, np.uint8, str][seed % 4]) for column in (sources, targets)]
    columns = [*ends, law(rng, size)]
    if seed % 3 == 0:
        columns = [column if column is None else column.tolist() for column in columns]
    return *columns, range(5) if seed % 7 == 0 else ()


def outcome(sources, targets, capacities, nodes):
    try:
        network = Network.from_edges(sources, targets, capacities, nodes=nodes)
    except InputError as error:
        return str(error)
    arrays = network.tails, network.heads, network.capacities, *network.links[:5]
    layout = [(array.dtype, array.flags.c_contiguous, array.flags.writeable, array.tolist()) for array in arrays]
    plain = network.labels, network.scale.decimals, network.scale.unlimited, network.notes
    return repr(plain), layout


def generally(sources, targets, capacities, nodes):
    """The shortcut takes no iterator."""
    return outcome(sources, targets, capacities, iter(nodes))


@pytest.mark.parametrize("name", LAWS)
def test_the_shortcut_changes_nothing(name):
    (law, share), taken = LAWS[name], 0
    for seed in range(SEEDS):
        given = arguments(law, seed)
        assert outcome(*given) == generally(*given), seed
        taken += fields_of_few(*given) is not None
    assert taken >= share * SEEDS


@pytest.mark.parametrize(
    "given",
    [
        ([], [], [], ()),
        ([1], [2, 3], None, ()),
        ([1], [2], [1.0, 2.0], ()),
        ([1], [2], [], ()),
        ([1, 2], [2, 3], [float("nan"), 10**400], ()),
        ([1, 2], [2, 3], [0.0, 0.0], ()),
        ([1, 2], [2, 3], [0.0, -0.5], ()),
        ([1, "1"], [True, 2.0], [1, 0.5], ()),
        ([1, "1"], ["1", 2], [1, 0.5], ["x", 2, "x"]),
        ([None], [2], [1], ()),
        (np.array([[1, 2]]), np.array([[3, 4]]), None, ()),
        ([1], [2], np.array([[0.5]]), ()),
        ([1, 2], [2, 3], np.array([0.1, 1 / 3], ">f8"), ()),
        ([1, 2], [2, 3], np.ma.array([0.1, 0.2], mask=[0, 0]), ()),
    ],
)
def test_unusual_arguments_fare_the_same(given):
    assert outcome(*given) == generally(*given)


def test_the_network_shares_no_memory_with_its_input():
    sources, targets, capacities = np.array([0], np.int32), np.array([1], np.int32), np.array([5])
    network = Network.from_edges(sources, targets, capacities)
    sources[0] = targets[0] = capacities[0] = 9
    assert network.edges() == [(0, 1, 5)]
