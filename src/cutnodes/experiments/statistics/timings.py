"""The rows of measurements.csv, gathered into cells: all runs of one solver on one network."""

import math
import statistics
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.config.loading import GENERATOR_KEYS
from cutnodes.experiments.statistics.estimates import SELF_TIMED, Estimate, Origins, median, median_ratio, quotient
from cutnodes.experiments.statistics.intervals import CONFIDENCE, shift_interval
from cutnodes.experiments.stored.columns import OWN_CLOCK, unpacked
from cutnodes.experiments.stored.outcomes import PHASE_COLUMNS
from cutnodes.solvers.shared.interface import WORK_COUNTERS

#: The settings that have a fixed column.
_FIXED_SETTINGS = ("threshold", "threads", "runs")

Row = dict[str, Any]


class Key(NamedTuple):
    experiment: str
    instance: str
    solver: str
    settings: tuple[tuple[str, Any], ...] = ()  # the solver's parameters, and then `runs`


@dataclass(frozen=True)
class MeasuredInstance:
    name: str
    parameters: dict[str, Any]  # the generator's; for a file, its name as `network`
    nodes: int | None
    edges: int | None
    largest_block: int | None

    @property
    def share(self) -> float | None:
        """The largest block's share of the nodes."""
        return self.largest_block / self.nodes if self.largest_block is not None and self.nodes else None


@dataclass(frozen=True)
class CellRuns:
    status: str
    reason: str = ""
    kind: str | None = None
    times: tuple[float, ...] = ()  # in microseconds
    time_limit: float | None = None  # in seconds
    work: dict[str, int] = field(default_factory=dict)
    origins: Origins = frozenset()
    references: tuple[float, ...] = ()  # the reference load's time in each run; none if the runs were not paired
    control: tuple[float, ...] = ()
    phases: tuple[float, ...] = ()  # their shares of the time
    metrics: dict[str, float] = field(default_factory=dict)  # medians over the runs; the work and the memory too
    timed_at: str | None = None

    @cached_property
    def time(self) -> Estimate | None:
        """The median, or the limit as a lower bound after a time-out."""
        if self.status == "ok":
            return median(self.times, self.origins)
        if self.status == "timeout" and self.time_limit:
            return Estimate(self.time_limit * 1e6, bound=1, origins=self.origins)
        return None

    @cached_property
    def normalized_time(self) -> Estimate | None:
        """The time in units of the reference load, which compares across instances. The plain time if none ran."""
        if not self.times or self.time is None:
            return None
        middle = median_ratio(self.normalized.times)
        return replace(middle, noisy=self.time.noisy, origins=self.origins)

    @property
    def normalized(self) -> "CellRuns":
        times = tuple(time / reference for time, reference in zip(self.times, self.references, strict=False))
        return replace(self, times=times or self.times, references=())

    def over(self, other: "CellRuns", confidence: float = CONFIDENCE) -> Estimate | None:
        """This time over that of another solver on the same instance, with its confidence interval."""
        ratio = quotient(self.time, other.time)
        ratios = [one / two for one, two in zip(self.times, other.times, strict=False)]
        if ratios and self.timed_at != other.timed_at:
            apart = self.apart_from(other, confidence)
            moments = {("moment", str(cell.timed_at)) for cell in (self, other)}
            return apart and replace(apart, origins=apart.origins | moments)
        if ratio is None or len(ratios) < 2 or not (self.references and other.references):
            return self.apart_from(other, confidence)
        return replace(median_ratio(ratios, confidence), noisy=ratio.noisy, origins=ratio.origins)

    def apart_from(self, other: "CellRuns", confidence: float = CONFIDENCE) -> Estimate | None:
        """This time over one that did not take turns with it."""
        ratio = quotient(self.time, other.time)
        if ratio is None or ratio.bound:
            return ratio
        return ratio.within(shift_interval([*map(math.log, self.times)], [*map(math.log, other.times)], confidence))


ABSENT = CellRuns("absent", "measurements.csv has no row for it")
#: Where only other solvers take this value of a parameter.
UNUSED = CellRuns("absent", "the value is not among its parameters")


def gather(table: pd.DataFrame) -> tuple[dict[Key, CellRuns], dict[tuple[str, str], MeasuredInstance]]:
    """The cells, and the instances by experiment and name, both in the order of the table."""
    columns = [table[name].to_numpy(dtype=object, na_value=None).tolist() for name in table.columns]
    names = list(table.columns)
    runs: dict[Key, list[Row]] = defaultdict(list)
    for values in zip(*columns, strict=True):
        row = dict(zip(names, values, strict=True))
        runs[key_of(row)].append(row)
    described = {(key.experiment, key.instance): rows[0] for key, rows in runs.items()}
    cells = {key: _cell(rows) for key, rows in runs.items()}
    # A multiple of n stays as it was typed, so that n varies alone. Beside plain numbers it is a number too.
    plain: dict[str, set[str]] = defaultdict(set)
    for row in described.values():
        plain[row["experiment"]] |= {key for key in "mk" if row[key] and key not in unpacked(row["parameters"])}
    return cells, {place: _instance(row, plain[row["experiment"]]) for place, row in described.items()}


def key_of(row: Row) -> Key:
    *fixed, runs = ((name, row[name]) for name in _FIXED_SETTINGS)
    settings = (*fixed, *sorted(unpacked(row["solver_parameters"]).items()), runs)
    return Key(row["experiment"], row["instance"], row["solver"], tuple(s for s in settings if s[1] is not None))


def _cell(rows: list[Row]) -> CellRuns:
    rows = sorted(rows, key=lambda row: row["run"])
    shares = [statistics.median(_column(rows, name) or [0]) for name in PHASE_COLUMNS]
    failures = [row for row in rows if row["status"] != "ok"]
    first = (failures or rows)[0]
    origins = {("machine", row["machine"]) for row in rows} | {(row["solver"], row["version"]) for row in rows}
    origins |= {SELF_TIMED for row in rows if row["clock"] == OWN_CLOCK}
    return CellRuns(
        status=first["status"],
        reason=first["reason"] or "",
        kind=first["kind"],
        times=() if failures else tuple(row["microseconds"] for row in rows),
        time_limit=first["time_limit"],
        work={name: first[name] for name in WORK_COUNTERS if first[name] is not None},
        origins=frozenset((what, which) for what, which in origins if which),
        references=_column(rows, "reference_microseconds", whole=True),
        control=_column(rows, "control_ratio"),
        phases=tuple(share / sum(shares) for share in shares if any(shares)),
        metrics={} if failures else _metrics(rows),
        timed_at=first["timed_at"],
    )


def _metrics(rows: list[Row]) -> dict[str, float]:
    found = defaultdict(list)
    for row in rows:
        fixed = {name: row[name] for name in (*WORK_COUNTERS, "peak_megabytes") if row[name] is not None}
        for name, value in {"seconds": row["microseconds"] / 1e6, **fixed, **unpacked(row["metrics"])}.items():
            found[name].append(value)
    return {name: statistics.median(values) for name, values in found.items()}


def _column(rows: list[Row], name: str, whole: bool = False) -> tuple[float, ...]:
    given = tuple(row[name] for row in rows if row[name] is not None)
    return () if whole and len(given) < len(rows) else given


def _instance(row: Row, plain: set[str]) -> MeasuredInstance:
    if row["family"] is None:
        parameters = {"network": row["instance"]}
    else:
        parameters = {key: row[key] for key in ("family", *GENERATOR_KEYS) if row[key] is not None}
        for key, value in unpacked(row["parameters"]).items():
            if key not in plain:
                parameters[f"{key} (generator)" if key in ("family", *_FIXED_SETTINGS) else key] = value
    return MeasuredInstance(row["instance"], parameters, row["nodes"], row["edges"], row["largest_block"])
