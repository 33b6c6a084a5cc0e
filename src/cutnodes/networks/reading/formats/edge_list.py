"""Edge lists: a row for each edge, with two labels and perhaps a capacity among its cells."""

import math
import re
from dataclasses import replace

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.from_text import find_decimal_mark, looks_like_number, parse_amounts
from cutnodes.networks.capacities.units import without_unit
from cutnodes.networks.errors import counted, listed, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import interleave, look_alikes
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.limits import MAX_LABEL_BYTES
from cutnodes.networks.reading.line_splitting import Rows, unquote, unquoted
from cutnodes.networks.reading.options import Options
from cutnodes.networks.reading.spans import Cells
from cutnodes.networks.reading.tables.body import Table, find_table
from cutnodes.networks.reading.tables.columns import (
    Columns,
    choose_attribute,
    choose_columns,
    describe_columns,
    ignoring_cure,
    refuse_matrix,
)
from cutnodes.networks.reading.tables.delimiters import preamble_end

_DELIMITER_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "blanks"}
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt):?", re.IGNORECASE)
_ARROWS = ("-", "--", "->", "<->", "→")

# NetworkX's write_edgelist ends each line with the edge's attributes: a b {'weight': 3}
_ATTRIBUTES = re.compile(rb" \{(?:'[^\n{]*)?\}$", re.MULTILINE)
_ATTRIBUTE = re.compile(rb"'([^'\n]+)': (?:np\.\w+\()?([^,})]*)")


def read(text: Text, options: Options) -> Listing:
    if _ATTRIBUTES.search(text.data, 0, text.data.find(b"\n", preamble_end(text))):
        return _read_with_attributes(text, options)
    return _read_table(find_table(text, options), options)


def _read_table(table: Table, options: Options) -> Listing:
    rows, names, text = table.rows, table.names, table.rows.text
    if not len(rows):
        nothing = np.zeros(0, np.int32)
        return Listing([], nothing, nothing, None, rows.where, notes=["an edge list with no rows", *table.notes])
    width = _check_widths(table)
    is_square = len(rows) == width - 1 and all(map(looks_like_number, rows.words(0)[1:]))
    if names and is_square and options.source is None:
        refuse_matrix(unquoted(rows.column(0)).texts(), names[1:], text.name)
    columns = choose_columns(names, width, options, text.name, _fillers(table, width))
    kind = f"edge list with {_DELIMITER_NAMES.get(table.delimiter, shown(table.delimiter))}"
    notes = [kind if names else f"{kind}, no header", *describe_columns(columns, names, options)]
    amounts = None if columns.capacity is None else _read_capacities(table, columns.capacity, options, notes)
    if amounts is not None and _ends_in_total(rows, amounts):
        notes.append("skipped the last row, a total")
        rows, amounts = rows[:-1], amounts.take(np.arange(len(rows) - 1))
    labels, tails, heads = _read_ends(rows, columns)
    if table.doubtful_header and names and (names[columns.source] in labels or names[columns.target] in labels):
        raise text.error(table.top, "this line may be a header or an edge. Say which with --header yes|no.")
    if not names and options.header is None and amounts is None and _may_be_header(labels, tails, heads):
        notes.append(f"read {listed(labels[:2])} as an edge (--header yes if it names the columns)")
    if alike := look_alikes(labels):
        notes.append(f"{shown(alike[0])} and {shown(alike[1])} look alike, but are different nodes")
    return Listing(labels, tails, heads, amounts, rows.where, repeats=Repeats.EDGE_LIST, notes=notes + table.notes)


def _read_with_attributes(text: Text, options: Options) -> Listing:
    """Puts the capacity in the place of each line's attributes, and reads the table that this leaves."""
    names = list(dict.fromkeys(name.decode() for name, _ in _ATTRIBUTE.findall(text.data)))
    name, note = choose_attribute(names, options, text.name)

    def capacity(attributes: re.Match[bytes]) -> bytes:
        return b" " + dict(_ATTRIBUTE.findall(attributes[0])).get(str(name).encode(), b"")

    plain = replace(text, data=_ATTRIBUTES.sub(capacity, text.data))
    options = replace(options, capacity=None, header=False, delimiter=options.delimiter or " ")
    listing = _read_table(find_table(plain, options), options)
    listing.notes[:3] = "NetworkX edge list", note
    return listing


def _may_be_header(labels: list[str], tails: np.ndarray, heads: np.ndarray) -> bool:
    """Whether the first row holds two words that no other row has."""
    is_alone = len(tails) > 1 and heads[0] == 1 and min(tails[1:].min(), heads[1:].min()) > 1
    return bool(is_alone) and not any(map(looks_like_number, labels[:2]))


def _ends_in_total(rows: Rows, amounts: Amounts) -> bool:
    """Whether the last row says `Total`, and its capacity is indeed the sum of the others."""
    if len(rows) < 3 or not any(map(_TOTAL.fullmatch, rows.words(-1))):
        return False
    values = amounts.as_floats()
    word = next(filter(_TOTAL.fullmatch, rows.words(-1)))
    is_label = any(len(unquoted(rows[:-1].column(position)).equal(word)) for position in range(rows.widths[-1]))
    return not is_label and math.isclose(values[:-1].sum(), values[-1])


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
        others = "the header has" if table.names else "others have"
        raise table.rows.error(
            row,
            f"this row has {counted(widths[row], 'cell')}, but {others} {width}. "
            "Put quotes around a value that holds the delimiter, or name the right --delimiter.",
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
            "this row has only one cell, so its target is missing. If it is a remark, start it with #.",
        )
    return width


def _fillers(table: Table, width: int) -> list[int]:
    """The columns without a name that are empty throughout, or hold only the arrow of `a -> b`."""
    return [
        position
        for position, cell in enumerate(table.rows.words(0))
        if (cell in _ARROWS and position == 1 and width > 2) or (not cell and width > 3)
        if not (table.names and table.names[position])
        if len(unquoted(table.rows.column(position)).equal(cell)) == len(table.rows)
    ]


def _read_ends(rows: Rows, columns: Columns) -> tuple[list[str], np.ndarray, np.ndarray]:
    sources, targets = rows.column(columns.source), rows.column(columns.target)
    ends = Cells(sources.data, interleave(sources.starts, targets.starts), interleave(sources.ends, targets.ends))
    if ends.lengths.max() > MAX_LABEL_BYTES:
        raise rows.error(ends.lengths.argmax() // 2, f"a label is longer than the limit of {MAX_LABEL_BYTES:,} bytes.")
    distinct, numbers = ends.distinct()
    labels = unquoted(distinct).texts()
    joined = "".join(labels)
    if '"' in joined or "\xa0" in joined or 0 < distinct.start_with(b'"').sum() < len(labels):
        # With quotes or without, and beside a no-break space, it is the same label.
        positions: dict[str, int] = {}
        merged = [positions.setdefault(unquote(text.strip("\xa0 ")), len(positions)) for text in distinct.texts()]
        labels, numbers = list(positions), np.array(merged, np.int32)[numbers]
    if "" in labels:
        end = int(np.argmax(numbers == labels.index("")))
        raise rows.error(end // 2, f"the {('source', 'target')[end % 2]} is missing. Every row needs two nodes.")
    return labels, numbers[0::2], numbers[1::2]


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
    cure = ignoring_cure(options)
    if not table.names and not looks_like_number(cells.text(0)):
        cure += " If this line is a header, use --header yes; if it is a title, start it with #."
    return parse_amounts(cells, where, mark, cure)
