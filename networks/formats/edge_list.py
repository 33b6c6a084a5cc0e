"""Edge lists: a row for each edge, with two labels and perhaps a capacity among its cells."""

from collections.abc import Hashable

import numpy as np

from cutnodes.networks.amounts import Amounts
from cutnodes.networks.cells import Cells
from cutnodes.networks.columns import Columns, choose_columns, describe_columns, ignoring_cure
from cutnodes.networks.errors import counted, shown
from cutnodes.networks.formats.table import Table, find_table
from cutnodes.networks.labels import interleave
from cutnodes.networks.limits import MAX_LABEL_BYTES
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.numerals import find_decimal_mark, parse_amounts
from cutnodes.networks.options import DELIMITERS, Options
from cutnodes.networks.rows import Rows, unquote, unquoted
from cutnodes.networks.text import Text

_DELIMITER_NAMES = {mark: f"{name}s" for name, mark in DELIMITERS.items()}


def read(text: Text, options: Options) -> Listing:
    table = find_table(text, options)
    rows, names = table.rows, table.names
    kind = f"edge list with {_DELIMITER_NAMES.get(table.delimiter, shown(table.delimiter))}"
    if not len(rows):
        nothing = np.zeros(0, np.int32)
        return Listing(
            [], nothing, nothing, None, rows.where, notes=["an edge list with no rows", *table.notes]
        )
    width = _check_widths(table)
    columns = choose_columns(names, width, options, text.name)
    labels, tails, heads = _read_ends(rows, columns)
    if table.doubtful_header and names and {names[columns.source], names[columns.target]} & set(labels):
        raise text.error(table.top, "this line may be a header or an edge. Say which with --header yes|no.")
    notes = [kind if names else f"{kind}, no header", *describe_columns(columns, names, options)]
    amounts = None if columns.capacity is None else _read_capacities(table, columns.capacity, options, notes)
    return Listing(
        labels, tails, heads, amounts, rows.where, repeats=Repeats.EDGE_LIST, notes=notes + table.notes
    )


def _check_widths(table: Table) -> int:
    """The number of columns. A row with another number of cells may have its values in the wrong ones."""
    widths = table.rows.widths
    usual = int(np.bincount(widths).argmax())
    width = len(table.names) if table.names else max(usual, min(int(widths.max()), 3))
    faulty = widths > width
    if table.delimiter == " " and width > 3:
        faulty |= widths < width
    if faulty.any():
        row = int(np.argmax(faulty))
        raise table.rows.error(
            row,
            f"this row has {counted(widths[row], 'cell')}, but {'the header has' if table.names else 'others have'} "
            f"{width}. Put quotes around a value that holds the delimiter, or name the right --delimiter.",
        )
    if width < 2:
        raise table.rows.error(
            0,
            "expected an edge: two node labels, then perhaps a capacity. "
            "Name the --delimiter if it is unusual, or the --format if this is no edge list.",
        )
    return width


def _read_ends(rows: Rows, columns: Columns) -> tuple[list[Hashable], np.ndarray, np.ndarray]:
    sources, targets = rows.column(columns.source), rows.column(columns.target)
    ends = Cells(
        sources.data, interleave(sources.starts, targets.starts), interleave(sources.ends, targets.ends)
    )
    if ends.lengths.max() > MAX_LABEL_BYTES:
        raise rows.error(
            ends.lengths.argmax() // 2, f"a label is longer than the limit of {MAX_LABEL_BYTES:,} bytes."
        )
    distinct, numbers = ends.distinct()
    labels: list[Hashable] = list(distinct.texts())
    if _may_be_respelled(distinct):
        # With quotes or without, and beside a no-break space, it is the same label.
        positions: dict[Hashable, int] = {}
        merged = [
            positions.setdefault(unquote(str(label).strip("\xa0 ")), len(positions)) for label in labels
        ]
        labels, numbers = list(positions), np.array(merged, np.int32)[numbers]
    if "" in labels:
        end = int(np.argmax(numbers == labels.index("")))
        raise rows.error(
            end // 2, f"the {('source', 'target')[end % 2]} is missing. Every row needs two nodes."
        )
    return labels, numbers[0::2], numbers[1::2]


def _may_be_respelled(cells: Cells) -> bool:
    last_bytes = np.frombuffer(cells.data, np.uint8)[cells.ends - 1]
    return bool(cells.start_with(b'"\xc2').any() or (last_bytes == 0xA0).any())


def _read_capacities(table: Table, position: int, options: Options, notes: list[str]) -> Amounts:
    cells, where = unquoted(table.rows.column(position)), table.rows.where
    mark = options.decimal_mark or find_decimal_mark(cells, where, table.delimiter)
    if mark == ",":
        notes[-1] += ", with decimal commas"
    return parse_amounts(cells, where, mark, ignoring_cure(options))
