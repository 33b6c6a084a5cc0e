"""Each way of numbering integers gives what a dict gives."""

import numpy as np
import pytest

from cutnodes import Network
from cutnodes.networks.links import number_pairs
from cutnodes.networks.node_numbering import number_by_appearance, number_nodes


def by_dict(keys):
    first = {}
    for place, key in enumerate(keys):
        first.setdefault(key, place)
    return list(first.values()), [list(first).index(key) for key in keys]


@pytest.mark.parametrize(
    ("dtype", "low", "high"),
    [("int64", 0, 30), ("int8", -128, 127), ("int8", 0, 127), ("int32", 5, 10**9), ("int64", -(2**63), 2**63 - 1)],
)
def test_nodes_in_arrays_and_in_lists_are_numbered_alike(dtype, low, high):
    rng = np.random.default_rng(1)
    for count in (0, 1, 2, 40, 700):
        left, right = rng.choice(rng.integers(low, high, 50, dtype, endpoint=True), (2, count))
        labels, tails, heads = number_nodes(left, right)
        expected = number_nodes(left.tolist(), right.tolist())
        assert (labels, tails.tolist(), heads.tolist()) == (expected[0], expected[1].tolist(), expected[2].tolist())
        assert tuple(part.tolist() for part in number_by_appearance(left)) == by_dict(left.tolist())
        network = Network.from_edges(left, right)
        assert network.indices(labels[::-1]).tolist() == list(range(len(labels)))[::-1]
        assert [network.index(label) for label in labels] == list(range(len(labels)))
        assert not network.has_node(high + 1)


@pytest.mark.parametrize("nodes", [3, 40, 10**6, 2**31 - 1])
def test_pairs_are_numbered_whatever_their_direction(nodes):
    rng = np.random.default_rng(2)
    for count in (0, 1, 5, 300):
        tails, heads = rng.choice(rng.integers(0, nodes, 30, np.int32), (2, count))
        pairs = list(map(frozenset, zip(tails.tolist(), heads.tolist(), strict=True)))
        assert tuple(part.tolist() for part in number_pairs(tails, heads)) == by_dict(pairs)
