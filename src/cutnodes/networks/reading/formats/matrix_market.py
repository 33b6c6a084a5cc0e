"""Matrix Market: a square matrix whose entry (i, j) is the capacity from node i to node j."""

import numpy as np

from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.numbered import (
    check_count,
    check_widths,
    declared_count,
    edge_ends,
    read_capacities,
)
from cutnodes.networks.reading.line_splitting import Rows, split_words

_VALUES_IN_A_LINE = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(text: Text, options: Options) -> Listing:
    rows = split_words(text).without()
    layout, field, symmetry = _banner(rows, options)
    rows = rows.without(b"%")
    size = rows.words(0) if len(rows) else []
    place = rows.where(0) if len(rows) else text.name
    is_list = layout == "coordinate" and len(rows) and (rows.widths == 2 + _VALUES_IN_A_LINE[field]).all()
    hint = f" If this line is an edge, use {spell('format', 'edgelist')}." * bool(is_list)
    if len(size) != (3 if layout == "coordinate" else 2) or not size[-1].isdecimal():
        raise InputError(f"{place}: expected the line 'ROWS COLUMNS{' ENTRIES' * (layout == 'coordinate')}'.{hint}")
    node_count, column_count = (declared_count(word, "node", place) for word in size[:2])
    if node_count != column_count:
        hint *= size[-1] != str(len(rows) - 1)
        raise InputError(f"{place}: the matrix is {node_count} by {column_count}, and a network's is square.{hint}")
    entries = rows[1:]
    if layout == "coordinate":
        check_count(len(entries), declared_count(size[2], "edge", place), "entry line", place)
        values = _VALUES_IN_A_LINE[field]
        check_widths(entries, 2 + values, "ROW COLUMN" + " VALUE" * values)
        tails, heads = edge_ends(entries, 0, node_count)
        cells = entries.column(2) if values else None
    else:
        entries, tails, heads = _dense_entries(entries, node_count, symmetry == "general", place, options)
        cells = entries.column(0)
    amounts, note = read_capacities(cells, entries.where, options, "entries as capacities")
    notes = [f"Matrix Market, {symmetry}", note]
    directed, repeats = (True, Repeats.MATRIX) if symmetry == "general" else (False, Repeats.UNDIRECTED)
    return Listing(range(1, node_count + 1), tails, heads, amounts, entries.where, directed, repeats, notes)


def _banner(rows: Rows, options: Options) -> list[str]:
    """The layout, the field and the symmetry."""
    words = [word.lower() for word in rows.words(0)] if len(rows) else []
    if (
        len(words) != 5
        or words[0].lstrip("%") != "matrixmarket"
        or words[2] not in ("coordinate", "array")
        or words[3] not in _VALUES_IN_A_LINE
        or words[4] not in _SYMMETRIES
    ):
        raise InputError(
            f"{rows.text.name}: a Matrix Market file starts with a line such as "
            f"'%%MatrixMarket matrix coordinate real symmetric'. For a plain list, use {spell('format', 'edgelist')}."
        )
    if words[3] == "complex" or words[4] == "skew-symmetric":
        if words[2] == "array":
            raise rows.error(0, "a dense matrix must hold real numbers from 0 up.")
        if not options.ignores_capacities:
            raise rows.error(
                0, f"complex or skew-symmetric entries are no capacities. Use {spell('capacity', 'none')}."
            )
    return words[2:]


def _dense_entries(
    entries: Rows, size: int, is_general: bool, place: str, options: Options
) -> tuple[Rows, np.ndarray, np.ndarray]:
    """The lines that are not 0, and their rows and columns. A symmetric file has the lower triangle only."""
    check_count(len(entries), size * size if is_general else size * (size + 1) // 2, "entry line", place)
    check_widths(entries, 1, "VALUE")
    heads, tails = np.divmod(np.arange(size * size), max(size, 1)) if is_general else np.triu_indices(size)
    amounts = parse_amounts(entries.column(0), entries.where, faults=options.faults._replace(hint=""))
    present = (amounts.digits > 0) | amounts.infinite
    return entries[present], tails[present], heads[present]
