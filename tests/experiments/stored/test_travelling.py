"""Studies that leave their folder: loading, merging, rendering again, and being set aside."""

import gzip
import json
import re
import shutil
from pathlib import Path

import made_up
import pytest
from made_up import own_config

import cutnodes
from cutnodes.cli import main
from cutnodes.experiments.report.compare import compare
from cutnodes.experiments.report.merged_report import merge_for_report
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.set_aside import copies_of
from cutnodes.experiments.tables.text_formats import as_markdown
from cutnodes.networks.errors import InputError

pytestmark = pytest.mark.usefixtures("folder")

SAMPLES = [Path(__file__).with_name(f"format_{version}") for version in (1, 2, 3, 4)]
PARTED = {"name": "e", "family": "parted", "n": 100, "k": 2, "seed": 1, "solvers": ["gus", "cn"]}


def stored(name, /, time=made_up.by_size, **keys):
    return made_up.store(Path(name), own_config(PARTED | keys), time)


def merged(*sources, out="out"):
    merge_for_report(sources, Path(out), [], {})
    return made_up.load(Path(out))


def test_the_third_format_gives_a_column_for_each_parameter_and_metric():
    runs = cutnodes.load_study(SAMPLES[2])
    program = runs[runs["solver"] == "scaling"]
    assert set(program["factor"]) == {1, 4} and program["paths"].min() > 0 and set(program["clock"]) == {"solver"}
    assert runs["peak_megabytes"].min() > 0 and (runs["seconds"] * 1e6).round(3).equals(runs["microseconds"])
    assert list(measurements.load_record(SAMPLES[2])["checksums"]["trees"]) == list(runs["instance"].unique())


def test_names_that_are_taken_get_a_prefix_and_values_keep_their_types():
    entry = {"name": "mine", "parameters": {"seed": [7, 8], "mode": "007", "fast": True, "threshold": "low"}}
    metrics = json.dumps({"nodes": 0.5, "mode": -1})
    folder = stored("a", lambda row: {"microseconds": 5, "metrics": metrics}, solvers=[entry])
    row = cutnodes.load_study(folder).iloc[0]
    names = ["seed", "solver_seed", "mode", "fast", "solver_threshold", "nodes", "metric_nodes", "metric_mode"]
    assert row[names].tolist() == [1, 7, "007", True, "low", 100, 0.5, -1]
    assert made_up.load(folder).experiments["e"].variables == ["seed (solver)"]


def test_a_multiple_of_n_in_format_2_gets_its_number():
    header = "experiment,instance,solver,run,microseconds,status,n,m,parameters,format\n"
    Path("old.csv").write_text(header + 'e,i,gus,1,5,ok,45,,"{""m"": ""1.4n""}",2\n')
    assert cutnodes.load_study("old.csv")["m"].tolist() == [63]


def test_all_formats_merge_and_compare():
    study = merged(*SAMPLES, SAMPLES[1])
    assert list(study.experiments) == ["small", "cut_trees", "single_flows", "trees", "flows"]
    assert len(cutnodes.load_study("out")) == sum(len(cutnodes.load_study(sample)) for sample in SAMPLES)
    for sample in SAMPLES:
        assert re.search(r"cells: \d+ the same\.$", compare(sample, Path("out")).text)
        tables = made_up.tables(made_up.load(sample))
        assert {name: made_up.tables(study)[name] for name in tables} == tables


def test_seeds_and_solvers_of_one_experiment_are_joined():
    study = merged(stored("a"), stored("b", seed=[2, 3], runs=3), stored("c", seed=[1, 2, 3], solvers=["gh"]))
    tables = made_up.tables(study)
    assert len(tables["e"].rows) == 3 and "not measured" not in as_markdown(tables["e"])
    assert tables["e_means"].title.endswith("over 3 seeds")
    case = study.experiments["e"].cases[0]
    assert (case.speedup("cn", "gus").mixed, case.speedup("gh", "gus").mixed) == (False, True)


def test_a_measurement_replaces_a_skip():
    study = merged(stored("a", lambda row: {"status": "skipped"}), stored("b"))
    assert {cell.status for cell in study.cells.values()} == {"ok"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"time": lambda row: 1}, "2 cells conflict: a and b both have gus on"),
        ({"runs": 3}, "2 cells conflict"),
        ({"time": lambda row: {"microseconds": 1, "edges": 7}, "solvers": ["gh"]}, "another size"),
        ({"name": "E"}, "rename one"),
    ],
)
def test_rows_that_conflict_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        merged(stored("a"), stored("b", **keys))
    assert not Path("out").exists()


def test_one_name_for_two_files_is_refused():
    shutil.copytree(SAMPLES[2], "other")
    record = measurements.load_record("other")
    record["checksums"]["trees"]["networks/lines.csv"] = "0" * 64
    Path("other/record.json").write_text(json.dumps(record))
    with pytest.raises(InputError, match=r"lines\.csv has another checksum"):
        merged(SAMPLES[2], Path("other"))


def test_a_report_replaces_only_an_earlier_report_of_its_sources():
    a, b = stored("a"), stored("b", seed=2)
    with pytest.raises(InputError, match="holds other measurements"):
        merged(a, out="b")
    merged(a)
    assert len(merged(a, b).cells) == 4
    with pytest.raises(InputError, match="holds other measurements"):
        merged(a)


def test_the_command_renders_from_the_two_files(capsys):
    assert main(["report", str(SAMPLES[0]), "-o", "deep/out", "--metric", "pushes"]) == 0
    assert capsys.readouterr().out == "deep/out/report.html\n"
    assert {path.stem for path in Path("deep/out/tables").iterdir()} == {"small", "small_pushes"}
    assert main(["report", "deep/out", "deep/out"]) == main(["report", "deep/out", "--metric", "../x"]) == 2


def content(folder):
    return {name: Path(folder, name).read_bytes() for name in ("measurements.csv", "record.json")}


def annotated(folder, heading="note", cell="checked"):
    """With a further column, and a further key in the record."""
    header, *rows = (folder / "measurements.csv").read_text().splitlines()
    (folder / "measurements.csv").write_text("\n".join([f"{header},{heading}", *(f"{row},{cell}" for row in rows)]))
    (folder / "record.json").write_text(json.dumps(measurements.load_record(folder) | {"by": "me"}))
    return folder


def test_rendering_writes_no_stored_file():
    folder = annotated(shutil.copytree(SAMPLES[0], Path("b")))
    before = content(folder)
    assert main(["report", "b", "--width", "5", "--metric", "pushes"]) == 0
    assert Path("b/tables/small_pushes.csv").exists()
    assert content(folder) == before and not copies_of(folder)


@pytest.mark.parametrize(
    ("heading", "name"),
    [("note", "note"), ("", "unnamed_45"), ("Solver", "user_solver"), ("seconds", "user_seconds"), ("a", "user_a")],
)
def test_merging_keeps_what_a_user_added(heading, name):
    plain = stored("plain")
    other = stored("other", solvers=[{"name": "mine", "parameters": {"a": [1, 2]}}])
    merged(plain, annotated(stored("noted"), heading, "007"), other)
    merged(Path("out"), plain, out="again")
    runs = cutnodes.load_study("again")
    assert runs[name].fillna("").tolist() == ["007"] * 10 + [""] * 10
    assert len(runs.columns) == len(cutnodes.load_study(other).columns) + 1
    assert measurements.load_record("again")["by"] == "me"


def test_two_notes_on_one_run_are_refused():
    with pytest.raises(InputError, match="column 'note' differs"):
        merged(annotated(stored("a")), annotated(stored("b"), cell="doubtful"))


def test_merged_rows_keep_their_formats():
    merged(*SAMPLES)
    assert set(cutnodes.load_study("out")["format"]) == set(range(1, len(SAMPLES) + 1))


def test_a_report_sets_aside_the_times_that_its_source_has_replaced():
    merged(stored("a"))
    before = content("out")
    merged(stored("a", lambda row: 7))
    assert content("out.earlier1") == before


def test_compressed_measurements_are_kept_too():
    file = stored("study") / "measurements.csv"
    file.with_suffix(".csv.gz").write_bytes(gzip.compress(file.read_bytes()))
    file.unlink()
    with pytest.raises(InputError, match="holds other measurements"):
        merged(stored("a"), out="study")
    stored("study", seed=2)
    assert len(made_up.load(Path("study.earlier1")).cells) == 2


def test_only_what_would_be_lost_is_set_aside():
    root = stored("study", lambda row: {"status": "skipped"})
    stored("study")
    grown = content(stored("study", seed=[1, 2], title="New"))
    assert not copies_of(root)
    noted = content(annotated(stored("study", lambda row: 7, seed=[1, 2])))
    assert content("study.earlier1") == grown
    stored("study", lambda row: 7, seed=[1, 2])
    shutil.rmtree("study.earlier1")
    stored("study", lambda row: 7)
    assert content("study.earlier2") == noted and set(copies_of(root)) == {2, 3}
