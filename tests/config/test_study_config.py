"""A study's config: what it spells out to, and what is refused before any work."""

from pathlib import Path

import pytest
from study_helpers import TINY, plan_of, tasks_of, write_study

from cutnodes.config.from_snakemake import study_config
from cutnodes.config.loading import PAPER_FILE, load_config, ready_studies
from cutnodes.config.sweeps import values
from cutnodes.experiments.plan.batches import batched
from cutnodes.networks.errors import InputError
from cutnodes.paper.designs import NUMBERED
from cutnodes.workflow.launch import resolve_arguments

pytestmark = pytest.mark.usefixtures("folder")


def without(key):
    return {name: value for name, value in TINY.items() if name != key}


@pytest.mark.parametrize("name", ready_studies())
def test_ready_studies_plan_without_writing(name, folder):
    assert load_config([ready_studies()[name]])["name"] == name
    assert tasks_of(ready_studies()[name])
    assert not list(folder.iterdir())


def test_paper_and_bench_have_the_same_46_instances():
    paper = tasks_of(ready_studies()["paper"])
    bench = tasks_of(ready_studies()["bench"])
    tables = [task.instance.key for task in paper if task.experiment in NUMBERED]
    assert len(set(tables)) == 46
    assert [task.instance.key for task in bench if task.experiment.startswith("paper")] == tables


def test_lifting_the_limit_of_bench_touches_only_the_real_networks():
    file = ready_studies()["bench"]
    plans = [tasks_of(file, **overrides) for overrides in ({}, {"time_limit": 3600})]
    changed = {
        (old.experiment, cell.solver.name)
        for old, new in zip(*plans, strict=True)
        for cell in set(new.cells) - set(old.cells)
    }
    solvers = ("lemon", "sweep", "lemon_ni", "global_cut")
    assert changed == {(name, solver) for name in ("real_small", "real_large") for solver in solvers}


def test_a_study_takes_nothing_from_the_paper():
    config = load_config([write_study(TINY, file=Path("mine.yaml"))])
    assert config["name"] == "mine"
    assert [experiment["name"] for experiment in config["experiments"]] == ["tiny"]


def test_overrides_alone_change_the_paper():
    config = load_config(overrides={"runs": 3})
    assert config["name"] == "paper"
    assert {experiment["runs"] for experiment in config["experiments"] if experiment["name"] in NUMBERED} == {3}


@pytest.mark.parametrize(
    ("sweep", "expected"),
    [
        (7, [7]),
        ({"from": 1, "to": 3}, [1, 2, 3]),
        ({"from": 99, "to": 90, "step": -4}, [99, 95, 91]),
        ({"from": 0.7, "to": 1, "step": 0.1}, [0.7, 0.8, 0.9, 1]),
        ({"from": 250, "to": 1500, "factor": 2}, [250, 500, 1000]),
    ],
)
def test_ranges(sweep, expected):
    assert values(sweep) == expected


def test_lists_multiply_and_solvers_get_only_the_settings_that_they_read():
    plan = plan_of(TINY | {"k": [2, 3], "seed": {"from": 1, "to": 3}, "threshold": [0.5, 1], "runs": [1, 4]})
    assert len(plan) == 6
    assert [(cell.solver.name, cell.runs, dict(cell.parameters).get("threshold")) for cell in plan[0].cells] == [
        *[("gus", runs, None) for runs in (1, 4)],
        *[("cn", runs, threshold) for runs in (1, 4) for threshold in (0.5, 1)],
    ]


def test_m_and_k_follow_n():
    plan = plan_of(TINY | {"n": [30, 45], "m": "1.4n", "k": "0.1n"})
    assert [(task.instance.arguments["m"], task.instance.arguments["k"]) for task in plan] == [
        (42, 3),
        (63, 4),
    ]


def test_limits_of_a_solver_win_over_the_experiment_and_the_study():
    experiment = TINY | {"time_limit": 7, "per_solver": {"cn": {"runs": 1}}}
    gus, cn = plan_of(experiment, memory_limit=50, per_solver={"cn": {"time_limit": 3}})[0].cells
    assert (gus.rounds, gus.time_limit, gus.memory_limit) == (2, 7, 50)
    assert (cn.rounds, cn.time_limit, cn.memory_limit) == (1, 3, 50)


def test_two_thousand_small_instances_make_few_jobs():
    plan = plan_of(TINY | {"seed": {"from": 1, "to": 2000}}, runs=5)
    assert len({task.key for task in plan}) == 2000
    assert len(list(batched(plan))) < 10


def test_batches_go_seed_by_seed():
    plan = plan_of(TINY | {"n": [20, 30], "seed": {"from": 1, "to": 1000}}, runs=5)
    batches = list(batched(plan))
    seeds = [task.instance.columns["seed"] for batch in batches for task in batch.tasks]
    assert len(batches) > 1 and seeds == sorted(seeds) != [task.instance.columns["seed"] for task in plan]


@pytest.mark.parametrize(
    ("experiment", "words"),
    [
        (without("solvers") | {"solver": ["gus"]}, "unknown key 'solver'. Did you mean 'solvers'?"),
        (TINY | {"family": "prated"}, "Did you mean 'parted'?"),
        (TINY | {"solvers": ["guss"]}, "Did you mean 'gus'?"),
        (TINY | {"solvers": ["gus", "gus"]}, "different names"),
        (TINY | {"baseline": "cn_0"}, "baseline: 'cn_0' is not among the experiment's solvers"),
        (TINY | {"per_solver": {"gh": {"runs": 1}}}, "per_solver: 'gh' is not among"),
        (TINY | {"k": [3, 31]}, "k = 31 is not allowed"),
        (TINY | {"m": 10_000}, "m = 10000 is not allowed"),
        (TINY | {"density": 1}, "give only one"),
        (TINY | {"k": "many"}, "k must be a whole number"),
        (TINY | {"k": []}, "at least one"),
        (TINY | {"k": None}, "not empty"),
        (TINY | {"seed": {"from": 3, "to": 1}}, "seed: the range from 3 to 1 is empty"),
        (TINY | {"seed": {"from": 1, "to": 1e12}}, "larger step"),
        (TINY | {"seed": {"from": 1, "to": 2, "step": 0.5}}, "must be a whole number, not 1.5"),
        (TINY | {"seed": {"from": 1, "stop": 2}}, "unknown key 'stop'"),
        (TINY | {"threshold": 80}, "0.8 for 80%"),
        (TINY | {"threads": [1, 2]}, "none of the solvers reads it"),
        (TINY | {"runs": 0}, "runs must be a whole number from 1"),
        (TINY | {"parameters": {"p": 1}}, "for your own generator"),
        (TINY | {"files": ["a.csv"]}, "does not go with `files`"),
        (without("family"), "give a `family`"),
        (without("n"), "n is missing"),
        ({"name": "tiny", "files": ["studi.yaml"], "solvers": "gus"}, "Did you mean 'study.yaml'?"),
        ({"name": "tiny", "files": [{"path": "a", "sorce": 1}], "solvers": "gus"}, "Did you mean 'source'?"),
        (TINY | {"solvers": ["absent:solve"]}, "No module named 'absent'"),
        (TINY | {"solvers": ["mine.py:solve"]}, "must be module:function"),
        (TINY | {"solvers": ["mine:slove"]}, "Did you mean 'solve'?"),
        (TINY | {"solvers": ["mine:pair"]}, "(network, source, sink)"),
        (TINY | {"solvers": ["json:solve"]}, "rename your module"),
        (TINY | {"family": "mine:pair"}, "It takes (one, other)"),
    ],
)
def test_a_bad_experiment_is_refused_by_name(experiment, words):
    for name in ("mine.py", "json.py"):
        Path(name).write_text("def solve(network): ...\ndef pair(one, other): ...\n")
    with pytest.raises(InputError) as refusal:
        plan_of(experiment)
    assert "experiment 'tiny'" in str(refusal.value)
    assert words in str(refusal.value)


@pytest.mark.parametrize("indent", ["  ", "\t"])
def test_a_fault_in_json_is_named_by_its_line(indent):
    Path("study.json").write_text(f'{{\n{indent}// mine\n{indent}"runs": 3,\n{indent}"name": "x"\n}}')
    with pytest.raises(InputError, match="line 2: Expecting property name"):
        load_config([Path("study.json")])


@pytest.mark.parametrize("name", ["../x", "..", "/tmp/x", "a/b", "a\\b", "", "{x}", "a<b>", "a\n", 5])
def test_a_name_cannot_leave_results(name):
    with pytest.raises(InputError, match="name must be text"):
        load_config([write_study(TINY, name=name)])
    with pytest.raises(InputError, match="name must be text"):
        load_config([write_study(TINY | {"name": name})])


def test_names_that_would_overwrite_are_refused():
    with pytest.raises(InputError, match="kept for the committed results"):
        load_config([write_study(TINY, name="Reference")])
    with pytest.raises(InputError, match="two experiments are named"):
        load_config([write_study(TINY, TINY | {"name": "Tiny"})])


def test_values_stay_as_typed():
    text = "name: no\r\ntime_limit: 1e3\r\nexperiments:\r\n"
    text += "- {name: 2017-09-01, solvers: gus, files: [{path: a, terminals: [010, NO]}]}\r\n"
    Path("typed.yaml").write_bytes(text.encode("utf-8-sig"))
    config = load_config([Path("typed.yaml")])
    [experiment] = config["experiments"]
    assert (config["name"], experiment["name"], experiment["time_limit"]) == ("no", "2017-09-01", 1000)
    assert experiment["files"][0]["terminals"] == ["010", "NO"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"runs: 1\nruns: 2\n", "line 2: the key 'runs' is given twice"),
        (b"experiments:\n\t- a\n", "Indent with spaces"),
        ("runs: 1".encode("utf-16"), "Save it as UTF-8"),
        (b"", "must hold keys"),
        (b"runs: 1", "'experiments' is missing"),
    ],
)
def test_a_bad_file_is_refused(content, words):
    Path("bad.yaml").write_bytes(content)
    with pytest.raises(InputError, match=words):
        load_config([Path("bad.yaml")])


@pytest.mark.parametrize("word", ["quick", "quick.yaml", "config/quick.yaml"])
def test_ready_studies_need_no_checkout(word):
    expected = ["tables", "--configfile", str(ready_studies()["quick"]), "-n"]
    assert resolve_arguments(["--configfile", word, "tables", "-n"]) == expected
    assert resolve_arguments(["tables", f"--configfile={word}", "-n"]) == expected


def test_a_file_is_read_by_our_rules_and_names_stay_text(folder):
    (folder / "a.yaml").write_text("name: no\nexperiments: [{name: 010, family: cycle, n: 5, solvers: gus}]\n")
    as_snakemake_reads = {"name": False, "experiments": [{"name": 8, "family": "cycle", "n": 5, "solvers": "gus"}]}
    config, _ = study_config(as_snakemake_reads | {"title": "7", "runs": ["1e1"]}, [folder / "a.yaml"], PAPER_FILE)
    found = config["name"], config["title"], config["runs"], config["experiments"][0]["name"]
    assert found == ("no", "7", [10], "010")


def test_a_local_file_wins_over_a_ready_study():
    write_study(TINY, file=Path("quick.yaml"))
    assert resolve_arguments(["--configfile", "quick.yaml"]) == ["--configfile", "quick.yaml"]
    with pytest.raises(InputError, match="Did you mean 'quick'"):
        resolve_arguments(["--configfile", "quik"])
