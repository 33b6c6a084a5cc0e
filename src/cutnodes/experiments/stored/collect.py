"""From the batches' outcomes to a study's measurements.csv and record.json."""

from collections.abc import Iterator
from importlib import metadata
from typing import Any

import pandas as pd

from cutnodes.experiments.plan.batches import Plan, Task
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.machine import commit, machine_id
from cutnodes.experiments.stored.outcomes import Outcome, load_outcomes
from cutnodes.networks.errors import InputError


def collect(plan: Plan) -> None:
    """Write the rows in the order of the config. Each cell is in one batch, so none is lost or doubled."""
    measured: list[tuple[Task, Outcome]] = []
    for key, batch in plan.batches.items():
        path = plan.folder.step(key, "timed")
        outcomes = load_outcomes(path)
        if len(outcomes) != len(batch.tasks):
            raise InputError(f"{path} is damaged. Delete it, and run the study again.")
        measured += zip(batch.tasks, outcomes, strict=True)
    rows = [row for task, outcome in measured for row in _rows(task, outcome)]
    record = {
        "format": measurements.FORMAT_VERSION,
        "config": plan.config,
        "machines": {machine_id(outcome.machine): outcome.machine for _, outcome in measured},
        "commit": commit(),
        "date": max(outcome.date for _, outcome in measured),
        "cutnodes": metadata.version("cutnodes"),
    }
    table = pd.DataFrame(rows, columns=list(measurements.COLUMNS), dtype=object)
    measurements.save(plan.folder.root, table, record)


def _rows(task: Task, outcome: Outcome) -> Iterator[dict[str, Any]]:
    instance: dict[str, Any] = {"experiment": task.experiment, "instance": task.instance.name}
    instance |= task.instance.columns | outcome.network
    for cell in task.cells:
        result = outcome.results[cell.key]
        shared = instance | result.work
        shared |= {
            "solver": cell.entrant.name,
            "status": result.status,
            "reason": result.reason,
            "kind": cell.entrant.kind,
            "threshold": cell.threshold,
            "threads": cell.threads,
            "runs": cell.runs,
            # A time-out is a lower bound at the limit that it had, which may be above today's.
            "time_limit": result.time_limit if result.status == "timeout" else cell.time_limit,
            "machine": machine_id(outcome.machine),
            "version": cell.entrant.version,
            "format": measurements.FORMAT_VERSION,
        }
        if result.status != "ok":
            yield shared | {"run": 1}
        for run, (microseconds, calls) in enumerate(zip(result.microseconds, result.calls, strict=True), 1):
            yield shared | {"run": run, "microseconds": microseconds, "calls": calls}
