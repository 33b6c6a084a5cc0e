"""The worst k outages, against every set of links or nodes."""

import math
import pickle
import random
from itertools import pairwise

import pytest
from planning_cases import crossing, flow_without, subsets
from random_transfers import Case, random_case

import cutnodes
from cutnodes import InputError, Network, TimeLimitError


def assert_worst(case, k, of):
    cuts = [cut for cut in crossing(case) if cut[1] < math.inf]
    only = [next(iter(end)) for end in case.amounts() if len(end) == 1]

    def left(failed):
        if of == "links":
            return flow_without(cuts, failed)
        s, t = ({node: 0 if node in failed else amount for node, amount in end.items()} for end in case.amounts())
        links = [link for link in case.links if not failed & set(link[:2])]
        return case._replace(links=links, s=s, t=t).max_flow()

    table = cutnodes.worst_outages(case.network(), case.s, case.t, k, of)
    assert table["k"].tolist() == list(range(1, k + 1)) and table.attrs["value"] == left(set())
    for size, failed, flow, loss in table.itertuples(index=False):
        if of == "links":
            worst = min(amounts + sum(sorted(links.values())[:-size]) for links, amounts in cuts)
        else:
            worst = min(map(left, subsets(set(range(case.nodes)) - set(only), size)))
            assert not set(failed) & set(only)
        assert flow == worst == left(set(failed)) and len(failed) <= size
        assert loss == (0 if flow == math.inf else left(set()) - flow)
        assert all(left(set(failed) - {spare}) > flow for spare in failed)


@pytest.mark.parametrize("of", ["links", "nodes"])
def test_outages_match_brute_force(of):
    for seed in range(200):
        assert_worst(random_case(seed, overlapping=seed % 5 == 1), 3, of)


def with_a_gap(seed):
    """Few heavy links beside many light ones, and chains of both, so that the bound is not tight."""
    rng, links = random.Random(seed), []
    for u, v in [(node, node + 1) for node in range(7)] + [rng.sample(range(8), 2) for _ in range(rng.randrange(5))]:
        count = rng.choice([1, 1, 2, 3, 5, 8])
        links += [(u, v, rng.choice([60, rng.randint(40, 80)]) // count, seed % 3 == 0) for _ in range(count)]
    return Case(8, [*links, (0, 7, 5, False)], [], 0, rng.choice([7, [6, 7], {7: 70, 4: 20}]))


@pytest.mark.parametrize("of", ["links", "nodes"])
def test_outages_that_need_branching_match_brute_force(of):
    for seed in range(60):
        assert_worst(with_a_gap(seed), 4 if of == "links" else 2, of)


def test_long_paths_do_not_multiply_the_work():
    paths = [["s", *((one, step) for step in range(30)), "m"] for one in range(5)]
    paths += [["m", *((one, step) for step in range(30)), "t"] for one in range(5, 17)]
    links = [(u, v, 100 if path[0] == "s" else 10) for path in paths for u, v in pairwise(path)]
    network, calls = Network.from_edges(*zip(*links, *[("t", "u", 100)] * 20, strict=True)), []
    table = cutnodes.worst_outages(network, "s", "u", 5, progress=lambda *call: calls.append(call))
    assert table["flow"].tolist() == [110, 100, 90, 80, 0] and len(calls) < 100


def test_parallel_links_do_not_multiply_the_work():
    network, calls = Network.from_edges("s" * 16 + "m" * 60, "m" * 16 + "t" * 60, [100] * 16 + [10] * 60), []
    table = cutnodes.worst_outages(network, "s", "t", 12, progress=lambda *call: calls.append(call))
    assert table["flow"].tolist() == [min(1600 - 100 * k, 600 - 10 * k) for k in range(1, 13)] and len(calls) < 500


def test_the_worst_pair_need_not_hold_the_worst_link():
    network = Network.from_edges("aabbb", "bbccc", [9, 9, 4, 3, 3], ids=["L1", "L2", "L3", "L4", "L5"])
    table = cutnodes.worst_outages(network, "a", "c", 3)
    assert table["failed"].tolist() == [["L3"], ["L1", "L2"], ["L1", "L2"]]
    assert table.attrs == {"kind": "worst_outages", "of": "links", "source": ["a"], "target": ["c"], "value": 10}


def test_past_the_time_limit_the_error_has_the_best_answer_and_a_true_bound():
    errors = 0
    for seed in range(20):
        case = with_a_gap(seed)
        truth, cuts = cutnodes.worst_outages(case.network(), case.s, case.t, 3), list(crossing(case))
        try:
            assert cutnodes.worst_outages(case.network(), case.s, case.t, 3, time_limit=0)["flow"].equals(truth["flow"])
        except TimeLimitError as raised:
            error, errors = pickle.loads(pickle.dumps(raised)), errors + 1
            assert (error.best["bound"] <= truth["flow"]).all() and error.bound == error.best["bound"].iloc[-1]
            assert error.best["flow"].tolist() == [flow_without(cuts, failed) for failed in error.best["failed"]]
    assert errors > 10


def test_progress_counts_the_sizes():
    calls, case = [], with_a_gap(1)
    cutnodes.worst_outages(case.network(), case.s, case.t, 3, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls) and calls[-1] == (3, 3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 0}, "k is 0"),
        ({"k": 1.5}, "k is 1.5"),
        ({"of": "edges"}, "unknown part"),
        ({"time_limit": -1}, "time limit is -1"),
        ({"time_limit": math.nan}, "time limit is nan"),
        ({"t": None}, "both its ends"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        cutnodes.worst_outages(Network.from_edges("ab", "bc"), **{"s": "a", "t": "c"} | options)
