"""A sheet, a Parquet file and a DataFrame keep what their cells are."""

import io
import re
import zipfile
from decimal import Decimal

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import cutnodes
from cutnodes.networks.conversion import as_network

pytestmark = pytest.mark.filterwarnings("error")

TOP = [["from", "to", "capacity"], ["a", "b", 5]]


def sheet(rows, stored=None, calculated=False):
    """`stored` takes the place of each formula's cell, past its reference."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.calculation.fullCalcOnLoad = not calculated
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, re.sub(rb"><f>.*?</c>", stored + b"</c>", part) if stored else part)
    return stream.getvalue()


def parquet(table):
    pq.write_table(pa.table(table), stream := io.BytesIO())
    return stream.getvalue()


def test_formulas(joined, refusal):
    rows = [*TOP, ["b", "c", "=1-1"]]
    for stored in (None, b"><f>1-1</f><v>0</v>", b'><f t="shared" si="0"/><v>0</v>'):
        assert "row 3: column 3 holds a formula that was never calculated" in refusal(sheet(rows, stored), missing=1)
    assert joined(sheet(rows, b"><f>1-1</f><v>0</v>", calculated=True)) == "a-b 5, b-c 0"
    assert joined(sheet(rows, b"><f>3+4</f><v>7</v>")) == "a-b 5, b-c 7"
    assert joined(sheet(rows, b' t="str"><f>""</f><v></v>'), missing=2) == "a-b 5, b-c 2"
    assert joined(sheet([*TOP, [None, None, "=1"]], b' t="str"><f>""</f><v/>')) == "a-b 5"
    assert joined(sheet(rows), capacity="none") == "a-b 1, b-c 1"
    assert "column 1 holds a formula" in refusal(sheet([*TOP, ["=A2", "c", 1]]))


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?"])
def test_an_error_is_no_node(refusal, error):
    assert "row 3" in refusal(sheet([*TOP, [error, "c", 1]]))
    assert "error value" in refusal(f"from,to\na,b\nb,{error}")
    assert "row 3: the capacity" in refusal(sheet([*TOP, ["b", "c", error]]))


@pytest.mark.parametrize("gap", [float("nan"), None])
def test_an_empty_cell_is_no_node(refusal, joined, gap):
    assert "row 2: the target is missing" in refusal(parquet({"from": [1.0, 2.0], "to": [2.0, gap]}))
    assert joined(parquet({"from": [1, 2], "to": [2.0, 3.0], "mw": [gap, 0.5]}), missing=4) == "1-2 4, 2-3 0.5"


@pytest.mark.parametrize(
    "cell",
    [
        "['N1', 'N2']",
        '["a"]',
        "[1, 2]",
        "[1 2]",
        "{N1,N2}",
        'c("a", "b")',
        "[]",
        "[np.int64(1), np.int64(2)]",
        "[np.str_('N1')]",
    ],
)
def test_a_list_is_no_node(refusal, cell):
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", cell]})
    assert "is a list" in refusal(frame.to_csv()) and "is a list" in refusal(frame.to_parquet())
    for cells in (frame["to"], ["b", ["N1", "N2"]]):
        with pytest.raises(cutnodes.InputError, match=r"row 1: .* is (a list|no label)"):
            as_network(frame.assign(to=cells))


def test_brackets_may_be_part_of_a_label(parse):
    assert parse("from\tto\n[Fe]\t(0, 1)\n[12]\t[a] b, c").node_count == 4


@pytest.mark.parametrize(
    "header",
    [
        [[None, "Station 1", "Station 2", "Rating"], ["Circuit", "Name", "Name", "Winter", "Remark"]],
        [["Line", "From", "To", "Rating"], ["code", "bus", "bus", "summer"]],
        [["Grid"], ["Line", "Ends", None, "Rating"], [None, "A", "Z", "(MVA)"]],
    ],
)
def test_two_header_rows(joined, header):
    for content in sheet_and_text([*header, ["c0", "x", "y", 5], ["c1", "y", "z", 7]]):
        assert joined(content, source=2, target=3, capacity=4) == "x-y 5, y-z 7"


def test_a_mistyped_first_edge_is_no_header(refusal):
    assert "row 2: the capacity 'high'" in refusal(sheet([TOP[0], ["x", "y", "high"], TOP[1]]))


def test_a_sheet_has_no_delimiter(joined):
    assert joined(sheet([*TOP, ['"b",c', "#1", 6, "a remark"], ["# a comment"]])) == '"b",c-#1 6, a-b 5'


def test_numbers_are_exact(parse):
    for column in (pa.array([0.1], pa.float32()), [Decimal("0.100")], ["0,1"]):
        assert parse(parquet({"u": ["a"], "v": ["b"], "mw": column})).edges() == [("a", "b", 0.1)]


@pytest.mark.parametrize(
    ("index", "columns", "options"),
    [
        ("from", {"to": [0, 0, 1], "mw": [5, 7, 9]}, {}),
        ("child", {"parent": [0, 0, 1], "mw": [5, 7, 9]}, {}),
        ("x", {"y": [0, 0, 1], "z": [5, 7, 9]}, {"source": "x", "target": 1, "capacity": 2}),
        ("line", {"from": [1, 2, 3], "to": [0, 0, 1], "mw": [5, 7, 9]}, {}),
        ("row", {"x": [1, 2, 3], "y": [0, 0, 1], "mw": [5, 7, 9]}, {}),
    ],
)
def test_a_named_range_index(joined, index, columns, options):
    frame = pd.DataFrame(columns, pd.RangeIndex(1, 4, name=index))
    assert joined(frame.to_parquet(), **options) == "0-1 5, 0-2 7, 1-3 9"
    assert as_network(frame, **options).edges() == [(1, 0, 5), (2, 0, 7), (3, 1, 9)]


def test_an_index_that_may_hold_nodes(refusal):
    frame = pd.DataFrame({"parent": [0, 1, 2], "length": [50, 70, 90]}, pd.RangeIndex(1, 4, name="child"))
    assert "The nodes are taken from column 'child' and column 'parent'" in refusal(frame.to_parquet())


def test_a_large_float_names_the_node_of_its_integer(joined):
    content = parquet({"from": [12345678901, 2], "to": [3.0, 12345678901.0]})
    assert joined(content) == "12345678901-2 1, 12345678901-3 1"


@pytest.mark.parametrize("error", ["#N/D", "#ÜBERLAUF!", "#¡REF!", "Err:502"])
def test_nor_is_an_error_in_another_language(refusal, error):
    assert "error value" in refusal(f"from,to\na,b\nb,{error}")


@pytest.mark.parametrize("name", ["# left", "% left"])
def test_a_sheet_s_header_may_start_like_a_comment(joined, name):
    assert joined(sheet([[name, "right", "mw"], ["x", "y", 5], ["y", "z", 6]]), header=True) == "x-y 5, y-z 6"


def test_two_header_rows_and_one_of_units(joined):
    header = [["Line", "End", "End", "Rating"], ["id", "A", "B", "winter"], [None, None, None, "MVA"]]
    assert joined(sheet([*header, ["l", "a", "b", 5]]), source=2, target=3, capacity=4) == "a-b 5"


@pytest.mark.parametrize("names", ["abc", [1, 2, 3]])
def test_a_matrix_to_the_right_of_empty_columns(joined, names):
    a, b, c = names
    rows = [[None, *row] for row in ([None, a, b, c], [a, 0, 4, 5], [b, 4, 0, 6], [c, 5, 6, 0])]
    text = "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    assert joined(sheet(rows)) == joined(text) == f"{a}-{b} 4, {a}-{c} 5, {b}-{c} 6"


def test_an_index_without_a_name(refusal):
    frame, edges = pd.DataFrame({"to": ["b", "c"], "mw": [5, 6]}, ["a", "b"]), [("a", "b", 5), ("b", "c", 6)]
    assert as_network(frame).edges() == edges
    assert as_network(frame.set_index("to", append=True).rename_axis([None, None])).edges() == edges
    unclear = frame.set_axis(["parent", "length"], axis=1)
    with pytest.raises(cutnodes.InputError, match=r"'level_0' \(a\), 'parent' \(b\), 'length'"):
        as_network(unclear)
    assert as_network(unclear, source="level_0", target="parent", capacity="length").edges() == edges
    assert "which columns" in refusal(unclear.to_parquet()) and "which columns" in refusal(unclear.to_csv())


def test_a_frame_is_a_matrix_as_any_table_is():
    assert as_network(pd.DataFrame([[1, 2, 5], [2, 3, 6]])).edges() == [(1, 2, 5), (2, 3, 6)]
    square = pd.DataFrame([[None, 0.1, None], [0.1, None, None], [None] * 3], [*"abc"], [*"abc"], "float32")
    assert (as_network(square).labels, as_network(square).edges()) == ([*"abc"], [("a", "b", 0.1)])
    ends = pd.Series([*"abc"]), pd.Series([*"bca"])
    for frame, part in [(pd.crosstab(*ends, margins=True), "Remove the totals"), (pd.crosstab(*ends)[:2], "no square")]:
        with pytest.raises(cutnodes.InputError, match=part):
            as_network(frame)


def test_a_frame_s_index_is_no_column_of_entries():
    frame = pd.DataFrame([[1, 2], [0, 2], [3, 0]])
    assert as_network(frame).edges() == [(1, 2, 1), (0, 2, 1), (3, 0, 1)]
    with pytest.raises(cutnodes.InputError, match="no square matrix"):
        as_network(frame, format="matrix")


def test_lists_in_a_column_of_kinds_do_no_harm():
    assert as_network(pd.DataFrame({"u": [1, 2], "v": [2, 3], "road_type": [None, ["a", "b"]]})).edge_count == 2


def sheet_and_text(rows):
    return sheet(rows), "\n".join(",".join(str(cell or "") for cell in row) for row in rows)


def test_a_cell_above_two_columns_names_both(joined, refusal):
    top, edges = ["From", "To", "Capacity", None], [["a", "b", 3, 10], ["b", "c", 5, 20]]
    for content in sheet_and_text([top, [None, None, "Used", "Total"], *edges]):
        assert joined(content) == "a-b 10, b-c 20"
    for content in sheet_and_text([top, [None, None, "Summer", "Winter"], *edges]):
        assert "--capacity 'Capacity Summer' or --capacity 'Capacity Winter'" in refusal(content)
        for names, expected in [
            (("Capacity", "Summer", "Capacity Summer"), "a-b 3, b-c 5"),
            (("Winter", "Capacity Winter"), "a-b 10, b-c 20"),
        ]:
            assert {joined(content, capacity=name) for name in names} == {expected}
    for content in sheet_and_text([top, [None, None, "(MW)", "Length"], *edges]):
        assert joined(content) == "a-b 3, b-c 5"
    assert "never calculated" in refusal(sheet([top, [None, None, "Used", "Total"], ["a", "b", 3, "=2*C3"]]))


@pytest.mark.parametrize("name", ["Capacity", "Rating", "MW", "Capacity (m3/h)"])
def test_a_name_that_is_split_over_two_rows(joined, name):
    for content in sheet_and_text([["From", "To", "Line"], ["Bus", "Bus", name], [1, 2, 300], [2, 3, 500]]):
        assert {joined(content, capacity=each) for each in (None, "Line", name)} == {"1-2 300, 2-3 500"}


def test_the_header_of_a_frame_with_two_levels_of_columns(joined, refusal):
    groups = pd.DataFrame({"from": [*"aab"], "to": [*"bbc"], "capacity": [1, 2, 4]}).groupby(["from", "to"])
    for rules in (["sum"], ["max", "sum"]):
        frame = groups.agg({"capacity": rules})
        frame.to_excel(book := io.BytesIO())
        for content in (book.getvalue(), frame.to_csv()):
            assert joined(content, capacity="sum") == "a-b 3, b-c 4"
            assert joined(content, capacity="none") == "a-b 1, b-c 1"
            assert "which column" in refusal(content) if rules[1:] else joined(content) == "a-b 3, b-c 4"


def test_a_formula_without_a_result_in_a_matrix(refusal):
    rows = [[None, *"abc"], ["a", 0, 3, 4], ["b", "=C2", 0, 5], ["c", "=D2", "=D3", 0]]
    assert "row 3: column 2 holds a formula" in refusal(sheet(rows))


def test_a_formula_in_a_column_of_directions_is_asked_about(joined, refusal):
    content = sheet([[*TOP[0], "direction"], [*TOP[1], "=A2"]])
    assert "--one-way none" in refusal(content) and joined(content, one_way="none") == "a-b 5"


def test_a_remark_or_a_marked_row_in_a_sheet(joined, refusal):
    message = refusal(sheet([*TOP, ["b", "c", 6], ["Source: the operator"]]))
    assert "row 4: this row has 1 cell" in message and "delimiter" not in message
    assert "row 3: is this a comment" in refusal(sheet([*TOP, ["# 2 Well", "b", 6]]))
    assert joined(sheet([["Grid"], ["# of lines", 1, "in all"], *TOP, ["# Source:", "the operator"]])) == "a-b 5"


@pytest.mark.parametrize(
    "header",
    [
        [["From", "To", "Line loading"], [None, None, "Flow (MW)", "Capacity (MW)"]],
        [["From", "To", "Capacity"], [None, None, "Used", "MW"]],
        [[None, None, "Length", "Capacity"], ["From", "To", "(km)", 2030]],
    ],
)
def test_the_capacities_are_found_below_a_heading(joined, header):
    for content in sheet_and_text([*header, ["a", "b", 3, 10], ["b", "c", 5, 20]]):
        assert joined(content) == "a-b 10, b-c 20"


@pytest.mark.parametrize(
    ("upper", "lower", "back"),
    [
        (["Attributes"], ["Capacity", "Oneway"], []),
        (["Capacity", "One"], ["MW", "way"], []),
        (["Capacity", "Reverse"], ["MW", "Capacity"], [("b", "a", 1)]),
    ],
)
def test_two_header_rows_state_what_one_does(parse, upper, lower, back):
    for content in sheet_and_text([["From", "To", *upper], ["Bus", "Bus", *lower], ["a", "b", 3, 1]]):
        network = parse(content)
        assert network.is_directed and network.edges() == [("a", "b", 3), *back]


def test_the_names_of_an_index_are_no_edge(joined):
    assert joined(",,capacity\n,,sum\nx,y,\na,b,3\nb,c,4", missing=0) == "a-b 3, b-c 4"
    assert joined(",,capacity\nsource,sink,3\nsource,a,4") == "a-source 4, sink-source 3"
