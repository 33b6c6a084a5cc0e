"""What a user can say about how an input is to be read."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from cutnodes.networks.errors import InputError, shown, unknown

FORMATS = (
    *("edgelist", "matrix", "dimacs", "metis", "mtx", "graphml", "gml", "gexf"),
    *("json", "pajek", "sif", "tntp", "matpower", "sndlib"),
)
DIRECTIONS = ("min", "max", "sum")
DECIMAL_MARKS = {"point": ".", "comma": ","}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}


class Faults(NamedTuple):
    """How to treat a value that is no capacity: the numeral that fills a gap, and the advice for a gap and for all."""

    missing: str | None = None
    missing_hint: str = ""
    hint: str = ""


NO_HINTS = Faults()


@dataclass(frozen=True)
class Options:
    """The arguments of `read`. None leaves a matter to the input's content."""

    source: Hashable = None
    target: Hashable = None
    capacity: Hashable = None
    directions: str | None = None
    label: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    missing: Any = None
    sheet: str | int | None = None
    relation: str | int | None = None
    format: str | None = None
    in_memory: bool = False

    def __post_init__(self) -> None:
        if self.directions not in (None, *DIRECTIONS):
            raise unknown("directions", self.directions, DIRECTIONS)
        if self.decimal not in (None, *DECIMAL_MARKS, *DECIMAL_MARKS.values()):
            raise unknown("decimal mark", self.decimal, DECIMAL_MARKS)
        if self.header not in (None, True, False):
            raise InputError(f"header must be True, False or None, not {shown(self.header)}")
        mark = self.delimiter_mark
        if mark is not None and (len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0'):
            raise unknown("delimiter", self.delimiter, [*DELIMITERS, "or one ASCII character"])
        if self.missing is None:
            return
        if not re.fullmatch(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,3})?|inf", self._missing_numeral[:400]):
            raise InputError(
                f"{self.spell('missing', 'VALUE')} needs a number from 0 up, or inf, not {shown(self.missing)}."
            )
        if self.ignores_capacities:
            raise InputError(
                f"{self.spell('missing', 'VALUE')} has nothing to fill beside {self.spell('capacity', 'none')}."
            )

    @property
    def _missing_numeral(self) -> str:
        value = self.missing
        if isinstance(value, Fraction):
            value = Decimal(value.numerator) / value.denominator
        elif isinstance(value, float):
            value = int(value) if value.is_integer() else f"{value:.15g}"
        return str(value).strip().lower().replace("infinity", "inf").replace("∞", "inf")

    @property
    def faults(self) -> Faults:
        return Faults(
            None if self.missing is None else self._missing_numeral,
            f"Give edges without one a capacity with {self.spell('missing', 'VALUE')}: a number, 0 or inf.",
            f"If these are not capacities, use {self.spell('capacity', 'none')}.",
        )

    @property
    def delimiter_mark(self) -> str | None:
        if self.delimiter is None:
            return None
        return "\t" if self.delimiter == r"\t" else DELIMITERS.get(self.delimiter, str(self.delimiter))

    @property
    def decimal_mark(self) -> str | None:
        return None if self.decimal is None else DECIMAL_MARKS.get(self.decimal, self.decimal)

    @property
    def ignores_capacities(self) -> bool:
        return isinstance(self.capacity, str) and self.capacity.lower() == "none"

    def spell(self, option: str, value: str) -> str:
        """An option as this user would type it."""
        return f'{option}="{value}"' if self.in_memory else f"--{option} {value}"

    def refuse_all_but(self, allowed: tuple[str, ...], what: str) -> None:
        """An option that would have no effect shows that the input is not what the user takes it for."""
        for option in ("source", "target", "capacity", "label", "header", "delimiter", "sheet", "relation"):
            value = getattr(self, option)
            if value is None or option in allowed or (option == "capacity" and self.ignores_capacities):
                continue
            raise InputError(f"{self.spell(option, str(value))} does not apply to {what}.")
