"""A table's rows of edges and the names of its columns, without the title and the header above them."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from cutnodes.networks.errors import counted
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.tables.headers import Top, first_rows
from cutnodes.networks.reading.tables.stacked_names import stacked_names
from cutnodes.networks.reading.tables.typed_rows import TypedRows

AnyRows = Rows | TypedRows


class Table(NamedTuple):
    """`rows` are the edges, in `width` columns, and `kind` is the table's name in the summary.

    `top` is the place of the header, or of the first edge if `names` is None, and so many `titles` stand above it.
    `guessed` are the rows that only a guess made a header. Only text has a `delimiter`, and it `is_padded` if its rows
    have equally many cells, with the empty ones at their ends.
    """

    rows: AnyRows
    names: list[Hashable] | None
    width: int
    kind: str
    notes: Sequence[str] = ()
    guesses: Sequence[str] = ()
    top: str = ""
    titles: int = 0
    guessed: Sequence[Sequence[str]] = ()
    delimiter: str = ""
    is_padded: bool = False


def below_header(rows: AnyRows, top: Top, kind: str, options: Options) -> Table:
    """The table in these rows, of which none is empty. It is as wide as its widest row."""
    notes, guesses = [f"skipped {counted(top.titles, 'title line')}"] * bool(top.titles), list[str]()
    place, width = rows.where(top.titles), int(rows.widths[top.titles :].max())
    header = [rows.words(top.titles + row) for row in range(top.header_rows)]
    padded = [row + [""] * (width - len(row)) for row in header]
    guessed = padded[top.is_certain :]
    notes += [f"skipped {rows.line(top.titles + row)}, which only adds to the header" for row in range(1, len(header))]
    rows = rows[top.titles + len(header) :]
    if len(header) > 1:
        header[0] = stacked_names(padded, first_rows(rows), options)[: max(map(len, header))]
    if header and top.is_certain:
        rows = _without_repeated_header(rows, header[0], notes)
    elif not header and options.header is None:
        rows = _without_counts(rows, notes, guesses)
    return Table(rows, list(header[0]) if header else None, width, kind, notes, guesses, place, top.titles, guessed)


def are_counts(rows: AnyRows) -> bool:
    """Many programs write the numbers of nodes and edges first. If a third number follows, the nodes must fit too."""
    first = rows.words(0)
    if len(rows) < 3 or first[1:2] != [str(len(rows) - 1)] or not all(map(str.isdecimal, first)):
        return False
    return len(first) == 2 or (len(rows) > 3 and first[0] == str(len(rows[1:].numbered(0, 1)[0])))


def _without_counts(rows: AnyRows, notes: list[str], guesses: list[str]) -> AnyRows:
    """Only its width tells the row of counts from an edge."""
    if not are_counts(rows):
        return rows
    if rows.widths[1:].min() > rows.widths[0] == 2:
        notes.append(f"skipped {rows.line(0)}, the numbers of nodes and edges")
        return rows[1:]
    notes.append(f"read {rows.line(0)} as an edge ({spell('header', 'yes')} if it counts the nodes and edges)")
    guesses.append(
        "The first row is read as an edge, but it may count the nodes and edges. "
        f"Say whether it is a header with {spell('header', 'yes|no')}."
    )
    return rows


def _without_repeated_header(rows: AnyRows, names: list[str], notes: list[str]) -> AnyRows:
    """Files that were joined have their header again and again."""
    repeats = np.flatnonzero(rows.widths == len(names))
    for position, name in enumerate(names):
        repeats = repeats[rows[repeats].holding(position, name)]
    if not len(repeats):
        return rows
    notes.append(f"skipped {counted(len(repeats), 'repeat')} of the header")
    return rows[np.delete(np.arange(len(rows)), repeats)]
