"""The table in an edge list, without the title, comments and empty rows around and within it."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cutnodes.networks.columns import usual_ends
from cutnodes.networks.errors import counted
from cutnodes.networks.formats.delimiters import find_delimiter, preamble_end
from cutnodes.networks.formats.headers import SAMPLE_ROWS, find_top, is_header
from cutnodes.networks.limits import MAX_COLUMNS
from cutnodes.networks.options import Options
from cutnodes.networks.rows import Rows, split_fields, split_words, unquote, unquoted
from cutnodes.networks.text import Text

_COMMENT_MARKS = b"#%"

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


def find_table(text: Text, options: Options) -> Table:
    start = preamble_end(text)
    delimiter = options.delimiter_mark or find_delimiter(text, start)
    # A line of the preamble that starts like `#1,` may be an edge or the header after all.
    doubtful = re.search(rb'^[ \t]*"?[#%][^\s#%]', text.data[:start], re.MULTILINE)
    every_row = _split(text, delimiter, doubtful.start() if doubtful else start)
    is_marked = every_row.column(0).start_with(_COMMENT_MARKS)
    like_edges = every_row[is_marked & _are_like_edges(every_row)] if is_marked.any() else every_row[:0]
    if len(like_edges) and _have_marked_target(like_edges, every_row[~is_marked]):
        is_marked &= ~_are_like_edges(every_row)
        like_edges = like_edges[:0]
    rows = every_row[~is_marked & ~_are_quoted_comments(every_row, start)]
    if not len(rows):
        return Table(rows, None, delimiter, _comment_notes(like_edges))

    top = find_top([rows.words(row) for row in range(min(len(rows), SAMPLE_ROWS))], options, delimiter == " ")
    offset = int(rows.offsets[top.titles])
    notes = [f"skipped {counted(top.titles, 'title line')}"] * bool(top.titles)
    names = rows.words(top.titles) if top.has_header else None
    rows = rows[top.titles + top.has_header :]
    if not top.has_header and not top.is_certain and options.header is None:
        names = _names_in_comment(text, offset, delimiter, int(rows.widths[0]), options)
    if len(like_edges) and len(rows):
        like_edges = like_edges[like_edges.offsets > offset] if names else like_edges
        like_edges = like_edges[
            (rows.widths.min() <= like_edges.widths) & (like_edges.widths <= rows.widths.max())
        ]
    if len(like_edges) and names and delimiter != " " and like_edges.offsets[0] > offset:
        # Spreadsheets write no comments, and put no quotes around a label such as #1.
        notes.append(f"read {counted(len(like_edges), 'row')} that start with # or % as edges")
        rows = rows.joined(like_edges)
    else:
        notes += _comment_notes(like_edges)
    if names and top.has_header and top.is_certain:
        rows = _without_repeated_header(rows, names, notes)
    if (stated := _STATED_EDGES.search(text.data, 0, start)) and int(stated[1]) > len(rows):
        notes.append(
            f"PERHAPS TRUNCATED: a comment promises {int(stated[1]):,} rows, and there are {len(rows):,}"
        )
    return Table(rows, names, delimiter, notes, offset, top.has_header and not top.is_certain)


def _split(text: Text, delimiter: str, start: int) -> Rows:
    """The rows that are not empty."""
    if delimiter == " ":
        rows = _without_trailing_comments(split_words(text, start, quotes=True))
    else:
        rows = split_fields(text, delimiter, start)
    if len(rows) and rows.widths.max() > MAX_COLUMNS:
        raise rows.error(rows.widths.argmax(), f"this row has more cells than the limit of {MAX_COLUMNS:,}.")
    return rows[rows.widths > 0]


def _without_trailing_comments(rows: Rows) -> Rows:
    """Cuts `a b 5 # remark` short."""
    marked = np.flatnonzero(rows.cells.start_with(b"#"))
    if not len(marked):
        return rows
    following = np.append(marked, len(rows.cells))[np.searchsorted(marked, rows.first + 2)]
    return replace(rows, widths=np.minimum(rows.widths, np.maximum(following - rows.first, 2)))


def _are_quoted_comments(rows: Rows, start: int) -> np.ndarray:
    return (rows.offsets < start) & (rows.widths == 1)


def _are_like_edges(rows: Rows) -> np.ndarray:
    """Which rows have a second cell, and in their first no blank behind the # or %."""
    return (rows.widths > 1) & ~np.isin(rows.column(0).bytes_at(1), list(b"\0 \t#%"))


def _have_marked_target(*parts: Rows) -> bool:
    """Whether a second cell starts with # or %, which shows that labels do."""
    return any(rows.column(1).start_with(_COMMENT_MARKS).any() for rows in parts)


def _comment_notes(like_edges: Rows) -> list[str]:
    if not len(like_edges):
        return []
    line = like_edges.text.line_number(like_edges.offsets[0])
    others = f" and {len(like_edges) - 1:,} more" * (len(like_edges) > 1)
    return [f"skipped line {line}{others} as a comment (put quotes around a label that starts with # or %)"]


def _names_in_comment(
    text: Text, offset: int, delimiter: str, width: int, options: Options
) -> list[str] | None:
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
