"""From what the timing jobs found to rows of measurements, and a study's record."""

from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.batch_files import load_batch
from cutnodes.experiments.stored.machine import commit


def collect(paths: Iterable[Path], config: Mapping[str, Any]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows of these batches, in their order, and their record."""
    batches = list(map(load_batch, paths))
    checksums: dict[str, dict[str, str]] = {}
    for experiment, instance, checksum in (each for batch in batches for each in batch["checksums"]):
        checksums.setdefault(experiment, {})[instance] = checksum
    record = {
        "format": measurements.FORMAT_VERSION,
        "config": config,
        "machines": {name: machine for batch in batches for name, machine in batch["machines"].items()},
        "checksums": checksums,
        "commit": commit(),
        "date": max(batch["date"] for batch in batches),
        "cutnodes": metadata.version("cutnodes"),
    }
    rows = [row for batch in batches for row in batch["rows"]]
    return pd.DataFrame(rows, columns=list(measurements.COLUMNS), dtype=object), record
