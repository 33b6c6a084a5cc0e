"""What a timing job hands on: its rows of measurements, and the machines that they come from."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from cutnodes.experiments.plan.batches import Task
from cutnodes.experiments.stored.columns import OWN_CLOCK, parameter_columns
from cutnodes.experiments.stored.machine import machine_id
from cutnodes.experiments.stored.outcomes import PHASE_COLUMNS, Outcome
from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write


def save_batch(measured: Sequence[tuple[Task, Outcome]], path: Path) -> None:
    batch = {
        "experiment": measured[0][0].experiment,
        "instances": [
            (task.place, task.instance.name, task.instance.checksum, list(_rows(task, outcome)))
            for task, outcome in measured
        ],
        "machines": {machine_id(outcome.machine): outcome.machine for _, outcome in measured},
        "date": max(outcome.date for _, outcome in measured),
    }
    with atomic_write(path) as stream:
        stream.write(json.dumps(batch))


def load_batch(path: Path) -> dict[str, Any]:
    try:
        return json.loads(path.read_bytes())
    except ValueError:
        raise InputError(f"{path} is damaged. Delete it, and run the study again.") from None


def _rows(task: Task, outcome: Outcome) -> Iterator[dict[str, Any]]:
    instance: dict[str, Any] = {"experiment": task.experiment, "instance": task.instance.name}
    instance |= task.instance.columns | outcome.network
    for cell in task.cells:
        result = outcome.results[cell.key]
        shared = instance | result.work | parameter_columns(dict(cell.parameters))
        shared |= {
            "solver": cell.solver.name,
            "status": result.status,
            "reason": result.reason,
            "kind": cell.solver.kind,
            "runs": cell.runs,
            # A time-out is a lower bound at the limit that it had, which may be above today's.
            "time_limit": result.time_limit if result.status == "timeout" else cell.time_limit,
            "machine": machine_id(outcome.machine),
            "version": cell.solver.version,
            "timed_at": result.timed_at,
        }
        if result.status != "ok":
            yield shared | {"run": 1}
        for run, microseconds in enumerate(result.microseconds):
            row = shared | {"run": run + 1, "microseconds": microseconds, "calls": result.calls[run]}
            row |= {"reference_microseconds": result.reference[run], "peak_megabytes": result.peak_megabytes}
            row |= {"clock": OWN_CLOCK} if result.self_timed else {}
            row |= {"metrics": json.dumps(result.metrics[run], ensure_ascii=False)} if result.metrics[run] else {}
            row |= {"control_ratio": result.control[run]} if run < len(result.control) else {}
            yield row | (dict(zip(PHASE_COLUMNS, result.phases[run], strict=True)) if result.phases else {})
