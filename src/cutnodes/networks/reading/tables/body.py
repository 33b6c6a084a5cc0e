"""The table in an edge list, without the title, comments and empty rows around and within it."""

import re
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.units import is_row_of_units
from cutnodes.networks.errors import counted
from cutnodes.networks.limits import MAX_COLUMNS
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, split_fields, split_words, unquote, unquoted
from cutnodes.networks.reading.tables import comments
from cutnodes.networks.reading.tables.columns import usual_ends
from cutnodes.networks.reading.tables.delimiters import find_delimiter, preamble_end
from cutnodes.networks.reading.tables.headers import SAMPLE_ROWS, Top, find_top, is_header
from cutnodes.networks.reading.tables.single_quotes import with_double_quotes

#: SNAP's files state their size in a comment.
_STATED_EDGES = re.compile(rb"# Nodes: ?[0-9]+\s+Edges: ?([0-9]{1,18})")


class Table(NamedTuple):
    """`rows` are the edges. `top` is the offset of the header, or of the first edge if `names` is None."""

    rows: Rows
    names: list[str] | None
    delimiter: str
    notes: list[str]
    top: int = 0
    doubtful_header: bool = False
    is_padded: bool = False


class Split(NamedTuple):
    """The rows that are no comments, and the comments that could be rows. Only comments stand before `start`.

    `is_padded` if the rows have equally many cells, with the empty ones at their ends.
    """

    rows: Rows
    doubtful: Rows
    delimiter: str
    start: int
    is_padded: bool


def split_table(text: Text, options: Options) -> Split:
    start = preamble_end(text)
    delimiter = options.delimiter_mark or find_delimiter(text, start, options)
    text = with_double_quotes(text, delimiter, start)
    every_row = _split(text, delimiter, comments.sure_comments_end(text, start))
    rows, doubtful = comments.set_comments_aside(every_row[every_row.widths > 0], start)
    counts = np.diff(every_row.first, append=len(every_row.cells))[np.searchsorted(every_row.first, rows.first)]
    return Split(rows, doubtful, delimiter, start, delimiter != " " and bool((counts == counts[:1]).all()))


def find_table(split: Split, options: Options) -> Table:
    rows, doubtful, delimiter, start, is_padded = split
    text = rows.text
    if not len(rows):
        return Table(rows, None, delimiter, comments.settle_doubtful(rows, doubtful, are_edges=False)[1])

    top = find_top([rows.words(row) for row in range(min(len(rows), SAMPLE_ROWS))], options, delimiter == " ")
    if has_row_names := options.header is not False and _has_row_names(rows):
        top = Top(0, has_header=True)
    elif (
        delimiter == " "
        and top.titles
        and not top.is_certain
        and not top.has_header
        and _ends_in_empty_cells(rows, top.titles)
    ):
        top = Top(top.titles - 1, has_header=True)
    offset = int(rows.offsets[top.titles])
    notes = [f"skipped {counted(top.titles, 'title line')}"] * bool(top.titles)
    names = [""] * has_row_names + rows.words(top.titles) if top.has_header else None
    rows = rows[top.titles + top.has_header :]
    if names and len(rows) > 1 and is_row_of_units(rows.words(0)):
        notes.append(f"skipped line {text.line_number(rows.offsets[0])}, which only adds to the header")
        rows = rows[1:]
    if not names and options.header is None:
        rows = _without_counts(rows, notes)
    if not top.has_header and not top.is_certain and options.header is None:
        names = _names_in_comment(text, offset, delimiter, int(rows.widths[0]), options)
    # Spreadsheets write a header but no comments, and put no quotes around a label such as #1.
    is_from_sheet = top.has_header and delimiter != " "
    rows, remarks = comments.settle_doubtful(
        rows, doubtful[doubtful.offsets > offset] if names else doubtful, is_from_sheet
    )
    notes += remarks
    if names and top.has_header and top.is_certain:
        rows = _without_repeated_header(rows, names, notes)
    if (stated := _STATED_EDGES.search(text.data, 0, start)) and int(stated[1]) > len(rows):
        notes.append(f"perhaps truncated: a comment promises {int(stated[1]):,} rows, and there are {len(rows):,}")
    return Table(rows, names, delimiter, notes, offset, top.has_header and not top.is_certain, is_padded)


def _split(text: Text, delimiter: str, start: int) -> Rows:
    if delimiter == " ":
        rows = comments.without_trailing_comments(split_words(text, start, quotes=True))
    else:
        rows = split_fields(text, delimiter, start)
    if len(rows) and rows.widths.max() > MAX_COLUMNS:
        raise rows.error(rows.widths.argmax(), f"this row has more cells than the limit of {MAX_COLUMNS:,}.")
    return rows


def _has_row_names(rows: Rows) -> bool:
    """R's write.table numbers the rows in quotes, and has no cell for that column in its quoted header."""
    return bool(
        len(rows) > 1
        and rows[1:2].column(0).text(0) == '"1"'
        and rows[:1].flattened()[0].start_with(b'"').all()
        and rows.widths[0] > 1
        and (rows.widths[1:] == rows.widths[0] + 1).all()
    )


def _ends_in_empty_cells(rows: Rows, row: int) -> bool:
    """Whether the blanks at the end of this row stand for just the cells that the row above has more."""
    data, start = rows.text.data, int(rows.offsets[row])
    line = data[start : data.find(b"\n", start)]
    return line.endswith(b" ") and line.count(b" ") + 1 == rows.widths[row - 1]


def _without_counts(rows: Rows, notes: list[str]) -> Rows:
    """Many programs write the numbers of nodes and edges first. Only its width tells that from an edge."""
    first = rows.words(0)
    if len(first) != 2 or not first[0].isdecimal() or first[1] != str(len(rows) - 1) or len(rows) < 3:
        return rows
    line = rows.text.line_number(rows.offsets[0])
    if rows.widths[1:].min() > 2:
        notes.append(f"skipped line {line}, the numbers of nodes and edges")
        return rows[1:]
    notes.append(f"read line {line} as an edge (--header yes if it counts the nodes and edges)")
    return rows


def _names_in_comment(text: Text, offset: int, delimiter: str, width: int, options: Options) -> list[str] | None:
    """The header that SNAP and NumPy write as the last comment above the edges."""
    line = text.data[max(offset - 10_000, 0) : offset].rstrip().rpartition(b"\n")[2].decode(errors="ignore")
    if line.startswith(("#", "%")):
        for words in (line.lstrip("#%").split(delimiter), line.lstrip("#%").split()):
            names = [unquote(word.strip()) for word in words]
            if len(names) == width and (is_header(names, options) or usual_ends(names)):
                return names
    return None


def _without_repeated_header(rows: Rows, names: list[str], notes: list[str]) -> Rows:
    """Files that were joined have their header again and again."""
    repeats = np.flatnonzero(rows.widths == len(names))
    for position, name in enumerate(names):
        repeats = repeats[unquoted(rows[repeats].column(position)).equal(name)]
    if not len(repeats):
        return rows
    notes.append(f"skipped {counted(len(repeats), 'repeat')} of the header")
    return rows[np.delete(np.arange(len(rows)), repeats)]
