"""From delimited text to its rows, without the comments.

A comment starts with # or %. So do some labels, and those rows must not get lost.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cutnodes.networks.errors import counted, shown
from cutnodes.networks.limits import MAX_COLUMNS
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, split_fields, split_words
from cutnodes.networks.reading.tables.delimiters import preamble_end

_MARKS = b"#%"
_LIKE_A_LABEL = re.compile(rb'^[ \t]*+"?[#%][^\s#%]', re.MULTILINE)


class TextRows(NamedTuple):
    """The rows that are no comments, and the comments that could be rows, as `#1,b,5` could.

    It `is_padded` if all rows have equally many cells, with the empty ones at their ends.
    """

    rows: Rows
    doubtful: Rows
    delimiter: str
    is_padded: bool


def split_text(text: Text, delimiter: str) -> TextRows:
    start = preamble_end(text)
    text = _with_double_quotes(text, delimiter, start)
    first = found.start() if (found := _LIKE_A_LABEL.search(text.data, 0, start)) else start
    if delimiter == " ":
        every_row = _without_trailing_comments(split_words(text, first, quotes=True))
    else:
        every_row = split_fields(text, delimiter, first)
    if len(every_row) and every_row.widths.max() > MAX_COLUMNS:
        raise every_row.error(every_row.widths.argmax(), f"this row has more cells than the limit of {MAX_COLUMNS:,}.")
    rows, doubtful = _set_comments_aside(every_row[every_row.widths > 0], start)
    counts = np.diff(every_row.first, append=len(every_row.cells))[np.searchsorted(every_row.first, rows.first)]
    return TextRows(rows, doubtful, delimiter, delimiter != " " and bool((counts == counts[:1]).all()))


def settle_doubtful(links: Rows, doubtful: Rows, has_no_comments: bool) -> tuple[Rows, list[str]]:
    """The links, with or without the doubtful rows of their width, and a note. The nodes must bear the choice out."""
    if len(links) and len(doubtful):
        doubtful = doubtful[(links.widths.min() <= doubtful.widths) & (doubtful.widths <= links.widths.max())]
    if not len(doubtful):
        return links, []
    for row in range(min(len(doubtful), 20)):
        first, second = doubtful.words(row)[:2]
        is_node = any(len(links.holding(end, first[1:] if has_no_comments else second)) for end in (0, 1))
        if is_node or not (len(links) or has_no_comments):
            raise doubtful.error(
                row,
                f"is this a comment, or a link from {shown(first)}? Put a blank behind the {first[0]} of a comment, "
                "or quotes around the label.",
            )
    if has_no_comments:
        return links.joined(doubtful), [f"read {counted(len(doubtful), 'row')} starting with # or % as edges"]
    return links, [f"skipped {doubtful.line(0)}{f' and {len(doubtful) - 1:,} more' * (len(doubtful) > 1)} as a comment"]


def _without_trailing_comments(rows: Rows) -> Rows:
    """Cuts `a b 5 # remark` short."""
    marked = np.flatnonzero(rows.cells.start_with(b"#"))
    if not len(marked):
        return rows
    following = np.append(marked, len(rows.cells))[np.searchsorted(marked, rows.first + 2)]
    return replace(rows, widths=np.minimum(rows.widths, np.maximum(following - rows.first, 2)))


def _set_comments_aside(rows: Rows, start: int) -> tuple[Rows, Rows]:
    first = rows.column(0)
    is_comment = first.start_with(_MARKS) | ((rows.offsets < start) & (rows.widths == 1))
    if not is_comment.any():
        return rows, rows[:0]
    is_doubtful = is_comment & (rows.widths > 1) & ~np.isin(first.bytes_at(1), list(b"\0 \t" + _MARKS))
    kept = ~is_comment | is_doubtful
    if is_doubtful.any() and rows[kept].column(1).start_with(_MARKS).any():
        # A second cell starts with a mark too, so labels do.
        return rows[kept], rows[:0]
    return rows[~is_comment], rows[is_doubtful]


def _with_double_quotes(text: Text, delimiter: str, start: int) -> Text:
    """The text from `start` on in the usual quotes, if each single quote that opens a cell also closes it.

    Otherwise they are apostrophes, as in 's-Hertogenbosch.
    """
    stops = b" \t\n" if delimiter == " " else re.escape(delimiter.encode()) + b"\n"
    if not re.compile(rb"'(?<![^%b \t]')" % stops).search(text.data, start):
        return text
    padding = b"" if delimiter in " \t" else b"[ \t]*+"
    cell = re.compile(
        rb"""^[#%%][ \t#%%][^\n]*+|(?<![^%b])%b(?:"(?:[^"]|"")*+"|'((?:[^'\n]|'')*+)'(?=%b[%b])|('))"""
        % (stops, padding, padding, stops),
        re.MULTILINE,
    )
    parts, done = [], 0
    for match in cell.finditer(text.data, start):
        if match[2]:
            return text
        if match[1] is not None:
            parts += [text.data[done : match.start()], b'"', match[1].replace(b"''", b"'").replace(b'"', b'""'), b'"']
            done = match.end()
    return replace(text, data=b"".join([*parts, text.data[done:]])) if parts else text
