"""A pandas DataFrame as a list of edges or as an adjacency matrix. pandas is not imported here."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options
from cutnodes.networks.reading.format_table import FORMATS
from cutnodes.networks.reading.tables.adjacency import CORNER, has_entries, is_like_matrix
from cutnodes.networks.reading.tables.body import Table
from cutnodes.networks.reading.tables.columns import unit_note, usual_capacities, usual_ends
from cutnodes.networks.reading.tables.edge_list import list_table
from cutnodes.networks.reading.tables.index_columns import with_index
from cutnodes.networks.reading.tables.typed_rows import TypedRows


def list_frame(frame: Any, options: Options) -> Listing:
    is_open = options.source is None and options.target is None and options.format != "edgelist"
    if is_open and (matrix := _as_matrix(frame)) is not None:
        return _from_named_matrix(matrix, options)
    options.refuse_all_but(tuple({*FORMATS["edgelist"].options} - {"header", "delimiter"}), "a DataFrame")
    rows, names = with_index(*_columns(frame), options)
    return list_table(Table(rows, names, len(names), "DataFrame"), options)


def frame_table(frame: Any) -> Table:
    """Its columns and then its index, named or not."""
    names, columns, _, rows_of = _columns(frame)
    return Table(rows_of([*columns, frame.index]), [*names, frame.index.name or ""], len(names) + 1, "DataFrame")


def _columns(frame: Any) -> tuple[list[Any], list[Any], dict[Any, Any], Callable[[list[Any]], TypedRows]]:
    """The names, the columns, the named levels of the index, and what makes rows of some of these."""
    index, columns = frame.index, [column for _, column in frame.items()]
    levels = {name: index.get_level_values(level) for level, name in enumerate(index.names) if name is not None}
    numbers = np.arange(len(frame))
    if columns and all(column.hasnans for column in columns) and not levels:
        numbers = numbers[frame.notna().any(axis=1).to_numpy()]

    def rows_of(chosen: list[Any]) -> TypedRows:
        def fetch(position: int, rows: np.ndarray) -> np.ndarray:
            column = chosen[position]
            if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
                return column.to_numpy()[rows]
            cells = column.array if len(rows) == len(column) else column.array[rows]
            return np.where(cells.isna(), np.array(None), np.asarray(cells.astype(object)))

        return TypedRows("a DataFrame", fetch, index.__getitem__, numbers, np.full(len(numbers), len(chosen)), True)

    return list(frame.columns), columns, levels, rows_of


def _as_matrix(frame: Any) -> Any:
    """The frame as a square whose rows and columns have the same names, if it is one. Refuses if it may be."""
    if frame.shape[1] == len(frame) + 1:
        # read_csv leaves the names of the rows in the first column.
        frame = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].to_numpy(object))
    if not 1 < len(frame) == frame.shape[1]:
        return None
    rows, columns = (list(map(str, names)) for names in (frame.index, frame.columns))
    corner = [list(map(str, row)) for row in frame.iloc[:CORNER, :CORNER].to_numpy(object).tolist()]
    # The numbers that pandas gives rows and columns by default are no names.
    is_named_twice = sorted(rows) == sorted(set(columns)) and columns != list(map(str, range(len(columns))))
    if not has_entries(corner, is_named_twice) or (usual_ends(columns, short=len(columns) == 2) and not is_named_twice):
        return None
    if is_named_twice:
        return frame.iloc[:, [columns.index(name) for name in rows]]
    if is_like_matrix(corner) and not usual_capacities(columns):
        raise InputError(
            "a DataFrame: this may be an adjacency matrix or a list of edges. For a matrix, pass "
            "scipy.sparse.coo_array(frame) of its numbers. For a list, name its source and target columns."
        )
    return None


def _from_named_matrix(frame: Any, options: Options) -> Listing:
    options.refuse_all_but((), "an adjacency matrix")
    labels, entries = frame.index.tolist(), frame.astype(object).where(frame.notna(), 0).to_numpy()
    tails, heads = np.nonzero((entries != 0) & ~np.eye(len(labels), dtype=bool))

    def where(entry: int) -> str:
        return f"entry ({shown(labels[tails[entry]])}, {shown(labels[heads[entry]])})"

    amounts = None if options.ignores_capacities else amounts_of(entries[tails, heads], where, options.faults)
    notes = ["DataFrame, adjacency matrix", "entries as capacities" if amounts else unit_note(options)]
    return Listing(labels, tails, heads, amounts, where, True, Repeats.MATRIX, notes)
