"""The rows of measurements.csv, gathered into cells: all runs of one solver on one network."""

import json
import math
import statistics
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.config.loading import GENERATOR_KEYS
from cutnodes.experiments.statistics.estimates import Estimate, Origins, median, median_ratio, quotient
from cutnodes.experiments.statistics.intervals import CONFIDENCE, shift_interval
from cutnodes.experiments.stored.outcomes import PHASE_COLUMNS
from cutnodes.networks.errors import InputError, shown
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import WORK_COUNTERS

SETTINGS = ("threshold", "threads", "runs")

Row = dict[str, Any]


class Key(NamedTuple):
    experiment: str
    instance: str
    solver: str
    threshold: float | None
    threads: int | None
    runs: int | None


@dataclass(frozen=True)
class Instance:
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
class Cell:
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
    def normalized(self) -> "Cell":
        times = tuple(time / reference for time, reference in zip(self.times, self.references, strict=False))
        return replace(self, times=times or self.times, references=())

    def over(self, other: "Cell", confidence: float = CONFIDENCE) -> Estimate | None:
        """This time over that of another solver on the same instance, with its confidence interval."""
        ratio = quotient(self.time, other.time)
        ratios = [one / two for one, two in zip(self.times, other.times, strict=False)]
        if ratio is None or len(ratios) < 2 or not (self.references and other.references):
            return self.apart_from(other, confidence)
        return replace(median_ratio(ratios, confidence), noisy=ratio.noisy, origins=ratio.origins)

    def apart_from(self, other: "Cell", confidence: float = CONFIDENCE) -> Estimate | None:
        """This time over one that did not take turns with it."""
        ratio = quotient(self.time, other.time)
        if ratio is None or ratio.bound:
            return ratio
        return ratio.within(shift_interval([*map(math.log, self.times)], [*map(math.log, other.times)], confidence))


ABSENT = Cell("absent", "measurements.csv has no row for it")


def gather(table: pd.DataFrame) -> tuple[dict[Key, Cell], dict[tuple[str, str], Instance]]:
    """The cells, and the instances by experiment and name, both in the order of the table."""
    columns = [table[name].to_numpy(dtype=object, na_value=None).tolist() for name in table.columns]
    names = list(table.columns)
    runs: dict[Key, list[Row]] = defaultdict(list)
    for values in zip(*columns, strict=True):
        row = dict(zip(names, values, strict=True))
        runs[Key(*(row[name] for name in Key._fields))].append(row)
    described = {(key.experiment, key.instance): rows[0] for key, rows in runs.items()}
    cells = {key: _cell(rows) for key, rows in runs.items()}
    return cells, {place: _instance(row) for place, row in described.items()}


def _cell(rows: list[Row]) -> Cell:
    rows = sorted(rows, key=lambda row: row["run"])
    shares = [statistics.median(_column(rows, name) or [0]) for name in PHASE_COLUMNS]
    failures = [row for row in rows if row["status"] != "ok"]
    first = (failures or rows)[0]
    # Our solvers share one version. Each peer and each user's solver has its own by nature.
    code = "cutnodes" if first["solver"] in SOLVERS else first["solver"]
    origins = {("machine", row["machine"]) for row in rows} | {(code, row["version"]) for row in rows}
    return Cell(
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
    )


def _column(rows: list[Row], name: str, whole: bool = False) -> tuple[float, ...]:
    given = tuple(row[name] for row in rows if row[name] is not None)
    return () if whole and len(given) < len(rows) else given


def _instance(row: Row) -> Instance:
    if row["family"] is None:
        parameters = {"network": row["instance"]}
    else:
        parameters = {key: row[key] for key in ("family", *GENERATOR_KEYS) if row[key] is not None}
        for key, value in _further_parameters(row).items():
            parameters[f"{key} (generator)" if key in ("family", *SETTINGS) else key] = value
    return Instance(row["instance"], parameters, row["nodes"], row["edges"], row["largest_block"])


def _further_parameters(row: Row) -> dict[str, Any]:
    try:
        return dict(json.loads(row["parameters"] or "{}"))
    except (TypeError, ValueError):
        raise InputError(f"the parameters of {shown(row['instance'])} are not a JSON object.") from None
