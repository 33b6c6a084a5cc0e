"""A pandas DataFrame as a list of edges or as an adjacency matrix. pandas is not imported here."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from cutnodes.networks.capacities.from_numbers import amounts_of, named_amounts
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.network import list_edges
from cutnodes.networks.node_numbering import other_spelling
from cutnodes.networks.options import Options
from cutnodes.networks.reading.tables import doubtful_ends
from cutnodes.networks.reading.tables.adjacency import CORNER, has_entries, is_like_matrix
from cutnodes.networks.reading.tables.columns import (
    choose_columns,
    describe_columns,
    unit_note,
    usual_capacities,
    usual_ends,
    which_ends,
)


def list_frame(frame: Any, options: Options) -> Listing:
    if options.source is None and options.target is None and (matrix := _as_matrix(frame)) is not None:
        return _from_named_matrix(matrix, options)
    names = list(frame.columns)
    empty = np.flatnonzero(frame.isna().all().to_numpy()).tolist() if len(frame) else []
    columns = choose_columns(names, len(names), options, "a DataFrame", empty=empty)
    is_unnamed = options.source is None and options.target is None and names == list(range(len(names)))
    if len(frame) and (
        _data_contradicts_positions(frame, None if options.capacity is None else columns.capacity)
        if is_unnamed
        else doubtful_ends.data_contradicts_header(columns, names, options, partial(_sample, frame))
    ):
        raise which_ends(names, len(names), options, "a DataFrame")
    sources, targets = frame.iloc[:, columns.source], frame.iloc[:, columns.target]
    for what, ends in (("source", sources), ("target", targets)):
        if ends.isna().any():
            row = frame.index[ends.isna().argmax()]
            raise InputError(f"row {shown(row)}: the {what} is missing. Every row needs two nodes.")

    def where(row: int) -> str:
        return f"row {shown(frame.index[row])} ({shown(sources.iloc[row])}, {shown(targets.iloc[row])})"

    amounts, remark = None, ""
    if (capacity := columns.capacity) is not None:
        name = names[capacity]
        # Several columns may have that name.
        amounts, remark = named_amounts(
            name, names, lambda key: frame.iloc[:, capacity if key == name else names.index(key)], where, options
        )
    notes = ["DataFrame", *describe_columns(columns, names, options)]
    notes[-1] += remark
    listing = list_edges(sources, targets, None)
    _refuse_number_and_numeral(listing.labels)
    return replace(listing, amounts=amounts, where=where, repeats=Repeats.EDGE_LIST, notes=notes)


def _sample(frame: Any, positions: Iterable[int]) -> list[set[str]]:
    rows = frame.iloc[:: len(frame) // doubtful_ends.SAMPLE_ROWS + 1]
    return [set(map(str, rows.iloc[:, position])) for position in positions]


def _data_contradicts_positions(frame: Any, capacity: int | None) -> bool:
    """Whether the cells speak against the first two columns of a frame without names."""
    width = frame.shape[1]
    if width <= 2 + (capacity is not None):
        return False
    cells = _sample(frame, range(min(width, doubtful_ends.SAMPLE_COLUMNS)))
    if (capacity is None and doubtful_ends.is_like_sif(cells)) or doubtful_ends.are_in_doubt(cells, capacity):
        return True
    return list(frame.dtypes) == ["int64"] * 3 and doubtful_ends.follow_row_numbers(*frame.to_numpy().T)


def _as_matrix(frame: Any) -> Any:
    """The frame as a square whose rows and columns have the same names, if it is one. Refuses if it may be."""
    if frame.shape[1] == len(frame) + 1:
        # read_csv leaves the names of the rows in the first column.
        frame = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].tolist())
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
    return Listing(labels, tails, heads, amounts, where, directed=True, notes=notes)


def _refuse_number_and_numeral(labels: Sequence[Hashable]) -> None:
    """pandas reads a column of numerals as numbers, and the same numerals as text in a mixed column."""
    texts = {label for label in labels if isinstance(label, str)}
    if 0 < len(texts) < len(labels):
        for label in labels:
            if label not in texts and other_spelling(label) in texts:
                raise InputError(
                    f"a DataFrame: the number {label} and the text '{label}' would be two nodes. "
                    "Give both columns one type, as read_csv(..., dtype=str) does."
                )
