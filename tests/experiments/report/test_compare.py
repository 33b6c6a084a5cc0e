import made_up
import pytest

from cutnodes.experiments.report.compare import compare
from cutnodes.networks.errors import InputError

BASE = {"name": "mine", "family": "parted", "n": 100, "k": [2, 4, 8], "solvers": ["gus", "cn"]}


def stored(folder, time=lambda row: 100, spread=0.02, **keys):
    return made_up.store(folder, made_up.own_config(BASE | keys), time, spread)


def test_it_says_what_changed_beyond_noise(tmp_path):
    def later(row):
        if (row["solver"], row["k"]) == ("gus", 8):
            return {"status": "crashed", "reason": "signal 11", "machine": "m2", "version": "v2"}
        times = {("cn", 2): 50, ("cn", 4): 200}
        return {"microseconds": times.get((row["solver"], row["k"]), 103), "machine": "m2", "version": "v2"}

    text = compare(stored(tmp_path / "a"), stored(tmp_path / "b", later, runs=4, k=[2, 4, 8, 16]))
    assert text.endswith("B against A, in 6 cells: 1 faster, 1 slower, 3 within noise, 1 now crashed.")
    faster = next(line for line in text.splitlines() if "-k2 " in line and " cn " in line)
    assert faster.split()[3:6] == ["100", "50.0", "0.500"]
    for part in (
        "signal 11",
        "The machines differ",
        "versions of cutnodes differ",
        "Only in B: 2 cells",
        "Made-up CPU",
    ):
        assert part in text


def test_a_study_equals_itself_also_as_a_lone_file(tmp_path):
    folder = stored(tmp_path / "a", runs=[3, 5])
    file = tmp_path / "copy.csv"
    file.write_bytes((folder / "measurements.csv").read_bytes())
    text = compare(folder, file)
    assert text.endswith("in 12 cells: 0 faster, 0 slower, 12 within noise.")
    assert "differ" not in text


@pytest.mark.parametrize(
    ("keys", "ending"),
    [
        ({"time": lambda row: 130, "spread": 0.5}, "6 within noise."),
        ({"time": lambda row: 900, "runs": 1}, "6 too few runs."),
        ({"time": lambda row: {"microseconds": 900, "edges": 7}}, "6 another network."),
        ({"name": "other"}, "settings in both."),
    ],
)
def test_it_claims_no_change_that_it_cannot_show(tmp_path, keys, ending):
    assert compare(stored(tmp_path / "a"), stored(tmp_path / "b", **keys)).endswith(ending)


def test_a_folder_without_measurements_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*measurements\.csv"):
        compare(tmp_path, tmp_path)
