import json
from pathlib import Path

import made_up
import pandas as pd
import pytest

from cutnodes.experiments.stored import measurements
from cutnodes.experiments.tables.text_formats import as_csv
from cutnodes.networks.errors import InputError

SAMPLE = Path(__file__).with_name("format_1")


def test_text_and_large_numbers_come_back_as_they_were(tmp_path):
    names = [*made_up.AWKWARD, "'=1+1", "null", " padded ", "two\nlines", "-5", "1e3"]
    row = {"experiment": "NA", "solver": "@me", "run": 1, "microseconds": 0.125, "status": "ok"}
    rows = [row | {"instance": name, "seed": 2**62 + 1} for name in names] + [row | {"instance": "no seed"}]
    measurements.save(tmp_path, pd.DataFrame(rows, dtype=object), {"config": {"name": "São"}, "machines": {}})
    table = measurements.load(tmp_path)
    assert table["instance"].tolist() == [*names, "no seed"]
    assert set(table["experiment"]) == {"NA"}
    assert set(table["solver"]) == {"@me"}
    assert table["seed"].tolist() == [2**62 + 1] * len(names) + [pd.NA]
    assert table.dtypes.map(str).to_dict() == measurements.COLUMNS
    assert ",'=1+1," in (tmp_path / "measurements.csv").read_text(encoding="utf-8")
    assert measurements.load_record(tmp_path)["config"] == {"name": "São"}


def test_the_first_stored_format_still_opens():
    study = made_up.load(SAMPLE)
    header, row = as_csv(made_up.tables(study)["small"]).splitlines()
    assert header.startswith("family,largest_block_share,GUS,CN,CN_speedup_over_GUS,")
    assert row.startswith("parted,0.5,2100.0,1800.0,1.1667,")


def test_the_second_stored_format_still_opens():
    study = made_up.load(SAMPLE.with_name("format_2"))
    assert [len(table.rows) for table in made_up.tables(study).values()] == [4, 4]
    assert all(len(cell.references) == len(cell.times) == 3 for cell in study.cells.values())
    assert {cell.kind for cell in study.cells.values() if cell.control} == {"tree", "flow"}


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: (text.replace(",", ";") + ";;\n\n").encode(),
        lambda text: text.replace(",1\n", ",1.0\n").encode(),
    ],
)
def test_a_file_saved_by_another_program_reads_alike(tmp_path, resave):
    file = tmp_path / "copy.csv"
    file.write_bytes(resave((SAMPLE / "measurements.csv").read_text()))
    pd.testing.assert_frame_equal(measurements.load(file), measurements.load(SAMPLE))


HEADER = "experiment,instance,solver,run,microseconds,status,format\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "names no 'experiment'"),
        ("source,target\n1,2\n", "not a study's measurements"),
        (HEADER + "a,b,c,1,5,ok,5\n", "has format '5', but this cutnodes reads formats up to 4"),
        (HEADER + "a,b,c,1,5,ok,1\na,b,c,2\n", "line 3: 4 cells"),
        (HEADER + "a,b,c,1,fast,ok,1\n", "line 2: microseconds is 'fast'"),
        (HEADER + "a,b,c,1,nan,ok,1\n", "line 2: microseconds is 'nan'"),
        (HEADER + "a,b,c,1,,ok,1\n", "line 2: microseconds is empty"),
        (HEADER + "a,b,c,1,0,ok,1\n", "must be above 0"),
        (HEADER + "a,b,c,1.5,5,ok,1\n", "run is '1.5', but must be a whole number"),
        (HEADER + "a,b,c,1,5,fine,1\n", "one of ok, timeout"),
        (HEADER + "a,,c,1,5,ok,1\n", "instance is empty"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "measurements.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        measurements.load(tmp_path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 5}, "reads formats up to 4"),
        ({"machines": None}, "no `machines`"),
        ({"config": {}}, "no experiments"),
        ({"config": {"experiments": [{"name": "../../x", "solvers": ["gus"]}]}}, "no file can have"),
    ],
)
def test_a_bad_record_is_refused(tmp_path, change, message):
    (tmp_path / "measurements.csv").write_bytes((SAMPLE / "measurements.csv").read_bytes())
    (tmp_path / "record.json").write_text(json.dumps(measurements.load_record(SAMPLE) | change))
    with pytest.raises(InputError, match=message):
        made_up.load(tmp_path)
