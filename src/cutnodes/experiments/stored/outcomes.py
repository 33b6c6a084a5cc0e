"""What has been measured on one instance, as it is kept between runs of a study."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from cutnodes.experiments.plan.cells import Cell
from cutnodes.networks.safe_writing import atomic_write
from cutnodes.solvers.shared.interface import PHASES

_FORMAT = 3

#: The shares of a call's time, for the solvers that split.
PHASE_COLUMNS = tuple(f"share_{phase}" for phase in PHASES)


@dataclass
class Result:
    """All runs of one cell, under the limits that they had."""

    time_limit: float
    memory_limit: float
    status: str = "ok"
    reason: str | None = None
    microseconds: list[float] = field(default_factory=list)
    calls: list[int] = field(default_factory=list)
    reference: list[float] = field(default_factory=list)  # the reference load's microseconds
    phases: list[list[float]] = field(default_factory=list)  # their shares of the time, if the solver tells
    control: list[float] = field(default_factory=list)  # its time over its own, if it was the control
    work: dict[str, int] = field(default_factory=dict)
    total_weight: int = 0  # of the heaviest tree or cut that a run gave
    metrics: list[dict[str, float]] = field(default_factory=list)
    peak_megabytes: float = 0
    self_timed: bool = False  # whether the times are those that the solver reported
    timed_at: str | None = None  # the same for all cells that were timed together
    # These two are by our clock, whatever the solver reported.
    trial_microseconds: float = 0
    longest_microseconds: float = 0

    def fail(self, status: str, reason: str) -> None:
        self.status, self.reason, self.work = status, reason, {}
        self.forget_runs()

    def forget_runs(self) -> None:
        self.microseconds, self.calls, self.reference, self.phases, self.control = [], [], [], [], []
        self.metrics = []

    def holds_for(self, cell: Cell) -> bool:
        """Whether the cell's present limits would have led to this result too."""
        if self.status == "timeout":
            return cell.time_limit <= self.time_limit
        if self.status == "memory":
            return cell.memory_limit <= self.memory_limit
        in_time = self.longest_microseconds <= cell.time_limit * 1e6
        return in_time and cell.memory_limit >= self.memory_limit


@dataclass
class Outcome:
    """The results of one task by their cells' keys. They all come from one machine."""

    machine: dict[str, Any]
    date: str
    network: dict[str, int] = field(default_factory=dict)  # its nodes, edges and blocks
    results: dict[str, Result] = field(default_factory=dict)


def save_outcome(outcome: Outcome, path: Path) -> None:
    with atomic_write(path, "w") as stream:
        stream.write(json.dumps({"format": _FORMAT, **asdict(outcome)}))


def load_outcome(path: Path) -> Outcome | None:
    """None if the file is absent, damaged or of another format: its times are then taken again."""
    try:
        stored = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return None
    if stored.pop("format") != _FORMAT:
        return None
    return Outcome(**stored | {"results": {key: Result(**result) for key, result in stored["results"].items()}})
