"""Rows with named columns, from any source, and the question that refuses them."""

import difflib
import re
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Where
from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.options import spell
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.names import find_name, is_position, simplified, words_of
from cutnodes.networks.reading.tables.typed_rows import UNREADABLE_TEXT, TypedRows, Values, as_text

AnyRows = Rows | TypedRows

_SAMPLE_CELLS, _SHOWN_COLUMNS, _SHOWN_CHARACTERS = 100, 40, 20
_WITH_UNIT = re.compile(r"[0-9][0-9.,]*\s?[^\W\d_][\w/³]*|[0-9.,]+\s?%")


class InputTable(NamedTuple):
    """`rows` are those below the header, in `width` columns. `names` is None without a header.

    `kind` and `notes` go into the summary. `top` is the place of a header that stood among the rows, and `unsure` are
    those of its rows that have no known name. Only text has a `delimiter`. The edges of a graph make a table too, whose
    `noun` is "attribute".
    """

    rows: AnyRows
    names: list[Hashable] | None
    width: int
    kind: str = ""
    notes: Sequence[str] = ()
    top: str = ""
    unsure: Sequence[Sequence[str]] = ()
    delimiter: str = ""
    noun: str = "column"

    def name(self, position: int) -> Hashable:
        return self.names[position] if self.names else ""

    def words(self, position: int) -> list[str]:
        return words_of(self.name(position))

    def title(self, position: int) -> str:
        """For messages, as in `column 'MW'`."""
        return f"{self.noun} {shown(position + 1 if self.name(position) == '' else self.name(position))}"

    def find(self, wanted: Hashable) -> int | None:
        """The position from 0 of a column that is given by its name, or by its position from 1."""
        if self.names and (position := find_name(wanted, self.names)) is not None:
            if self.names.count(self.names[position]) > 1:
                raise self.question(f"several columns are named {shown(wanted)}. Give a position, from 1.")
            return position
        is_column = self.noun == "column" and is_position(wanted) and 1 <= int(str(wanted)) <= self.width
        return int(str(wanted)) - 1 if is_column else None

    def position(self, wanted: Hashable) -> int:
        """The same, for a column that must be there."""
        if (position := self.find(wanted)) is not None:
            return position
        near = difflib.get_close_matches(str(wanted), map(str, self.names or ()), n=1)
        hint = f" Did you mean {shown(near[0])}?" if near else ""
        if is_position(wanted) and self.noun == "column":
            hint = " Positions count from 1."
        raise self.question(f"there is no {self.noun} {shown(wanted)}.{hint}")

    def matching(self, pattern: re.Pattern[str], among: Sequence[int]) -> list[int]:
        return [position for position in among if pattern.fullmatch(simplified(self.name(position)))]

    def sample(self, position: int) -> list[str]:
        """The first cells of a column that have a value."""
        for rows in (self.rows[:_SAMPLE_CELLS], self.rows):
            if not rows.is_empty(position):
                cells = [cell for cell in rows.texts(position) if cell.lower() not in NO_VALUE - {UNREADABLE_TEXT}]
                if cells:
                    return cells[:_SAMPLE_CELLS]
        return []

    def distinct(self, position: int) -> set[str]:
        try:
            return set(map(as_text, self.rows.numbered(position)[0]))
        except InputError:
            return set(self.rows.texts(position))  # lists, or formulas without a result

    def holds_numbers(self, position: int) -> bool:
        cells = self.sample(position)
        return 2 * sum(map(_is_amount, cells)) >= len(cells) > 0

    def option(self, option: str, *positions: int) -> str:
        """The option that names this column, or the product of these, ready to be pasted."""
        return spell(option, "*".join(map(self._spelled, positions)))

    def question(self, text: str) -> InputError:
        """A refusal, which shows the columns with a value from each."""
        columns = []
        for position in range(min(self.width, _SHOWN_COLUMNS)):
            value = " ".join([*self.sample(position), "empty"][0].split())
            value = value if len(value) <= _SHOWN_CHARACTERS else value[: _SHOWN_CHARACTERS - 3] + "..."
            columns.append(f"{self.title(position).partition(' ')[2]} ({value})")
        listing = ", ".join(columns) + ", ..." * (self.width > _SHOWN_COLUMNS)
        have = f"The {self.noun}s are" if self.names else "There is no header, and the columns are"
        return InputError(f"{self.rows.name}: {text} {have} {listing}." if columns else f"{self.rows.name}: {text}")

    def _spelled(self, position: int) -> str:
        name = " ".join(str(self.name(position)).split())
        is_own = simplified(name) not in ("", "none") and not name.startswith("-")
        same = [other for other in self.names or () if simplified(other) == simplified(name)]
        is_exact = name == self.name(position) and same.count(name) == 1
        return name if self.noun != "column" or (is_own and (len(same) == 1 or is_exact)) else str(position + 1)


def attribute_table(
    name: str,
    names: Sequence[Hashable],
    count: int,
    fetch: Callable[[int, np.ndarray], Values],
    where: Where,
    keeps_objects: bool = False,
) -> InputTable:
    """The table of so many edges, with a column for each of their attributes."""
    rows = TypedRows(name, fetch, str, np.arange(count), np.broadcast_to(len(names), count), keeps_objects, place=where)
    return InputTable(rows, list(names), len(names), noun="attribute")


def _is_amount(cell: str) -> bool:
    """A formula without a result is most likely one."""
    return looks_like_number(cell) or cell == UNREADABLE_TEXT or bool(_WITH_UNIT.fullmatch(cell))
