"""Capacities are exact, or rounded within a stated bound, or refused."""

import math
import random
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from cutnodes.networks.errors import InputError
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.network import Network


def path(capacities):
    return Network.from_edges(range(len(capacities)), range(1, len(capacities) + 1), capacities)


def exact(network):
    return [network.scale.text(units) for units in network.capacities]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([0.1, 0.2, 0.1 + 0.2], ["0.1", "0.2", "0.3"]),
        (np.array([0.1, 2.7], np.float32), ["0.1", "2.7"]),
        ([np.float32(0.1), np.int8(3), True], ["0.1", "3", "1"]),
        ([Decimal("1.10"), Fraction(1, 8), "2e3", 0.1 + 0.2, -0.0], ["1.1", "0.125", "2000", "0.3", "0"]),
        ([2**61 + 1, 1.0], ["2305843009213693953", "1"]),
        ([2**62 - 1], ["4611686018427387903"]),
        ([2.0**60], [str(2**60)]),
        ([1e-30, 3e-30], ["0." + "0" * 29 + "1", "0." + "0" * 29 + "3"]),
        ([1e15, 0.001], ["1000000000000000", "0.001"]),
        ([math.inf, 0.5, Decimal("Infinity")], ["inf", "0.5", "inf"]),
        ([math.inf], ["inf"]),
    ],
)
def test_values_are_exact(given, expected):
    assert exact(path(given)) == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([1, -2], r"edge 1 \(1, 2\): the capacity -2 is negative"),
        ([1, -math.inf], "edge 1 .* negative"),
        ([Fraction(1, 2), Fraction(-1, 2)], "edge 1 .* negative"),
        ([1, math.nan], "edge 1 .* not a number"),
        ([Decimal("NaN")], "edge 0 .* not a number"),
        ([1, "1,500"], "edge 1 .* not a number"),
        ([1, 2j], "edge 1 .* not a number"),
        ([1, None], "edge 1 .* missing"),
        ([2**61, 2**61, 1], "edge 1 .* total is too large"),
        ([2**62], "total is too large"),
        ([1, 10**400], "edge 1 .* total is too large"),
        ([1.0, 1e300], "edge 1 .* total is too large"),
        (np.array([2**64 - 1], np.uint64), "total is too large"),
        (np.full(4, 2**62), "edge 0 .* total is too large"),
        ([2**61, math.inf], "beside 1 infinite edge"),
    ],
)
def test_bad_values_are_refused_with_their_edge(given, message):
    with pytest.raises(InputError, match=message):
        path(given)


def test_visible_rounding_is_refused_but_noise_passes():
    with pytest.raises(InputError, match=r"edge 1 \(1, 2\): the capacity 1e-09 would be rounded to 0.* is 1e\+15"):
        path([1e15, 1e-9])
    assert exact(path([1e15, 1e-13])) == ["1000000000000000", "0"]


def test_invisible_rounding_is_only_stated():
    assert "rounded capacities, each by at most" in path([1 / 3, 2 / 7]).summary
    assert "rounded" not in path([0.1, 1234.5678]).summary


def test_the_noise_of_printed_floats_does_not_break_ties(parse):
    text = "".join(f"{node} {node + 1} {value:.18e}\n" for node, value in enumerate([0.1, 0.2, 0.3, 5.7]))
    assert exact(parse(text)) == ["0.1", "0.2", "0.3", "5.7"]


def random_numeral(generator, longest):
    digits = "".join(generator.choices("0123456789", k=generator.randint(1, longest)))
    point = generator.randint(0, len(digits))
    return f"{digits[:point]}.{digits[point:]}" + generator.choice(["", "", f"e{generator.randint(-9, 3):+}"])


@pytest.mark.parametrize("kind", [str, float, Fraction])
def test_every_capacity_is_within_the_stated_bound(kind):
    generator = random.Random(1)
    outcomes = set()
    for _ in range(300):
        longest = generator.choice([3, 12, 25])
        given = [kind(random_numeral(generator, longest)) for _ in range(generator.randint(1, 6))]
        values = [Fraction(repr(value) if kind is float else value) for value in given]
        infinite = generator.choice([0, 0, 3])
        try:
            network = path(given + [math.inf] * infinite)
        except InputError as error:
            is_wide = max(values) > 10**10 * min(filter(None, values))
            assert is_wide if "rounded" in str(error) else sum(values) * (infinite + 1) > CAPACITY_LIMIT - 100
            outcomes.add("refused")
            continue
        stated = re.search(r"at most (\S+)", network.summary)
        outcomes.add("rounded" if stated else "exact")
        assert sum(network.capacities.tolist()) < CAPACITY_LIMIT
        for value, text in zip(values, exact(network), strict=False):
            change = abs(Fraction(text) - value)
            is_whole_float = kind is float and float(text) == float(value) >= 2**53
            assert change <= Fraction(stated[1] if stated else 0) or is_whole_float
            assert change <= max(value * Fraction(101, 10**8), Fraction(101, 10**14))
    assert outcomes == {"exact", "rounded", "refused"}


def test_messages_name_the_limits_on_a_number(parse, refusal):
    assert "limit of 400 characters" in refusal("a b 0." + "1" * 400)
    assert {parse(f"a b {tiny}").edges()[0][2] for tiny in ("1e-310", "1e-5000")} == {0}
    assert {path([tiny]).edges()[0][2] for tiny in (1e-305, 1e-310, 5e-324)} == {0}
