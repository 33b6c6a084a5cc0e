"""A Parquet file as CSV, so that the rules for any table apply."""

import io
from typing import Any

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.options import Options
from cutnodes.networks.reading.containers.opening import Content, check_size

#: Stands for a value that has no text.
NO_TEXT = "<list or binary value>"

#: Few enough that a batch of the widest table is small.
_CELLS_AT_ONCE = 1 << 20


def is_parquet(content: Content) -> bool:
    """PAR1 is also the name of a gene, but text has no zero byte."""
    return content.data.startswith(b"PAR1") and (content.data[4:5] == b"\x15" or content.data.endswith(b"\0PAR1"))


def parquet_as_csv(content: Content, options: Options) -> tuple[Content, str]:
    try:
        import pyarrow.compute
        import pyarrow.csv
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"{content.name} is a Parquet file, and reading it needs PyArrow. "
            "Install it with `pip install pyarrow`, or save the table as CSV."
        ) from None
    try:
        return Content(content.name, _convert(pyarrow, content, options), True), "Parquet"
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, KeyError) as error:
        raise InputError(f"{content.name} is a truncated or damaged Parquet file ({shown(str(error))}).") from None


def _convert(arrow: Any, content: Content, options: Options) -> bytes:
    metadata = arrow.parquet.read_metadata(arrow.BufferReader(content.data))
    stated = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
    check_size(content.name, max(stated, metadata.num_rows * metadata.num_columns), len(content.data))
    schema = metadata.schema.to_arrow_schema()
    plain = [
        field.name for field in schema if not arrow.types.is_nested(getattr(field.type, "storage_type", field.type))
    ]
    # As dictionaries, repeated texts can be measured before they are spelled out.
    file = arrow.parquet.ParquetFile(arrow.BufferReader(content.data), read_dictionary=plain)
    # pandas stores its index last, and writes it first in CSV.
    index = (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
    order = sorted(range(len(schema)), key=lambda column: schema.names[column] not in index)
    names = ["" if schema.names[column].startswith("__index_level_") else schema.names[column] for column in order]
    stream = io.BytesIO()
    stream.write(",".join('"' + name.replace('"', '""') + '"' for name in names).encode() + b"\n")
    for batch in file.iter_batches(_CELLS_AT_ONCE // max(len(names), 1) + 1, columns=plain, use_threads=False):
        check_size(
            content.name, stream.tell() + sum(_text_size(arrow, part) for part in batch.columns), len(content.data)
        )
        columns = [_as_text(arrow, batch, schema.names[column], options) for column in order]
        arrow.csv.write_csv(arrow.table(columns, names), stream, arrow.csv.WriteOptions(include_header=False))
    return stream.getvalue()


def _text_size(arrow: Any, column: Any) -> int:
    if not arrow.types.is_dictionary(column.type) or arrow.types.is_primitive(column.type.value_type):
        return len(column)
    return arrow.compute.sum(arrow.compute.binary_length(column.dictionary).take(column.indices)).as_py() or 0


def _as_text(arrow: Any, batch: Any, name: str, options: Options) -> Any:
    try:
        column = batch.column(name)
        text = column.cast(arrow.string())
    except (KeyError, arrow.ArrowInvalid, arrow.ArrowNotImplementedError):
        # Geometries and lists are neither nodes nor capacities, but they are not missing either.
        return arrow.repeat(NO_TEXT, len(batch))
    if options.decimal_mark and (arrow.types.is_floating(column.type) or arrow.types.is_decimal(column.type)):
        return arrow.compute.replace_substring(text, ".", options.decimal_mark)
    return text
