"""A Parquet file as a table of typed cells."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.options import Options
from cutnodes.networks.reading.containers.opening import Content, check_size
from cutnodes.networks.reading.tables.ends import with_index
from cutnodes.networks.reading.tables.typed_rows import Numerals, TypedFile, TypedRows, Unreadable, Values
from cutnodes.networks.spans import Cells

_NO_TEXT = Unreadable("lists or binary values, which cannot name nodes or be capacities. Choose another column.")

#: Rows are converted in multiples of this, so that a look at a few converts no whole column.
_BLOCK = 2048


def read_rows(content: Content, options: Options) -> TypedFile:
    try:
        import pyarrow.compute
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"{content.name} is a Parquet file, and reading it needs PyArrow. "
            "Install it with `pip install pyarrow`, or save the table as CSV."
        ) from None
    try:
        table = _load(pyarrow, content)
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        # pandas stores its index last, and writes it first in CSV. Of a range it stores only the bounds.
        stored = table.column_names
        order = sorted(range(len(stored)), key=lambda column: stored[column] not in index)
        names = ["" if stored[each].startswith("__index_level_") else stored[each] for each in order]
        columns = [_fetcher(pyarrow, table.column(each)) for each in order]
        ranges = {each["name"]: each for each in index if isinstance(each, dict) and each["name"] is not None}
        numbers = np.arange(table.num_rows)
        levels = {name: (each["start"] + each["step"] * numbers).take for name, each in ranges.items()}
        if all(column.null_count for column in table.columns) and columns:
            numbers = numbers[np.any([_mask(column.is_valid()) for column in table.columns], axis=0)]
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, KeyError, OverflowError) as error:
        raise InputError(f"{content.name} is a truncated or damaged Parquet file ({shown(str(error))}).") from None

    def rows_of(fetchers: list[Callable[[np.ndarray], Values]]) -> TypedRows:
        widths = np.full(len(numbers), len(fetchers))
        return TypedRows(content.name, lambda position, rows: fetchers[position](rows), (1).__add__, numbers, widths)

    return TypedFile(*with_index(names, columns, levels, rows_of, options), "Parquet")


def _load(arrow: Any, content: Content) -> Any:
    metadata = arrow.parquet.read_metadata(arrow.BufferReader(content.data))
    stated = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
    check_size(content.name, max(stated, metadata.num_rows * metadata.num_columns), len(content.data))
    # As dictionaries, repeated texts can be measured before they are spelled out.
    leaves = [metadata.schema.column(column).path for column in range(metadata.num_columns)]
    table = arrow.parquet.ParquetFile(arrow.BufferReader(content.data), read_dictionary=leaves).read(use_threads=False)
    size = sum(_text_size(arrow, chunk) for column in table.columns for chunk in column.chunks)
    check_size(content.name, size, len(content.data))
    return table


def _text_size(arrow: Any, chunk: Any) -> int:
    if not arrow.types.is_dictionary(chunk.type) or arrow.types.is_primitive(chunk.type.value_type):
        return len(chunk)
    return arrow.compute.sum(arrow.compute.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0


def _fetcher(arrow: Any, column: Any) -> Callable[[np.ndarray], Values]:
    """Numbers come as their digits, which keeps a decimal or a float32 exact. PyArrow's `to_numpy` imports pandas."""
    kind = column.type.value_type if arrow.types.is_dictionary(column.type) else column.type
    is_float = arrow.types.is_floating(kind)
    is_number = is_float or arrow.types.is_integer(kind) or arrow.types.is_decimal(kind)

    @cache
    def convert(start: int, stop: int) -> Values:
        part = column.slice(start, stop - start)
        try:
            texts = arrow.concat_arrays(part.cast(arrow.string()).chunks)
        except (arrow.ArrowInvalid, arrow.ArrowNotImplementedError):
            return np.full(len(part), _NO_TEXT)
        _, offsets, data = texts.buffers()
        bounds = np.frombuffer(offsets, np.int32)[texts.offset :][: len(texts) + 1]
        cells = Cells(b"".join((data or b"", bytes(8))), bounds[:-1], bounds[1:])
        is_empty = _mask(part.is_null()) if part.null_count else np.zeros(len(part), bool)
        if is_float:
            is_empty |= cells.start_with(b"n")
        ends = np.where(is_empty, cells.starts, cells.ends)
        return (Numerals if is_number else Cells)(cells.data, cells.starts, ends)

    def fetch(rows: np.ndarray) -> Values:
        if not len(rows):
            return Cells.of([])
        start = int(rows[0]) // _BLOCK * _BLOCK
        return convert(start, (int(rows[-1]) // _BLOCK + 1) * _BLOCK)[rows - start]

    return fetch


def _mask(flags: Any) -> np.ndarray:
    parts = [np.frombuffer(c.buffers()[1], bool)[c.offset :][: len(c)] for c in flags.cast("int8").chunks if len(c)]
    return np.concatenate(parts)
