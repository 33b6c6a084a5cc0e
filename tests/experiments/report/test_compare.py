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
    assert text.endswith(
        "B against A, in 6 cells: 1 faster, 1 slower, 3 within noise, 1 now crashed. Work counts changed in 5."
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
    assert text.endswith("in 12 cells: 0 faster, 0 slower, 12 within noise.")
    assert "differ" not in text


@pytest.mark.parametrize(
    ("keys", "ending"),
    [
        ({"time": lambda row: 130, "spread": 0.5}, "6 within noise."),
        ({"time": lambda row: 900, "runs": 1}, "6 too few runs."),
        ({"time": lambda row: {"microseconds": 900, "edges": 7}}, "6 another network."),
    ],
)
def test_it_claims_no_change_that_it_cannot_show(tmp_path, keys, ending):
    assert ending in compare(stored(tmp_path / "a"), stored(tmp_path / "b", **keys))


def test_a_folder_without_measurements_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*measurements\.csv"):
        compare(tmp_path, tmp_path)


def test_it_fails_with_nothing_in_common(tmp_path):
    with pytest.raises(InputError, match=r"nothing to compare.*Only in B"):
        compare(stored(tmp_path / "a"), stored(tmp_path / "b", name="other"))


@pytest.mark.parametrize(
    ("reference", "summary"), [(200, "0 slower, 6 within noise"), (100, "6 slower"), (None, "0 slower")]
)
def test_the_reference_load_tells_a_slower_machine_from_slower_solvers(tmp_path, reference, summary):
    later = stored(tmp_path / "b", lambda row: {"microseconds": 200, "reference_microseconds": reference})
    text = compare(stored(tmp_path / "a"), later)
    assert summary in text.splitlines()[-1]
    assert ("cannot be told" in text) == (reference is None)
