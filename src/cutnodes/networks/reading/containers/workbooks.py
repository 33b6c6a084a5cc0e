"""A sheet of an Excel workbook as CSV, so that the rules for any table apply."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.options import Options
from cutnodes.networks.reading.containers.opening import Content, check_size
from cutnodes.networks.reading.tables.columns import find_name, is_position, usual_ends

_EXCEL_ROWS = 1 << 20
_NOT_CALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_COMMA_NUMERAL = re.compile(r"\s*[0-9][0-9.]*,[0-9]")


def sheet_as_csv(content: Content, options: Options) -> tuple[Content, str]:
    """The chosen sheet, or the only one that holds a table, and a note that names it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            title, rows = _read_sheet(content, options)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parts raise for a damaged file.
        raise InputError(
            f"{content.name} is damaged, or is no Excel workbook ({shown(str(error))}). Save the sheet as CSV."
        ) from None
    # Beside a text such as 1,5 the number 1.234 would pass for a thousand and more.
    has_commas = any(isinstance(cell, str) and _COMMA_NUMERAL.match(cell) for row in rows for cell in row)
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(
        [_numeral(cell, options.decimal_mark or ".", has_commas) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    return Content(content.name, stream.getvalue().encode(errors="replace"), True), f"sheet {shown(title)}"


def _numeral(value: float, mark: str, has_commas: bool) -> str:
    """As Excel shows it, to 15 digits."""
    text = str(int(value)) if value.is_integer() else f"{value:.15g}"
    return (text + "0" * (has_commas and text[-4:-3] == "." and "e" not in text)).replace(".", mark)


def _read_sheet(content: Content, options: Options) -> tuple[str, list[list[Any]]]:
    # It takes longer to import than a small network takes to solve.
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content.data), read_only=True, data_only=True, keep_links=False)
    title = _choose_sheet(book.worksheets, content, options)
    rows = list(_rows(book[title], content))
    with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
        # In its mode for large files, openpyxl tells nothing of merged cells.
        markup = archive.read(book[title]._worksheet_path)
    if _NOT_CALCULATED.search(markup):
        # A formula that was never calculated has no value. Its text keeps it from passing for an empty cell.
        formulas = openpyxl.load_workbook(io.BytesIO(content.data), read_only=True, keep_links=False)[title]
        rows = [
            [formula if value is None else value for value, formula in zip(*both, strict=True)]
            for both in zip(rows, _rows(formulas, content), strict=True)
        ]
    _fill_merged(rows, markup, content)
    return title, rows


def _fill_merged(rows: list[list[Any]], markup: bytes, content: Content) -> None:
    """A cell that is merged over several rows holds for each, unless it is part of a title or of the header."""
    from openpyxl.utils import column_index_from_string

    size = 0
    for letters, top, bottom in _MERGED.findall(markup):
        column, covered = column_index_from_string(letters.decode()) - 1, rows[int(top) - 1 : int(bottom)]
        if len(covered) < 2 or column >= len(first := covered[0]):
            continue
        size += len(covered) * (len(first) + len(str(first[column])))
        check_size(content.name, size, len(content.data))
        if _has_two_cells(first) and not usual_ends(first, short=False):
            for row in covered[1:]:
                row += [None] * (column + 1 - len(row))
                row[column] = first[column]


def _choose_sheet(sheets: list[Any], content: Content, options: Options) -> str:
    titles: list[str] = [sheet.title for sheet in sheets]
    if options.sheet is None:
        filled = [sheet.title for sheet in sheets if any(map(_has_two_cells, _rows(sheet, content)))] or titles[:1]
        if len(filled) == 1:
            return str(filled[0])
        problem = "which sheet holds the edges?"
    elif (position := find_name(str(options.sheet), titles)) is not None:
        return titles[position]
    elif is_position(options.sheet) and 1 <= int(options.sheet) <= len(titles):
        return titles[int(options.sheet) - 1]
    else:
        problem = f"there is no sheet {shown(options.sheet)}."
    raise InputError(f"{content.name}: {problem} Use --sheet NAME. The sheets are {listed(titles)}.")


def _has_two_cells(row: list[Any]) -> bool:
    return len(row) - row.count(None) > 1


def _rows(sheet: Any, content: Content) -> Iterator[list[Any]]:
    # Some programs state a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    rows, size = sheet.iter_rows(values_only=True), 0
    for row in islice(rows, _EXCEL_ROWS):
        size += len(row) + sum(len(cell) for cell in row if isinstance(cell, str))
        check_size(content.name, size, len(content.data))
        yield list(row)
    if next(rows, None) is not None:
        raise InputError(f"{content.name} has more rows than Excel's limit of {_EXCEL_ROWS:,}. Save it as CSV.")
