"""From delimited text to a table: its cells, its comments and its header."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import shown
from cutnodes.networks.limits import MAX_COLUMNS
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, split_fields, split_words, unquote
from cutnodes.networks.reading.tables import comments
from cutnodes.networks.reading.tables.body import Table, are_counts, below_header
from cutnodes.networks.reading.tables.columns import usual_ends
from cutnodes.networks.reading.tables.delimiters import preamble_end
from cutnodes.networks.reading.tables.headers import Row, Top, find_top, first_rows, is_header, seems_edge
from cutnodes.networks.reading.tables.single_quotes import with_double_quotes

_DELIMITER_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "blanks"}

#: The files of SNAP and of KONECT state their size in a comment.
_STATED_EDGES = re.compile(rb"(?:# Nodes: ?[0-9]+\s+Edges: ?|\A% *(?:a?sym|bip)\b.*\n% *)([0-9]{1,18})")


class Split(NamedTuple):
    """The rows that are no comments, and the comments that could be rows. Only comments stand before `start`."""

    rows: Rows
    doubtful: Rows
    delimiter: str
    start: int
    is_padded: bool


def split_table(text: Text, delimiter: str) -> Split:
    start = preamble_end(text)
    text = with_double_quotes(text, delimiter, start)
    every_row = _split(text, delimiter, comments.sure_comments_end(text, start))
    rows, doubtful = comments.set_comments_aside(every_row[every_row.widths > 0], start)
    counts = np.diff(every_row.first, append=len(every_row.cells))[np.searchsorted(every_row.first, rows.first)]
    return Split(rows, doubtful, delimiter, start, delimiter != " " and bool((counts == counts[:1]).all()))


def find_table(split: Split, options: Options) -> Table:
    rows, doubtful, delimiter, start, is_padded = split
    kind = f"edge list with {_DELIMITER_NAMES.get(delimiter, shown(delimiter))}"
    if not len(rows):
        return Table(rows, None, 0, kind, *comments.settle_doubtful(rows, doubtful, are_edges=False)[1:])
    top, has_row_names = _find_top(rows, delimiter, options)
    offset = int(rows.offsets[top.titles])
    commented, guesses = _header_in_comment(rows[top.titles :], top, delimiter, options)
    if commented:
        top, options = top._replace(header_rows=0), replace(options, header=options.header and False)
    table = below_header(rows, top, kind, options)
    names: list[Any] | None = commented or (table.names and [*[""] * has_row_names, *table.names])
    assert isinstance(table.rows, Rows)
    # Spreadsheets write a header but no comments, and put no quotes around a label such as #1.
    is_from_sheet = top.header_rows > 0 and delimiter != " "
    doubtful = doubtful[doubtful.offsets > offset] if names else doubtful
    rows, notes, doubts = comments.settle_doubtful(table.rows, doubtful, is_from_sheet)
    if (stated := _STATED_EDGES.search(rows.text.data, 0, start)) and int(stated[1]) > len(rows):
        promise = f"a comment promises {int(stated[1]):,} rows, and there are {len(rows):,}"
        notes, doubts = [*notes, f"perhaps truncated: {promise}"], [*doubts, f"The file may be truncated: {promise}."]
    width = (len(names or ()) or _usual_width(rows, is_padded, options)) if len(rows) else 0
    notes, guesses = [*table.notes, *notes], [*table.guesses, *guesses, *doubts]
    return table._replace(
        rows=rows, names=names, width=width, notes=notes, guesses=guesses, delimiter=delimiter, is_padded=is_padded
    )


def _split(text: Text, delimiter: str, start: int) -> Rows:
    if delimiter == " ":
        rows = comments.without_trailing_comments(split_words(text, start, quotes=True))
    else:
        rows = split_fields(text, delimiter, start)
    if len(rows) and rows.widths.max() > MAX_COLUMNS:
        raise rows.error(rows.widths.argmax(), f"this row has more cells than the limit of {MAX_COLUMNS:,}.")
    return rows


def _find_top(rows: Rows, delimiter: str, options: Options) -> tuple[Top, bool]:
    """Also whether the rows have names, for which the header has no cell."""
    if options.header is not False and _has_row_names(rows):
        return Top(0, 1), True
    top = find_top(first_rows(rows), options, delimiter == " ")
    is_guess = not top.is_certain and not top.header_rows
    if delimiter == " " and top.titles and is_guess and _ends_in_empty_cells(rows, top.titles):
        return Top(top.titles - 1, 1), False
    return top, False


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


def _header_in_comment(rows: Rows, top: Top, delimiter: str, options: Options) -> tuple[list[str], list[str]]:
    """The names that SNAP, NumPy and others write in a comment above the edges, and a warning if that is unclear."""
    above = rows.text.data[max(rows.offsets[0] - 10_000, 0) : rows.offsets[0]].decode(errors="ignore")
    lines = [
        line for line in map(str.strip, above.rstrip().split("\n")[::-1]) if line.lstrip('"').startswith(("#", "%"))
    ]
    if options.header is False or not lines or (top.header_rows and not options.header):
        return [], []
    first, *below = first_rows(rows)
    if options.header and (is_header(first, options) or usual_ends(first)):
        return [], []
    warning = (
        f"As told, {rows.line(0)} is read as the header, but it may be an edge. "
        f"If the header is in the comment above it, use {spell('header', 'no')}."
    )
    if options.header and len(first) == 2 and are_counts(rows):
        return [], [warning] * _names_ends(lines[0])
    is_edge, may_be_header = options.header and seems_edge(first, below), False
    for line in lines if is_edge else lines[:1]:
        for mark in (delimiter, " "):
            names = [unquote(word.strip()).lstrip("#% ") for word in line.lstrip("#%").split(mark.strip(" ") or None)]
            is_cut_alike = mark == delimiter != " " and len(names) > 1
            if len(names) != len(first) and not (options.header and is_cut_alike and len(names) > len(first)):
                continue
            # A remark may have as many parts as the table has columns, but blanks follow its mark or its commas.
            is_prose = line[1:2].isspace() if mark == " " else f"{mark} " in line
            is_likely = is_edge or (mark == delimiter and not is_prose)
            if is_header(names, options) or usual_ends(names) or (options.header and is_likely):
                return names, []
            may_be_header = True
    if is_edge and _must_be_header(lines[0], first, below):
        # Its names cannot be told apart, so the columns go by their positions.
        return [str(position + 1) for position in range(len(first))], []
    # Only words above numbers show that a row is no edge.
    has_numbers = any(looks_like_number(cell) for row in below for cell in row)
    return [], [warning] * bool(is_edge or (options.header and may_be_header and not has_numbers))


def _names_ends(comment: str) -> bool:
    """Whether it starts as `# from node, to node` does."""
    ends = usual_ends(re.split(r"[\s,;|]+", comment.lstrip("#% ")))
    return ends is not None and ends[0] == 0


def _must_be_header(comment: str, first: Row, below: list[Row]) -> bool:
    """Whether the comment, and not the first row, is the header that the user has promised."""
    nodes = {cell for row in below for cell in row[:2] if not looks_like_number(cell)}
    has_node = looks_like_number(first[0]) or not nodes.isdisjoint(first[:2])
    has_only_nodes = first[0] in nodes and all(cell in nodes or looks_like_number(cell) for cell in first)
    return not comment[1:2].isspace() or has_only_nodes or (has_node and _names_ends(comment))


def _usual_width(rows: Rows, is_padded: bool, options: Options) -> int:
    """Without a header, one row with a capacity makes a third column. A word there may be the rest of a label."""
    widest = int(rows.widths.max())
    usual = widest if is_padded else int(np.bincount(rows.widths).argmax())
    is_asked = options.missing is not None or options.ignores_capacities or set(options.columns) != {None}
    if usual == 2 and not is_asked and not rows[rows.widths > 2].values(2).start_with(b"0123456789").any():
        return 2
    return max(usual, min(widest, 3))
