"""From what the timing jobs found to rows of measurements, and a study's record."""

from collections.abc import Iterable, Mapping
from importlib import metadata
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import pandas as pd

from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.batch_files import load_batch
from cutnodes.experiments.stored.machine import commit


def collect(paths: Iterable[Path], config: Mapping[str, Any]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows of these batches, in the order of their experiments and instances, and their record."""
    batches = list(map(load_batch, paths))
    checksums: dict[str, dict[str, str]] = {}
    rows = []
    for experiment, own in groupby(batches, itemgetter("experiment")):
        for _, instance, checksum, its_rows in sorted(each for batch in own for each in batch["instances"]):
            rows += its_rows
            if checksum:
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
    return pd.DataFrame(rows, columns=list(measurements.COLUMNS), dtype=object), record
