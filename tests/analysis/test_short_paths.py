"""The total length of disjoint paths, against brute force and NetworkX's minimum-cost flow."""

import io
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import pandas as pd
import pytest
from random_transfers import Case, random_case

from cutnodes import InputError, Network, disjoint_paths, min_node_cut

LENGTHS = [None, (0, 1), (0, 0, 0, 5), (1, 2, 3, 50), (Fraction(1, 10), Fraction(2, 10), Fraction(3, 10)), (1, 10**17)]


def total_length(case, paths, length, of):
    """It checks that the paths are disjoint. Each hop takes the shortest link that is left."""
    (sources, sinks), parallel = case.amounts(), defaultdict(list)
    assert all(path[0] in sources and path[-1] in sinks and len(set(path)) == len(path) for path in paths)
    inner = Counter(node for path in paths for node in path[1:-1])
    assert not inner.keys() & {*sources, *sinks} and (of == "links" or max(inner.values(), default=1) == 1)
    for link, u, v, _ in sorted(case.open_arcs(), key=lambda arc: (length[arc[0]], not case.links[arc[0]][3])):
        parallel[u, v].append(link)
    used = []
    for hop in (hop for path in paths for hop in pairwise(path)):
        used.append(next(link for link in parallel[hop] if link not in used))
    return sum(length[link] for link in used)


def best_by_brute_force(case, length, of):
    (sources, sinks), arcs, routes = case.amounts(), case.open_arcs(), []

    def extend(nodes, links):
        if nodes[-1] in sinks:
            parts = {*links, *(("node", node) for node in nodes[1:-1] if of == "nodes")}
            routes.append((parts, sum(length[link] for link in links)))
            return
        for link, u, v, _ in arcs:
            if u == nodes[-1] and v not in nodes and v not in sources:
                extend([*nodes, v], [*links, link])

    def best(rest):
        if not rest:
            return 0, 0
        (parts, size), *others = rest
        count, total = best([route for route in others if not route[0] & parts])
        return min((count - 1, total + size), best(others))

    for source in sources:
        extend([source], [])
    count, total = best(routes)
    return -count, total


def best_by_networkx(case, length, of):
    (sources, sinks), graph = case.amounts(), nx.DiGraph()
    graph.add_edges_from(("s", ("out", node)) for node in sources)
    graph.add_edges_from((("in", node), "t") for node in sinks)
    for node in range(case.nodes):
        graph.add_edge(("in", node), ("out", node), capacity=1 if of == "nodes" else len(case.links))
    for link, u, v, _ in case.open_arcs():
        graph.add_edge(("out", u), (link, u, v), capacity=1, weight=length[link])
        graph.add_edge((link, u, v), ("in", v))
    flow = nx.max_flow_min_cost(graph, "s", "t")
    return sum(flow["s"].values()), nx.cost_of_flow(graph, flow)


def assert_shortest(case, palette, rng, oracle):
    length = {link: rng.choice(palette or [1]) for link in range(len(case.links))}
    for of in ("links", "nodes"):
        paths = disjoint_paths(case.network(), case.s, case.t, of, length=palette and length)
        assert (len(paths), total_length(case, paths, length, of)) == oracle(case, length, of)


def test_against_brute_force():
    for seed in range(600):
        case = random_case(seed, with_amounts=False)
        case = case._replace(links=case.links[:12])
        assert_shortest(case, LENGTHS[seed % len(LENGTHS)], random.Random(seed), best_by_brute_force)


def test_against_networkxs_minimum_cost_flow():
    for seed in range(40):
        rng, nodes = random.Random(seed), 48
        graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 8))
        graph = graph if seed % 2 else nx.gnm_random_graph(nodes, 130, seed)
        links = [(u, v, 1, rng.random() < seed % 3 / 5) for u, v in [*graph.edges, *rng.sample([*graph.edges], 20)]]
        ends, count = rng.sample(range(nodes), 8), rng.choice([1, 4])
        case = Case(nodes, links, [], ends[:count], ends[-count:])
        assert_shortest(case, [None, (0, 1, 2), range(1000), (0, 0, 7), None][seed % 5], rng, best_by_networkx)


def test_the_shortest_by_length_comes_first_whichever_way_the_lengths_are_given(tmp_path):
    text = "id,from,to,load,km\nL1,a,d,5,9.5\nL2,a,b,0,1\nL3,b,d,5,1\nL4,b,c,5,0.25\nL5,c,d,5,0.5\n"
    (file := tmp_path / "lines.csv").write_text(text)
    frame = pd.read_csv(io.StringIO(text))
    km, expected = frame.set_index("id")["km"], [list("abcd"), list("ad")]
    assert disjoint_paths(file, "a", "d") == [list("ad"), list("abd")]
    for length in ("km", km, {**km, "L9": 4}):
        assert disjoint_paths(file, "a", "d", length=length, id="id") == expected
    assert disjoint_paths(frame, "a", "d", length="km") == expected
    assert disjoint_paths(nx.from_pandas_edgelist(frame, "from", "to", True), "a", "d", length="km") == expected


def test_capacities_are_not_asked_for_and_are_no_lengths(tmp_path):
    (file := tmp_path / "lines.csv").write_text("id,from,to,year,km\nL1,a,b,1990,1\nL2,a,b,2001,1\nL3,b,c,1990,1\n")
    assert disjoint_paths(file, "a", "b", id="id") == disjoint_paths(file, "a", "b", length="km") == [list("ab")] * 2
    assert min_node_cut(file, "a", "c", id="id").nodes == ["b"]
    file.write_text("from,to,capacity,reverse_capacity,km\na,b,5,90,1\nb,c,5,90,1\na,c,5,1,9\nc,d,1,1,1\n")
    assert disjoint_paths(file, "d", "a", length="km") == [list("dcba")]
    rows = "b,c,1,1,0,no\na,b,5,0,1,yes\nb,c,0,5,2,yes\na,c,1,1,9,yes\n"
    file.write_text(f"from,to,capacity,reverse_capacity,km,active\n{rows}")
    assert [disjoint_paths(file, s, t, length="km") for s, t in ("ba", "cb")] == [[], [list("cb"), list("cab")]]
    file.write_text("from,to,km\na,b,-1\nb,c,1\n")
    with pytest.raises(InputError, match="line 2: the length '-1'"):
        disjoint_paths(file, "a", "b", length="km")


@pytest.mark.parametrize(
    ("length", "part"),
    [
        ({"L1": 1}, "none for the link 'L2'"),
        ({"L1": 1, "L2": -1}, "link 'L2' is -1"),
        ({"L1": math.nan, "L2": 1}, "link 'L1' is nan"),
        ({"L1": 1, "L2": math.inf}, "link 'L2' is inf"),
        ({"L1": 1, "L2": "far"}, "link 'L2' is 'far'"),
        (pd.Series([1, 2, 3], ["L1", "L2", "L1"]), "a link twice"),
        ([1, 2], "must be a mapping"),
        ("km", "a Network has no column 'km'"),
    ],
)
def test_bad_lengths_are_refused(length, part):
    with pytest.raises(InputError, match=part):
        disjoint_paths(Network.from_edges("ab", "bc", ids=["L1", "L2"]), "a", "c", length=length)
