"""A pandas DataFrame as a list of edges or as an adjacency matrix. pandas is not imported here."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.format_table import FORMATS
from cutnodes.networks.reading.names import usual_ends
from cutnodes.networks.reading.tables.adjacency import read_if_matrix
from cutnodes.networks.reading.tables.edge_list import list_table
from cutnodes.networks.reading.tables.ends import which_ends, with_index
from cutnodes.networks.reading.tables.table import InputTable
from cutnodes.networks.reading.tables.typed_rows import TypedRows, as_text


def list_frame(frame: Any, options: Options) -> Listing:
    options.refuse_all_but(tuple({*FORMATS["edgelist"].options} - {"header", "delimiter"}), "a DataFrame")
    if (options.format == "matrix" or abs(len(frame) - frame.shape[1]) <= 1) and (
        matrix := _list_matrix(frame, options)
    ):
        return matrix
    table = frame_table(frame, options)
    # `pivot` and `crosstab` name the axis of the columns. Their nodes stand on the axes, and not in the cells.
    if frame.columns.name is not None and options.source is None and not usual_ends(table.names or ()):
        raise which_ends(
            table,
            f"the columns are the values of {shown(frame.columns.name)}, as in a cross table. If each cell is a link, "
            "pass frame.stack().dropna().reset_index(name='capacity'). Or is each row a link?",
        )
    return list_table(table, options)


def frame_table(frame: Any, options: Options) -> InputTable:
    """The rows that are not empty. The index is among the columns if it may hold nodes."""
    columns, numbers = _columns(frame), np.arange(len(frame))
    if columns and all(column.hasnans for column in columns) and not any(frame.index.names):
        numbers = numbers[frame.notna().any(axis=1).to_numpy()]
    rows, names = with_index(list(frame.columns), columns, _levels(frame), partial(_rows, frame, numbers), options)
    return InputTable(rows, names, len(names), "DataFrame")


def table_with_index(frame: Any) -> InputTable:
    """Its columns and then its index, named or not."""
    rows = _rows(frame, np.arange(len(frame)), [*_columns(frame), frame.index])
    return InputTable(rows, [*frame.columns, frame.index.name or ""], frame.shape[1] + 1, "DataFrame")


def _columns(frame: Any) -> list[Any]:
    return [column for _, column in frame.items()]


def _levels(frame: Any) -> dict[Hashable, Any]:
    """The levels of the index that may hold nodes. One without a name does only beside too few columns."""
    index = frame.index
    counts_rows = index.nlevels == 1 and index.dtype.kind in "iu"
    has_no_ends = frame.shape[1] < 2 or (frame.dtypes.iloc[0].kind in "iuf") != (frame.dtypes.iloc[1].kind in "iuf")
    is_needed = not counts_rows and frame.shape[1] + index.nlevels <= 3 and has_no_ends
    return {
        f"level_{level}" if name is None else name: index.get_level_values(level)
        for level, name in enumerate(index.names)
        if name is not None or is_needed
    }


def _rows(frame: Any, numbers: np.ndarray, columns: list[Any]) -> TypedRows:
    def fetch(position: int, rows: np.ndarray) -> np.ndarray:
        column = columns[position]
        if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
            return column.to_numpy()[rows]
        cells = column.array if len(rows) == len(column) else column.array[rows]
        return np.where(cells.isna(), np.array(None), np.asarray(cells.astype(object)))

    return TypedRows("a DataFrame", fetch, frame.index.__getitem__, numbers, np.full(len(numbers), len(columns)), True)


def _list_matrix(frame: Any, options: Options) -> Listing | None:
    """The index names the rows, or else the first column, where read_csv leaves them. Labels stay as they are."""
    columns, top, left = _columns(frame), list(map(as_text, frame.columns)), frame.index.to_flat_index()
    has_top, names = not _are_default(top), list(map(as_text, left))
    if len(columns) == len(frame) + 1 and (_are_default(names) or not set(top).issuperset(names)):
        left, columns, top, names = columns[0], columns[1:], top[1:], list(map(as_text, columns[0]))
    shares_names = has_top and not _are_default(names) and not set(top).isdisjoint(names)
    if len(columns) != len(frame) and not shares_names:
        if options.format == "matrix":
            raise InputError(f"a DataFrame of the shape {frame.shape} is no square matrix.")
        return None
    is_named_twice = has_top and len(set(top)) == len(top) > 1 and sorted(names) == sorted(top)
    if is_named_twice and options.format != "edgelist":
        by_name = dict(zip(top, columns, strict=True))
        columns, top, options = [by_name[name] for name in names], names, replace(options, format="matrix")
    elif options.format == "matrix" and len(frame) == frame.shape[1] and _are_default(names):
        left = frame.columns.to_flat_index()
    rows = _rows(frame, np.arange(len(frame)), [left, *columns])
    listing = read_if_matrix(rows, ["", *top] if has_top else None, "", replace(options, header=has_top))
    if listing:
        listing.labels, listing.notes[0] = left.tolist(), "DataFrame, adjacency matrix"
    return listing


def _are_default(names: list[str]) -> bool:
    """The numbers that pandas gives rows and columns are no names."""
    return names == list(map(str, range(len(names))))
