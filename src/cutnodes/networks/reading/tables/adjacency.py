"""Adjacency matrices: the cell in row i and column j is the capacity from node i to node j."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE
from cutnodes.networks.capacities.from_text import is_infinity, looks_like_number
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.capacity_fields import read_amounts, unit_note
from cutnodes.networks.reading.names import TOTAL, names_amounts, usual_ends
from cutnodes.networks.reading.tables.table import AnyRows

#: So many rows and columns show whether a square is a matrix.
_CORNER = 30


class _Layout(NamedTuple):
    """`rows` hold the entries, after a name if `has_row_names`. `names` are those of the columns."""

    rows: AnyRows
    names: list[str] | None
    has_row_names: bool

    def corner(self) -> list[list[str]]:
        size = min(len(self.rows), _CORNER)
        rows = self.rows[:size]
        positions = range(self.has_row_names, self.has_row_names + size)
        columns = [rows.texts(each) if each < rows.widths.max() else [""] * size for each in positions]
        return list(map(list, zip(*columns, strict=True)))

    def is_named_twice(self) -> bool:
        return self.has_row_names and self.names is not None and sorted(self.names) == sorted(self.rows.texts(0))


def read_if_matrix(rows: AnyRows, top: list[str] | None, delimiter: str, options: Options) -> Listing | None:
    """The matrix, if the user says so or its rows and columns have the same names. Refuses what is a matrix perhaps.

    `top` has the names of the columns if they are not among the rows.
    """
    if options.format == "edgelist" or options.source is not None or options.target is not None:
        return None
    rows = rows if top else _without_title(_without_margin(rows))
    layouts, widest = _layouts(rows, top, options.header), int(rows.widths.max(initial=0))
    if options.format == "matrix":
        if layouts and len(layouts[0].rows):
            return _listing(layouts[0], delimiter, options)
        raise InputError(
            f"{rows.name}: {counted(len(rows), 'row')} of up to {counted(widest, 'cell')} are no square matrix, "
            f"with or without names. If each row is an edge, use {spell('format', 'edgelist')}."
        )
    for layout in layouts:
        corner, names = layout.corner(), layout.names or []
        is_full = widest == len(layout.rows) + layout.has_row_names
        words = sum(not looks_like_number(name) for name in names)
        if len(corner) < 2 or not is_full or not _has_entries(corner, words > 0 and layout.is_named_twice()):
            continue
        is_likely = _is_like_matrix(corner)
        if layout.is_named_twice():
            if is_likely or len(names) > 3 or words:
                return _listing(layout, delimiter, options)
            is_likely = True
        elif usual_ends(names, short=len(corner) == 2) or any(map(names_amounts, names)):
            continue
        elif len(corner) == 2 and options.ignores_capacities:
            is_likely = False
        elif words < len(names):
            # The first row may be an edge as well, so it takes more than one sign.
            is_likely &= len(corner) > 2 and corner == [list(column) for column in zip(*corner, strict=True)]
        if is_likely:
            raise rows.error(
                0,
                "this table may be an adjacency matrix or a list of edges. "
                f"Say which with {spell('format', 'matrix')} or {spell('format', 'edgelist')}.",
            )
    _refuse_untidy(rows, top)
    return None


def _refuse_untidy(rows: AnyRows, top: list[str] | None) -> None:
    """A matrix with a row or column too many or too few still has most of its names both on top and on the left."""
    if not 2 < len(rows) + bool(top) <= 2 * rows.widths.max():
        return
    names = {name for name in (top or rows.words(0))[1:] if not _is_entry(name)}
    shared = names.intersection(rows.texts(0))
    entries = list(map(looks_like_number, rows.words(-1)[1:]))
    if any(entries) and len(shared) > max(1 if all(entries) else 2, len(names) / 2):
        raise rows.error(
            0,
            "the rows and the columns have the same names, as in an adjacency matrix, but form no square. "
            "Give each node a row and a column, and no more. "
            f"If each row is an edge, use {spell('format', 'edgelist')}.",
        )


def _has_entries(square: Sequence[Sequence[str]], is_named_twice: bool) -> bool:
    """Whether the cells are numbers. A few mistyped ones do not make a matrix with names a list of edges."""
    return sum(not _is_entry(cell) for row in square for cell in row) <= is_named_twice * (len(square) - 1)


def _is_entry(cell: str) -> bool:
    return looks_like_number(cell) or cell.lower() in NO_VALUE or cell.lower() in ("true", "false", "x")


def _is_like_matrix(square: Sequence[Sequence[str]]) -> bool:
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


def _without_margin(rows: AnyRows) -> AnyRows:
    """In a sheet, the names of the rows may stand to the right of empty columns."""
    if not 1 < len(rows) <= rows.widths.max() + _CORNER:
        return rows
    last = rows.words(-1)
    margin = next((position for position, cell in enumerate(last) if cell), 0)
    if not margin or not all(map(rows.is_empty, range(margin))):
        return rows
    is_named = not _is_entry(last[margin]) or (len(last) > margin + 2 and rows.words(0)[-1] == last[margin])
    return rows.without_margin(margin) if is_named else rows


def _without_title(rows: AnyRows) -> AnyRows:
    """Also without a line that states the size."""
    titles = 0
    while titles < min(len(rows), _CORNER) and rows.widths[titles] == 1 and not _is_entry(rows.words(titles)[0]):
        titles += 1
    size = str(len(rows) - titles - 1)
    has_size = len(rows) > titles + 3 and rows.words(titles) in ([size], [size, size])
    return rows[titles + has_size :]


def _layouts(rows: AnyRows, names: list[str] | None, header: bool | None) -> list[_Layout]:
    """The ways in which the rows make a square. Empty cells at the end of a row are not counted in its width."""
    count, width = len(rows) + bool(names), int(rows.widths.max(initial=0))
    if not count or not count - 2 <= width <= count + 1:
        return []
    top, below, size = names or rows.words(0), rows if names else rows[1:], count - 1
    # Without a cell for the corner, as R writes it, only the width of the other rows shows that they have names.
    has_row_names = len(top) == size + 1 or width == size + 1 or (count > 1 and not _is_entry(below.words(0)[0]))
    named = [_Layout(below, top[-size:], has_row_names)] if 0 < size <= len(top) and width <= size + 1 else []
    plain = [_Layout(rows, None, width > count or not _is_entry(top[0]))] if width >= count - 1 else []
    if names or header is not None:
        return named if names or header else plain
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
    options.refuse_all_but(("header", "delimiter"), f"{rows.name}, an adjacency matrix")
    if options.header is None and _may_lack_names(layout):
        choice = f"{spell('format', 'matrix')} with {spell('header', 'yes|no')}"
        raise rows.error(0, f"the first row and column may hold names or entries. Use {choice}.")
    labels: Sequence[str | int] = rows.texts(0) if layout.has_row_names else layout.names or range(1, size + 1)
    numbers = {label: number for number, label in enumerate(labels)}
    if len(numbers) < size or "" in numbers:
        raise rows.error(0, "each row and column of a matrix needs a name of its own.")
    # pandas calls the totals of a pivot table All.
    if TOTAL.fullmatch(str(labels[-1])) or labels[-1] in ("All", "Sum", "sum"):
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
    values, tails, positions = rows.entries(layout.has_row_names)
    heads = np.array([numbers[name] for name in column_names], np.int32)[positions]
    listed = np.flatnonzero(tails != heads)
    tails, heads, hints = tails[listed], heads[listed], options.faults._replace(hint="")
    amounts, remark = read_amounts(values[listed], lambda entry: rows.where(tails[entry]), delimiter, options, hints)
    edges = np.flatnonzero((amounts.digits > 0) | amounts.infinite)
    note = unit_note(options) if options.ignores_capacities else f"entries as capacities{remark}"
    tails, heads = tails[edges], heads[edges]
    notes = ["adjacency matrix" + " without names" * isinstance(labels, range), note]
    taken = None if options.ignores_capacities else amounts.take(edges)
    return Listing(labels, tails, heads, taken, rows[tails].where, True, Repeats.MATRIX, notes)
