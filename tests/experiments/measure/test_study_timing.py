"""Timing in a real worker: failures, checks, and which stored results are kept."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from study_helpers import TINY, copy_solvers, has_ended, measure, plan_of, problem_of, tasks_of, wait_for

import cutnodes
from cutnodes.experiments.measure import rounds
from cutnodes.experiments.measure.checking import check_minimal
from cutnodes.experiments.measure.problems import load_problem
from cutnodes.experiments.measure.rounds import time_cells
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.peers.peer import package_version
from cutnodes.experiments.plan import digests, solver_specs
from cutnodes.experiments.stored.outcomes import Result, load_outcome, save_outcome
from cutnodes.networks.errors import InputError

pytestmark = pytest.mark.usefixtures("folder")


def by_solver(results):
    return {solver.removeprefix("faulty:"): result for (_, solver), result in results.items()}


@pytest.mark.slow
def test_each_failure_marks_its_own_cell(folder, supervisor):
    expected = {
        "right": ("ok", ""),
        "lazy": ("ok", ""),
        "killed_once": ("ok", ""),
        "flow_as_cut": ("ok", ""),
        "flow_as_pair": ("ok", ""),
        "flow_too_small": ("wrong", "but its cut has"),
        "flow_not_minimum": ("wrong", "but the edges carry"),
        "heavier": ("wrong", "but its cut has"),
        "star": ("wrong", "not minimum"),
        "repeats_an_edge": ("wrong", "does not span"),
        "nonsense": ("wrong", "must return a CutTree"),
        "spoils_its_input": ("wrong", "but its cut has"),
        "raises": ("crashed", "RuntimeError: no luck"),
        "exits": ("crashed", "SystemExit: 3"),
        "segfaults": ("crashed", "signal 11"),
        "segfaults_late": ("crashed", "signal 11"),
        "sleeps_late": ("timeout", "0.5 s"),
        "hangs": ("timeout", "0.5 s"),
        "hoards": ("memory", "100 MB"),
    }
    copy_solvers(folder)
    limits = {"faulty:hangs": {"time_limit": 0.5}, "faulty:hoards": {"memory_limit": 100}}
    limits["faulty:sleeps_late"] = limits["faulty:hangs"]
    solvers = ["gus", *(f"faulty:{name}" for name in expected)]
    results = by_solver(measure(plan_of(TINY | {"solvers": solvers, "per_solver": limits}), supervisor))
    for name, (status, words) in expected.items():
        assert (name, results[name].status) == (name, status)
        assert words in (results[name].reason or "")
        assert len(results[name].microseconds) == (2 if status == "ok" else 0)
    assert results["gus"].status == "ok"
    assert results["gus"].work["flows"] == 29
    wait_for(lambda: all(map(has_ended, Path("hanging").read_text().split())))


def test_a_lone_tree_solver_is_checked_for_minimality(folder, supervisor):
    copy_solvers(folder)
    lone = [TINY | {"name": name, "solvers": [f"faulty:{name}"]} for name in ("star", "right")]
    results = by_solver(measure(plan_of(*lone), supervisor))
    assert (results["star"].status, results["right"].status) == ("wrong", "ok")


@pytest.mark.slow
def test_files_peers_and_the_example(folder, supervisor, checkout, monkeypatch):
    copy_solvers(folder)
    Path("a.csv").write_text("x;from;to;mw\n9;007;b;0,1\n9;b;c;0,2\n9;c;007;0,3\n9;c;d;inf\n9;e;f;1,5\n")
    entry = {"path": "a.csv", "source": "from", "target": "to", "capacity": "mw", "terminals": ["007", "d"]}
    absent = replace(PEERS["igraph"], version=lambda: package_version("no-such-library"))
    monkeypatch.setitem(PEERS, "igraph", absent)
    solvers = ["cn", "maxflow", "faulty:lazy", "faulty:flow_as_pair", "networkx", "igraph"]
    plan = plan_of({"name": "files", "files": [entry, {"path": "b", "optional": True}], "solvers": solvers})
    results = measure(plan, supervisor)
    assert [results["a.csv", solver].status for solver in solvers] == ["ok"] * 5 + ["skipped"]
    assert "not installed" in results["a.csv", "igraph"].reason
    assert {results["b", solver].status for solver in solvers} == {"skipped"}
    network, source, sink = load_problem(plan[0].instance)
    assert (network.labels[source], network.labels[sink]) == ("007", "d")

    results = measure(tasks_of(checkout / "examples" / "own_solver.yaml", runs=1), supervisor)
    assert [result.status for result in results.values()] == ["ok"] * 9


@pytest.mark.parametrize(("terminals", "words"), [([1, 9], "unknown node"), ([1, "1"], "the same node")])
def test_bad_terminals_are_refused(terminals, words):
    Path("a.txt").write_text("1 2\n2 3\n")
    plan = plan_of({"name": "e", "files": [{"path": "a.txt", "terminals": terminals}], "solvers": "maxflow"})
    with pytest.raises(InputError, match=f"a.txt: terminals: .*{words}"):
        load_problem(plan[0].instance)


def test_a_reading_option_is_explained_as_a_key():
    Path("a.gr").write_text("p max 2 2\na 1 2 5\na 2 1 7\n")
    [task] = plan_of({"name": "e", "files": ["a.gr"], "solvers": "gus"})
    with pytest.raises(InputError, match=r'directions: "min\|max\|sum".*\n.* is a key of the file'):
        load_problem(task.instance)
    Path("a.csv").write_text("from,to,lanes,capacity\na,b,2,700\n")
    [task] = plan_of({"name": "e", "files": ["a.csv"], "solvers": "gus"})
    with pytest.raises(InputError, match=r'use capacity: "capacity\*lanes"'):
        load_problem(task.instance)


def test_solvers_take_turns_after_calls_of_their_own_and_a_slow_one_is_called_once_a_run(
    folder, supervisor, monkeypatch
):
    copy_solvers(folder)
    monkeypatch.setattr(rounds, "_SHORT_MICROSECONDS", rounds._SLOW_MICROSECONDS)  # whatever else the machine does
    [task] = plan_of(TINY | {"solvers": ["faulty:noted_a", "faulty:noted_b", "faulty:noted_slow"]}, runs=3, turns=10)
    results = time_cells(supervisor, task.cells, problem_of(task), seed="seed").values()
    assert [result.calls for result in results] == [[10] * 3, [10] * 3, [1] * 3]
    calls = Path("calls").read_text()
    assert calls.count("s") == 3
    stretches = re.findall("a+|b+", calls.replace("s", "")[2:])  # after the trials
    assert 3 * 10 < len(stretches) < 2 * 3 * 10 and min(map(len, stretches)) >= 2
    assert all(len(result.reference) == 3 and min(result.reference) > 0 for result in results)


def test_patience_changes_no_count_of_calls(supervisor):
    [task] = plan_of(TINY | {"solvers": ["cn", "gus"], "per_solver": {"gus": {"patience": 0.01}}}, runs=2, turns=5)
    assert [cell.patience for cell in task.cells] == [0, 0.01]
    results = time_cells(supervisor, task.cells, problem_of(task), seed="seed").values()
    assert [(result.status, result.calls) for result in results] == [("ok", [5, 5])] * 2


def test_every_problem_gets_a_control_and_splitting_tells_its_phases(supervisor):
    solvers = ["networkx", "cn", "gus", "maxflow_cn", "global_cut"]
    results = by_solver(measure(plan_of(TINY | {"solvers": solvers}), supervisor))
    assert [len(results[solver].control) for solver in solvers] == [0, 2, 0, 2, 2]
    for solver in ("cn", "maxflow_cn"):
        assert [(min(run) > 0, round(sum(run), 2)) for run in results[solver].phases] == [(True, 1)] * 2
    assert results["gus"].phases == []


def test_a_global_cut_that_is_not_the_lightest_is_wrong():
    [task] = plan_of(TINY | {"solvers": ["global_cut"]})
    problem, [cell] = problem_of(task), task.cells
    lightest = cutnodes.global_min_cut(problem.network).value
    for weight, status in ((lightest, "ok"), (lightest + 1, "wrong")):
        results = {cell.key: Result(1, 1, total_weight=weight)}
        check_minimal(task.cells, results, problem)
        assert results[cell.key].status == status


def test_a_new_solver_is_timed_with_the_quick_ones_and_no_time_is_rescaled(folder, supervisor):
    copy_solvers(folder)

    def timed(*solvers):
        return by_solver(measure(plan_of(TINY | {"solvers": ["faulty:steady", "maxflow", *solvers]}), supervisor))

    first = timed("gus")
    assert timed("gus") == first
    second = timed("gus", "cn")
    assert [second[name] == first[name] for name in ("steady", "maxflow", "gus")] == [True, True, False]
    assert second["gus"].timed_at == second["cn"].timed_at != first["steady"].timed_at

    assert timed("gus")["gus"] == second["gus"]
    timed("gus", "gh")
    returned = timed("gus", "gh", "cn")
    assert len({returned[name].timed_at for name in ("gus", "gh", "cn")}) == 1

    path = Path(f"{plan_of(TINY)[0].key}.json")
    outcome = load_outcome(path)
    outcome.machine["cpu"] = "another"
    save_outcome(outcome, path)
    assert timed("gus")["steady"] == first["steady"]
    assert timed("cn_1")["steady"] != first["steady"]


@pytest.mark.parametrize(
    ("status", "limits", "holds"),
    [
        ("timeout", {"time_limit": 5}, True),
        ("timeout", {"time_limit": 11}, False),
        ("memory", {"memory_limit": 50}, True),
        ("memory", {"memory_limit": 101}, False),
        ("ok", {"time_limit": 3, "memory_limit": 200}, True),
        ("ok", {"time_limit": 1}, False),
        ("ok", {"memory_limit": 50}, False),
        ("wrong", {"time_limit": 99}, True),
    ],
)
def test_a_result_outlives_a_limit_that_does_not_bear_on_it(status, limits, holds):
    cell = plan_of(TINY | limits, time_limit=10, memory_limit=100)[0].cells[0]
    assert Result(10, 100, status, longest_microseconds=2e6 * (status == "ok")).holds_for(cell) == holds


def test_edits_reach_the_keys_that_depend_on_them(monkeypatch):
    Path("mine.py").write_text("def solve(network):\n    import helper\n")
    Path("helper.py").write_text("")
    Path("a.txt").write_text("1 2\n")
    file_digest = digests.file_digest

    def keys():
        digests.code_digest.cache_clear()
        plan = plan_of(TINY, {"name": "file", "files": ["a.txt"], "solvers": ["mine:solve"]})
        generated, read = plan
        cells = {"ours": generated.cells[0].key, "own": read.cells[0].key}
        return cells | {"generated": generated.key, "read": read.key}

    def changed_by(edit):
        before = keys()
        edit()
        return {name for name, key in keys().items() if key != before[name]}

    def edit_code(folder):
        monkeypatch.setattr(digests, "file_digest", lambda file: file_digest(file) + "x" * (folder in file.parts))

    assert changed_by(Path("a.txt").touch) == set()
    assert changed_by(lambda: Path("a.txt").write_text("1 3\n")) == {"read"}
    assert changed_by(lambda: Path("helper.py").write_text("x = 1")) == {"own"}
    assert changed_by(lambda: monkeypatch.setattr(solver_specs, "solver_version", str)) == {"own"}
    assert changed_by(lambda: edit_code("figures")) == set()
    assert changed_by(lambda: edit_code("generators")) == {"generated"}
    digests.code_digest.cache_clear()
