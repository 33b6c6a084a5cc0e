"""Adjacency matrices: the cell in row i and column j is the capacity from node i to node j."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE
from cutnodes.networks.capacities.from_text import find_decimal_mark, is_infinity, looks_like_number, parse_amounts
from cutnodes.networks.capacities.units import without_unit
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, unquote, unquoted
from cutnodes.networks.reading.tables.body import Split, split_table
from cutnodes.networks.reading.tables.columns import TOTAL, unit_note, usual_capacities, usual_ends

#: So many rows and columns show whether a square is a matrix.
CORNER = 30


class _Layout(NamedTuple):
    """`rows` hold the entries, after a name if `has_row_names`. `names` are those of the columns."""

    rows: Rows
    names: list[str] | None
    has_row_names: bool

    def row_names(self) -> list[str]:
        return list(map(unquote, self.rows.column(0).texts()))

    def corner(self) -> list[list[str]]:
        size = min(len(self.rows), CORNER)
        return [(self.rows.words(row)[self.has_row_names :] + [""] * size)[:size] for row in range(size)]

    def is_named_twice(self) -> bool:
        return self.has_row_names and self.names is not None and sorted(self.names) == sorted(self.row_names())


def read(text: Text, options: Options) -> Listing:
    split = split_table(text, options)
    rows = _without_title(split.rows.joined(split.doubtful) if split.delimiter != " " else split.rows)
    layouts = _layouts(rows, options.header)
    if not layouts or not len(layouts[0].rows):
        raise InputError(
            f"{text.name}: {counted(len(rows), 'row')} of up to {counted(int(rows.widths.max(initial=0)), 'cell')} are "
            "no square matrix, with or without names. If each row is an edge, use --format edgelist."
        )
    return _listing(layouts[0], split.delimiter, options)


def read_if_matrix(split: Split, options: Options) -> Listing | None:
    """The matrix, if its rows and columns have the same names. Refuses a table that is a matrix perhaps."""
    if options.format == "edgelist" or options.source is not None or options.target is not None:
        return None
    rows = _without_title(split.rows)
    for layout in _layouts(rows, options.header):
        corner, names = layout.corner(), layout.names or []
        is_full = rows.widths.max() == len(layout.rows) + layout.has_row_names
        words = sum(not looks_like_number(name) for name in names)
        if len(corner) < 2 or not is_full or not has_entries(corner, words > 0 and layout.is_named_twice()):
            continue
        is_likely = is_like_matrix(corner)
        if layout.is_named_twice():
            if is_likely or len(names) > 3 or words:
                options.refuse_all_but(("header", "delimiter"), f"{rows.text.name}, an adjacency matrix")
                return _listing(layout, split.delimiter, options)
            is_likely = True
        elif usual_ends(names, short=len(corner) == 2) or usual_capacities(names):
            continue
        elif len(corner) == 2 and options.ignores_capacities:
            is_likely = False
        elif words < len(names):
            # The first row may be an edge as well, so it takes more than one sign.
            is_likely &= len(corner) > 2 and corner == [list(column) for column in zip(*corner, strict=True)]
        if is_likely:
            raise rows.error(
                0, "this table may be an adjacency matrix or a list of edges. Say which with --format matrix|edgelist."
            )
    _refuse_untidy(rows)
    return None


def _refuse_untidy(rows: Rows) -> None:
    """A matrix with a row or column too many or too few still has most of its names both on top and on the left."""
    if not 2 < len(rows) <= 2 * rows.widths.max():
        return
    names = {name for name in rows.words(0)[1:] if not _is_entry(name)}
    shared = names.intersection(map(unquote, rows.column(0).texts()))
    entries = list(map(looks_like_number, rows.words(-1)[1:]))
    if any(entries) and len(shared) > max(1 if all(entries) else 2, len(names) / 2):
        raise rows.error(
            0,
            "the rows and the columns have the same names, as in an adjacency matrix, but form no square. "
            "Give each node a row and a column, and no more. If each row is an edge, use --format edgelist.",
        )


def has_entries(square: Sequence[Sequence[str]], is_named_twice: bool) -> bool:
    """Whether the cells are numbers. A few mistyped ones do not make a matrix with names a list of edges."""
    return sum(not _is_entry(cell) for row in square for cell in row) <= is_named_twice * (len(square) - 1)


def _is_entry(cell: str) -> bool:
    return looks_like_number(cell) or cell.lower() in NO_VALUE or cell.lower() in ("true", "false", "x")


def is_like_matrix(square: Sequence[Sequence[str]]) -> bool:
    """Whether a square of numbers has the empty diagonal or the symmetry that a list of edges has only by chance."""
    cells = [
        ["0" if not cell.strip("0.,") or cell.lower() in (*NO_VALUE, "false") else cell for cell in row]
        for row in square
    ]
    size = len(cells)
    diagonal = {cells[node][node] for node in range(size)}
    is_hollow = all(cell == "0" or is_infinity(cell) for cell in diagonal)
    is_symmetric = all(cells[row][column] == cells[column][row] for row in range(size) for column in range(row))
    if size == 2:
        # Rows `0 1` and `1 0` are one edge of capacity 1 either way.
        return is_hollow and cells != [["0", "1"], ["1", "0"]] and (is_symmetric or "0" in (cells[0][1], cells[1][0]))
    # Small lists such as `1 2 3`, `2 3 1`, `3 1 2` are symmetric by design.
    is_walk = size == 3 and len(diagonal) > 1 and cells[0][1] == cells[1][0] and cells[1][1] == cells[2][0]
    is_triangular = any(
        all(cell == "0" for node, row in enumerate(half) for cell in row[:node])
        for half in (cells, zip(*cells, strict=True))
    )
    return is_hollow or is_triangular or (is_symmetric and not is_walk)


def _without_title(rows: Rows) -> Rows:
    """Also without a line that states the size."""
    titles = 0
    while titles < min(len(rows), CORNER) and rows.widths[titles] == 1 and not _is_entry(rows.words(titles)[0]):
        titles += 1
    size = str(len(rows) - titles - 1)
    has_size = len(rows) > titles + 3 and rows.words(titles) in ([size], [size, size])
    return rows[titles + has_size :]


def _layouts(rows: Rows, header: bool | None) -> list[_Layout]:
    """The ways in which the rows make a square. Empty cells at the end of a row are not counted in its width."""
    count, width = len(rows), int(rows.widths.max(initial=0))
    if not count or not count - 2 <= width <= count + 1:
        return []
    top, size = rows.words(0), count - 1
    # Without a cell for the corner, as R writes it, only the width of the other rows shows that they have names.
    has_row_names = len(top) == size + 1 or width == size + 1 or (count > 1 and not _is_entry(rows.words(1)[0]))
    named = [_Layout(rows[1:], top[-size:], has_row_names)] if 0 < size <= len(top) and width <= size + 1 else []
    plain = [_Layout(rows, None, width > count or not _is_entry(top[0]))] if width >= count - 1 else []
    if header is not None:
        return named if header else plain
    # A number in the corner of a square is an entry, and so the first row holds no names.
    return plain if len(top) == count and looks_like_number(top[0]) else named + plain


def _are_from_r(names: list[str], labels: Sequence[str | int]) -> bool:
    """Whether the columns have R's default names, or the names of the rows as R respells them."""
    respelled = [re.sub(r"^(?=[\W\d_])", "X", re.sub(r"[^\w.]", ".", str(label))) for label in labels]
    return set(names) != set(labels) and names in (respelled, [f"V{place + 1}" for place in range(len(names))])


def _may_lack_names(layout: _Layout) -> bool:
    """With nothing on its diagonal, a symmetric matrix has the same numbers on top as on the left."""
    names = layout.names or []
    if not (layout.is_named_twice() and all(map(looks_like_number, names))) or looks_like_number(layout.corner()[0][0]):
        return False
    return len(names) < 3 or names not in ([str(first + node) for node in range(len(names))] for first in (0, 1))


def _listing(layout: _Layout, delimiter: str, options: Options) -> Listing:
    rows, size = layout.rows, len(layout.rows)
    if options.header is None and _may_lack_names(layout):
        raise rows.error(
            0, "the first row and column may hold names or entries. Use --format matrix with --header yes|no."
        )
    labels: Sequence[str | int] = layout.row_names() if layout.has_row_names else layout.names or range(1, size + 1)
    numbers = {label: number for number, label in enumerate(labels)}
    if len(numbers) < size or "" in numbers:
        raise rows.error(0, "each row and column of a matrix needs a name of its own.")
    if TOTAL.fullmatch(str(labels[-1])):
        raise rows.error(-1, f"{shown(labels[-1])} would be a node. Remove the totals, or give the node another name.")
    column_names = labels if not layout.names or _are_from_r(layout.names, labels) else layout.names
    if strange := sorted(set(column_names) ^ set(labels), key=str):
        raise rows.error(
            0,
            f"{shown(strange[0])} does not name both a row and a column of the matrix. "
            "Give each node both, or list the edges instead.",
        )
    if delimiter == " " and (is_short := rows.widths < size + layout.has_row_names).any():
        raise rows.error(is_short.argmax(), f"a row of the matrix needs {size} values. Write 0 where there is no edge.")
    cells, tails = rows.flattened(layout.has_row_names)
    positions = np.arange(len(tails)) - np.searchsorted(tails, tails)
    heads = np.array([numbers[name] for name in column_names], np.int32)[positions]
    cells = unquoted(cells)
    listed = np.flatnonzero((cells.lengths > 0) & (tails != heads))
    cells, tails, heads = cells[listed], tails[listed], heads[listed]
    where = rows.text.places(rows.offsets[tails])
    cells, unit = without_unit(cells, where)
    mark = options.decimal_mark or find_decimal_mark(cells, where, delimiter)
    amounts = parse_amounts(cells, where, mark, options.faults._replace(hint=""))
    edges = np.flatnonzero((amounts.digits > 0) | amounts.infinite)
    note = unit_note(options) if options.ignores_capacities else "entries as capacities" + f", in {unit}" * bool(unit)
    return Listing(
        labels,
        tails[edges],
        heads[edges],
        None if options.ignores_capacities else amounts.take(edges),
        rows.text.places(rows.offsets[tails[edges]]),
        directed=True,
        notes=["adjacency matrix" + " without names" * isinstance(labels, range), note],
    )
