"""Solvers with parameters, and instances from folders and lists: what they plan to, and what is refused."""

from contextlib import nullcontext
from pathlib import Path

import pytest
from study_helpers import TINY, plan_of, tasks_of, write_study

from cutnodes.experiments.plan import digests
from cutnodes.networks.errors import InputError


@pytest.fixture(autouse=True)
def own_solvers(folder):
    Path("mine.py").write_text("def tuned(network, beta, threads): ...\n")
    Path("run").write_text("#!/bin/sh\n")
    Path("run").chmod(0o755)


def cells(*solvers, **keys):
    return plan_of(TINY | {"solvers": list(solvers)} | keys)[0].cells


def test_all_solvers_sweep_their_parameters_alike():
    planned = cells(
        {"name": "cn", "parameters": {"threshold": {"from": 0.5, "to": 1, "step": 0.5}}},
        {"name": "always", "solver": "cn", "parameters": {"threshold": 1}},
        "maxflow_cn",
        {"name": "out", "command": "./run {instance} {a} {threads}", "parameters": {"a": ["x", 2]}},
        {"name": "in", "function": "mine:tuned", "parameters": {"beta": 3}},
        threads=2,
    )
    assert [cell.title for cell in planned] == [
        *("cn threshold=0.5", "cn threshold=1.0", "always threshold=1.0", "maxflow_cn threshold=0.8"),
        *("out threads=2 a=x", "out threads=2 a=2", "in threads=2 beta=3"),
    ]
    assert len({cell.key for cell in planned}) == 7


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({}, "give its `command` or `function`"),
        ({"comand": "x"}, "Did you mean 'command'?"),
        ({"command": "./run {instance}", "function": "mine:tuned"}, "give either"),
        ({"command": "./run {instance}", "name": "gus"}, "a built-in solver has that name"),
        ({"command": "./rum {instance}"}, "Did you mean 'run'?"),
        ({"command": "run {instance}"}, "write ./run"),
        ({"command": "./mine.py {instance}"}, "not executable"),
        ({"command": "./run"}, "lacks {instance}"),
        ({"command": "./run", "stdin": True, "input": "dimacs"}, "cut, max, metis or edges"),
        ({"command": "./run {instance}", "parse": {"value": "flow: [0-9]+"}}, "value: the pattern needs one group"),
        ({"command": "./run {instance}", "parse": {"value": "flow ((.*)"}}, "no regular expression"),
        ({"solver": "gus", "input": "max"}, "for a solver with a `command`"),
        ({"command": " "}, "must name a program"),
        ({"command": "./run {instance} {alhpa}", "parameters": {"alpha": 1}}, "Did you mean 'alpha'?"),
        ({"command": "./run {instance}", "parameters": {"alpha": 1}}, "lacks {alpha}"),
        ({"command": "./run {instance} {source}"}, "`kind: flow`"),
        ({"command": "./run < {instance}"}, "without a shell"),
        ({"command": "./run '{instance}"}, "no closing quotation"),
        ({"command": "./run {instance}", "depends": "model.bin"}, "depends: there is no file"),
        ({"command": "./run {instance} {a}", "parameters": {"a": [1, 1.0]}}, "listed twice"),
        ({"command": "./run {instance} {a}", "parameters": {"a": []}}, "a must be a value"),
        ({"command": "./run {instance} {runs}", "parameters": {"runs": 1}}, "another name"),
        ({"command": "./run {instance} {threads}", "parameters": {"threads": "all"}}, "threads must be a whole"),
        ({"function": "mine:tuned"}, "needs a value under `parameters`"),
        ({"function": "mine:tuned", "parameters": {"betta": 1}}, "unexpected keyword argument 'betta'"),
        ({"function": "mine:tuned", "parameters": {"beta": 1}, "kind": "flow"}, "its kind is tree"),
        ({"function": "tuned"}, "must be module:function"),
        ({"solver": "cn", "parameters": {"treshold": 1}}, "Did you mean 'threshold'?"),
        ({"solver": "cn", "parameters": {"threshold": 80}}, "0.8 for 80%"),
        ({"solver": "networkx", "parameters": {"threshold": 1}}, "has no parameters"),
    ],
)
def test_a_bad_entry_is_refused(entry, words):
    with pytest.raises(InputError, match="experiment 'tiny'") as refusal:
        cells({"name": "mine"} | (entry or {"kind": "tree"}) | entry)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("baseline", "words"),
    [
        ({"name": "cn", "parameters": {"threshold": 1}}, None),
        ({"name": "cn", "parameters": {"threshold": 0.7}}, "not timed with threshold = 0.7, but with 0.5, 1.0"),
        ({"name": "cn", "parameters": {"treshold": 1}}, "Did you mean 'threshold'"),
        ({"name": "cn", "parameters": {"threshold": [0.5, 1]}}, "must be one value"),
        ({"name": "gh", "parameters": {"threshold": 1}}, "not among the experiment's solvers"),
    ],
)
def test_a_baseline_may_name_a_setting_that_is_timed(baseline, words):
    with pytest.raises(InputError, match=f"baseline: .*{words}") if words else nullcontext():
        assert len(cells("gus", "cn", threshold=[0.5, 1], baseline=baseline)) == 3


def test_a_change_to_any_file_of_a_program_times_it_again():
    Path("data").mkdir()
    names = ["run", "script.txt", "option.txt", "data/model", "a.bin", "b.bin", "unrelated"]
    for name in names:
        Path(name).touch()
    command = "./run script.txt --with=option.txt {instance} {model}"
    entry = {"name": "x", "command": command, "parameters": {"model": ["a.bin", "b.bin"]}, "depends": ["data"]}
    changed = []
    for name in names:
        before = cells(entry)
        Path(name).write_text("new")
        changed.append([old.key != new.key for old, new in zip(before, cells(entry), strict=True)])
    assert changed == [[True, True]] * 4 + [[True, False], [False, True], [False, False]]


def test_a_program_runs_beside_the_config_if_its_files_are_there():
    Path("elsewhere").mkdir()
    Path("elsewhere/solve.sh").touch()
    entry = {"name": "x", "command": "sh solve.sh {instance}"}
    [task] = tasks_of(write_study(TINY | {"solvers": [entry]}, file=Path("elsewhere/s.yaml")))
    assert task.cells[0].solver.program.folder == Path("elsewhere").absolute()


@pytest.mark.parametrize(("place", "changed"), [("sweep", {"sweep", "global_cut"}), ("gus.py", {"gus"})])
def test_an_edit_changes_only_the_solvers_that_can_run_it(place, changed, monkeypatch):
    def versions():
        digests._imported_digest.cache_clear()
        return {name: digests.builtin_version(name) for name in ("gus", "sweep", "global_cut")}

    before, file_digest = versions(), digests.file_digest
    monkeypatch.setattr(digests, "file_digest", lambda file: file_digest(file) + "x" * (place in file.parts))
    assert {name for name, version in versions().items() if version != before[name]} == changed
    digests._imported_digest.cache_clear()


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ("nets", ["nets/[x].txt", "nets/deep/c.csv", "nets/g2.txt", "nets/g10.txt"]),
        (["nets/g*.txt"], ["nets/g2.txt", "nets/g10.txt"]),
        ([{"path": "**/*.csv", "capacity": "none"}], ["nets/deep/c.csv"]),
        (["nets/[x].txt"], ["nets/[x].txt"]),
    ],
)
def test_files_take_folders_and_patterns(files, expected):
    Path("nets/deep").mkdir(parents=True)
    for name in ("g10.txt", "g2.txt", "[x].txt", "deep/c.csv", ".DS_Store", "README"):
        Path("nets", name).write_text("1 2\n")
    assert [task.instance.name for task in plan_of({"name": "e", "files": files, "solvers": "gus"})] == expected


@pytest.mark.parametrize(
    ("files", "words"), [("empty", "holds no file"), ("*.gr", "no file"), ([{"path": "*", "name": "x"}], "share")]
)
def test_a_folder_or_pattern_that_does_not_fit_is_refused(files, words):
    Path("empty").mkdir()
    with pytest.raises(InputError, match=words):
        plan_of({"name": "e", "files": files, "solvers": "gus"})


def test_instances_list_settings_that_are_no_product():
    listed = [{"k": 2, "m": 50}, {"n": 60, "m": "1.5n", "seed": {"from": 1, "to": 2}}, {"family": "path"}]
    columns = [task.instance.columns for task in plan_of(TINY | {"instances": listed})]
    assert [[each[key] for key in ("family", "n", "m", "k", "seed")] for each in columns] == [
        ["parted", 30, 50, 2, 1],
        ["parted", 60, 90, 3, 1],
        ["parted", 60, 90, 3, 2],
        ["path", 30, 45, 3, 1],
    ]
