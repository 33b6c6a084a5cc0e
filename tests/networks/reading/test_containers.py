"""Zip archives, workbooks and Parquet files."""

import gzip
import io
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest

from cutnodes.networks import limits

FRAME = pd.DataFrame({"from": ["007", "a,b"], "to": [7.0, 8.0], "capacity": [0.1, 1.234], "note": ["x;y", None]})
EDGES = "007-7 0.1, 8-a,b 1.234"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def saved(write, **options):
    write(stream := io.BytesIO(), **options)
    return stream.getvalue()


def test_a_zip_with_one_network(joined, refusal):
    along = {"data/": "", "README.txt": "Hello", "__MACOSX/._x": "\0", "data/.DS_Store": "\0"}
    assert joined(zipped({"data/x.sif": "1 binds 2", **along})) == "1-2 1"
    assert joined(zipped({"x.csv.gz": gzip.compress(b"a,b,5")})) == "a-b 5"
    assert joined(zipped({"x.xlsx": saved(FRAME.to_excel)})) == EDGES
    assert "net/x.csv, line 2" in refusal(zipped({"x.csv": "a,b,5\nb,c,-1"}))
    assert "2 files that could be a network: 'nodes.csv', 'edges.csv'" in refusal(
        zipped({"nodes.csv": "", "edges.csv": ""})
    )
    assert "0 files" in refusal(zipped({}))
    assert "damaged" in refusal(zipped({"x.csv": "a,b,5"})[:-9])
    assert "one within the other" in refusal(zipped({"a": zipped({"b": zipped({"c": zipped({"d": "a b"})})})}))


def test_the_limit_on_unpacking_holds_for_each(refusal, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKING_THRESHOLD", 10**5)
    long = "x" * 30_000
    for content in (
        zipped({"x": "\n" * 10**6}),
        zipped({"x": gzip.compress(b"\n" * 10**5) * 200}),
        workbook(Lines=[[long, long]] * 100),
        saved(pd.DataFrame({"u": [long] * 1000, "v": "b"}).to_parquet),
    ):
        assert "250 times its size" in refusal(content)


def test_a_workbook_has_no_entities(refusal):
    with zipfile.ZipFile(io.BytesIO(saved(FRAME.to_excel))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/workbook.xml"] = b'<!DOCTYPE x [<!ENTITY a "b">]>' + parts["xl/workbook.xml"]
    assert "entity declarations are refused" in refusal(zipped(parts))
    assert "no Excel workbook" in refusal(zipped({"[Content_Types].xml": "<Types/>"}))


@pytest.mark.parametrize("options", [{}, {"index": False}, {"startrow": 3, "startcol": 2, "index": False}])
def test_what_pandas_writes_to_a_workbook(joined, options):
    assert joined(saved(FRAME.to_excel, **options)) == EDGES


def test_a_sheet_follows_the_rules_of_a_table(parse, joined, refusal):
    rows = [["Grid export"], [], ["Von", "Nach", "MW"], ["a", "b", 1.234], ["b", "c", "2,5"]]
    assert joined(workbook(Lines=rows)) == joined(workbook(Lines=rows), decimal="comma") == "a-b 1.234, b-c 2.5"
    assert "sheet 'Lines', edge list;" in parse(workbook(Lines=rows[:4])).summary
    assert joined(workbook(Lines=[[None, "a", "b"], ["a", 0, 5], ["b", 5, 0]])) == "a-b 5"
    assert "row 5: column 3 holds a formula" in refusal(workbook(Lines=[*rows[:4], ["b", "c", "=2*3"]]), missing=0)
    assert "does not apply" in refusal(workbook(Lines=rows), delimiter="tab")


def test_one_of_several_sheets(joined, refusal):
    book = workbook(Buses=[["a", 1, 2]], Lines=[["a", "b", 5]])
    assert "--sheet NAME" in refusal(book) and "'Lines'" in refusal(book, sheet="Pipes")
    assert joined(book, sheet="lines") == joined(book, sheet=3) == "a-b 5"
    assert joined(workbook(Notes=[["From the operator"]], Lines=[["a", "b", 5]])) == "a-b 5"
    assert "does not apply" in refusal("a b", sheet=1)


def test_parquet(joined, refusal):
    frame = FRAME.assign(shape=[b"\xff\0", b"\1"], stops=[[1], [2, 3]]).astype(
        {"capacity": "float32", "from": "category"}
    )
    for content in (saved(frame.to_parquet), saved(frame.set_index("from").to_parquet), saved(frame[::-1].to_parquet)):
        assert joined(content) == joined(content, decimal="comma") == EDGES
    assert joined(saved(pd.DataFrame([[0, 5], [5, 0]], ["a", "b"], ["a", "b"]).to_parquet)) == "a-b 5"
    assert joined(saved(FRAME.assign(capacity=[None, 2]).to_parquet), missing=3) == "007-7 3, 8-a,b 2"
    assert "cannot name nodes" in refusal(saved(frame.to_parquet), source="stops")
    assert "truncated or damaged" in refusal(saved(FRAME.to_parquet)[:-20])


def test_parquet_without_its_library(refusal, monkeypatch):
    content = saved(FRAME.to_parquet)
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "pip install pyarrow" in refusal(content)


def test_a_cell_that_is_merged_over_rows_holds_for_each(joined):
    frame = pd.DataFrame({"from": list("aab"), "to": list("bcc"), "capacity": [5, None, 2]})
    book = openpyxl.load_workbook(io.BytesIO(saved(frame.set_index(["from", "to"]).to_excel)))
    book.active.merge_cells("C2:C3")
    assert joined(saved(book.save), missing=0) == "a-b 5, a-c 5, b-c 2"


def test_a_header_may_be_merged_with_its_row_of_units(joined):
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(a=[["from", "to", "capacity"], [None, None, "MW"], ["a", "b", 5]]))
    )
    book["a"].merge_cells("A1:A2")
    book["a"].merge_cells("B1:B2")
    assert joined(saved(book.save)) == "a-b 5"
