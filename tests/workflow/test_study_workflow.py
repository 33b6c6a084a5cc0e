"""Miniature runs of the real workflow."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from study_helpers import REPRODUCE, TINY, copy_solvers, has_ended, reproduce, wait_for, write_study

from cutnodes.experiments.stored.measurements import load

pytestmark = pytest.mark.slow

AWKWARD = "my 'own' \"x\" $HOME `id` a<b"
#: As a target, it spares the rendering.
MEASUREMENTS = "results/study/measurements.csv"


def times(results):
    table = load(results)
    assert not table.duplicated(["experiment", "instance", "solver", "run"]).any()
    return {(row.instance, row.solver, row.run): row.microseconds for row in table.itertuples()}


def test_a_study_with_awkward_names_runs_once_and_grows(tmp_path):
    folder = tmp_path / f"{AWKWARD} {{b}}"
    folder.mkdir()
    for name in ("solvers", "config", "numpy", "yaml"):
        (folder / f"{name}.py").write_text("raise SystemExit('a file of the user was imported')")
    file = f"{AWKWARD} {{a}} <b>.csv"
    (folder / file).write_text("source,target,capacity\na,b,0.5\nb,c,2\n")
    files = {"name": AWKWARD, "files": [file], "solvers": ["gus", "maxflow"]}
    study = write_study(TINY, files, file=folder / f"{AWKWARD}.yaml")
    results = folder / "results" / AWKWARD

    run = reproduce(folder, "--configfile", study.name)
    assert run.returncode == 0, run.stderr
    assert f"Open {results / 'report.html'}" in run.stderr
    assert "3 nodes, 2 edges" in run.stdout and "flows from a to c" in run.stdout
    assert (results / "tables" / f"{AWKWARD}.md").is_file()
    [instance] = (results / "instances/tiny").iterdir()
    assert instance.read_text().startswith("p cut 30 45\n")
    table, record = load(results), json.loads((results / "record.json").read_text())
    assert set(table["status"]) == {"ok"} and len(table) == 8
    assert set(table["machine"]) == set(record["machines"])
    assert record["config"]["experiments"][0]["time_limit"] == 600
    first = times(results)

    assert "Nothing to be done" in reproduce(folder, "--configfile", study.name).stderr

    (results / "tables" / "notes.md").touch()
    write_study(TINY | {"seed": [1, 2]}, file=study)
    assert reproduce(folder, "--configfile", study.name).returncode == 0
    assert len(times(results)) == 8
    assert len(times(results).items() & first.items()) == 4
    assert len(times(f"{results}.earlier1")) == 8  # with the experiment that was dropped
    assert {table.stem for table in (results / "tables").iterdir()} == {"tiny", "tiny_means", "notes"}


def test_a_wrong_answer_fails_the_run_until_it_is_mended(tmp_path):
    copy_solvers(tmp_path, "solvers.py")
    write_study(TINY | {"solvers": ["gus", "solvers:star"]}, file=tmp_path / "study.yaml")
    for _ in range(2):
        run = reproduce(tmp_path, "--configfile", "study.yaml")
        assert run.returncode == 1
        assert "tiny: solvers:star on parted-n30-m45-k3-seed1: wrong" in run.stderr
        assert "not minimum" in (tmp_path / "results/study/report.html").read_text()
        assert list(load(tmp_path / "results/study")["status"]) == ["ok", "ok", "wrong"]

    with (tmp_path / "solvers.py").open("a") as module:
        module.write("star = right\n")
    assert reproduce(tmp_path, "--configfile", "study.yaml").returncode == 0
    assert list(load(tmp_path / "results/study")["status"]) == ["ok"] * 4


def test_a_colleagues_rows_are_kept_and_a_rebuilt_program_is_timed_again(tmp_path):
    theirs = os.path.join(os.path.dirname(__file__), "sample")
    shutil.copytree(theirs, tmp_path / "results/study")
    (tmp_path / "pair.txt").write_text("a b 5\n")
    program = {"name": "mine", "command": "sh mine.sh {instance}"}
    write_study({"name": "e", "files": "pair.txt", "solvers": [program]}, file=tmp_path / "study.yaml")
    for seconds in (1, 2):
        (tmp_path / "mine.sh").write_text(f"echo a 1 2 5; echo c metric seconds {seconds}")
        run = reproduce(tmp_path, MEASUREMENTS, "--configfile", "study.yaml")
        assert run.returncode == 0, run.stderr
        assert f"kept in results/study.earlier{seconds}" in run.stderr
        assert set(times(tmp_path / "results/study").values()) == {seconds * 1e6}
    assert times(tmp_path / "results/study.earlier1") == times(theirs)


def test_faults_are_listed_last_and_fail_the_study_but_limits_and_skips_do_not(tmp_path):
    (tmp_path / "pair.txt").write_text("a b 5\n")
    scripts = {"slow": "sleep 9", "broken": "echo no licence >&2; exit 3", "chatty": "echo hello"}
    solvers = [{"name": name, "command": ["sh", "-c", text, "{instance}"]} for name, text in scripts.items()]
    experiment = {"name": "e", "files": ["pair.txt", {"path": "absent", "optional": True}]}
    for count, status in ((3, 1), (1, 0)):
        limits = {"solvers": solvers[:count], "per_solver": {"slow": {"time_limit": 0.1}}}
        (tmp_path / "study.json").write_text(
            json.dumps({"experiments": [experiment | limits]}, indent="\t"), "utf-8-sig"
        )
        run = reproduce(tmp_path, "--configfile", "study.json")
        assert run.returncode == status, run.stderr
        assert f"Skipped: {count} cell" in run.stderr and "  e: slow on pair.txt: timeout" in run.stderr
        assert "Open " in run.stderr and "Timing e, batch 1" in run.stderr and "Exception" not in run.stderr
        assert "jobid" not in run.stderr and "jobid" in max(tmp_path.glob(".snakemake/log/*")).read_text()
        if status:
            *_, heading, crashed, garbled = run.stderr.splitlines()
            assert heading.startswith("The study fails, because of 2 cells")
            assert crashed == "  e: broken on pair.txt: crashed: its process exited with status 3: no licence"
            assert garbled.startswith("  e: chatty on pair.txt: garbled")
            again = reproduce(tmp_path, "tables", "--configfile", "study.json")
            assert again.returncode == 0 and "crashed, garbled or wrong in 2 cells" in again.stdout


def test_a_terminal_shows_a_bar_and_ctrl_c_gives_130(tmp_path):
    (tmp_path / "pair.txt").write_text("a b 5\n")
    hangs = {"name": "hangs", "command": ["sh", "-c", "echo $$ > hanging; exec sleep 600", "{instance}"]}
    write_study({"name": "e", "files": "pair.txt", "solvers": [hangs]}, file=tmp_path / "study.yaml")
    screen, terminal = os.openpty()
    keys = {"stdout": terminal, "stderr": terminal, "env": os.environ | {"TERM": "xterm", "COLUMNS": "80"}}
    # A shell's background job, as in CI, would hand on that SIGINT is ignored.
    keys |= {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    shown = b""
    with subprocess.Popen([*REPRODUCE, "--configfile", "study.yaml"], cwd=tmp_path, **keys) as process:
        os.close(terminal)
        while b"Timing e" not in shown:
            shown += os.read(screen, 1000)
        wait_for((tmp_path / "hanging").exists)
        os.killpg(process.pid, signal.SIGINT)
        with suppress(OSError), open(screen, "rb", buffering=0) as stream:
            while more := stream.read(1000):
                shown += more
    assert process.returncode == 130
    assert re.search(rb"\[#+-+\] 4/9 jobs  \d:\d\d  Timing e, batch 1\r", shown)
    assert shown.endswith(b"The same command goes on from here.\r\n") and b"rror" not in shown
    wait_for(lambda: has_ended((tmp_path / "hanging").read_text()))


def test_a_killed_study_resumes(tmp_path):
    copy_solvers(tmp_path)
    experiment = TINY | {"n": [30, 40, 42], "solvers": ["gus", "faulty:hangs_at_the_gate"]}
    write_study(experiment, file=tmp_path / "study.yaml")
    (tmp_path / "gate").touch()
    arguments = [MEASUREMENTS, "--configfile", "study.yaml"]
    with subprocess.Popen([*REPRODUCE, *arguments], cwd=tmp_path) as process:
        try:
            wait_for(lambda: (tmp_path / "hanging").exists() or process.poll() is not None)
            descendants = psutil.Process(process.pid).children(recursive=True)
            second = reproduce(tmp_path, *arguments)
        finally:
            process.send_signal(signal.SIGKILL)
    assert (second.returncode, "is already running" in second.stderr) == (2, True)
    wait_for(lambda: all(has_ended(child.pid) for child in descendants))
    [stored] = (tmp_path / "results/study/work/times").glob("*.json")
    before = stored.read_bytes()

    (tmp_path / "gate").unlink()
    run = reproduce(tmp_path, *arguments)
    assert run.returncode == 0, run.stderr
    assert stored.read_bytes() == before
    assert len(times(tmp_path / "results/study")) == 12
    assert set(load(tmp_path / "results/study")["status"]) == {"ok"}


def test_tables_come_from_the_reference_and_a_later_run_measures(tmp_path):
    # The sample is a run in format 1, and must open in every later version.
    sample = os.path.join(os.path.dirname(__file__), "sample")
    shutil.copytree(sample, tmp_path / "results/reference")
    write_study(TINY, file=tmp_path / "sample.yaml")
    results = tmp_path / "results/sample"

    run = reproduce(tmp_path, "tables", "--configfile", "sample.yaml")
    assert run.returncode == 0, run.stderr
    assert (results / "tables/tiny.md").is_file()
    assert not (results / "instances").exists()
    borrowed = times(results)
    assert borrowed == times(sample)

    assert reproduce(tmp_path, "--configfile", "sample.yaml").returncode == 0
    measured = times(results)
    assert measured.keys() == borrowed.keys() and measured != borrowed

    assert reproduce(tmp_path, "--configfile", "sample.yaml", "--forcerun", "time_batch").returncode == 0
    assert not times(results).items() & measured.items()


@pytest.mark.parametrize(
    ("keys", "targets", "words"),
    [
        ({"name": "../x"}, [], "name must be text"),
        ({"threads": [1, 2]}, [], "experiment 'tiny': threads is swept"),
        ({"threads": [1, 2]}, ["tables"], "Run the study first"),
    ],
)
def test_bad_input_ends_plainly_and_writes_no_result(tmp_path, keys, targets, words):
    write_study(TINY, file=tmp_path / "study.yaml", **keys)
    run = reproduce(tmp_path, *targets, "--configfile", "study.yaml")
    assert run.returncode == 2
    assert words in run.stderr and "Traceback" not in run.stderr
    assert {path.name for path in tmp_path.iterdir()} <= {"study.yaml", ".snakemake"}


@pytest.mark.parametrize(
    ("entry", "words"), [({"capacity": "mw"}, "no column 'mw'"), ({"terminals": ["a", "z"]}, "unknown node 'z'")]
)
def test_a_dry_run_refuses_a_file_that_cannot_be_used(tmp_path, entry, words):
    (tmp_path / "lines.csv").write_text("from,to,capacity\na,b,1\n")
    mine = {"name": "mine", "files": [{"path": "lines.csv", **entry}], "solvers": ["gus"]}
    write_study(mine, file=tmp_path / "study.yaml")
    run = reproduce(tmp_path, "--dry-run", "--configfile", "study.yaml")
    assert run.returncode == 2
    assert "experiment 'mine'" in run.stderr and words in run.stderr


def test_plain_snakemake_plans_the_paper(tmp_path, checkout):
    command = [sys.executable, "-m", "snakemake", "--dry-run", "--directory", tmp_path]
    run = subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True)
    assert "Timing table1, batch 1" in run.stdout + run.stderr
    assert not (tmp_path / "results").exists()
