import json
import re

import made_up
import pytest

from cutnodes.cli import main
from cutnodes.experiments.report import compare as comparing
from cutnodes.networks.errors import InputError

BASE = {"name": "mine", "family": "parted", "n": 100, "k": [2, 4, 8], "solvers": ["gus", "cn"]}


def stored(folder, time=lambda row: 100, spread=0.02, **keys):
    return made_up.store(folder, made_up.own_config(BASE | keys), time, spread)


def compare(a, b):
    return comparing.compare(a, b).text


def test_it_says_what_changed_beyond_noise(tmp_path):
    def later(row):
        if (row["solver"], row["k"]) == ("gus", 8):
            return {"status": "crashed", "reason": "signal 11", "machine": "m2", "version": "v2"}
        times = {("cn", 2): 50, ("cn", 4): 200}
        return {"microseconds": times.get((row["solver"], row["k"]), 101), "machine": "m2", "version": "v2"}

    text = compare(stored(tmp_path / "a"), stored(tmp_path / "b", later, runs=4, k=[2, 4, 8, 16]))
    assert text.endswith(
        "B against A, in 6 cells: 1 slower, 1 faster, 3 the same, 1 now crashed. Exact metrics changed in 5."
    )
    faster = next(line for line in text.splitlines() if "-k2 " in line and " cn " in line)
    assert faster.split()[3:6] == ["100", "50.0", "0.500"]
    for part in (
        "signal 11",
        "pushes 100 to 50",
        "The machines differ",
        "versions of cn differ",
        "Only in B: 2 cells",
        "Made-up CPU",
    ):
        assert part in text


def test_a_study_equals_itself_also_as_a_lone_file(tmp_path):
    folder = stored(tmp_path / "a", runs=[3, 5])
    file = tmp_path / "copy.csv"
    file.write_bytes((folder / "measurements.csv").read_bytes())
    text = compare(folder, file)
    assert text.endswith("in 12 cells: 12 the same.")
    assert "differ" not in text


@pytest.mark.parametrize(
    ("keys", "ending"),
    [
        ({"time": lambda row: 130, "spread": 0.5}, "6 undecided."),
        ({"time": lambda row: 900, "runs": 1}, "6 undecided."),
        ({"time": lambda row: {"microseconds": 900, "edges": 7}}, "6 another network."),
    ],
)
def test_it_claims_no_change_that_it_cannot_show(tmp_path, keys, ending):
    assert ending in compare(stored(tmp_path / "a"), stored(tmp_path / "b", **keys))


def test_an_edited_network_of_the_same_size_is_pointed_out(tmp_path):
    for side in "ab":
        file = stored(tmp_path / side) / "record.json"
        checksums = {"mine": {"kept.csv": "same", "edited.csv": side, f"{side}.csv": side}}
        file.write_text(json.dumps(json.loads(file.read_text()) | {"checksums": checksums}))
    assert "B has another file for 1 network, such as edited.csv." in compare(tmp_path / "a", tmp_path / "b")


def test_a_folder_without_measurements_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*measurements\.csv"):
        compare(tmp_path, tmp_path)


def test_it_fails_with_nothing_in_common(tmp_path):
    with pytest.raises(InputError, match=r"nothing to compare.*Only in B"):
        compare(stored(tmp_path / "a"), stored(tmp_path / "b", name="other"))


@pytest.mark.parametrize(("reference", "summary"), [(200, "6 the same"), (100, "6 slower"), (None, "6 the same")])
def test_the_reference_load_tells_a_slower_machine_from_slower_solvers(tmp_path, reference, summary):
    later = stored(tmp_path / "b", lambda row: {"microseconds": 200, "reference_microseconds": reference})
    text = compare(stored(tmp_path / "a"), later)
    assert summary in text.splitlines()[-1]
    assert ("cannot be told" in text) == (reference is None)


def solver_row(text, solver):
    return " ".join(re.search(f"^{solver} .*", text, re.MULTILINE)[0].split())


def test_a_change_that_touches_the_cells_unequally_does_not_widen_the_margin_beyond_it(tmp_path):
    later = stored(tmp_path / "b", lambda row: {2: 250, 4: 500, 8: 2000}[row["k"]], spread=0.3)
    text = compare(stored(tmp_path / "a"), later)
    assert re.fullmatch(r"cn 6\.30 \[.*\] 17% slower 3 slower", solver_row(text, "cn"))


def test_cells_that_are_undecided_alone_decide_together(tmp_path):
    keys = {"seed": list(range(10)), "spread": 0.2}
    text = compare(stored(tmp_path / "a", **keys), stored(tmp_path / "b", lambda row: 125, **keys))
    assert solver_row(text, "cn").endswith("5% slower 30 undecided")
    single = compare(stored(tmp_path / "c", runs=1), stored(tmp_path / "d", lambda row: 900 + row["k"], runs=1))
    assert solver_row(single, "cn").endswith("slower 3 undecided")


def test_only_metrics_that_repeat_are_exact(tmp_path):
    for name, paths in (("a", 1000), ("b", 1001)):
        table, record = made_up.measure(made_up.own_config(BASE), lambda row: 100)
        table["metrics"] = [json.dumps({"paths": paths, "gap": paths / 8, "idle": paths + run}) for run in table["run"]]
        comparing.measurements.save(tmp_path / name, table, record)
    text = compare(tmp_path / "a", tmp_path / "b")
    assert text.count("paths 1,000 to 1,001, gap 125 to 125.125\n") == 6 and "idle" not in text


def only(changed):
    return lambda row: changed if (row["solver"], row["k"], row["seed"]) == ("cn", 2, 0) else 101


@pytest.mark.parametrize(
    ("time", "status", "last_line"),
    [
        (lambda row: 108, 0, "Passed"),
        (lambda row: 50, 0, "Passed"),
        (lambda row: 120 if row["solver"] == "cn" else 100, 1, "Failed: cn takes 1.20 [1.19, 1.21] times as long"),
        (only(115), 0, "Passed"),
        (only(300), 1, "Failed: cn threshold=0.8 on familyparted-n100-k2-seed0 in mine takes 3.00"),
        (only({"status": "timeout"}), 1, "newly fails: time-out"),
        (only({"status": "garbled"}), 1, "newly fails: garbled"),
        (only({"status": "skipped"}), 0, "Passed"),
    ],
)
def test_a_study_fails_above_a_factor_against_the_times_that_it_replaced(tmp_path, capsys, time, status, last_line):
    for each in (lambda row: 1, lambda row: 100, time):
        stored(tmp_path / "a", each, seed=list(range(8)))
    assert main(["compare", str(tmp_path / "a"), "--fail-above", "1.1"]) == status
    text = capsys.readouterr().out
    assert last_line in text.splitlines()[-1] and f"A: {tmp_path}/a.earlier2" in text


@pytest.mark.parametrize(
    ("words", "message"),
    [(["a"], "no earlier copy"), (["b"], "cannot read"), (["a", "a", "--fail-above", "0.1"], "1.1 for 10%")],
)
def test_the_command_says_what_it_lacks(folder, capsys, words, message):
    stored(folder / "a")
    assert main(["compare", *words]) == 2
    assert message in capsys.readouterr().err
