"""Density arithmetic, and refusals that name the parameter and what is allowed."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from cutnodes.generators.families import FAMILIES, check_parameters, generate
from cutnodes.networks.errors import InputError
from cutnodes.networks.limits import CAPACITY_LIMIT


@pytest.mark.parametrize(
    ("n", "density", "m"),
    [
        (1000, 0.5, 3497),
        (1000, 0.08, 1399),
        (1000, 0.11, 1549),
        (1000, 0, 1000),
        (1000, Decimal("0.11"), 1549),
        (1000, Fraction(1, 2), 3497),
        (1000, np.float64(0.11), 1549),
        (625, 0.58, 1756),  # 625 * 624 * 0.58 / 200 is 1131, and just below it in floating point
        (10**6, 1e-05, 1_049_999),
    ],
)
def test_density_is_exact(n, density, m):
    assert check_parameters("path", n=n, k=1, density=density).m == m


@pytest.mark.parametrize(
    ("family", "parameters", "message"),
    [
        ("pth", {"n": 10}, "unknown family 'pth'. Did you mean 'path'"),
        (["path"], {"n": 10}, "unknown family"),
        ("path", {"n": 10, "k": 11, "m": 9}, "family 'path': k = 11 .* from 1 to 10 for n = 10"),
        ("path", {"n": 10, "m": 9}, "k is missing.*nodes on the path"),
        ("path", {"n": 10, "k": 3}, "m is missing.* from 9 to 45 .*or give density"),
        ("path", {"n": 10, "k": 3, "m": 8}, "m = 8 .* from 9 to 45"),
        ("tree", {"n": 10, "k": 3, "m": 46}, "m = 46 .* from 9 to 45"),
        ("path", {"n": 10, "k": 3, "m": 9, "density": 1}, "give only one"),
        ("path", {"n": 10, "k": 3, "density": 100}, "m = 55 .* from 9 to 45 .*density = 100"),
        ("path", {"n": 10, "k": 3, "density": -1}, "density = -1 .* from 0 to 100"),
        ("path", {"n": 10, "k": 3, "density": float("nan")}, "density = nan"),
        ("path", {"n": 10, "k": 3, "density": "5"}, "density = '5'"),
        ("path", {"n": 10, "k": 3, "density": True}, "density = True"),
        ("parted", {"n": 9, "k": 5, "m": 13}, "k = 5 .* from 1 to 4"),
        ("parted", {"n": 9, "k": 2, "m": 21}, "m = 21 .* from 10 to 20"),
        ("cactus_star", {"n": 9, "k": 2, "m": 11}, "m = 11 .* must be 10 for"),
        ("test", {"n": 10, "k": 101, "m": 10}, "k = 101 .* from 1 to 100"),
        ("test", {"n": 10, "k": 50.5, "m": 10}, "k = 50.5 .* whole number"),
        ("test", {"n": 10, "k": 50, "m": 22}, "m = 22 .* from 10 to 21"),
        ("grid", {"n": 9, "k": 3}, "has no k"),
        ("wheel", {"n": 3}, "n = 3 .* from 4"),
        ("cycle", {"n": 10**12}, "n = 1000000000000 .* to 100000000"),
        ("cycle", {"n": "10"}, "n = '10'"),
        ("complete", {"n": 10**6}, "499999500000 edges, and the limit is"),
        ("cycle", {"n": 10, "P": 0}, "P = 0 .* from 1"),
        ("cycle", {"n": 10, "P": 10**16}, "P = 10000000000000000 .* to 4611686018427387 "),
        ("cycle", {"n": 10, "seed": -1}, "seed = -1 .* from 0"),
        ("pathgen", {"n": 10, "k": 3, "m": 12, "seed": 0}, "seed = 0 .* from 1 to 2147483646"),
        ("cycle", {"n": 10, "seed": True}, "seed = True"),
    ],
)
@pytest.mark.parametrize("function", [check_parameters, generate])
def test_refusals(function, family, parameters, message):
    with pytest.raises(InputError, match=message):
        function(family, **parameters)


def test_whole_numbers_of_any_type_give_the_same_network():
    expected = generate("path", n=100, k=5, m=150, P=2, seed=3).edges()
    assert generate("path", n=1e2, k=np.int8(5), m=np.uint64(150), P=2.0, seed=3.0).edges() == expected


@pytest.mark.parametrize("family", ["cycle", "ladder", "double_cycle", "road_zones", "clusters", "even_wheel", "tours"])
def test_the_largest_p_keeps_the_total_within_the_limit(family):
    with pytest.raises(InputError, match=r"from 1 to \d+") as refusal:
        generate(family, n=20, P=2**62)
    largest = int(str(refusal.value).split(" to ")[1].split()[0])
    assert 0 < sum(generate(family, n=20, P=largest).capacities.tolist()) < CAPACITY_LIMIT


def test_the_manual_lists_every_family(checkout):
    page = (checkout / "docs" / "generators.md").read_text(encoding="utf-8")
    assert [family for family in FAMILIES if f"| `{family}` |" not in page] == []


def test_checking_does_not_import_numba():
    code = "import sys, cutnodes.generators.families; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-P", "-c", code]).returncode == 0
