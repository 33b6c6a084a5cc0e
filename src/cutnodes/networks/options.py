"""What a user can say about how an input is to be read."""

import json
import re
import shlex
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from cutnodes.networks.errors import InputError, shown, unknown

DIRECTIONS = ("min", "max", "sum", "keep")
LOOK_ALIKES = ("keep", "merge")
DECIMAL_MARKS = {"point": ".", "comma": ","}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}

_OF_SOME_FORMATS = (
    *("source", "target", "capacity", "reverse_capacity", "id", "one_way", "in_service", "look_alikes"),
    *("label", "header", "delimiter", "sheet", "relation"),
)

_SPELLING = ContextVar("spelling", default="keywords")
_TRUTHS = {"yes": "True", "no": "False", "yes|no": "True|False"}


@contextmanager
def options_as(spelling: Literal["flags", "keys"]) -> Iterator[None]:
    """Messages name options as the commands' flags or a config's keys within this block, and as keywords outside it."""
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


def spell(option: str, value: str) -> str:
    """An option as this user would type it. `value` may be a placeholder, or choices between bars."""
    if _SPELLING.get() != "flags":
        typed = _TRUTHS.get(value, value) if option == "header" else json.dumps(value, ensure_ascii=False)
        return f"{option}: {typed}" if _SPELLING.get() == "keys" else f"{option}={typed}"
    is_plain = re.fullmatch(r"[\w.-]+(?:\|\w+)*", value)
    return f"--{option.replace('_', '-')} {value if is_plain else shlex.quote(value)}"


def together(*spelled: str) -> str:
    """Several options as this user would type them."""
    return (" " if _SPELLING.get() == "flags" else ", ").join(spelled)


def is_word(value: object, word: str) -> bool:
    """Whether an option's value is this word, such as "none", and so names no column."""
    return isinstance(value, str) and value.lower() == word


def factors_of(capacity: Hashable) -> list[Hashable]:
    """The columns that an option multiplies, as `capacity*lanes` does."""
    if capacity is None or is_word(capacity, "none"):
        return []
    factors = [name.strip() for name in capacity.split("*") if name.strip()] if isinstance(capacity, str) else []
    return list(factors) if len(factors) > 1 else [capacity]


class Faults(NamedTuple):
    """How to treat a value that is no capacity: the numeral that fills a gap, and the advice for a gap and for all."""

    missing: str | None = None
    missing_hint: str = ""
    hint: str = ""
    noun: str = "capacity"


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
    encoding: str | None = None
    id: Hashable = None
    one_way: Hashable = None
    look_alikes: str | None = None
    reverse_capacity: Hashable = None
    in_service: Hashable = None

    def __post_init__(self) -> None:
        if self.directions not in (None, *DIRECTIONS):
            raise unknown("directions", self.directions, DIRECTIONS)
        if self.look_alikes not in (None, *LOOK_ALIKES):
            raise unknown("look_alikes", self.look_alikes, LOOK_ALIKES)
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
                f"{spell('missing', 'VALUE')} needs a number from 0 up, or inf, not {shown(self.missing)}."
            )
        if self.ignores_capacities:
            raise InputError(f"{spell('missing', 'VALUE')} has nothing to fill beside {spell('capacity', 'none')}.")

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
            f"Give edges without one a capacity with {spell('missing', 'VALUE')}: a number, 0 or inf.",
            f"If these are not capacities, use {spell('capacity', 'none')}.",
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
        return is_word(self.capacity, "none")

    @property
    def columns(self) -> list[Hashable]:
        """All the names and positions of columns that the user gave."""
        link_id = None if is_word(self.id, "row") else self.id
        single = (self.source, self.target, link_id, self.one_way, self.in_service)
        products = factors_of(self.capacity) + factors_of(self.reverse_capacity)
        return [name for name in single if name is not None and not is_word(name, "none")] + products

    def refuse_all_but(self, allowed: tuple[str, ...], what: str) -> None:
        """An option that would have no effect shows that the input is not what the user takes it for."""
        for option in _OF_SOME_FORMATS:
            value = getattr(self, option)
            if value is None or option in allowed or (option.endswith("capacity") and is_word(value, "none")):
                continue
            raise InputError(f"{spell(option, str(value))} does not apply to {what}.")


class LengthOptions(Options):
    """For reading a column of lengths as `capacity`."""

    @property
    def faults(self) -> Faults:
        return Faults(noun="length")
