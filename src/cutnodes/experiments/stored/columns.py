"""The columns of `measurements.csv`: the fixed ones, and one for each parameter and metric of the study."""

import json
import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import pandas as pd

from cutnodes.experiments.stored.outcomes import PHASE_COLUMNS
from cutnodes.solvers.shared.interface import WORK_COUNTERS

STATUSES = ("ok", "timeout", "memory", "crashed", "garbled", "wrong", "skipped")
#: These fail a study. The others tell of a limit, or of something absent.
FAULTS = ("crashed", "garbled", "wrong")

#: One row a run. A solver that failed or was skipped has one row, with run 1 and no time.
COLUMNS = {
    "experiment": "string",
    "instance": "string",  # unique within its experiment
    "solver": "string",  # as named in the config
    "run": "Int64",  # from 1
    "microseconds": "Float64",  # of one call, from `calls` calls
    "status": "string",
    "reason": "string",  # why the status is not ok
    "kind": "string",  # tree, flow or global
    "threshold": "Float64",  # empty for a solver that has none
    "threads": "Int64",  # empty for a solver that has none
    "runs": "Int64",
    "family": "string",  # this and the generator's parameters are empty for a file
    "n": "Int64",
    "m": "Int64",  # empty unless the config gives it, as a number or a multiple of n
    "density": "Float64",
    "k": "Int64",
    "P": "Int64",
    "seed": "Int64",
    "parameters": "string",  # any further parameters of a user's generator, as JSON
    "file": "string",
    "nodes": "Int64",
    "edges": "Int64",
    "blocks": "Int64",
    "largest_block": "Int64",  # in nodes
    "calls": "Int64",
    "flows": "Int64",
    "pushes": "Int64",
    "relabels": "Int64",
    "arcs_scanned": "Int64",
    "time_limit": "Float64",  # seconds for one call, so a time-out is a lower bound
    "machine": "string",  # a key of `machines` in record.json
    "version": "string",  # of the solver's code
    "format": "Int64",
    "reference_microseconds": "Float64",  # the reference load's time during the run
    "control_ratio": "Float64",  # in a run of the solver against itself, the one time over the other
    **dict.fromkeys(PHASE_COLUMNS, "Float64"),
    "solver_parameters": "string",  # those that have no column above, as JSON
    "metrics": "string",  # what the solver reported, as JSON
    "peak_megabytes": "Float64",
    "clock": "string",  # OWN_CLOCK where the time is the one that the solver reported
    "timed_at": "string",  # the same for an instance's cells that were timed together
}

OWN_CLOCK = "solver"

#: Each holds a JSON object. Its keys get columns too, with this prefix where the bare name is taken.
PACKED = {"solver_parameters": "solver_", "parameters": "generator_", "metrics": "metric_"}
#: The same for a column that a user has added.
USERS_PREFIX = "user_"


def parameter_columns(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """A solver's parameters as they are stored."""
    fixed = {
        name: value
        for name, value in parameters.items()
        if name in ("threshold", "threads") and type(value) in (int, float)
    }
    others = {name: value for name, value in parameters.items() if name not in fixed}
    return fixed | {"solver_parameters": json.dumps(others, ensure_ascii=False) if others else None}


@lru_cache(maxsize=4096)
def unpacked(text: str | None) -> Mapping[str, Any]:
    """Raises ValueError unless the text is a JSON object of plain values."""
    found = json.loads(text or "{}")
    if not isinstance(found, dict) or not all(map(_is_plain, found.values())):
        raise ValueError(text)
    return found


def widened(table: pd.DataFrame, **further: pd.Series) -> pd.DataFrame:
    """The table with a column for each parameter and metric, between the fixed ones and a user's."""
    columns = {name: table[name] for name in COLUMNS} | further
    for packed, prefix in PACKED.items():
        objects = [unpacked(text) for text in table[packed].to_numpy(dtype=object, na_value=None)]
        for name in dict.fromkeys(name for each in objects for name in each):
            column = _series([each.get(name) for each in objects], table.index)
            if packed == "parameters" and name in ("m", "k"):  # a multiple of n, whose number has its column
                continue
            if packed == "metrics" and name in WORK_COUNTERS and column.dtype == "Int64":
                columns[name] = column.fillna(columns[name])
            else:
                columns[free_name(name, prefix, columns)] = column
    for name in table.columns.difference(list(COLUMNS), sort=False):
        columns[free_name(name, USERS_PREFIX, columns)] = table[name]
    return pd.DataFrame(columns)


def free_name(name: str, prefix: str, taken: Iterable[str]) -> str:
    """Letter case does not tell two columns apart."""
    folded = {each.casefold() for each in taken}
    while name.casefold() in folded:
        name = prefix + name
    return name


def _is_plain(value: Any) -> bool:
    return isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))


def _series(values: list[Any], index: pd.Index) -> pd.Series:
    given = [value for value in values if value is not None]
    types = set(map(type, given))
    if types <= {int, float} and all(abs(value) < 2**63 and value == int(value) for value in given):
        return pd.Series([value and int(value) for value in values], index, dtype="Int64")
    dtypes = (({int, float}, "Float64"), ({str}, "string"), ({bool}, "boolean"))
    return pd.Series(values, index, dtype=next((dtype for allowed, dtype in dtypes if types <= allowed), object))
