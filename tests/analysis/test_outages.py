"""Outages and upgrades against solving again for each case."""

import math
import random
from itertools import combinations

import networkx as nx
import pandas as pd
import pytest
from random_transfers import random_case

import cutnodes
from cutnodes import InputError, Network, best_upgrades, max_flow, outages

GRID = Network.from_edges("aabbc", "bbcdd", [4, 3, 5, 1, 9], ids=["L1", "L2", "L3", "L4", "L5"])


def flow_of(case):
    return case.max_flow() if case.links else 0


def distance(one, other):
    return 0 if one == other else abs(one - other)


def without(case, links=(), nodes=()):
    """A failed link becomes a loop, so that the others keep their positions."""
    is_lost = (place in links or not {*link[:2]}.isdisjoint(nodes) for place, link in enumerate(case.links))
    return case._replace(links=[(0, 0, 0, False) if next(is_lost) else link for link in case.links])


def failures(case, seed):
    """The arguments for `outages`, the key column, and what fails in each row."""
    rng, ids = random.Random(seed), [place for place, link in enumerate(case.links) if link[0] != link[1]]
    of, members = ("links", ids) if seed % 2 else ("nodes", range(case.nodes))
    if seed % 3 == 0 and members:
        groups = {name: rng.choices(members, k=rng.randint(0, 4)) for name in "vwxyz"}
        return {"of": of, "groups": groups}, "group", {name: {of: lost} for name, lost in groups.items()}
    return {"of": of}, "id" if of == "links" else "node", {member: {of: [member]} for member in members}


def test_outages_of_a_transfer_against_brute_force():
    for seed in range(300):
        case = random_case(seed + seed // 6, most_nodes=6)
        options, key, lost = failures(case, seed)
        table, intact = outages(case.network(), case.s, case.t, **options), flow_of(case)
        left = {name: flow_of(without(case, **parts)) for name, parts in lost.items()}
        assert dict(zip(table[key], table["flow"], strict=True)) == left, seed
        assert table["loss"].tolist() == sorted((distance(intact, flow) for flow in left.values()), reverse=True)
        assert table["loss"].tolist() == [distance(intact, flow) for flow in table["flow"]]
        assert table.attrs["value"] == intact


@pytest.mark.parametrize("of", ["links", "nodes"])
def test_outages_of_a_wide_flow_against_solving_again(of):
    road = cutnodes.generate("road", n=300)
    links = pd.DataFrame(road.edges(), columns=["source", "target", "capacity"])
    s, t = list(range(1, 40)), dict.fromkeys(range(250, 300), int(links["capacity"].median()))
    table = outages(road, s, t, of)
    assert 10 < (table["loss"] > 0).sum() < len(table)
    for name, flow in zip(table.iloc[:, 0], table["flow"], strict=True):
        rest = links.drop(name) if of == "links" else links[(links["source"] != name) & (links["target"] != name)]
        assert max_flow(Network.from_edges(*rest.to_numpy().T, nodes=road.labels), s, t).value == flow


def all_flows(case):
    tree = cutnodes.cut_tree(case.network())
    return [tree.flow(s, t) for s, t in combinations(range(case.nodes), 2)]


def test_outages_for_all_pairs_against_solving_again():
    for seed in range(60):
        case = random_case(seed, most_nodes=9)
        case = case._replace(links=[(*link[:3], False) for link in case.links[: case.nodes + 3]], zones=[])
        (options, key, lost), before = failures(case, seed), all_flows(case)
        table = outages(case.network(), **options)
        assert sorted(table[key]) == sorted(lost) and table["loss"].is_monotonic_decreasing
        for name, loss, parted in zip(table[key], table["loss"], table["parted"], strict=True):
            pairs = list(zip(before, all_flows(without(case, **lost[name])), strict=True))
            assert loss == pytest.approx(sum(distance(*pair) for pair in pairs), rel=1e-15), seed
            assert parted == sum(old > 0 == new for old, new in pairs)


def test_a_sum_of_flows_may_pass_64_bits():
    table = outages(Network.from_edges(range(20), range(1, 21), [10**17] * 20))
    assert (table["loss"][0], table["parted"][0]) == (110 * 10**17, 110)


def test_upgrades_against_brute_force():
    for seed in range(250):
        case, rng = random_case(seed, most_nodes=6), random.Random(seed)
        added = {place: link for place, link in enumerate(case.links) if link[0] != link[1]}
        candidates = None
        if seed % 3 == 0:
            is_arc = bool(added) and all(link[3] for link in added.values())
            candidates = [(*rng.sample(range(case.nodes), 2), rng.choice([1, 7, 1000, math.inf])) for _ in range(4)]
            added = {place: (*link, is_arc) for place, link in enumerate(candidates)}
        table, today = best_upgrades(case.network(), case.s, case.t, candidates), flow_of(case)
        assert sorted(table["id"]) == list(added) and table["gain"].is_monotonic_decreasing
        for name, u, v, capacity, flow, gain in table.itertuples(index=False):
            assert (u, v, capacity) == added[name][:3] and gain == distance(today, flow)
            assert flow == flow_of(case._replace(links=[*case.links, added[name]])), seed


def test_where_cuts_tie_no_single_upgrade_gains():
    assert best_upgrades(nx.path_graph(3), 0, 2)["gain"].tolist() == [0, 0]


def test_candidates_from_a_table_keep_their_ids_and_decimals():
    offers = pd.DataFrame({"id": ["x", "y"], "source": ["a", "d"], "target": ["d", "a"], "capacity": [0.25, 0.25]})
    assert best_upgrades(GRID, "a", "d", offers)[["id", "gain"]].to_numpy().tolist() == [["x", 0.25], ["y", 0.25]]


@pytest.mark.parametrize(("second", "fault"), [("", "is missing"), ("7", "is repeated")])
def test_a_faulty_id_of_a_candidate_is_refused(tmp_path, second, fault):
    (file := tmp_path / "new.csv").write_text(f"id,source,target,capacity\n7,a,d,5\n{second},a,c,1\n")
    with pytest.raises(InputError, match=f"line 3: the id .* {fault}"):
        best_upgrades(GRID, "a", "d", file)


def test_candidates_without_ids_go_by_position(tmp_path):
    (table := tmp_path / "repeated.csv").write_text("source,target,capacity\na,d,5\n")
    nx.write_graphml(nx.Graph([("a", "d", {"capacity": 5})]), graph := tmp_path / "new.graphml")
    for file in (table, graph):
        assert best_upgrades(GRID, "a", "d", file)[["id", "gain"]].to_numpy().tolist() == [[0, 5]]


@pytest.mark.parametrize(
    "groups", [{"g": ["L1", "L2"]}, {"L1": "g", "L2": "g", "L3": None}, pd.Series({"L1": "g", "L2": "g", "L3": None})]
)
def test_the_forms_of_groups(groups):
    assert outages(GRID, "a", "d", groups=groups).to_numpy().tolist() == [["g", 0, 6]]


@pytest.mark.parametrize("ends", [(), ("a", "d")])
def test_progress_is_told_and_can_stop_the_work(ends):
    told = []
    outages(GRID, *ends, progress=lambda *counts: told.append(counts))
    assert told[-1] == (5, 5)

    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        outages(GRID, *ends, progress=interrupt)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        (lambda: outages(GRID, "a"), "both its ends"),
        (lambda: outages(GRID, of="edges"), "Allowed: links, nodes"),
        (lambda: outages(GRID, groups={"g": ["a"]}), "no link has the id 'a'.*of=\"nodes\""),
        (lambda: outages(GRID, of="nodes", groups={"g": ["z"]}), "unknown node 'z'"),
        (lambda: outages(GRID, groups={"g": ["L1"], "h": "L2"}), "the group 'h' is 'L2'"),
        (lambda: outages(GRID, groups={}), "groups is empty"),
        (lambda: outages(GRID, groups="substation"), "groups is a str"),
        (lambda: outages(nx.DiGraph([(1, 2)])), "need an undirected network"),
        (lambda: outages(nx.DiGraph([(1, 2), (2, 1)])), 'directions="max"'),
        (lambda: best_upgrades(GRID, "a", "d", [("a", "z", 1)]), "candidates: unknown node 'z'"),
        (lambda: best_upgrades(GRID, "a", "d", [("a", "d")]), "is no link"),
        (lambda: best_upgrades(GRID, "a", "d", [("a", "a", 1)]), "two different nodes"),
        (lambda: best_upgrades(GRID, "a", "d", [("a", "d", -1)]), "negative"),
        (lambda: best_upgrades(GRID, "a", "d", []), "at least one link"),
    ],
)
def test_bad_input(question, message):
    with pytest.raises(InputError, match=message):
        question()
