"""Parallel edges and the two directions, against a plain statement of the rules."""

import math
import random
from collections import Counter

import pytest


def expected_capacities(arcs, is_directed, directions):
    """The capacity of each pair, or None if the input is to be refused."""
    arcs = [(u, v, capacity) for u, v, capacity in arcs if u != v]
    totals = Counter()
    for u, v, capacity in arcs:
        totals[u, v] += capacity
    ways = {frozenset(pair): (totals[pair], totals[pair[::-1]]) for pair in totals}
    if directions:
        rule = directions
    elif is_directed:
        if any(there != back for there, back in ways.values()):
            return None
        rule = "max"
    elif Counter(arcs) == Counter((v, u, capacity) for u, v, capacity in arcs):
        rule = "max"
    elif any(pair[::-1] in totals for pair in totals):
        return None
    else:
        rule = "sum"
    return {pair: {"min": min, "max": max, "sum": sum}[rule](both) for pair, both in ways.items()}


@pytest.mark.parametrize("directions", [None, "min", "max", "sum"])
@pytest.mark.parametrize("is_directed", [False, True])
def test_random_lists_follow_the_rules(parse, refusal, is_directed, directions):
    generator = random.Random(2)
    for _ in range(120):
        arcs = [
            (generator.randint(1, 3), generator.randint(1, 3), generator.choice([0, 1, 1, 2, 3, math.inf]))
            for _ in range(generator.randint(1, 5))
        ]
        if generator.random() < 0.5:
            arcs += [(v, u, capacity + (generator.random() < 0.1)) for u, v, capacity in arcs]
        text = f"p max 3 {len(arcs)}\n" if is_directed else "from to capacity\n"
        text += "".join(f"{'a ' * is_directed}{u} {v} {capacity}\n" for u, v, capacity in arcs)
        expected = expected_capacities(arcs, is_directed, directions)
        if expected is None:
            assert "--directions" in refusal(text)
        else:
            edges = parse(text, directions=directions).edges()
            assert {frozenset((int(u), int(v))): capacity for u, v, capacity in edges} == expected, text
            assert len(edges) == len(expected)


@pytest.mark.parametrize(("directions", "capacities"), [("max", [1, 1]), ("min", [1, 0]), ("sum", [2, 1])])
def test_without_capacities_a_pair_of_an_edge_list_counts_once(parse, directions, capacities):
    assert parse("a b\nb a\na b\nb c", directions=directions).capacities.tolist() == capacities


def test_parallel_links_of_other_formats_count_each(parse):
    assert parse("p edge 3 3\ne 1 2\ne 1 2\ne 2 3").edges() == [(1, 2, 2), (2, 3, 1)]


def test_an_undirected_format_has_no_direction_to_lose(parse):
    network = parse("p cut 2 1\na 1 2 5", directions="min")
    assert network.edges() == [(1, 2, 5)]
    assert "undirected" in network.summary


def test_differing_directions_are_refused_with_an_example(refusal):
    message = refusal("p max 3 3\na 1 2 4\na 2 1 4\na 3 2 1.5")
    assert "line 4: the capacity from 3 to 2 is 1.5, but 0 the other way" in message


@pytest.mark.parametrize("directions", [None, "min", "max", "sum"])
def test_random_rows_with_a_capacity_each_way(parse, directions):
    generator, values = random.Random(3), [0, 1, 2.5, math.inf]
    for _ in range(60):
        text, totals = "from,to,mw,mw_back,oneway,active\n", Counter()
        for _ in range(generator.randint(1, 5)):
            u, v = generator.sample("abc", 2)
            there, back, way, active = map(generator.choice, (values, values, [0, 0, 1, -1], [0, 1, 1]))
            text += f"{u},{v},{there},{generator.choice('+-')}{back},{way},{active}\n"
            totals[u, v] += there if active and way >= 0 else 0
            totals[v, u] += back if active and way <= 0 else 0
        network = parse(text, id="row", reverse_capacity="mw_back", directions=directions)
        found = {(u, v): capacity for u, v, capacity in network.edges() if capacity}
        found |= {} if network.is_directed else {(v, u): capacity for (u, v), capacity in found.items()}
        rule = {None: lambda both: both[0], "min": min, "max": max, "sum": sum}[directions]
        expected = {pair: rule((totals[pair], totals[pair[::-1]])) for pair in totals}
        assert found == {pair: capacity for pair, capacity in expected.items() if capacity}, text
