"""No command writes into a file that it reads."""

import os
import shutil
import subprocess
import sys

import pytest


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@pytest.mark.parametrize(
    "words",
    [
        "tree grid.csv -o link.csv",
        "tree grid.csv -o hard.csv",
        "tree link.csv --save hard",
        "tree grid.cuttree --save grid.cuttree",
        "pairs grid.csv pairs.csv -o pairs.csv",
        "vary grid.csv --edge Bonn Köln 1 --pairs pairs.csv -o pairs.csv",
        "verify grid.csv grid.cuttree -o grid.cuttree",
        "best-upgrades grid.csv Bonn Köln --candidates new.csv -o new.csv",
        "outages grid.csv --groups groups.csv -o groups.csv",
        "compare A B -o A/measurements.csv",
        "compare A B -o B/../B/record.json",
    ],
)
def test_an_input_is_refused_as_an_output(run, folder, checkout, words):
    (folder / "link.csv").symlink_to("grid.csv")
    for name in ("hard.csv", "hard"):
        os.link("grid.csv", name)
    (folder / "pairs.csv").write_text("source,target\nBonn,Köln\n")
    (folder / "new.csv").write_text("source,target,capacity\nBonn,Köln,1\n")
    (folder / "groups.csv").write_text("link,group\n0,north\n")
    for name in "AB":
        shutil.copytree(checkout / "tests/experiments/stored/format_3", name)
    run("tree", "grid.csv", "--save", "grid.cuttree")
    before, result = contents(folder), run(*words.split())
    assert result.status == 2 and "already uses that file" in result.err[-1] and contents(folder) == before


def test_another_file_is_replaced_and_can_be_read_afterwards(run, folder):
    (folder / "old.csv").write_text("old")
    assert run("tree", "grid.csv", "-o", "old.csv").status == 0
    assert run("flow", "old.csv", "Bonn", "Köln").out == "5.1\n"


def shell(words):
    return subprocess.run(["sh", "-c", f'"$0" -m cutnodes {words}', sys.executable], capture_output=True, text=True)


@pytest.mark.parametrize(
    "words", ["tree - -o grid.csv < grid.csv", "tree /dev/stdin -o grid.csv < grid.csv", "tree grid.csv >> grid.csv"]
)
def test_the_standard_streams_count_too(folder, words):
    before, result = contents(folder), shell(words)
    assert result.returncode == 2 and "already uses that file" in result.stderr and contents(folder) == before


def test_a_log_behind_standard_output_is_appended_to(folder):
    (folder / "log").write_text("before\n")
    assert shell("flow grid.csv Bonn Köln -o /dev/stdout >> log").returncode == 0
    assert (folder / "log").read_text() == "before\n5.1\n"
