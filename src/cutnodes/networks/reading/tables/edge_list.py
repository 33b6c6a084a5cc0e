"""Edge lists: a row for each edge, with two labels and perhaps a capacity among its cells."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Amounts, Where
from cutnodes.networks.capacities.from_text import find_decimal_mark, looks_like_number, parse_amounts
from cutnodes.networks.capacities.units import in_one_unit, is_unit, unit_name, without_unit
from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.limits import MAX_LABEL_BYTES
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import interleave, look_alikes
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, unquote, unquoted
from cutnodes.networks.reading.tables import adjacency, attribute_lists, doubtful_ends
from cutnodes.networks.reading.tables.body import Table, find_table, split_table
from cutnodes.networks.reading.tables.columns import (
    TOTAL,
    Columns,
    choose_columns,
    describe_columns,
    which_ends,
)
from cutnodes.networks.spans import Cells

_DELIMITER_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "blanks"}
_HEADER_OR_EDGE = "this line may be a header or an edge. Say which with --header yes|no."


def read(text: Text, options: Options) -> Listing:
    if written := attribute_lists.as_table(text, options):
        table, note = written
        has_capacities = len(table.names or ()) > 2
        listing = _read_table(table, replace(options, source=1, target=2, capacity=3 if has_capacities else None))
        if has_capacities and len(table.rows):
            note = listing.notes[2].replace("column", "attribute", 1)
        listing.notes[:3] = "NetworkX edge list", note
        return listing
    split = split_table(text, options)
    return adjacency.read_if_matrix(split, options) or _read_table(find_table(split, options), options)


def _read_table(table: Table, options: Options) -> Listing:
    rows, names, text = table.rows, table.names, table.rows.text
    if not len(rows):
        nothing = np.zeros(0, np.int32)
        return Listing([], nothing, nothing, None, rows.where, notes=["an edge list with no rows", *table.notes])
    is_open = not names and options.source is None and options.target is None
    if not names and options.format != "edgelist":
        _refuse_printed_lists(rows)
        if is_open and (options.capacity is None or options.ignores_capacities):
            _refuse_sif(table, options)
    width = _check_widths(table)
    fillers = _fillers(table, width)
    if is_open:
        _check_unnamed_ends(rows, [position for position in range(width) if position not in fillers], options)
    first = [*rows.words(0), *[""] * width]
    empty = [
        column
        for column in range(len(names or ()))
        if not first[column] and not unquoted(rows.column(column)).lengths.any()
    ]
    columns = choose_columns(names, width, options, text.name, fillers, empty)
    if names and doubtful_ends.data_contradicts_header(columns, names, options, partial(_sample, rows)):
        raise which_ends(names, width, options, text.name)
    kind = f"edge list with {_DELIMITER_NAMES.get(table.delimiter, shown(table.delimiter))}"
    notes = [kind if names else f"{kind}, no header", *describe_columns(columns, names, options)]
    amounts = None if columns.capacity is None else _read_capacities(table, columns.capacity, options, notes)
    if amounts is not None and _ends_in_total(rows, amounts):
        notes.append("skipped the last row, a total")
        rows, amounts = rows[:-1], amounts.take(np.arange(len(rows) - 1))
    labels, tails, heads = _read_ends(rows, columns)
    if table.doubtful_header and names and (names[columns.source] in labels or names[columns.target] in labels):
        raise text.error(table.top, _HEADER_OR_EDGE)
    if not names and options.header is None and len(rows) > 1:
        # pandas writes 0,1,2 above columns without names.
        is_numbering = table.delimiter != " " and rows.words(0) == list(map(str, range(width)))
        if is_numbering and width > 2 and _starts_alone(tails, heads):
            raise text.error(table.top, _HEADER_OR_EDGE)
        is_wordy = amounts is None and not any(map(looks_like_number, labels[:2]))
        if is_numbering or (is_wordy and _starts_alone(tails, heads)):
            notes.append(f"read {listed(labels[:2])} as an edge (--header yes if it names the columns)")
    if alike := look_alikes(labels):
        notes.append(f"{shown(alike[0])} and {shown(alike[1])} look alike, but are different nodes")
    return Listing(labels, tails, heads, amounts, rows.where, repeats=Repeats.EDGE_LIST, notes=notes + table.notes)


def _sample(rows: Rows, positions: Iterable[int]) -> list[set[str]]:
    sample = rows[:: len(rows) // doubtful_ends.SAMPLE_ROWS + 1]
    return [set(unquoted(sample.column(position)).texts()) for position in positions]


def _refuse_printed_lists(rows: Rows) -> None:
    """Lists as programs print them would leave their punctuation in the labels."""
    hint = "Write two labels and perhaps a capacity in each row, or use --format edgelist if that is so already."
    first = rows[:1].column(0).text(0)
    if first.startswith(("(", "[")) and not set(first) & set(")]"):
        raise rows.error(
            0, f"{shown(first)} would be a node. Brackets do not hold cells together, as quotes do. {hint}"
        )
    if first.endswith(":") and all(label.endswith(":") for label in _sample(rows, [0])[0]):
        raise rows.error(0, f"each row seems to list a node, a colon and its neighbours. {hint}")


def _refuse_sif(table: Table, options: Options) -> None:
    rows, full = table.rows, table.rows[table.rows.widths > 2]
    if len(full) and not (rows.widths == 2).any() and doubtful_ends.is_like_sif(_sample(full, range(3))):
        question = which_ends(None, int(rows.widths.max()), options, rows.where(0))
        advice = " If the second tells how the others are joined, use --format sif instead."
        raise InputError(f"{question}{advice * table.delimiter.isspace()}")


def _check_unnamed_ends(rows: Rows, positions: list[int], options: Options) -> None:
    """Without a header, the first two columns are taken for the nodes only if nothing speaks against it."""
    capacity = next((rank for rank, column in enumerate(positions) if str(column + 1) == str(options.capacity)), None)
    # Of three columns, to choose one is to choose all. Of more, the question of the capacity comes first.
    is_open = len(positions) > 3 and options.capacity is not None
    is_open |= len(positions) == 3 and capacity is None and options.format != "edgelist"
    if not is_open:
        return
    # The last row shows at little cost whether the first column may count the rows.
    is_counted = len(positions) == 3 and rows.words(-1)[0] in (str(len(rows) - 1), str(len(rows)))
    if doubtful_ends.are_in_doubt(_sample(rows, positions[: doubtful_ends.SAMPLE_COLUMNS]), capacity) or (
        is_counted and doubtful_ends.follow_row_numbers(*(rows.column(each).whole_numbers() for each in positions))
    ):
        raise which_ends(None, positions[-1] + 1, options, rows.where(0))


def _starts_alone(tails: np.ndarray, heads: np.ndarray) -> bool:
    """Whether the first row holds two labels that no other row has."""
    return bool(heads[0] == 1 and min(tails[1:].min(), heads[1:].min()) > 1)


def _ends_in_total(rows: Rows, amounts: Amounts) -> bool:
    """Whether the last row says `Total`, and its capacity is indeed the sum of the others."""
    if len(rows) < 3 or not any(map(TOTAL.fullmatch, rows.words(-1))):
        return False
    values = amounts.as_floats()
    word = next(filter(TOTAL.fullmatch, rows.words(-1)))
    is_label = any(len(unquoted(rows[:-1].column(position)).equal(word)) for position in range(rows.widths[-1]))
    return not is_label and math.isclose(values[:-1].sum(), values[-1])


def _check_widths(table: Table) -> int:
    """The number of columns. A row with another number of cells may have its values in the wrong ones."""
    widths = table.rows.widths
    usual = int(widths.max() if table.is_padded else np.bincount(widths).argmax())
    width = len(table.names) if table.names else max(usual, min(int(widths.max()), 3))
    faulty = widths > width
    if table.delimiter == " " and width > 3:
        faulty |= widths < width
    if faulty.any():
        row = int(np.argmax(faulty))
        others = "the header has" if table.names else "others have"
        raise table.rows.error(
            row,
            f"this row has {counted(widths[row], 'cell')}, but {others} {width}. "
            "Put quotes around a value that holds the delimiter, or name the right --delimiter."
            + " Between blanks, write an empty cell as two quotes."
            * bool(table.delimiter == " " and widths[row] < width),
        )
    if width < 2:
        raise table.rows.error(
            0,
            "expected an edge: two node labels, then perhaps a capacity. "
            "Name the --delimiter if it is unusual, or the --format if this is no edge list.",
        )
    if (widths == 1).any():
        raise table.rows.error(
            np.argmax(widths == 1),
            "this row has only one cell, so its target is missing. If it is a remark, start it with #. "
            "If rows list a node and all its neighbours, write a row for each edge instead.",
        )
    return width


def _fillers(table: Table, width: int) -> list[int]:
    """The columns without a name that are empty throughout, or hold only the arrow of `a -> b`."""
    return [
        position
        for position, cell in enumerate(table.rows.words(0))
        if (cell in doubtful_ends.ARROWS and position == 1 and width > 2) or (not cell and width > 3)
        if not (table.names and table.names[position])
        if len(unquoted(table.rows.column(position)).equal(cell)) == len(table.rows)
    ]


def _read_ends(rows: Rows, columns: Columns) -> tuple[list[str], np.ndarray, np.ndarray]:
    sources, targets = rows.column(columns.source), rows.column(columns.target)
    ends = Cells(sources.data, interleave(sources.starts, targets.starts), interleave(sources.ends, targets.ends))
    labels, numbers = number_labels(ends, lambda end: rows.where(end // 2))
    if "" in labels:
        end = int(np.argmax(numbers == labels.index("")))
        raise rows.error(end // 2, f"the {('source', 'target')[end % 2]} is missing. Every row needs two nodes.")
    return labels, numbers[0::2], numbers[1::2]


def number_labels(cells: Cells, where: Where) -> tuple[list[str], np.ndarray]:
    """The different labels in order of appearance, and each cell's number among them."""
    if cells.lengths.max(initial=0) > MAX_LABEL_BYTES:
        raise InputError(
            f"{where(int(cells.lengths.argmax()))}: a label is longer than the limit of {MAX_LABEL_BYTES:,} bytes."
        )
    distinct, numbers = cells.distinct()
    labels = unquoted(distinct).texts()
    joined = "".join(labels)
    if '"' in joined or "\xa0" in joined or 0 < distinct.start_with(b'"').sum() < len(labels):
        # With quotes or without, and beside a no-break space, it is the same label.
        positions: dict[str, int] = {}
        merged = [positions.setdefault(unquote(text.strip("\xa0 ")), len(positions)) for text in distinct.texts()]
        labels, numbers = list(positions), np.array(merged, np.int32)[numbers]
    return labels, numbers


def _read_capacities(table: Table, position: int, options: Options, notes: list[str]) -> Amounts:
    where = table.rows.where
    cells, unit = without_unit(unquoted(table.rows.column(position)), where)
    mark = options.decimal_mark or find_decimal_mark(cells, where, table.delimiter)
    if unit:
        notes[-1] += f", in {unit}"
    if mark == ",":
        notes[-1] += ", with decimal commas"
    if cells.contain(separator := "." if mark == "," else ",").any():
        notes[-1] += f", where {shown(separator)} separates thousands"
    faults, names = options.faults, table.names
    if not names and not looks_like_number(first := cells.text(0)) and (not first or first.lower() not in NO_VALUE):
        advice = "If this line is a header, use --header yes; if it is a title, start it with #."
        faults = faults._replace(hint=f"{faults.hint} {advice}")
    amounts = parse_amounts(cells, where, mark, faults)
    if names:
        beside = unit_name(names[position], names)
        column = None if beside is None else names.index(str(beside))
    else:
        # Between blanks, `10 Gbps` is two cells.
        beside, column = f"column {position + 2}", position + 1
        column = column if any(map(is_unit, table.rows.words(0)[column : column + 1])) else None
    if column is not None:
        amounts, remark = in_one_unit(amounts, beside, unquoted(table.rows.column(column)), where, options)
        notes[-1] += remark
    return amounts
