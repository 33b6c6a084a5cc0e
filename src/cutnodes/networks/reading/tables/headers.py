"""Which of an edge list's first rows are a title, a header, or already edges."""

from collections import Counter
from itertools import zip_longest
from typing import NamedTuple

from cutnodes.networks.capacities.amounts import NO_VALUE
from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.capacities.units import is_row_of_units, is_unit
from cutnodes.networks.options import Options
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.tables.columns import find_name, is_position, simplified, usual_capacities, usual_ends
from cutnodes.networks.reading.tables.typed_rows import TypedRows

#: The header is looked for in so many rows, and so many show what the data looks like.
HEADER_ROWS, SAMPLE_ROWS = 30, 200

Row = list[str]


class Top(NamedTuple):
    """`titles` rows come first, then the rows of the header, up to three. `is_certain` unless a guess decided."""

    titles: int
    header_rows: int
    is_certain: bool = True


def first_rows(rows: Rows | TypedRows) -> list[Row]:
    return [rows.words(row) for row in range(min(len(rows), SAMPLE_ROWS))]


def find_top(rows: list[Row], options: Options, at_blanks: bool) -> Top:
    """`rows` are the first that are not empty. `at_blanks` if blanks separate the cells."""
    width = Counter(len(row) for row in reversed(rows)).most_common(1)[0][0]
    if options.header is not False:
        for number, row in enumerate(rows[:HEADER_ROWS]):
            below = rows[number + 1 :] or [row]
            # Split at blanks, a title such as `Lines from east to west` would pass for a header.
            fits = not at_blanks or len(row) == width or not any(len(other) == width for other in below)
            if fits and is_header(row, options) and not any(_is_edge(above, below) for above in rows[:number]):
                return Top(number, _header_rows(row, rows[number + 1 :]))
    titles = 0
    while titles < min(len(rows) - 1, HEADER_ROWS) and _is_title(rows[titles], rows[titles + 1 :], width, at_blanks):
        titles += 1
    row, below = rows[titles], rows[titles + 1 :]
    if options.header is not False and _continues_header(row, below):
        return Top(titles, 2, is_certain=options.header is not None)
    if options.header is not None:
        return Top(titles, int(options.header))
    return Top(titles, int(_seems_header(row, below)), is_certain=False)


def seems_edge(row: Row, below: list[Row]) -> bool:
    """Whether the row has a number or a node of later rows, and is not the `0,1,2` of pandas."""
    is_numbering = [cell for cell in row if cell] == [str(position) for position in range(len(row) - row.count(""))]
    return not is_numbering and (any(map(looks_like_number, row)) or _is_edge(row, below))


def _header_rows(top: Row, below: list[Row]) -> int:
    """Below empty cells, the nodes' columns may be named in a further row, as pandas does for an index."""
    count = 1 + _continues_header(top, below)
    if len(below) <= count or any(top[:2]) or _is_edge(row := below[count - 1], below[count:]):
        return count
    is_index = count == 2 and not any(top[: len(row)]) and not any(map(looks_like_number, row))
    return count + (is_index or usual_ends(row) is not None)


def _continues_header(upper: Row, rows: list[Row]) -> bool:
    """Whether the first of the `rows` is the lower half of a header: all words, of which some stand above numbers.

    So is an edge with a mistyped capacity. But that fills no gap of the upper row, and has no unit or word twice.
    """
    has_units = len(rows) > 1 and is_row_of_units(rows[1])
    lower, below = (rows or [[]])[0], rows[1 + has_units :]
    words = [cell for cell in lower if cell]
    cells = [cell for cell in upper + lower if cell]
    if any(looks_like_number(cell) or cell.casefold() in NO_VALUE for cell in cells) or is_row_of_units(lower):
        return False
    amounts = [cell for position, cell in enumerate(lower) if cell and _is_numeric(below, position)]
    if not amounts or not {cell for row in below for cell in row}.isdisjoint(cells):
        return False
    fills_gap = any(cell and not above for cell, above in zip_longest(lower, upper))
    return (
        fills_gap
        or has_units
        or len(set(words)) < len(words)
        or not all(lower[:2])
        or any(is_unit(c.strip("[]()")) for c in amounts)
    )


def is_header(row: Row, options: Options) -> bool:
    """Whether the row holds the names that the user chose, or names that no node is likely to have."""
    names = [name for name in options.columns if name is not None and not is_position(name)]
    if len(row) > 1 and names and all(find_name(name, row) is not None for name in names):
        return True
    if any(map(looks_like_number, row)):
        return len(row) > 3 and usual_ends(row, short=False) is not None and bool(usual_capacities(row))
    return usual_ends(row, short=False) is not None or (len(row) > 2 and bool(usual_capacities(row[2:])))


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Whether the row starts with a label that later rows have too."""
    labels = {label for other in below for label in other[:2]}
    return len(row) > 1 and all(row[:2]) and not labels.isdisjoint(row[:2])


def _is_title(row: Row, below: list[Row], width: int, at_blanks: bool) -> bool:
    filled = [cell for cell in row if cell]
    if width < 2 or not filled or looks_like_number(filled[0]) or _is_edge(row, below):
        return False
    if len(filled) == 1:
        return not any(filled[0] in other for other in below)
    if _names_columns(row, below[0], width, at_blanks):
        return False
    if at_blanks and len(row) > width and _is_numeric(below, width - 1) and not looks_like_number(row[-1]):
        return True
    # Words above numbered nodes are no edge. With the table's width, they are its header.
    numbered = all(looks_like_number(cell) for other in below[len(below) // 2 :] for cell in other[:2])
    return numbered and len(row) != width and not looks_like_number(filled[1])


def _names_columns(row: Row, following: Row, width: int, at_blanks: bool) -> bool:
    """Whether a row right above the edges is a header, even if it has more or fewer cells than they fill."""
    if not any(map(looks_like_number, following)) or any(looks_like_number(cell) for cell in row):
        return False
    ends = usual_ends(row)
    if at_blanks:
        return ends is not None and abs(ends[0] - ends[1]) == 1
    return ends is not None or len(row) > width or not any(" " in cell for cell in row)


def _seems_header(row: Row, below: list[Row]) -> bool:
    """Whether the row has only words, where numbers follow or where they are names such as `u` and `v`."""
    if _is_numbering(row, below):
        return True
    if any(looks_like_number(cell) or cell.casefold() in NO_VALUE for cell in row[2:] if cell):
        return False
    if len(row) < 2 or any(map(looks_like_number, row[:2])):
        return False
    if _is_edge(row, below):
        return False
    if "capacity" in map(simplified, row) or (len(row) > 3 and all(len(other) < len(row) for other in below) and below):
        return True
    numeric = [_is_numeric(below, position) for position in range(len(row))]
    return any(numeric[2:]) or all(numeric[:2]) or usual_ends(row) is not None


def _is_numbering(row: Row, below: list[Row]) -> bool:
    """Whether the row is the `0,1,2` that pandas writes above columns without names."""
    numbers = row if row[0] else row[1:]
    if len(numbers) < 2 or numbers != [str(position) for position in range(len(numbers))] or not below:
        return False
    return not row[0] or not (_is_edge(row, below) or _is_numeric(below, 0) or _is_numeric(below, 1))


def _is_numeric(rows: list[Row], position: int) -> bool:
    cells = [row[position] for row in rows if position < len(row) and row[position]]
    return bool(cells) and all(map(looks_like_number, cells))
