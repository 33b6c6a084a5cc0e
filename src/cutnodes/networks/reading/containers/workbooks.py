"""A sheet of an Excel workbook as a table of typed cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.containers.opening import Content, check_size
from cutnodes.networks.reading.names import find_name, is_position, usual_ends
from cutnodes.networks.reading.tables.typed_rows import TypedFile, TypedRows, Unreadable

_EXCEL_ROWS = 1 << 20
#: A formula that has no result, or the result 0. Its groups are the cell's attributes and the 0.
_DOUBTFUL_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^>]*+)>\s*+<(?:\w+:)?f\b[^>]*+>(?:[^<]*+</(?:\w+:)?f>)?\s*+"
    rb"(?:<(?:\w+:)?v\b[^>]*+>(?:(0)?</(?:\w+:)?v>)?\s*+)?</(?:\w+:)?c>"
)
_NOT_CALCULATED = Unreadable("a formula that was never calculated. Open the workbook, recalculate it and save it.")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_COMMENT = re.compile(r"[#%][\s#%]")


def read_rows(content: Content, options: Options) -> TypedFile:
    """The filled rows of the chosen sheet, or of the only one that holds a table."""
    try:
        with warnings.catch_warnings(action="ignore"):
            title, rows = _read_sheet(content, options)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parts raise for a damaged file.
        raise InputError(
            f"{content.name} is damaged, or is no Excel workbook ({shown(str(error))}). Save the sheet as CSV."
        ) from None
    numbers = [number for number, row in enumerate(rows) if _trim(row) and not _is_comment(row)]
    if options.header and numbers:
        # A comment that is as wide as the table is the header that the user has promised.
        numbers[:0] = [above for above in range(numbers[0]) if len(rows[above]) >= max(len(rows[numbers[0]]), 2)][-1:]
    _refuse_doubtful_comment(rows, numbers, content.name)
    rows = [rows[number] for number in numbers]

    def fetch(position: int, chosen: np.ndarray) -> np.ndarray:
        cells = (rows[row][position] if position < len(rows[row]) else None for row in chosen.tolist())
        return np.fromiter(map(_value, cells), object, len(chosen))

    widths = np.array(list(map(len, rows)), np.int32)
    table = TypedRows(content.name, fetch, lambda row: numbers[row] + 1, np.arange(len(rows)), widths)
    return TypedFile(table, None, f"sheet {shown(title)}")


def _value(cell: Any) -> Any:
    """A number has the 15 digits that Excel shows. Dates and truth values are text."""
    if type(cell) is float:
        return cell if cell.is_integer() else float(f"{cell:.15g}")
    return cell if cell is None or type(cell) in (int, Unreadable) else str(cell).strip(" \t\xa0") or None


def _trim(row: list[Any]) -> list[Any]:
    while row and _value(row[-1]) is None:
        row.pop()
    return row


def _is_comment(row: list[Any]) -> bool:
    """A label may be #1, and a header may start with #."""
    if not isinstance(row[0], str) or not row[0].startswith(("#", "%")):
        return False
    return len(row) == 1 or bool(_COMMENT.match(row[0]) and not usual_ends(row))


def _refuse_doubtful_comment(rows: list[list[Any]], kept: list[int], name: str) -> None:
    """One that stands below the top of the table, and is as wide as its last row, may be a link."""
    full, is_kept = [row for row in kept if _has_two_cells(rows[row])], set(kept)
    for row in range(full[0], len(rows)) if full else ():
        if row not in is_kept and len(rows[row]) >= len(rows[full[-1]]):
            raise InputError(
                f"{name}, row {row + 1}: is this a comment, or a link from {shown(rows[row][0])}? "
                "Delete a comment, and write a label without the blank behind its first character."
            )


def _read_sheet(content: Content, options: Options) -> tuple[str, list[list[Any]]]:
    # It takes longer to import than a small network takes to solve.
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content.data), read_only=True, data_only=True, keep_links=False)
    title = _choose_sheet(book.worksheets, content, options)
    rows = list(_rows(book[title], content))
    with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
        # In its mode for large files, openpyxl tells nothing of merged cells.
        markup = archive.read(book[title]._worksheet_path)
        settings = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    if re.search(rb"f(?:>|\s[^>]*+>)(?:(?<=/>)|[^<]*+</(?:\w+:)?f>)", markup):
        _mark_uncalculated(rows, markup, bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', settings)))
    _fill_merged(rows, markup, content)
    return title, rows


def _mark_uncalculated(rows: list[list[Any]], markup: bytes, awaits_calculation: bool) -> None:
    """Libraries that write formulas store no result, or they store 0 and ask for a calculation on opening."""
    from openpyxl.utils import coordinate_to_tuple

    for attributes, zero in _DOUBTFUL_FORMULA.findall(markup):
        # An empty result of the type "str" is the empty text.
        if b't="str"' not in attributes and (awaits_calculation or not zero):
            row, column = coordinate_to_tuple(re.findall(rb'\br="(\w+)"', attributes)[0].decode())
            rows[row - 1][column - 1] = _NOT_CALCULATED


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
    raise InputError(f"{content.name}: {problem} Use {spell('sheet', 'NAME')}. The sheets are {listed(titles)}.")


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
