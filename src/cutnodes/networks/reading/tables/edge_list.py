"""Edge lists: a row for each edge, with two labels and perhaps a capacity among its cells.

Every table comes here: CSV, a sheet, a Parquet file and a DataFrame.
"""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Amounts
from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.capacities.units import in_one_unit, is_row_of_units, is_unit, unit_name
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import other_spelling
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading import link_fields
from cutnodes.networks.reading.tables import doubtful_ends
from cutnodes.networks.reading.tables.body import AnyRows, Table
from cutnodes.networks.reading.tables.capacity_names import capacity_guesses
from cutnodes.networks.reading.tables.cell_values import check_labels, empty_label_guesses, read_amounts
from cutnodes.networks.reading.tables.columns import TOTAL, Columns, choose_columns, unit_note, usual_ends, which_ends


def list_table(table: Table, options: Options) -> Listing:
    rows, names, remarks = table.rows, table.names, list(table.notes)
    if names and len(rows) > 1 and is_row_of_units(rows.words(0)):
        remarks.append(f"skipped {rows.line(0)}, which only adds to the header")
        rows = rows[1:]
    if not len(rows):
        nothing = np.zeros(0, np.int32)
        return Listing([], nothing, nothing, None, rows.where, notes=["an edge list with no rows", *remarks])
    first = (rows.words(0) + [""] * table.width)[: table.width]
    columns = _choose_columns(table._replace(rows=rows), first, options)
    titles: Sequence[Hashable] = names or range(1, table.width + 1)
    ends = f"columns {shown(titles[columns.source])} and {shown(titles[columns.target])}"
    notes = [table.kind if names else f"{table.kind}, no header", f"nodes from {ends}", unit_note(options, "pair")]
    amounts = None
    if columns.capacity is not None:
        amounts, remark = _read_capacities(rows, columns.capacity, first, table, options)
        notes[-1] = f"capacity from column {shown(titles[columns.capacity])}{remark}"
        if _ends_in_total(rows, amounts):
            notes.append("skipped the last row, a total")
            rows, amounts = rows[:-1], amounts.take(np.arange(len(rows) - 1))
    labels, numbers = rows.numbered(columns.source, columns.target)
    if "" in labels:
        end = int(np.argmax(numbers == labels.index("")))
        raise rows.error(end // 2, f"the {('source', 'target')[end % 2]} is missing. Every row needs two nodes.")
    listing = Listing(labels, numbers[0::2], numbers[1::2], amounts, rows.where, False, Repeats.EDGE_LIST, notes)
    if names and columns.capacity is not None:
        others = [name for position, name in enumerate(names) if position not in columns]
        listing.guesses += capacity_guesses(names[columns.capacity], others, options, "column")
    _check_header(listing, table, first, columns, options)
    if names and not table.top and options.source is None and options.target is None:
        listing.guesses += _misplaced_header_guesses(list(map(str, names)), first, labels)
    check_labels(listing, options, f"the {ends}")
    if options.format != "edgelist":
        listing.guesses += empty_label_guesses(listing)
    _read_link_fields(listing, rows, titles, first, columns, options)
    listing.notes += remarks
    listing.guesses += table.guesses
    return listing


def _choose_columns(table: Table, first: list[str], options: Options) -> Columns:
    rows, names, width = table.rows, table.names, table.width
    empty = [position for position, cell in enumerate(first) if not cell and rows.is_empty(position)]
    fillers = [position for position in empty if width > 3 and not (names and names[position] != "")]
    is_arrow = width > 2 and first[1] in doubtful_ends.ARROWS and not (names and names[1] != "")
    if is_arrow and len(rows.numbered(1)[0]) == 1:
        fillers.append(1)
    is_open = options.source is None and options.target is None
    # The numbers that pandas gives columns by default say nothing.
    is_unnamed = not names or names == list(range(width))
    if is_open and is_unnamed:
        doubtful_ends.check_first_columns(table, [each for each in range(width) if each not in fillers], options)
    columns = choose_columns(names, width, options, rows.name, fillers, empty if names else ())
    if is_open and not is_unnamed and doubtful_ends.contradict_header(rows, names or [], columns, options):
        raise which_ends(names, width, rows.name)
    return columns


def _read_capacities(
    rows: AnyRows, position: int, first: list[str], table: Table, options: Options
) -> tuple[Amounts, str]:
    faults, names, cell = options.faults, table.names, first[position]
    if not names and not looks_like_number(cell) and (not cell or cell.lower() not in NO_VALUE):
        advice = f"If this line is a header, use {spell('header', 'yes')}; if it is a title, start it with #."
        faults = faults._replace(hint=f"{faults.hint} {advice}")
    amounts, remark = read_amounts(rows.values(position), rows.where, table.delimiter, options, faults)
    if names:
        beside = unit_name(names[position], names)
        column = None if beside is None else names.index(beside)
    else:
        # Between blanks, `10 Gbps` is two cells.
        beside, column = f"column {position + 2}", position + 1
        column = column if any(map(is_unit, first[column : column + 1])) else None
    if column is None:
        return amounts, remark
    units, numbers = rows.numbered(column)
    amounts, converted = in_one_unit(amounts, beside, units, numbers, rows.where, options)
    return amounts, remark + converted


def _ends_in_total(rows: AnyRows, amounts: Amounts) -> bool:
    """Whether the last row says `Total`, and its capacity is indeed the sum of the others."""
    if len(rows) < 3 or not (word := next(filter(TOTAL.fullmatch, rows.words(-1)), None)):
        return False
    values = amounts.as_floats()
    return math.isclose(values[:-1].sum(), values[-1]) and not any(
        word in rows[:-1].texts(position) for position in range(rows.widths[-1])
    )


def _check_header(listing: Listing, table: Table, first: list[str], columns: Columns, options: Options) -> None:
    """Once the nodes are known, they may speak against what was made of the first line."""
    labels, tails, heads = listing.labels, listing.tails, listing.heads
    is_in_doubt = any(name in labels for row in table.guessed for name in map(row.__getitem__, columns[:2]))
    if not table.names and options.header is None and len(tails) > 1:
        starts_alone = heads[0] == 1 and min(tails[1:].min(), heads[1:].min()) > 1
        # pandas writes 0,1,2 above columns without names.
        is_numbering = table.delimiter != " " and first == list(map(str, range(table.width)))
        is_in_doubt = is_numbering and table.width > 2 and starts_alone
        is_wordy = listing.amounts is None and not any(looks_like_number(str(label)) for label in labels[:2])
        if is_numbering or (is_wordy and starts_alone):
            hint = f"{spell('header', 'yes')} if it names the columns"
            listing.notes.append(f"read {listed(labels[:2])} as an edge ({hint})")
        if starts_alone and (is_numbering or is_wordy):
            listing.guesses.append(
                f"The first row is read as an edge, but no other row has {listed(labels[:2])}. "
                f"Say whether it is a header with {spell('header', 'yes|no')}."
            )
    if is_in_doubt:
        raise InputError(
            f"{table.top}: this line may be a header or an edge. Say which with {spell('header', 'yes|no')}."
        )


def _misplaced_header_guesses(names: list[str], first: list[str], labels: Sequence[Hashable]) -> list[str]:
    """A DataFrame has names, even if the file that it was read from had none, and the reverse."""
    confirm = f"or confirm the columns with {spell('source', 'COLUMN')} and {spell('target', 'COLUMN')}."
    if names == list(map(str, range(len(names)))):
        problem = f"The first row, {listed(first, 5)}, is read as an edge. If it is the header, make it that, {confirm}"
        return [problem] * (usual_ends(first, short=False) is not None)
    is_like_edge = (len(names) == 2 or any(map(looks_like_number, names))) and not usual_ends(names)
    if is_like_edge and any(name in labels or other_spelling(name) in labels for name in names[:2]):
        return [
            f"The names of the columns, {listed(names, 5)}, look like an edge, which is left out. "
            f"Load the table with read_csv(..., header=None), {confirm}"
        ]
    return []


def _read_link_fields(
    listing: Listing, rows: AnyRows, titles: Sequence[Hashable], first: list[str], columns: Columns, options: Options
) -> None:
    if columns.id is not None:
        link_fields.read_ids(listing, f"column {shown(titles[columns.id])}", *rows.numbered(columns.id))
    if columns.one_way is not None:
        link_fields.read_one_way(listing, "column", titles[columns.one_way], *rows.numbered(columns.one_way))
    elif options.one_way is None and options.directions is None:
        unused = {
            position: title
            for position, title in enumerate(titles)
            if position not in columns
            if not link_fields.is_kind(title) or link_fields.is_way(first[position])
        }
        if 1 in unused and first[1] in ("->", "→"):
            listing.guesses.append(link_fields.arcs_guess(f"{shown(first[1])} stands between the nodes"))
        link_fields.warn_of_one_way(listing, "column", unused, rows.numbered)
