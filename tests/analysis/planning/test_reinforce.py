"""The cheapest plan, against every set of candidates."""

import math
import random
from fractions import Fraction

import networkx as nx
import pandas as pd
import psutil
import pytest
from planning_cases import crossing, subsets
from random_transfers import random_case

import cutnodes
from cutnodes import InputError, Network, TimeLimitError, UnreachableError
from cutnodes.analysis.planning import highs

COSTS = [(1,), (0, 1, 2), range(1, 50), (0.1, 0.2, 0.3), (1, 2, 10**15, 10**15 + 1), range(10**12, 10**12 + 9)]


def exact(number):
    return number if number == math.inf else Fraction(str(number))


def assert_cheapest(case, seed, survive, has_ends=True):
    rng, count, network = random.Random(seed), len(case.links), case.network()
    is_one_way = bool(network.link_count and network.links.is_arc.all())
    if count <= 6 and seed % 2:
        candidates, added, costs = None, case.links, [1] * count
    else:
        sizes, prices = [link[2] for link in case.links] + [1], rng.choice(COSTS)
        candidates = [(*rng.sample(range(case.nodes), 2), rng.choice(sizes), rng.choice(prices)) for _ in range(6)]
        added, costs = [(*row[:3], is_one_way) for row in candidates], [row[3] for row in candidates]
    cuts = [cut for cut in crossing(case._replace(links=case.links + added)) if cut[1] < math.inf]
    cuts = cuts if has_ends else cuts[1:-1]

    def flow(plan):
        def left(links, amounts):
            sizes = sorted((size for at, size in links.items() if at < count or at - count in plan), reverse=True)
            return amounts + sum(sizes[survive:])

        return exact(min(left(*cut) for cut in cuts))

    flows = {frozenset(plan): flow(plan) for plan in subsets(range(len(added)), len(added))}
    most, ends = max(flows.values()), (case.s, case.t) if has_ends else (None, None)
    for target in {most, rng.choice(list(flows.values())), rng.choice(list(flows.values())) + Fraction(1, 8)}:
        if target > most:
            with pytest.raises(UnreachableError) as error:
                cutnodes.reinforce(network, *ends, target, candidates, survive=survive)
            assert error.value.flow == error.value.cut.value == most
            continue
        table = cutnodes.reinforce(network, *ends, target, candidates, survive=survive)
        plan, least = (
            frozenset(table["id"]),
            min(sum(exact(costs[at]) for at in p) for p in flows if flows[p] >= target),
        )
        assert table.attrs["flow"] == flows[plan] >= target and table.attrs["value"] == flows[frozenset()]
        assert sum(exact(costs[at]) for at in plan) == least == exact(table.attrs["cost"])
        assert all(flows[plan - {spare}] < target for spare in plan)


@pytest.mark.parametrize("survive", [0, 1, 2])
def test_plans_match_brute_force(survive):
    for seed in range(100 * survive, 100 * survive + 50):
        assert_cheapest(random_case(seed, 5, overlapping=seed % 5 == 1), seed, survive)


def test_plans_for_all_pairs_match_brute_force():
    for seed in range(40):
        case = random_case(seed, 5)
        case = case._replace(links=[(*link[:3], False) for link in case.links], zones=[], s=[], t=[])
        assert_cheapest(case, seed, 0, has_ends=False)


@pytest.mark.parametrize("base", [10**3, 10**9, 10**16])
def test_near_ties_in_capacity_and_in_cost_are_told_apart(base):
    """A knapsack whose items differ in their last digits, where floats and tolerances see none."""
    network = Network.from_edges("a", "b", [0])
    for seed in range(8):
        rng = random.Random(seed)
        items = [tuple(rng.randint(1, 3) * base + rng.randint(-3, 3) for _ in "sc") for _ in range(9)]
        totals = [[sum(items[at][part] for at in plan) for part in (0, 1)] for plan in subsets(range(9), 9)]
        table = cutnodes.reinforce(network, "a", "b", 7 * base, [("a", "b", *item) for item in items])
        assert table["capacity"].sum() >= 7 * base
        assert table["cost"].sum() == min(cost for size, cost in totals if size >= 7 * base)


def test_a_tiny_candidate_counts_beside_huge_ones():
    network = Network.from_edges("a", "b", [0.5])
    candidates = [("a", "b", 10**9, 0.001), ("a", "b", 1e-6, 1e-9), ("a", "b", 2 * 10**9, 0.0010001)]
    assert cutnodes.reinforce(network, "a", "b", "1000000000.500001", candidates)["id"].tolist() == [0, 1]
    assert cutnodes.reinforce(network, "a", "b", "1000000000.5000011", candidates)["id"].tolist() == [2]


def test_a_flow_reaches_the_float_that_it_is_shown_as():
    for seed in range(20):
        rng = random.Random(seed)
        network = Network.from_edges("aaa", "bbb", [f"{rng.randrange(10**17)}e-17" for _ in range(3)])
        value = cutnodes.max_flow(network, "a", "b").value
        assert cutnodes.reinforce(network, "a", "b", value).empty
        assert not list(cutnodes.min_cuts(network, "a", "b", below=value))


def test_candidates_come_from_a_table_with_ids_and_costs():
    network = Network.from_edges("ab", "bc", [5, 4])
    rows = [("N1", "a", "c", 4, 30), ("N2", "a", "b", 3, 10.5), ("N3", "b", "c", 5, 15)]
    candidates = pd.DataFrame(rows, columns=["id", "source", "target", "capacity", "cost"])
    table = cutnodes.reinforce(network, "a", "c", 8, candidates)
    assert table.equals(candidates[1:].reset_index(drop=True))
    ends = {"kind": "reinforce", "source": ["a"], "target": ["c"]}
    assert table.attrs == {**ends, "goal": 8, "survive": 0, "value": 4, "flow": 8, "cost": 25.5, "bound": 25.5}
    assert cutnodes.reinforce(network, "a", "c", 8, candidates.drop(columns="cost"))["id"].tolist() == ["N1"]


def test_a_row_with_a_capacity_for_each_direction_is_one_candidate():
    candidates = pd.DataFrame({"source": ["a"], "target": ["b"], "capacity": [1], "reverse_capacity": [7], "cost": [3]})
    table = cutnodes.reinforce(Network.from_edges("a", "b"), "b", "a", 8, candidates)
    assert table["capacity"].tolist() == [1, 7] and table["cost"].sum() == table.attrs["cost"] == 3


def test_the_target_defaults_to_the_whole_demand():
    table = cutnodes.reinforce(Network.from_edges("ab", "bc", [5, 4]), "a", {"b": 2, "c": 3.5})
    assert table["id"].tolist() == [0] and table.attrs["goal"] == 5.5


def test_without_capacities_the_target_2_gives_a_backbone_without_bridges():
    tree = nx.balanced_tree(2, 3)
    candidates = [(u, v, 100) for u, v in nx.non_edges(tree)]
    table = cutnodes.reinforce(tree, target=2, candidates=candidates, capacity="none")
    tree.add_edges_from(zip(table["source"], table["target"], strict=True))
    assert len(table) == 4 and set(table["capacity"]) == {1} and not nx.has_bridges(tree)


def test_a_target_out_of_reach_names_the_most_and_the_cut():
    network = Network.from_edges("ab", "bc", [5, 4], ids=["L1", "L2"])
    with pytest.raises(UnreachableError, match=r"from 'a' to 'c' is 8\. .* the links 'L2', 'new L2'\."):
        cutnodes.reinforce(network, "a", "c", 9)
    with pytest.raises(UnreachableError, match="is 4 after the loss of 'L2'") as error:
        cutnodes.reinforce(network, "a", "c", 5, survive=1)
    assert (error.value.flow, error.value.failed, error.value.cut.side) == (4, ["L2"], {"a", "b"})
    with pytest.raises(UnreachableError, match="the supply of 'a'"):
        cutnodes.reinforce(network, {"a": 6}, {"c": 7})


def hard_question():
    """A set cover, which HiGHS does not prove in minutes."""
    rng = random.Random(1)
    pairs = [(("set", one), ("item", item)) for item in range(400) for one in rng.sample(range(120), 5)]
    network = Network.from_edges(*zip(*pairs, strict=True), nodes=["s"], directed=True)
    return (
        network,
        "s",
        {("item", item): 1 for item in range(400)},
        400,
        [("s", ("set", one), 400) for one in range(120)],
    )


def test_past_the_time_limit_the_error_has_a_true_plan_and_a_bound():
    question, calls = hard_question(), []
    with pytest.raises(TimeLimitError, match="none less than") as error:
        cutnodes.reinforce(*question, time_limit=0.5, progress=lambda *call: calls.append(call))
    best = error.value.best
    covered = {v for u, v, _ in question[0].edges() if u in set(best["target"])}
    assert len(covered) == best.attrs["flow"] == 400 and error.value.bound < len(best) == best.attrs["cost"] and calls


def test_progress_ends_with_the_bound_at_the_cost():
    calls, items = [], [("a", "b", 5, 6), ("a", "b", 4, 5), ("a", "b", 3, 4)]
    network = cutnodes.Network.from_edges(["a"], ["b"], [1])
    cutnodes.reinforce(network, "a", "b", 8, items, progress=lambda *call: calls.append(call))
    assert calls[-1] == (9, 9)


def test_a_long_programme_gives_the_same_answer_in_its_own_process(monkeypatch):
    monkeypatch.setattr(highs, "SECONDS_IN_THREAD", 0)
    items = [("a", "b", size, cost) for size, cost in [(5, 6), (4, 5), (3, 4), (7, 9), (6, 8)]]
    assert cutnodes.reinforce(Network.from_edges("a", "b", [0]), "a", "b", 10, items).attrs["cost"] == 13


def test_ctrl_c_ends_the_process_of_highs(monkeypatch):
    monkeypatch.setattr(highs, "SECONDS_IN_THREAD", 0)
    earlier = set(psutil.Process().children())

    def interrupt(*_):
        if set(psutil.Process().children()) - earlier:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cutnodes.reinforce(*hard_question(), progress=interrupt)
    assert set(psutil.Process().children()) <= earlier


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": None}, "there is no target"),
        ({"target": -2}, "the target is -2"),
        ({"survive": -1}, "survive is -1"),
        ({"s": None, "t": None, "survive": 1}, "needs the two ends"),
        ({"candidates": [("a", "x", 1)]}, "candidates: .*'x'"),
        ({"candidates": [("a", "c", 1, 1), ("a", "c", 1)]}, "is no link"),
        ({"candidates": [("a", "c", 1, -1)]}, "the cost of .* is -1"),
        ({"candidates": [("a", "c", 1, math.inf)]}, "the cost of candidate 0 is inf"),
        ({"candidates": [("a", "c", 1, 1e18), ("a", "c", 1, 0.001)]}, "the cost of candidate 0 is too large"),
        ({"s": None, "t": None, "candidates": Network.from_edges("a", "c", directed=True)}, "one-way"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        cutnodes.reinforce(Network.from_edges("ab", "bc"), **{"s": "a", "t": "c", "target": 2} | options)
