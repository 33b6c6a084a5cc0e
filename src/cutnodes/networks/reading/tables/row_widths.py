"""Rows that have another number of cells than the rest, and so may have values in the wrong columns."""

import numpy as np

from cutnodes.networks.errors import counted
from cutnodes.networks.reading.line_splitting import Rows, unquoted
from cutnodes.networks.reading.tables.body import Table


def check_widths(table: Table) -> None:
    rows, faulty = table.rows, misfits(table)
    if not faulty.any():
        return
    row = int(faulty.argmax())
    if rows.widths[row] == 1:
        how = ", with the delimiter of the other rows" * bool(table.delimiter)
        hint = f"Give it two nodes{how}. If it is a remark, start it with #."
    elif rows.widths[row] < table.width:
        hint = "Between blanks, write an empty cell as two quotes."
    elif faulty.all():
        hint = "Give each column a name, or put quotes around a value that holds the delimiter."
    elif are_remarks(table)[row]:
        hint = "Delete the cells that are too many. If it is a remark, start it with #."
    else:
        hint = "Put quotes around a value that holds the delimiter, or look for a lost line break or a cell too many."
    raise rows.error(row, f"{width_fault(table, row)}. {hint}")


def misfits(table: Table) -> np.ndarray:
    least = table.width if table.delimiter == " " and table.width > 3 else 2
    return (table.rows.widths > table.width) | (table.rows.widths < least)


def are_remarks(table: Table) -> np.ndarray:
    """The rows that no quotes make links: those of one cell, and wide ones that end in words below numbers."""
    rows, ends_in_words = table.rows, end_in_words(table)
    is_full = rows.widths == table.width
    return (rows.widths == 1) | (
        (rows.widths > table.width) & ends_in_words & (2 * ends_in_words[is_full].sum() < is_full.sum())
    )


def end_in_words(table: Table) -> np.ndarray:
    rows = table.rows
    assert isinstance(rows, Rows)
    return ~unquoted(rows.cells[rows.first + rows.widths - 1]).start_with(b"0123456789")


def width_fault(table: Table, row: int) -> str:
    if table.rows.widths[row] == 1:
        return "this row has only one cell"
    others = "the header has" if table.names else "others have"
    return f"this row has {counted(table.rows.widths[row], 'cell')}, but {others} {table.width}"
