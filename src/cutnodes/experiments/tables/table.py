"""A table apart from its format, and the entries that tables share."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from cutnodes.experiments import wording
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.timings import UNUSED, CellRuns

INTERVALS = f"In brackets: the {CONFIDENCE:.0%} confidence interval, where each solver has several runs."
OVER_SEEDS = (
    f"A row is the geometric mean over its seeds. In brackets: the {CONFIDENCE:.0%} confidence interval, which covers "
    "the spread between seeds."
)

NOT_THE_RATIO = (
    "A speed-up need not be the ratio of the two times beside it. It is the median of the ratios within the runs that "
    "both solvers made, which cancels the machine's drift, while each time is a median of its own."
)

#: A speed-up that is further than this from the ratio of two times differs by more than their rounding.
_ROUNDING = 0.005
_MOST_REASONS, _LONGEST_REASON = 12, 300


class Column(NamedTuple):
    heading: str
    fields: tuple[str, ...]  # the columns that it becomes in a CSV file
    group: str = ""  # a heading over several columns
    numeric: bool = True


class Entry(NamedTuple):
    text: str
    values: tuple[Any, ...] = ()  # for its column's fields
    marks: str = ""
    detail: str = ""  # an interval
    emphasis: str = ""  # a class of the report's style sheet
    failure: str = ""  # what went wrong, and why
    is_best: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    caption: str
    columns: list[Column]
    rows: list[list[Entry]]
    remarks: list[str] = field(default_factory=list)
    own_marks: dict[str, str] = field(default_factory=dict)  # with their meanings
    mean_rows: int = 0  # the last rows, which sum up the others
    key_columns: int = 0  # the first columns, which name a row; by default, those before any upper heading
    #: Makes what a CSV file holds, if that has other rows.
    long_form: Callable[[], "Table"] | None = field(default=None, compare=False, repr=False)

    @property
    def keys(self) -> int:
        return self.key_columns or next((place for place, column in enumerate(self.columns) if column.group), 1)

    @property
    def heading(self) -> str:
        """The title as a sentence, which the caption follows."""
        return self.title + "." * (not self.title.rstrip().endswith((".", "?", "!")))

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The upper headings, each with the number of columns under it. Empty if there are none."""
        spans = [(group, len(list(run))) for group, run in groupby(column.group for column in self.columns)]
        return spans if any(group for group, _ in spans) else []

    @property
    def notes(self) -> list[tuple[str, str]]:
        """Each mark that it uses, with its meaning, and then the remarks."""
        used = "".join(entry.marks for row in self.rows for entry in row)
        notes = [(mark, meaning) for mark, meaning in (self.own_marks | wording.MARKS).items() if mark in used]
        notes += [(mark, failure) for failure, mark in self._footnotes.items()][:_MOST_REASONS]
        if len(self._footnotes) > _MOST_REASONS:
            notes.append(("(+)", "The reason is in measurements.csv."))
        return notes + [("", remark) for remark in self.remarks]

    @cached_property
    def interval_columns(self) -> set[int]:
        return {place for row in self.rows for place, entry in enumerate(row) if entry.detail}

    def marks(self, entry: Entry) -> str:
        return entry.marks + self._footnotes.get(entry.failure, "")

    @cached_property
    def _footnotes(self) -> dict[str, str]:
        failures = dict.fromkeys(entry.failure for row in self.rows for entry in row if entry.failure)
        return {
            failure: f"({chr(ord('a') + place)})" if place < _MOST_REASONS else "(+)"
            for place, failure in enumerate(failures)
        }


class Unit(NamedTuple):
    name: str
    microseconds: float


MICROSECONDS = Unit("µs", 1)


def unit_for(times: Iterable[Estimate | None]) -> Unit:
    """The largest unit in which the shortest time is still at least 1."""
    shortest = min((time.value for time in times if time), default=0)
    return next((unit for unit in (Unit("s", 1e6), Unit("ms", 1e3)) if shortest >= unit.microseconds), MICROSECONDS)


def extended(title: str, words: str) -> str:
    return title.rstrip().removesuffix(".") + words


def plain_column(heading: str, name: str = "", group: str = "", numeric: bool = True) -> Column:
    return Column(heading, (name or heading.lower().replace(" ", "_"),), group, numeric)


def variable_column(name: str, values: Sequence[object]) -> Column:
    return plain_column(name, name, numeric=not any(isinstance(value, str) for value in values))


def plain(value: Any) -> Entry:
    return Entry(wording.number(value), (value,))


def count(value: float | None) -> Entry:
    return plain(None) if value is None else Entry(f"{round(value):,}", (round(value),))


SHARE_COLUMN = plain_column("Largest block", "largest_block_share")


def share(value: float | None) -> Entry:
    return Entry(wording.percent(value), (value and round(value, 4),))


def time_column(solver: str, group: str = "") -> Column:
    return plain_column(wording.solver_title(solver), wording.solver_title(solver), group)


def time_entry(cell: CellRuns, unit: Unit = MICROSECONDS) -> Entry:
    if cell.status == "ok" or cell is UNUSED:
        return mean_time_entry(cell.time, unit)
    text = f"> {cell.time.value / 1e6:g} s" if cell.time else wording.FAILURES[cell.status]
    return Entry(text, failure=failure_text(cell))


def mean_time_entry(time: Estimate | None, unit: Unit = MICROSECONDS) -> Entry:
    if time is None:
        return plain(None)
    text = wording.BOUND_SIGNS[time.bound] + wording.rounded(time.value / unit.microseconds)
    return Entry(text, (None if time.bound else round(time.value, 3),), wording.marks_of(time))


def with_best(times: Sequence[Entry]) -> list[Entry]:
    """Of several times on one problem, the least is marked, and any that reads the same."""
    exact = [entry for entry in times if entry.values and entry.values[0] is not None]
    best = min(exact, key=lambda entry: entry.values[0]).text if exact and len(times) > 1 else None
    return [entry._replace(is_best=entry.text == best) for entry in times]


def explain_speedups(shown: Iterable[tuple[Estimate | None, Estimate | None, Estimate | None]]) -> list[str]:
    """The remark that a table needs for these speed-ups, each with the baseline's time and the solver's."""
    gaps = (
        math.log(speedup.value * own.value / other.value) for speedup, other, own in shown if speedup and other and own
    )
    return [NOT_THE_RATIO] * any(abs(gap) > _ROUNDING for gap in gaps)


def ratio_column(heading: str, name: str, group: str = "") -> Column:
    return Column(heading, (name, f"{name}_low", f"{name}_high"), group)


def ratio_entry(ratio: Estimate | None) -> Entry:
    """In CSV, a bound fills one end of the interval and leaves the value empty."""
    if ratio is None:
        return plain(None)
    numbers: Sequence[float | None] = (ratio.value, ratio.low, ratio.high) if ratio.has_interval else (ratio.value,)
    if ratio.bound:
        numbers = (None, ratio.value) if ratio.bound > 0 else (None, None, ratio.value)
    values = tuple(number and float(f"{number:.5g}") for number in numbers)
    return Entry(wording.value_text(ratio), values, wording.marks_of(ratio), wording.interval_text(ratio))


def pooled_entry(ratio: Estimate | None, cells: Iterable[CellRuns]) -> Entry:
    """A mean over several networks, or the first failure among its cells that left it unknown."""
    failed = [cell for cell in cells if cell.status != "ok"]
    if ratio or not failed:
        return ratio_entry(ratio)
    first = next((cell for cell in failed if cell.status != "timeout"), failed[0])
    return Entry(wording.FAILURES[first.status], failure=failure_text(first))


def failure_text(cell: CellRuns) -> str:
    reason = wording.one_line(cell.reason)
    if len(reason) > _LONGEST_REASON:
        reason = f"{reason[:_LONGEST_REASON]}..."
    return wording.FAILURES[cell.status] + (f": {reason}" if reason else "")
