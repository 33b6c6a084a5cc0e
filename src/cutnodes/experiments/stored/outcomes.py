"""What has been measured on one instance, as it is kept between runs of a study."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from cutnodes.experiments.plan.cells import Cell
from cutnodes.networks.safe_writing import atomic_write

_FORMAT = 1


@dataclass
class Result:
    """All runs of one cell, under the limits that they had."""

    time_limit: float
    memory_limit: float
    status: str = "ok"
    reason: str | None = None
    microseconds: list[float] = field(default_factory=list)
    calls: list[int] = field(default_factory=list)
    work: dict[str, int] = field(default_factory=dict)
    total_weight: int = 0  # of the heaviest tree that a run gave

    def fail(self, status: str, reason: str) -> None:
        self.status, self.reason = status, reason
        self.microseconds, self.calls, self.work = [], [], {}

    def holds_for(self, cell: Cell) -> bool:
        """Whether the cell's present limits would have led to this result too."""
        if self.status == "timeout":
            return cell.time_limit <= self.time_limit
        if self.status == "memory":
            return cell.memory_limit <= self.memory_limit
        in_time = max(self.microseconds, default=0) <= cell.time_limit * 1e6
        return in_time and cell.memory_limit >= self.memory_limit


@dataclass
class Outcome:
    """The results of one task by their cells' keys. They all come from one machine."""

    machine: dict[str, Any]
    date: str
    network: dict[str, int] = field(default_factory=dict)  # its nodes, edges and blocks
    results: dict[str, Result] = field(default_factory=dict)


def save_outcomes(outcomes: list[Outcome], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path, "w") as stream:
        stream.write(json.dumps({"format": _FORMAT, "outcomes": [asdict(outcome) for outcome in outcomes]}))


def load_outcomes(path: Path) -> list[Outcome]:
    """Nothing, if the file is absent, damaged or of another format: its times are then taken again."""
    try:
        stored = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return []
    if stored["format"] != _FORMAT:
        return []
    return [
        Outcome(**entry | {"results": {key: Result(**result) for key, result in entry["results"].items()}})
        for entry in stored["outcomes"]
    ]
