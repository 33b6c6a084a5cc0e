"""From the rows of a text to a table: its header, and one width for all rows."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import InputError, UnknownFormat, counted, listed, shown
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading import names
from cutnodes.networks.reading.line_splitting import Rows, unquote, unquoted
from cutnodes.networks.reading.tables.delimiters import preamble_end
from cutnodes.networks.reading.tables.headers import (
    Top,
    are_counts,
    below_header,
    find_top,
    first_rows,
    has_known_names,
    is_link,
)
from cutnodes.networks.reading.tables.table import InputTable
from cutnodes.networks.reading.tables.text_rows import TextRows, settle_doubtful

_DELIMITER_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "blanks"}

#: The files of SNAP and of KONECT state their size in a comment.
_STATED_EDGES = re.compile(rb"(?i)(?:# *Nodes: *[0-9]+[\s,;#]+Edges: *|\A% *(?:a?sym|bip)\b.*\n% *)([0-9]{1,18})")


def find_table(split: TextRows, options: Options) -> InputTable:
    rows, doubtful, delimiter, is_padded = split
    kind = f"edge list with {_DELIMITER_NAMES.get(delimiter, shown(delimiter))}"
    if not len(rows):
        table = InputTable(rows, None, 0, kind, settle_doubtful(rows, doubtful, has_no_comments=False)[1])
    else:
        has_row_names = options.header is not False and _has_row_names(rows)
        top = Top(0, 1) if has_row_names else _find_top(rows, delimiter, options)
        if commented := _header_in_comment(rows[top.titles :], top, delimiter, options):
            top, options = top._replace(header_rows=0), replace(options, header=options.header and False)
        table = below_header(rows, top, options)
        titles = commented or (table.names and [*[""] * has_row_names, *table.names])
        if titles and is_padded and len(titles) == 2 < table.width:
            titles.append("")
        assert isinstance(table.rows, Rows)
        doubtful = doubtful[doubtful.offsets > rows.offsets[top.titles]] if titles else doubtful
        # Spreadsheets write a header but no comments, and put no quotes around a label such as #1.
        rows, notes = settle_doubtful(table.rows, doubtful, has_no_comments=top.header_rows > 0 and delimiter != " ")
        width = len(titles or ()) or _usual_width(rows, is_padded, options)
        table = InputTable(rows, titles, width, kind, [*table.notes, *notes], table.top, table.unsure, delimiter)
        check_widths(table, split)
        if options.format != "edgelist":
            _refuse_statements(table, split)
    stated = _STATED_EDGES.search(rows.text.data, 0, preamble_end(rows.text))
    if stated and int(stated[1]) > len(rows):
        raise rows.text.error(
            stated.start(1),
            f"this comment promises {counted(int(stated[1]), 'link')}, but the file has {len(rows):,}. "
            "The file is truncated. If it is whole, correct the comment.",
        )
    return table


def check_widths(table: InputTable, split: TextRows | None = None) -> None:
    """A row with another number of cells than the rest may have values in the wrong columns.

    Only below a header with known names is a `split` text sure to be a table, on whose rows advice can be given.
    """
    rows, least = table.rows, table.width if table.delimiter == " " and table.width > 3 else 2
    for row in np.flatnonzero((rows.widths > table.width) | (rows.widths < least))[:1].tolist():
        others = f", but {'the header has' if table.names else 'others have'} {table.width}" * (table.width > 1)
        fault = f"{rows.where(row)}: this row has {counted(rows.widths[row], 'cell')}{others}."
        if split and not (
            names.usual_ends(table.names or ()) or any(map(names.names_amounts, (table.names or ())[2:]))
        ):
            raise _no_table(fault, split)
        if rows.widths[row] == 1:
            advice = "Give it two nodes. If it is a remark, start it with #."
        elif rows.widths[row] < table.width:
            advice = "Between blanks, write an empty cell as two quotes."
        else:
            advice = "Put quotes around a value that holds the delimiter, name each column, and start a remark with #."
        raise InputError(f"{fault} {advice}")


def _refuse_statements(table: InputTable, split: TextRows) -> None:
    """Lines such as `edge(a,b).`, `(a, b)` and `1: 2 3` would leave their punctuation in the labels."""
    cells = [str(table.name(0)), *table.rows[:100].texts(0)]
    cut = [cell for cell in cells if re.search(r"(?:[(\[][^)\]]*+|:)$", cell[:200])]
    if 2 * len(cut) > len(cells) - (not table.names):
        raise _no_table(f"{table.rows.name}: {shown(cut[0])} is no node.", split)
    assert isinstance(table.rows, Rows)
    for column in map(table.rows.column, (0, 1)) if split.delimiter == " " and b'"' in split.rows.text.data else ():
        if (is_open := column.start_with(b'"') & (unquoted(column).lengths == column.lengths)).any():
            raise table.rows.error(is_open.argmax(), "a quote opens a label, but no quote ends it.")


def _no_table(fault: str, split: TextRows) -> UnknownFormat:
    where = _DELIMITER_NAMES.get(split.delimiter, shown(split.delimiter))
    other = f" Name another delimiter with {spell('delimiter', 'CHARACTER')}." * bool(split.rows.widths.max() < 2)
    return UnknownFormat(
        f"{fault} Split at {where}, the first line is {listed(split.rows.words(0), 6)}.{other} In a table, each row "
        "has equally many cells, a cell that holds the delimiter stands in quotes, and a remark starts with #."
    )


def _find_top(rows: Rows, delimiter: str, options: Options) -> Top:
    top = find_top(first_rows(rows), options, delimiter == " ")
    if delimiter == " " and top.titles and not top.is_known and not top.header_rows:
        # Blanks at the end of a row may stand for just the cells that the row above has more.
        data, start = rows.text.data, int(rows.offsets[top.titles])
        line = data[start : data.find(b"\n", start)]
        if line.endswith(b" ") and line.count(b" ") + 1 == rows.widths[top.titles - 1]:
            return Top(top.titles - 1, 1)
    return top


def _has_row_names(rows: Rows) -> bool:
    """R's write.table numbers the rows in quotes, and has no cell for that column in its quoted header."""
    return bool(
        len(rows) > 1
        and rows[1:2].column(0).text(0) == '"1"'
        and rows[:1].flattened()[0].start_with(b'"').all()
        and rows.widths[0] > 1
        and (rows.widths[1:] == rows.widths[0] + 1).all()
    )


def _header_in_comment(rows: Rows, top: Top, delimiter: str, options: Options) -> list[Hashable] | None:
    """The last comment above the links is the header if it has known names, as in SNAP's files.

    If the user says that there is a header, it also is where the first row is plainly a link.
    """
    above = rows.text.data[max(rows.offsets[0] - 10_000, 0) : rows.offsets[0]].decode(errors="ignore")
    lines = [line for line in map(str.strip, above.split("\n")[::-1]) if line.lstrip('"').startswith(("#", "%"))]
    if options.header is False or not lines or (top.header_rows and not options.header):
        return None
    first, *below = first_rows(rows)
    is_header = has_known_names(first, options) or names.usual_ends(first) or (len(first) == 2 and are_counts(rows))
    if options.header and is_header:
        return None
    is_plain = bool(options.header) and (looks_like_number(first[0]) or is_link(first, below))
    for line in lines if is_plain else lines[:1]:
        for mark in (delimiter, " "):
            titles = [unquote(word.strip()).lstrip("#% ") for word in line.lstrip("#%").split(mark.strip(" ") or None)]
            # A remark may have as many parts as the table has columns, but blanks follow its mark or its commas.
            is_prose = line[1:2].isspace() if mark == " " else f"{mark} " in line
            is_told = options.header and mark == delimiter and not is_prose
            fits = len(titles) == len(first) or (is_told and mark != " " and len(titles) > len(first))
            if fits and (is_plain or is_told or has_known_names(titles, options) or names.usual_ends(titles)):
                return list(titles)
    # Where its names cannot be told apart, the columns go by their positions.
    return [str(position + 1) for position in range(len(first))] if is_plain else None


def _usual_width(rows: Rows, is_padded: bool, options: Options) -> int:
    """Without a header, one row with a capacity makes a third column. A word there may be the rest of a label."""
    widest = int(rows.widths.max(initial=0))
    usual = widest if is_padded else int(np.bincount(rows.widths, minlength=1).argmax())
    is_asked = options.missing is not None or options.ignores_capacities or options.columns
    if usual == 2 and not is_asked and not rows[rows.widths > 2].values(2).start_with(b"0123456789").any():
        return 2
    return max(usual, min(widest, 3))
