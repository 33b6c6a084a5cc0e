"""A seed names one network for good: stored measurements depend on it."""

import hashlib

import numpy as np
import pytest

from cutnodes.generators.families import FAMILIES, generate
from cutnodes.generators.stream import Stream

CHECKSUMS = [
    ("path", {"n": 1000, "k": 250, "m": 1399, "seed": 3}, "ec02543fabfd8b6e"),
    ("path", {"n": 40, "k": 10, "m": 700}, "b6495228f846f67d"),
    ("tree", {"n": 1000, "k": 250, "m": 1549, "seed": 2}, "a41cb428748ee6ac"),
    ("parted", {"n": 1000, "k": 8, "m": 3497}, "934cdd38f9e314e6"),
    ("cactus_path", {"n": 1000, "k": 10}, "e69f05c8c697928f"),
    ("cactus_star", {"n": 1000, "k": 20}, "c04629dceeb87bdf"),
    ("test", {"n": 1000, "k": 85, "m": 3497}, "4edb74150deb8d78"),
    ("wheel", {"n": 100}, "2eaa8d3a1ad8ad17"),
    ("double_cycle", {"n": 100}, "61313b8f33dc623d"),
    ("ladder", {"n": 100}, "54bdcb6bfa9ac0b3"),
    ("cycle", {"n": 100}, "2a66325c263a8389"),
    ("grid", {"n": 100, "P": 10000000}, "472d05d58d9d62f8"),
    ("random", {"n": 100, "m": 300, "P": 10000000}, "fa468d68e8bafc98"),
    ("complete", {"n": 30}, "8030ef4581ee03df"),
    ("pathgen", {"n": 1000, "k": 250, "m": 1399}, "d10b989a0ebbd057"),
    ("treegen", {"n": 1000, "k": 250, "m": 1549, "P": 10}, "6eba213571254267"),
    ("mesh_log", {"n": 1000}, "824dde1f818318ef"),
    ("cubic_log", {"n": 1000}, "51634984bfc54502"),
    ("clusters", {"n": 1000}, "a5cbd207cd860beb"),
    ("path_heavy", {"n": 1000}, "b0245f800e312d1c"),
    ("tree_heavy", {"n": 1000}, "c5ad60c3d633a89d"),
    ("even_wheel", {"n": 1000}, "4fd0004eaa4b5721"),
    ("bicycle_wheel", {"n": 1000}, "301a442894c40590"),
    ("ring_noise", {"n": 1000}, "d7a10a966864236f"),
    ("tours", {"n": 1000}, "2d548a0088936296"),
    ("road", {"n": 1000}, "f52e4315882da4e1"),
    ("road_zones", {"n": 1000}, "21dc88989ae697d5"),
]


@pytest.mark.parametrize(("family", "parameters", "checksum"), CHECKSUMS)
def test_checksum(family, parameters, checksum):
    network = generate(family, **parameters)
    table = np.array([network.tails, network.heads, network.capacities], dtype="<i8")
    assert hashlib.sha256(table.tobytes()).hexdigest()[:16] == checksum


def test_every_family_has_a_checksum():
    assert {family for family, _, _ in CHECKSUMS} == set(FAMILIES)


def test_a_huge_bound_favours_no_remainder():
    # Plain remainders would put three quarters of the draws, not two thirds, below 2**62.
    share = np.mean(Stream(1).below(3 * 2**61, 20_000) < 2**62)
    assert share == pytest.approx(2 / 3, abs=0.015)
