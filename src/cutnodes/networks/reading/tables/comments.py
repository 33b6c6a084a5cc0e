"""Comments in an edge list start with # or %. So do some labels, and those rows must not get lost."""

import re
from dataclasses import replace

import numpy as np

from cutnodes.networks.errors import counted
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows

_MARKS = b"#%"
_LIKE_A_LABEL = re.compile(rb'^[ \t]*+"?[#%][^\s#%]', re.MULTILINE)


def sure_comments_end(text: Text, preamble_end: int) -> int:
    """The offset of the first line that may be no comment, since it starts as in `#1,` or not with a mark."""
    doubtful = _LIKE_A_LABEL.search(text.data, 0, preamble_end)
    return doubtful.start() if doubtful else preamble_end


def without_trailing_comments(rows: Rows) -> Rows:
    """Cuts `a b 5 # remark` short."""
    marked = np.flatnonzero(rows.cells.start_with(b"#"))
    if not len(marked):
        return rows
    following = np.append(marked, len(rows.cells))[np.searchsorted(marked, rows.first + 2)]
    return replace(rows, widths=np.minimum(rows.widths, np.maximum(following - rows.first, 2)))


def set_comments_aside(rows: Rows, preamble_end: int) -> tuple[Rows, Rows]:
    """The rows that are no comments, and the comments that could be edges."""
    first = rows.column(0)
    is_comment = first.start_with(_MARKS) | ((rows.offsets < preamble_end) & (rows.widths == 1))
    if not is_comment.any():
        return rows, rows[:0]
    is_doubtful = is_comment & (rows.widths > 1) & ~np.isin(first.bytes_at(1), list(b"\0 \t" + _MARKS))
    kept = ~is_comment | is_doubtful
    if is_doubtful.any() and rows[kept].column(1).start_with(_MARKS).any():
        # A second cell starts with a mark too, so labels do.
        return rows[kept], rows[:0]
    return rows[~is_comment], rows[is_doubtful]


def settle_doubtful(edges: Rows, doubtful: Rows, are_edges: bool) -> tuple[Rows, list[str], list[str]]:
    """The edges, with or without the doubtful comments of their width, a note on those, and perhaps a warning."""
    if len(edges) and len(doubtful):
        doubtful = doubtful[(edges.widths.min() <= doubtful.widths) & (doubtful.widths <= edges.widths.max())]
    if not len(doubtful):
        return edges, [], []
    if are_edges:
        return edges.joined(doubtful), [f"read {counted(len(doubtful), 'row')} starting with # or % as edges"], []
    lines = doubtful.line(0) + f" and {len(doubtful) - 1:,} more" * (len(doubtful) > 1)
    hint = "put quotes around a label that starts with # or %"
    names_node = any(len(edges.holding(end, cell)) for cell in doubtful[:5].texts(1) for end in (0, 1))
    warning = f"What may be an edge is skipped as a comment ({lines}): {hint}, and a blank behind a comment's mark."
    return edges, [f"skipped {lines} as a comment ({hint})"], [warning] * (names_node or not len(edges))
