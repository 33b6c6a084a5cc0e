"""Outages and upgrades against solving again for each case."""

import math
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from random_transfers import Case, random_case

import cutnodes
from cutnodes import InputError, Network, best_upgrades, max_flow, outages
from cutnodes.analysis import all_pairs_outages
from cutnodes.analysis.sensitivity import Cases, Sensitivity
from cutnodes.solvers.sensitivity import rerouting
from cutnodes.solvers.transfer import transfer_of

GRID = Network.from_edges("aabbc", "bbcdd", [4, 3, 5, 1, 9], ids=["L1", "L2", "L3", "L4", "L5"])


def flow_of(case):
    return case.max_flow() if case.links else 0


def distance(one, other):
    return 0 if one == other else abs(one - other)


def without(case, links=(), nodes=()):
    """A failed link becomes a loop, so that the others keep their positions."""
    is_lost = (place in links or not {*link[:2]}.isdisjoint(nodes) for place, link in enumerate(case.links))
    links = [(0, 0, 0, False) if next(is_lost) else link for link in case.links]
    s, t = ({node: 0 if node in nodes else amount for node, amount in end.items()} for end in case.amounts())
    return case._replace(links=links, s=s, t=t)


@pytest.fixture(params=["by searches", "by solving again"])
def seeds(request, monkeypatch):
    """Without a budget, every case that needs a search is given up."""
    if request.param == "by searches":
        return range(300)
    monkeypatch.setattr(rerouting, "PASSES", 0)
    monkeypatch.setattr(rerouting, "LEAST_BUDGET", 0)
    return range(60)


def failures(case, seed):
    """The arguments for `outages`, the key column, and what fails in each row."""
    rng, ids = random.Random(seed), [place for place, link in enumerate(case.links) if link[0] != link[1]]
    of, members = ("links", ids) if seed % 2 else ("nodes", range(case.nodes))
    if seed % 3 == 0 and members:
        groups = {name: rng.choices(members, k=rng.randint(0, 4)) for name in "vwxyz"}
        return {"of": of, "groups": groups}, "group", {name: {of: lost} for name, lost in groups.items()}
    return {"of": of}, "id" if of == "links" else "node", {member: {of: [member]} for member in members}


def test_outages_of_a_transfer_against_brute_force(seeds):
    for seed in seeds:
        case = random_case(seed + seed // 6, most_nodes=6, overlapping=seed % 5 < 2)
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


def narrow_case(seed):
    """Each node has one to three links to the last few before it: a tree, a strip, or a chain of blocks."""
    rng = random.Random(seed)
    nodes, reach, most, arc_share = rng.randint(10, 40), rng.randint(1, 5), rng.randint(1, 3), rng.choice([0, 0, 0.3])
    palette = rng.choice([(1,), (0, 1, 2, 3), range(5, 10), range(1000), (2, 3, 5, math.inf)])
    links = [
        (rng.randrange(max(node - reach, 0), node), node, rng.choice(palette), rng.random() < arc_share)
        for node in range(1, nodes)
        for _ in range(rng.randint(1, most))
    ]
    order = rng.choice([range(nodes), rng.sample(range(nodes), nodes)])
    s, t = ({node: rng.choice(palette[:3]) for node in rng.sample(order, rng.choice([0, 0, 2, 8]))} for _ in "st")
    s[order[0]], t[order[-1]] = (rng.choice([math.inf, 3]) for _ in "st")
    rng.shuffle(links)
    return Case(nodes, links, [], s, t)


def test_long_narrow_networks_against_solving_again():
    for seed in range(60):
        case = narrow_case(seed)
        (options, key, lost), network = failures(case, seed), case.network()
        table = outages(network, case.s, case.t, **options)
        changed = [without(case, **lost[name]) for name in table[key]]
        if seed % 4 == 0:
            table = pd.concat((table, upgrades := best_upgrades(network, case.s, case.t)))
            changed += [case._replace(links=[*case.links, case.links[place]]) for place in upgrades["id"]]
        assert table["flow"].tolist() == [max_flow(each.network(), each.s, each.t).value for each in changed], seed


def lattice(rows, columns, least):
    place = np.arange(rows * columns).reshape(rows, columns)
    tails, heads = np.append(place[:-1], place[:, :-1]), np.append(place[1:], place[:, 1:])
    return Network.from_edges(tails, heads, np.random.default_rng(1).integers(least, 100, len(tails)))


def grid_with_loads(side):
    plants = range(0, side * side, 19)
    return lattice(side, side, 1), dict.fromkeys(plants, 600), dict.fromkeys({*range(side * side)} - {*plants}, 30)


def star_with_loads(side):
    leaves = np.arange(1, side * side)
    star = Network.from_edges(0 * leaves, leaves, np.random.default_rng(1).integers(1, 100, len(leaves)))
    return star, dict.fromkeys(leaves[::2].tolist(), 30), leaves[1::2].tolist()


def strip(width):
    return lambda side: (lattice(side * side // width, width, 50), 0, side * side - 1)


@pytest.mark.parametrize("shape", [grid_with_loads, star_with_loads, strip(1), strip(2), strip(4)])
def test_the_work_for_each_link_does_not_grow_with_the_network(shape):
    def work(side):
        network, s, t = shape(side)
        intact, links = Sensitivity(transfer_of(network, s, t)), np.arange(network.link_count)
        intact.without(Cases(len(links), links, links), None)
        return intact.rerouting.arcs_scanned / len(links)

    assert 0 < work(128) < 2 * work(32)


def test_a_failed_node_loses_what_it_served_itself():
    table = outages(Network.from_edges("a", "b", [9]), {"a": 5, "b": 30}, {"b": 32}, "nodes")
    assert table.to_numpy().tolist() == [["b", 0, 32], ["a", 30, 2]]


@pytest.mark.parametrize("arcs", ["a 1 2 5\na 2 3 4\n", "a 1 2 5\na 2 1 5\na 2 3 4\na 3 2 4\n"])
def test_a_max_file_has_its_own_ends(tmp_path, arcs):
    (file := tmp_path / "pair.max").write_text(f"p max 3 {arcs.count('a')}\nn 1 s\nn 3 t\n{arcs}")
    for reading in ({}, {"directions": "max"}):
        assert outages(file, **reading).attrs["value"] == max_flow(file, **reading).value == 4


def all_flows(case, failed=()):
    tree, pairs = cutnodes.cut_tree(case.network()), [*combinations({*range(case.nodes)} - {*failed}, 2)]
    return tree.flow(*map(list, zip(*pairs, strict=True))).tolist() if pairs else []


def test_outages_for_all_pairs_against_solving_again(monkeypatch):
    for seed in range(90):
        monkeypatch.setattr(all_pairs_outages, "_BATCH", [1, 3, 100][seed // 6 % 3])
        case = random_case(seed, most_nodes=9) if seed < 60 else narrow_case(seed)
        case = case._replace(links=[(*link[:3], False) for link in case.links[: case.nodes + 5]], zones=[])
        options, key, lost = failures(case, seed)
        table = outages(case.network(), **options)
        assert sorted(table[key]) == sorted(lost) and table["loss"].is_monotonic_decreasing
        for name, loss, parted in zip(table[key], table["loss"], table["parted"], strict=True):
            flows = (all_flows(each, lost[name].get("nodes", ())) for each in (case, without(case, **lost[name])))
            pairs = list(zip(*flows, strict=True))
            assert loss == pytest.approx(sum(distance(*pair) for pair in pairs), rel=1e-15), seed
            assert parted == sum(old > 0 == new for old, new in pairs)


def test_only_cut_nodes_part_pairs(real_graphs):
    backbone = cutnodes.read(real_graphs / "Cogentco.gml")
    table, graph = outages(backbone, of="nodes"), nx.Graph(edge[:2] for edge in backbone.edges())
    assert sorted(table["node"][table["parted"] > 0]) == sorted(nx.articulation_points(graph))


def test_a_sum_of_flows_may_pass_64_bits():
    table = outages(Network.from_edges(range(20), range(1, 21), [10**17] * 20))
    assert (table["loss"][0], table["parted"][0]) == (110 * 10**17, 110)


def test_upgrades_against_brute_force(seeds):
    for seed in seeds:
        case, rng = random_case(seed, most_nodes=6, overlapping=seed % 5 < 2), random.Random(seed)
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
def test_a_table_of_groups_knows_their_members(ends):
    attrs = outages(GRID, *ends, of="nodes", groups={"b": "g", "c": "g"}).head(1).attrs
    assert (attrs["of"], attrs["members"]) == ("nodes", {"g": ["b", "c"]})


def test_both_directions_of_a_row_go_together():
    rows = pd.DataFrame({"id": ["x"], "source": ["a"], "target": ["b"], "capacity": [5], "reverse_capacity": [3]})
    assert [outages(rows, *ends, groups={"g": ["x"]}, id="id")["loss"][0] for ends in ("ab", "ba")] == [5, 3]
    assert outages(rows, "b", "a")["loss"].tolist() == best_upgrades(rows, "b", "a")["gain"].tolist() == [3, 3]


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
