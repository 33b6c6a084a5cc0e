"""Answers on real networks that other programs have confirmed. They need the folder `CUTNODES_GRAPHS`."""

from collections import Counter

import pytest
from planning import COGENT, germany, philadelphia

import cutnodes


def case_of(make, folder):
    return next(make(folder), None) or pytest.skip(f"CUTNODES_GRAPHS lacks the files of {make.__name__}")


def test_the_german_grid(real_graphs):
    case = case_of(germany, real_graphs)
    assert [len(list(cutnodes.min_cuts(*case, below=below))) for below in (11_259, 12_000)] == [3, 16]
    flows = [7835.80, 6124.53, 4413.27, 3557.63, 2702.00, 1846.37]
    assert cutnodes.worst_outages(*case, 6)["flow"].round(2).tolist() == flows
    assert [len(cutnodes.reinforce(*case, target)) for target in (13_000, 16_000, 20_000)] == [2, 8, 28]
    assert len(cutnodes.reinforce(*case, 11_000, survive=1)) == 2


def test_the_roads_of_philadelphia(real_graphs):
    flows = cutnodes.worst_outages(*case_of(philadelphia, real_graphs), 10).set_index("k")["flow"]
    assert flows[[2, 5, 10]].tolist() == [226_798, 140_428, 23_304]


def test_the_cuts_of_a_backbone(real_graphs):
    assert Counter(cut.value for cut in cutnodes.min_cuts(real_graphs / COGENT, below=3)) == {1: 30, 2: 246}
