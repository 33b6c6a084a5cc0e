"""What a user of Snakemake expects of any workflow."""

import json
import re
import shutil
import subprocess
import sys
from itertools import pairwise

import pytest
from study_helpers import TINY, write_study

from cutnodes.experiments.stored.measurements import load

pytestmark = pytest.mark.slow

TABLE = "results/study/tables/tiny.csv"


@pytest.fixture
def snakemake(folder, checkout):
    def run(*arguments, snakefile=checkout / "Snakefile", status=0):
        command = [sys.executable, "-m", "snakemake", *map(str, arguments), "--snakefile", snakefile, "--cores", "2"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done.stdout + done.stderr

    return run


@pytest.fixture
def study(snakemake):
    return lambda *arguments, **keys: snakemake(*arguments, "--configfile", "study.yaml", **keys)


def rows(file):
    return len(file.read_text().splitlines()) - 1


def times(folder):
    return set(load(folder / "results/study")["microseconds"])


def test_no_path_gives_a_stale_result(folder, study):
    results = folder / "results/study"
    write_study(TINY | {"k": [2, 4]}, TINY | {"name": "other"})
    study(TABLE)
    assert rows(folder / TABLE) == 2 and not (results / "instances/other").exists()
    study()
    first = times(folder)

    write_study(TINY | {"k": [2, 4, 8]}, TINY | {"name": "other"})
    study(TABLE, "--no-hooks")
    assert rows(folder / TABLE) == 3 and "Open " not in study(TABLE)
    assert "not yours" in study("tables")  # the measurements of the whole study are still the old ones
    assert rows(folder / TABLE) == 2
    study(TABLE, "results/study/report.html")
    assert (rows(folder / TABLE), rows(results / "measurements.csv")) == (3, 16)
    assert "k: [2, 4, 8]" in (results / "report.html").read_text() and first < times(folder)

    shutil.rmtree(folder / ".snakemake")
    write_study(TINY | {"k": 4}, TINY | {"name": "other"})
    study(TABLE)
    assert rows(folder / TABLE) == 1

    write_study(TINY | {"name": "renamed"})
    assert "unknown table 'tiny'" in study(TABLE, status=2)
    write_study(TINY | {"k": 99})
    assert "k = 99 is not allowed" in study(TABLE, status=2)


def test_changes_are_seen_in_a_study_that_lost_snakemakes_records(folder, study):
    write_study(TINY)
    study()
    first, page = times(folder), folder / "results/study/tables/tiny.md"
    assert "not yours" not in study("tables")
    shutil.rmtree(folder / ".snakemake")
    write_study(TINY | {"title": "Another title"})
    study()
    assert "Another title" in page.read_text() and times(folder) == first
    assert "Nothing to be done" in study()
    study(TABLE, "--config", "runs=4")
    assert "median of 4 runs" in page.read_text()


def test_deleted_files_are_made_again_and_the_report_has_captions(folder, study):
    write_study(TINY)
    study()
    first, instance = times(folder), folder / "results/study/instances/tiny/parted-n30-m45-k3-seed1.cut"
    content = instance.read_bytes()
    instance.unlink()
    study(instance.relative_to(folder))
    assert instance.read_bytes() == content
    instance.unlink()
    study()
    assert instance.read_bytes() == content and times(folder) == first

    study("--report", "all.html")
    page = (folder / "all.html").read_text()
    assert all(part in page for part in ("tiny.csv", "tiny.png", "what the experiment varies"))

    study("--delete-all-output")
    assert not instance.exists()
    study()
    assert not times(folder) & first


def test_a_clone_reads_its_own_config(folder, checkout, snakemake):
    for name in ("workflow", "config"):
        shutil.copytree(checkout / name, folder / name)
    write_study(TINY | {"name": "edited"}, file=folder / "config/config.yaml")
    assert "Timing edited" in snakemake("-n", snakefile=shutil.copy(checkout / "Snakefile", folder))


def test_the_example_uses_a_sweep_as_a_module(folder, checkout, snakemake):
    shutil.copytree(checkout / "examples/as_module", folder, dirs_exist_ok=True)
    snakemake(snakefile="Snakefile")
    assert re.fullmatch(r"(k = \d+: [\d.]+\n){2}", (folder / "speed_ups.txt").read_text())


def test_an_including_workflow_gives_its_config(folder, checkout, snakemake):
    (folder / "mine.yaml").write_text(json.dumps({"samples": [], "cutnodes": {"name": "s", "experiments": [TINY]}}))
    (folder / "Snakefile").write_text(f'configfile: "mine.yaml"\ninclude: "{checkout}/workflow/main.smk"\n')
    assert "Timing tiny" in snakemake("-n", "all", snakefile="Snakefile")


def test_lists_ranges_and_mappings_on_the_command_line(folder, study):
    write_study(TINY | {"solvers": ["sweep", "cn"]})
    changes = ["threads=[1,2]", "threshold={from: 0.5, to: 1, step: 0.5}", "per_solver={cn: {runs: 1}}"]
    study("results/study/measurements.csv", "--config", *changes)
    table = load(folder / "results/study")[["threads", "threshold"]].fillna(0)
    assert list(table.threads) == [1, 1, 2, 2, 0, 0] and list(table.threshold) == [0, 0, 0, 0, 0.5, 1]


def test_a_mistyped_config_file_is_named(snakemake):
    assert "studi.yaml: No such file" in snakemake("--configfile", "studi.yaml", status=2)


def test_table_3_times_only_itself_and_the_rules_read_like_the_method(snakemake):
    assert re.findall(r"Timing (\w+)", snakemake("-n", "results/paper/tables/table3.csv")) == ["table3"]
    graph = snakemake("--rulegraph")
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    arrows = {(names[one], names[other]) for one, other in re.findall(r"(\d+) -> (\d+)", graph)}
    method = ["generate_table3", "time_batch", "collect_measurements", "render_report", "check_answers"]
    assert set(pairwise(method)) <= arrows


def test_a_study_of_the_paper_runs_at_another_size_and_ends_with_its_verdicts(folder, study):
    table3 = {"name": "table3", "family": "path", "n": 1000, "m": 1399, "k": [250, 750], "solvers": ["cn", "gus"]}
    write_study(table3)
    output = study("--verbose", "--config", "n=60", "P=100", "kernel=plain")
    table = load(folder / "results/study")
    assert set(zip(table.nodes, table.edges, table.k, table.P, strict=True)) == {(60, 83, 15, 100), (60, 83, 45, 100)}
    assert re.findall(r"^\| (\d) .*(?:reproduced|inconclusive) +\|$", output, re.MULTILINE) == list("12345678")
    assert len(re.findall("^Job .*: Rendering", output, re.MULTILINE)) == 1
    assert output.count("Ready jobs:") <= output.count("Finished job") + 1  # the scheduler wakes only when a job ends
    assert "unknown key 'k'" in study("--config", "k=3", status=2)
