"""Whether the lines of a text make a table.

A text in no known format is taken for an edge list. Advice on its rows and columns can work only if it is one.
"""

import re

import numpy as np

from cutnodes.networks.errors import InputError, counted, no_table, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.tables.body import Table
from cutnodes.networks.reading.tables.columns import usual_ends
from cutnodes.networks.reading.tables.delimiters import leaves_bracket_open, other_delimiter
from cutnodes.networks.reading.tables.doubtful_ends import SIF_SIGN, seems_sif
from cutnodes.networks.reading.tables.edge_list import list_table
from cutnodes.networks.reading.tables.headers import SAMPLE_ROWS, first_rows

_KEY = re.compile(r"\w+(?::|=\S*)")


def list_text_table(table: Table, options: Options) -> Listing:
    try:
        check_widths(table)
        listing = list_table(table, options)
    except InputError as error:
        raise _other_format(table, options) or error from None
    if not table.names and options.format != "edgelist" and len(table.rows):
        _refuse_neighbour_lists(table)
        listing.guesses += _setting_guesses(listing)
    return listing


def check_widths(table: Table) -> None:
    """A row with another number of cells may have its values in the wrong columns."""
    rows, misfits = table.rows, _misfits(table)
    if not misfits.any():
        return
    row = int(misfits.argmax())
    if rows.widths[row] == 1:
        hint = "Its target is missing. If it is a remark, start it with #."
    elif rows.widths[row] < table.width:
        hint = "Between blanks, write an empty cell as two quotes."
    elif misfits.all():
        hint = "Give each column a name, or put quotes around a value that holds the delimiter."
    else:
        hint = "Put quotes around a value that holds the delimiter."
    raise rows.error(row, f"{_width_fault(table, row)}. {hint}")


def _misfits(table: Table) -> np.ndarray:
    least = table.width if table.delimiter == " " and table.width > 3 else 2
    return (table.rows.widths > table.width) | (table.rows.widths < least)


def _width_fault(table: Table, row: int) -> str:
    if table.rows.widths[row] == 1:
        return "this row has only one cell"
    others = "the header has" if table.names else "others have"
    return f"this row has {counted(table.rows.widths[row], 'cell')}, but {others} {table.width}"


def _refuse_neighbour_lists(table: Table) -> None:
    rows = table.rows
    if rows.words(0)[0].endswith(":") and all(label.endswith(":") for label in rows[:5000].texts(0)):
        raise rows.error(
            0,
            "each row seems to list a node, a colon and its neighbours. Write two labels and perhaps a capacity "
            f"in each row, or use {spell('format', 'edgelist')} if that is so already.",
        )


def _setting_guesses(listing: Listing) -> list[str]:
    """A line such as `link1=a,b,5` reads as an edge, but then no node stands at both ends of edges."""
    label = next((label for label in listing.labels[:2] if "=" in str(label).rstrip("=")), None)
    if label is None or len(np.intersect1d(listing.tails, listing.heads)):
        return []
    return [
        f"{shown(label)} is read as a node, but the file may be no table with a row for each link. "
        f"If it is one, say so with {spell('format', 'edgelist')}."
    ]


def _other_format(table: Table, options: Options) -> InputError | None:
    """The refusal for lines that are more likely something else than a table with a mistake."""
    rows = table.rows
    assert isinstance(rows, Rows)
    if rows.widths.max() < 2 and (mark := other_delimiter(rows[:SAMPLE_ROWS].texts(0))):
        return rows.error(0, f"each row is one cell. If {shown(mark)} separates them, use {spell('delimiter', mark)}.")
    if not table.names and table.delimiter.isspace() and _misfits(table).any() and seems_sif(rows):
        return rows.error(0, f"the lines differ in length. If {SIF_SIGN}, use {spell('format', 'sif')}.")
    # A header or trailing delimiters show that a short row only ends in empty cells.
    has_empty_cells = table.is_padded or (bool(table.names) and table.delimiter != " ")
    odd = _misfits(table) | ((rows.widths < table.width) & (not has_empty_cells))
    if (table.names or odd.any()) and (row := _further_header(rows)) is not None:
        return no_table(rows.where(row), "a header stands below other rows")
    # Without a header, an odd first line is a mistake or a title only if the other lines are edges.
    is_other_heading = not table.names and odd[0] and not _reads(table._replace(rows=rows[~odd]), options)
    if is_other_heading or (odd.any() and not _are_mistakes(table, odd)):
        return no_table(rows.where(row := int(odd.argmax())), _width_fault(table, row))
    sample = first_rows(rows)
    if not table.names and 2 * sum(map(_is_code, sample)) > len(sample):
        return no_table(rows.where(0), "its cells hold keys or parts of statements")
    return None


def _reads(table: Table, options: Options) -> bool:
    try:
        list_table(table, options)
    except InputError:
        return False
    return True


def _are_mistakes(table: Table, odd: np.ndarray) -> bool:
    """Mistakes are of one kind and stand here and there. Other formats have lines of several kinds, in sections."""
    widths, names = table.rows.widths, table.names or []
    is_single = widths == 1
    kinds = sum(kind[odd].any() for kind in (is_single, widths > table.width, ~is_single & (widths < table.width)))
    runs = np.count_nonzero(np.diff(odd, prepend=False) & odd)
    are_sections = runs <= 3 and odd.sum() >= 3 * runs
    if len(names) > 1 and (not table.guessed or usual_ends(names)):
        return kinds == 1 or not are_sections
    are_few = _misfits(table).sum() <= max(len(widths) / 5, 1) and is_single.sum() <= (len(widths) > 1)
    return bool(kinds == 1 and are_few and not are_sections)


def _further_header(rows: Rows) -> int | None:
    last_cells = rows.cells[rows.first + rows.widths - 1]
    wordy = np.flatnonzero(~last_cells.start_with(b"0123456789")).tolist()
    candidates = wordy[:SAMPLE_ROWS] + wordy[SAMPLE_ROWS:][-SAMPLE_ROWS:]
    return next((row for row in candidates if row and usual_ends(rows.words(row), short=False)), None)


def _is_code(row: list[str]) -> bool:
    """As are `from: a`, `Line bus1=a bus2=b`, `CREATE (a {id: 1})`, `link = a b` and `a to b .`."""
    is_key = [bool(_KEY.fullmatch(cell)) for cell in row]
    is_statement = len(row) > 3 and (row[1] == "=" or row[-1] in (".", ";"))
    return is_statement or any(is_key[:2]) or sum(is_key) > 1 or any(map(leaves_bracket_open, row[:2]))
