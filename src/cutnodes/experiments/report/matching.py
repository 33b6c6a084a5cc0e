"""The cells that two studies share, and what differs in each apart from its time."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.experiments.statistics.timings import CellRuns, Key, gather, key_of
from cutnodes.experiments.stored.columns import FAULTS, unpacked


class ComparedCell(NamedTuple):
    runs: CellRuns
    size: tuple[int, int | None] | None  # of its network
    exact: dict[str, float]  # its work counts, and the metrics that no run changes


class ComparedStudy(NamedTuple):
    path: Path
    table: pd.DataFrame
    cells: dict[Key, ComparedCell]


class CellPair(NamedTuple):
    a: ComparedCell
    b: ComparedCell

    @property
    def has_one_network(self) -> bool:
        return len({self.a.size, self.b.size} - {None}) < 2

    @property
    def is_timed(self) -> bool:
        return bool(self.a.runs.times and self.b.runs.times and self.has_one_network)

    @property
    def newly_fails(self) -> bool:
        """It has lost its time, or has a fault that it had not."""
        before, now = self.a.runs.status, self.b.runs.status
        return (before == "ok" and now not in ("ok", "skipped")) or (now in FAULTS and before not in FAULTS)

    @property
    def exact_changes(self) -> dict[str, tuple[float, float]]:
        both = ((name, value, self.b.exact.get(name, value)) for name, value in self.a.exact.items())
        return {name: (a, b) for name, a, b in both if a != b}


def compared_studies(tables: list[tuple[Path, pd.DataFrame]]) -> list[ComparedStudy]:
    """Three runs can be compared with five. The number tells cells apart only where it is swept."""
    found, swept = [_cells(table) for _, table in tables], set()
    for cells in found:
        counts = Counter(name for name, _ in {(key.experiment, dict(key.settings).get("runs")) for key in cells})
        swept |= {name for name, count in counts.items() if count > 1}
    return [
        ComparedStudy(*given, {key if key.experiment in swept else _without_runs(key): cells[key] for key in cells})
        for given, cells in zip(tables, found, strict=True)
    ]


def _without_runs(key: Key) -> Key:
    return key._replace(settings=tuple(setting for setting in key.settings if setting[0] != "runs"))


def _cells(table: pd.DataFrame) -> dict[Key, ComparedCell]:
    cells, instances = gather(table)
    reported = defaultdict(list)
    with_metrics = table[table["metrics"].notna()]
    for row in with_metrics.astype(object).where(with_metrics.notna(), None).to_dict("records"):
        reported[key_of(row)].append(unpacked(row["metrics"]))
    sizes = {place: (each.nodes, each.edges) if each.nodes else None for place, each in instances.items()}
    return {
        key: ComparedCell(cell, sizes[key.experiment, key.instance], {**cell.work, **_exact(reported[key])})
        for key, cell in cells.items()
    }


def _exact(runs: list[Any]) -> dict[str, float]:
    """One run cannot show that a metric repeats, so there only counts pass for exact."""
    constant = {name: value for name, value in (runs or [{}])[0].items() if all(run.get(name) == value for run in runs)}
    return {name: value for name, value in constant.items() if len(runs) > 1 or value == int(value)}
