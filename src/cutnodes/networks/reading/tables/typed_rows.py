"""The rows of a sheet, a Parquet file or a DataFrame, whose cells know what they are."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.node_numbering import interleave, number_by_appearance
from cutnodes.networks.spans import Cells

#: A column: text, or an array of numbers or of any objects, in which None and NaN are empty cells.
Values = Cells | np.ndarray

#: The text of an `Unreadable`. Where a header or a matrix is looked for, it counts as a missing value, not as a word.
UNREADABLE_TEXT = "?"


class Numerals(Cells):
    """Numbers, each written in full with a decimal point."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that has no value to read. `what` it holds instead ends a sentence."""

    what: str

    def __str__(self) -> str:
        return UNREADABLE_TEXT


def as_text(value: Any) -> str:
    """A float has 15 significant digits, as in a spreadsheet, and an empty cell is ""."""
    if isinstance(value, Fraction):
        value = Decimal(value.numerator) / value.denominator
    if isinstance(value, float):
        return "" if value != value else str(int(value)) if value.is_integer() else f"{value:.15g}"
    return "" if value is None else str(value)


@dataclass(frozen=True)
class TypedRows:
    """It answers what the `Rows` of a text answer, so that one reader serves both.

    `fetch(position, numbers)` gives a column's cells in the rows with these rising numbers, and `title` names a row,
    unless `place` says where it stands. Labels are text unless `keeps_objects`. Positions count from behind the first
    `margin` columns.
    """

    name: str
    fetch: Callable[[int, np.ndarray], Values]
    title: Callable[[int], object]
    numbers: np.ndarray
    widths: np.ndarray
    keeps_objects: bool = False
    margin: int = 0
    place: Where | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, chosen: np.ndarray | slice) -> "TypedRows":
        return replace(self, numbers=self.numbers[chosen], widths=self.widths[chosen])

    def without_margin(self, margin: int) -> "TypedRows":
        return replace(self, widths=self.widths - margin, margin=margin)

    def line(self, row: int | np.integer) -> str:
        return f"row {shown(self.title(int(self.numbers[row])))}"

    @property
    def where(self) -> Where:
        return lambda row: self.place(int(self.numbers[row])) if self.place else f"{self.name}, {self.line(row)}"

    def error(self, row: int | np.integer, message: str) -> InputError:
        return InputError(f"{self.where(int(row))}: {message}")

    def words(self, row: int | np.integer) -> list[str]:
        one = self[row : row + 1 or None]
        return [one.texts(position)[0] for position in range(self.widths[row])]

    def texts(self, position: int) -> list[str]:
        values = self.fetch(self.margin + position, self.numbers)
        return values.texts() if isinstance(values, Cells) else list(map(as_text, values.tolist()))

    def holding(self, position: int, text: str) -> np.ndarray:
        return np.flatnonzero([cell == text for cell in self.texts(position)])

    def is_empty(self, position: int) -> bool:
        values = self.fetch(self.margin + position, self.numbers)
        if isinstance(values, Cells):
            return not values.lengths.any()
        if values.dtype.kind == "f":
            return bool(np.isnan(values).all())
        return not any(as_text(value) for value in values.tolist() if value is not None)

    def values(self, position: int) -> Values:
        """A column that is to be used. Only now does an unreadable cell matter."""
        values = self.fetch(self.margin + position, self.numbers)
        if not (isinstance(values, Cells) or self.keeps_objects) and Unreadable in set(map(type, values)):
            row = list(map(type, values)).index(Unreadable)
            column = f"column {self.margin + position + 1} holds " * (self.place is None)
            raise self.error(row, column + values[row].what)
        return values

    def entries(self, skipped: int) -> tuple[Values, np.ndarray, np.ndarray]:
        """The cells past the first `skipped` columns that may be edges, with their rows and their positions there."""
        columns: list[Any] = [self.values(position) for position in range(skipped, self.widths.max(initial=0))]
        rows, positions = np.divmod(np.arange(len(self) * len(columns)), len(columns) or 1)
        if all(isinstance(column, Numerals) for column in columns) and columns:
            cells = Cells.joined(columns)[positions * len(self) + rows]
            filled = cells.lengths > 0
            return Numerals(cells.data, cells.starts[filled], cells.ends[filled]), rows[filled], positions[filled]
        arrays = [np.array(column.texts(), object) if isinstance(column, Cells) else column for column in columns]
        kinds = {array.dtype for array in arrays}
        values = np.array(arrays, kinds.pop() if len(kinds) == 1 else object).T.ravel()
        filled = (values != 0) & (values == values)
        if values.dtype == object:
            filled &= (values != "") & np.not_equal(values, np.array(None))
        return values[filled], rows[filled], positions[filled]

    def numbered(self, *positions: int) -> tuple[list[Any], np.ndarray]:
        """The different values in these columns, row by row, and each cell's number. An empty cell is ""."""
        columns = [self._labels(position) for position in positions]
        if self.keeps_objects and all(column.dtype.kind == "i" for column in columns):
            first, numbers = number_by_appearance(values := interleave(*columns))
            return values[first].tolist(), numbers
        if self.keeps_objects:
            values = interleave(*(column.astype(object) for column in columns))
            return number_objects(values.tolist(), lambda cell: self.where(cell // len(columns)))
        shifts = np.cumsum([0, *(len(column.data) for column in columns)])
        starts = interleave(*(column.starts + shift for column, shift in zip(columns, shifts, strict=False)))
        ends = starts + interleave(*(column.lengths for column in columns))
        return Cells(b"".join(column.data for column in columns), starts, ends).numbered()

    def _labels(self, position: int) -> Any:
        values = self.values(position)
        if isinstance(values, Numerals) and b"+" in values.data:
            # The float 1.2e+10 names the same node as the integer.
            distinct, numbers = values.numbered()
            return Cells.of([f"{Decimal(text):f}" if "+" in text else text for text in distinct])[numbers]
        if isinstance(values, Cells):
            return values
        if not self.keeps_objects:
            return Cells.of(list(map(as_text, values.tolist())))
        return np.where(np.isnan(values), np.array(None), values) if values.dtype.kind == "f" else values


class TypedFile(NamedTuple):
    """`title` stands in the summary. A sheet has no `names`: its header is among its rows, if it has one."""

    rows: TypedRows
    names: list[Any] | None
    title: str


def number_objects(values: list[Any], where: Where) -> tuple[list[Any], np.ndarray]:
    """The different values in order of appearance, with "" for None, and each one's number among them."""
    positions: defaultdict[Hashable, int] = defaultdict(count().__next__)
    try:
        numbers = np.fromiter(map(positions.__getitem__, values), np.int32, len(values))
    except TypeError:
        cell = next((cell for cell, value in enumerate(values) if not isinstance(value, Hashable)), 0)
        raise InputError(f"{where(cell)}: {shown(values[cell])} is no label. Give one number, text or tuple.") from None
    return ["" if key is None else key.item() if isinstance(key, np.generic) else key for key in positions], numbers
