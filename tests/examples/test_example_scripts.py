import runpy
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import cutnodes
from cutnodes.backend import FUNCTIONS


def test_the_tour_bound_is_that_of_all_subtour_constraints(checkout, capsys):
    tour_bound = runpy.run_path(checkout / "examples/travelling_salesman.py")["tour_bound"]
    towns = np.random.default_rng(1).random((8, 2)) + np.repeat([[0, 0], [5, 0]], 4, axis=0)
    roads = list(combinations(range(8), 2))
    distance = np.linalg.norm(towns[:, None] - towns, axis=2)
    sides = [side for size in range(1, 5) for side in combinations(range(8), size)]
    crossing = np.array([[(u in side) != (v in side) for u, v in roads] for side in sides], float)
    whole = linprog([distance[road] for road in roads], -crossing, [-2] * len(sides), crossing[:8], [2] * 8, (0, 1))
    shortest = min(distance[(0, *order), (*order, 0)].sum() for order in permutations(range(1, 8)))
    assert tour_bound(towns) == pytest.approx(whole.fun) and whole.fun <= shortest + 1e-9
    assert len(capsys.readouterr().out.splitlines()) > 1


def test_the_salesman_runs_as_a_script(checkout, capsys):
    runpy.run_path(checkout / "examples/travelling_salesman.py", run_name="__main__")
    assert capsys.readouterr().out.endswith("broken cuts: 0\n")


def test_the_speed_table_has_every_function(checkout, capsys, monkeypatch):
    monkeypatch.setattr("sys.setrecursionlimit", lambda limit: None)
    runpy.run_path(checkout / "benchmarks/networkx_backend.py")["main"](20)
    assert sorted(capsys.readouterr().out.split("`")[1::2]) == list(FUNCTIONS)


def test_the_tiny_networks_get_the_same_flows_from_igraph(checkout, capsys):
    runpy.run_path(checkout / "benchmarks/tiny_networks.py")["main"]((6,))
    assert [row.split()[0] for row in capsys.readouterr().out.splitlines()] == ["nodes", "6", "6"]


def test_the_drawn_sweep_finds_minimum_cuts_from_the_pivot(checkout, tmp_path):
    script = runpy.run_path(checkout / "examples/draw_sweep.py")
    graph = nx.Graph((*ends, {"capacity": capacity}) for ends, capacity in script["EDGES"].items())
    tree = cutnodes.cut_tree(graph)
    assert {step.source: step.flow for step in script["sweep"](graph)} == {v: tree.flow(v, "r") for v in "xabc"}
    script["draw"](tmp_path / "sweep.png")
    assert (tmp_path / "sweep.png").stat().st_size


def test_the_flow_benchmark_compares_each_value_with_the_other_libraries(checkout):
    script = runpy.run_path(checkout / "benchmarks/flows.py")
    network = cutnodes.generate("road", n=400)
    ends = script["sets"](network)[2:] + script["pairs"](network, 2)
    problems = [script["contracted"](network, each) for each in ends]
    ours = [(1e-3, cutnodes.max_flow(network, *(np.add(side, 1) for side in each)).value) for each in ends]
    for name in ("maxflow", "scipy", "igraph_flow"):
        assert float(script["lead_over"](script["OTHERS"][name], problems, ours, 60).replace(",", "")) > 0
    with pytest.raises(AssertionError, match="maxflow gives"):
        script["lead_over"](script["OTHERS"]["maxflow"], problems, [(1e-3, -1)], 60)
