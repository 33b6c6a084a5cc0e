"""Which of a table's first rows are a title, a header, or already links."""

from collections import Counter
from collections.abc import Hashable
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE
from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.capacities.units import is_row_of_units, is_unit
from cutnodes.networks.errors import counted
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading import names
from cutnodes.networks.reading.tables.table import AnyRows, InputTable
from cutnodes.networks.reading.tables.typed_rows import UNREADABLE_TEXT

#: The header is looked for in so many rows, and so many show what the links look like.
HEADER_ROWS, SAMPLE_ROWS = 30, 200

Row = list[str]


class Top(NamedTuple):
    """`titles` rows come first, then the rows of the header, up to three. `is_known` unless only its form tells."""

    titles: int
    header_rows: int
    is_known: bool = True


def first_rows(rows: AnyRows) -> list[Row]:
    return [rows.words(row) for row in range(min(len(rows), SAMPLE_ROWS))]


def find_top(rows: list[Row], options: Options, at_blanks: bool = False) -> Top:
    """The first row with known names, or else words above numbers. `at_blanks` if blanks separate the cells."""
    width = Counter(len(row) for row in reversed(rows)).most_common(1)[0][0]
    for number, row in enumerate(rows[:HEADER_ROWS] if options.header is not False else ()):
        below = rows[number + 1 :] or [row]
        # Split at blanks, a title such as `Lines from east to west` would pass for a header.
        fits = not at_blanks or len(row) == width or not any(len(other) == width for other in below)
        if fits and has_known_names(row, options) and not any(is_link(above, below) for above in rows[:number]):
            return Top(number, _header_rows(row, rows[number + 1 :]))
    titles = 0
    while titles < min(len(rows) - 1, HEADER_ROWS) and _is_title(rows[titles], rows[titles + 1 :], width, at_blanks):
        titles += 1
    row, below = rows[titles], rows[titles + 1 :]
    if options.header is not False and _continues_header(row, below):
        return Top(titles, 2, is_known=options.header is not None)
    if options.header is not None:
        return Top(titles, int(options.header))
    return Top(titles, int(_stands_above_numbers(row, below)), is_known=False)


def below_header(rows: AnyRows, top: Top, options: Options) -> InputTable:
    """The table in these rows, of which none is empty. It is as wide as its widest row."""
    notes = [f"skipped {counted(top.titles, 'title line')}"] * bool(top.titles)
    place, width, start = rows.where(top.titles), int(rows.widths[top.titles :].max()), top.titles + top.header_rows
    header = [rows.words(row) for row in range(top.titles, start)]
    padded = [row + [""] * (width - len(row)) for row in header]
    start += bool(header) and len(rows) > start + 1 and is_row_of_units(rows.words(start))
    notes += [f"skipped {rows.line(row)}, which only adds to the header" for row in range(top.titles + 1, start)]
    rows, titles = rows[start:], None
    if header:
        stacked = _stacked_names(padded, first_rows(rows), options) if len(header) > 1 else header[0]
        titles = list[Hashable](stacked[: max(map(len, header))])
        rows = _without_repeats(rows, header[0], notes) if top.is_known else rows
    elif options.header is None and are_counts(rows):
        if not rows.widths[1:].min() > rows.widths[0] == 2:
            raise rows.error(
                0,
                "does this line count the nodes and the links, or is it a link? "
                f"Use {spell('header', 'yes')} if it counts them, or {spell('header', 'no')} for a link.",
            )
        notes.append(f"skipped {rows.line(0)}, the numbers of nodes and edges")
        rows = rows[1:]
    return InputTable(rows, titles, width, "edge list", notes, place, padded[top.is_known :])


def are_counts(rows: AnyRows) -> bool:
    """Many programs write the numbers of nodes and edges first. With a third number, the nodes must fit exactly."""
    first = rows.words(0)
    if len(rows) < 3 or first[1:2] != [str(len(rows) - 1)] or not all(map(str.isdecimal, first)):
        return False
    spare = float(first[0]) - len(rows[1:].numbered(0, 1)[0])
    return spare >= 0 if len(first) == 2 else len(rows) > 3 and spare == 0


def has_known_names(row: Row, options: Options) -> bool:
    """Whether the row holds the names that the user chose, or names that no node is likely to have."""
    asked = [name for name in options.columns if not names.is_position(name)]
    if len(row) > 1 and asked and all(names.find_name(name, row) is not None for name in asked):
        return True
    ends = names.usual_ends(row, short=False)
    has_capacity = any(names.says_capacity(cell) or names.simplified(cell) in ("cap", "weight") for cell in row[2:])
    if not any(map(looks_like_number, row)):
        return ends is not None or has_capacity
    # `source,sink,5` is a link, but `from,to,2030` is none.
    return ends is not None and ((has_capacity and len(row) > 3) or "from" in names.words_of(row[ends[0]]))


def is_link(row: Row, below: list[Row]) -> bool:
    """Whether the row starts with a label that later rows have too."""
    labels = {label for other in below for label in other[:2]}
    return len(row) > 1 and all(row[:2]) and not labels.isdisjoint(row[:2])


def _is_title(row: Row, below: list[Row], width: int, at_blanks: bool) -> bool:
    filled = [cell for cell in row if cell]
    if width < 2 or not filled or looks_like_number(filled[0]) or is_link(row, below):
        return False
    if len(filled) == 1:
        return not any(filled[0] in other for other in below)
    if any(map(looks_like_number, below[0])) and not any(map(looks_like_number, row)):
        # Right above the links, a header may have more or fewer cells than they fill.
        ends = names.usual_ends(row)
        if at_blanks and ends is not None and abs(ends[0] - ends[1]) == 1:
            return False
        if not at_blanks and (ends is not None or len(row) > width or not any(" " in cell for cell in row)):
            return False
    if at_blanks and len(row) > width and _is_numeric(below, width - 1) and not looks_like_number(row[-1]):
        return True
    # Words above numbered nodes are no link. With the table's width, they are its header.
    numbered = all(looks_like_number(cell) for other in below[len(below) // 2 :] for cell in other[:2])
    return numbered and len(row) != width and not looks_like_number(filled[1])


def _stands_above_numbers(row: Row, below: list[Row]) -> bool:
    """Also for names such as `u` and `v`, and for the `0,1,2` that pandas writes above columns without names."""
    numbers = row if row[0] else row[1:]
    if len(numbers) > 1 and below and numbers == list(map(str, range(len(numbers)))):
        return not row[0] or not (is_link(row, below) or _is_numeric(below, 0) or _is_numeric(below, 1))
    has_values = any(map(looks_like_number, row)) or any(cell and cell.casefold() in NO_VALUE for cell in row[2:])
    if len(row) < 2 or has_values or is_link(row, below):
        return False
    if names.usual_ends(row) or any(map(names.says_capacity, row)) or any(map(names.names_amounts, row[2:])):
        return True
    numeric = [_is_numeric(below, position) for position in range(len(row))]
    return any(numeric[2:]) or all(numeric[:2]) or (len(row) > 3 and 0 < max(map(len, below), default=0) < len(row))


def _is_numeric(rows: list[Row], position: int) -> bool:
    cells = [row[position] for row in rows if position < len(row) and row[position].casefold() not in NO_VALUE]
    return bool(cells) and all(map(looks_like_number, cells))


def _without_repeats(rows: AnyRows, header: Row, notes: list[str]) -> AnyRows:
    """Files that were joined have their header again and again."""
    repeats = np.flatnonzero(rows.widths == len(header))
    for position, name in enumerate(header):
        repeats = repeats[rows[repeats].holding(position, name)]
    if not len(repeats):
        return rows
    notes.append(f"skipped {counted(len(repeats), 'repeat')} of the header")
    return rows[np.delete(np.arange(len(rows)), repeats)]


def _header_rows(top: Row, below: list[Row]) -> int:
    """Below empty cells, the nodes' columns may be named in a further row, as pandas does for an index."""
    count = 1 + _continues_header(top, below)
    if len(below) <= count or any(top[:2]) or is_link(row := below[count - 1], below[count:]):
        return count
    is_index = count == 2 and not any(top[: len(row)]) and not any(map(looks_like_number, row))
    return count + (is_index or names.usual_ends(row) is not None)


def _continues_header(upper: Row, rows: list[Row]) -> bool:
    """Whether the first of the `rows` is the lower half of a header: all words, of which some stand above numbers.

    So is a link with a mistyped capacity. But that fills no gap of the upper row, and has no unit or word twice.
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
    has_unit = any(is_unit(cell.strip("[]()")) for cell in amounts)
    return fills_gap or has_units or has_unit or len(set(words)) < len(words) or not all(lower[:2])


def _stacked_names(header: list[Row], links: list[Row], options: Options) -> Row:
    """A column goes by its upper cell, unless an option uses the lower or both, or the upper alone would mislead."""
    upper, lower = header[0], [next(filter(None, cells[::-1]), "") for cells in zip(*header[1:], strict=True)]
    titles = [above or below for above, below in zip(upper, lower, strict=True)]
    asked, ends = set(map(names.simplified, options.columns)), names.usual_ends(titles) or ()
    unknown = asked - set(map(names.simplified, titles))
    amounts = {at for row in links for at, cell in enumerate(row) if looks_like_number(cell) or cell == UNREADABLE_TEXT}
    # A merged cell, such as `Capacity` above `Used` and `Total`, is written in its first column only.
    parts = {at for at in amounts if lower[at] and at not in ends}
    covered = {at for at in parts if not upper[at] and at - 1 in parts and not is_unit(lower[at - 1].strip("[]()"))}
    above = ""
    for position, (title, below) in enumerate(zip(titles, lower, strict=True)):
        above = above if position in covered else upper[position]
        if names.simplified(title) not in asked:
            used = [each for each in (f"{above} {below}".strip(), below) if names.simplified(each) in unknown]
            is_merged = bool(covered & {position, position + 1})
            telling = None if position in ends else _telling_name(above, below, is_merged)
            titles[position] = used[0] if used else telling or title
    return titles


def _telling_name(above: str, below: str, is_merged: bool) -> str | None:
    """The name that tells what the column holds, if the lower cell bears on it."""
    whole, kinds = f"{above} {below}".strip(), (names.ONE_WAY, names.DIRECTION, names.IN_SERVICE, names.COUNTS)
    if marks := [each for each in (above, below, whole) if any(k.fullmatch(names.simplified(each)) for k in kinds)]:
        return marks[0] if not names.mentions_capacity(above) or is_merged else None
    if is_merged and (names.says_capacity(below) or names.is_weight(below)):
        return below
    if names.mentions_capacity(above):
        return whole if is_merged or names.is_derived(whole) or names.says_reverse(below) else None
    return below if is_merged else whole if names.mentions_capacity(below) else None
