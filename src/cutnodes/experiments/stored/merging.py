"""Several stored studies as one. Experiments of the same name are joined."""

import json
import os
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.config.loading import GENERATOR_KEYS, Config
from cutnodes.config.solver_entries import SETTINGS, solver_entries
from cutnodes.config.sweeps import values
from cutnodes.experiments.plan.digests import digest
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.columns import COLUMNS, unpacked
from cutnodes.experiments.stored.records import load_checked_record
from cutnodes.networks.errors import InputError, counted
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import KERNELS

_CELL = ("experiment", "instance", "solver", "threshold", "threads", "solver_parameters")
_JOINED_KEYS = ("family", *GENERATOR_KEYS, "files", "instances", "metrics", *SETTINGS)

Row = dict[str, Any]


class Stored(NamedTuple):
    folder: Path
    table: pd.DataFrame
    record: dict[str, Any]


def load_stored(path: str | os.PathLike[str]) -> Stored:
    """The study in a folder, or that of a file of measurements."""
    file = measurements.measurements_file(path)
    return Stored(file.parent, measurements.load(file), load_checked_record(file.parent))


def merge(studies: Sequence[Stored]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows and the record. Equal rows count once, and rows that conflict raise InputError."""
    _check_networks(studies)
    if len({any("kernel" in each for each in study.record["config"]["experiments"]) for study in studies}) > 1:
        studies = list(map(_with_kernel, studies))
    records = [study.record for study in studies]
    checksums: dict[str, dict[str, str]] = {}
    for experiment, found in (item for record in records for item in record.get("checksums", {}).items()):
        checksums.setdefault(experiment, {}).update(found)
    record = {key: value for record in reversed(records) for key, value in record.items()} | {
        "format": measurements.FORMAT_VERSION,
        "config": _merged_config(studies),
        "machines": {name: machine for record in records for name, machine in record["machines"].items()},
        "checksums": checksums,
        "commit": _listed(records, "commit"),
        "date": max(str(record.get("date", "")) for record in records),
        "cutnodes": _listed(records, "cutnodes") or metadata.version("cutnodes"),
    }
    return pd.DataFrame(_merged_rows(studies), dtype=object).astype(COLUMNS), record


def _with_kernel(study: Stored) -> Stored:
    """The default kernel is stored only where a config gives it. Beside another, it has to be named."""
    default, table, config = {"kernel": KERNELS[0]}, study.table, study.record["config"]
    readers = table["solver"].isin([name for name, solver in SOLVERS.items() if "kernel" in solver.reads])
    named = (
        table["solver_parameters"]
        .astype(object)
        .map(lambda text: json.dumps({**default, **unpacked(None if pd.isna(text) else text)}))
    )
    experiments = [default | each for each in config["experiments"]]
    return study._replace(
        table=table.assign(solver_parameters=named.where(readers, table["solver_parameters"])),
        record=study.record | {"config": config | {"experiments": experiments}},
    )


def _merged_rows(studies: Sequence[Stored]) -> list[Row]:
    merged: dict[tuple[Any, ...], tuple[Path, list[Row]]] = {}
    conflicts = []
    for study in studies:
        for cell, rows in _cells(study.table).items():
            folder, known = merged.setdefault(cell, (study.folder, rows))
            if known[0]["status"] == "skipped":  # which is no measurement, and yields to one
                merged[cell] = study.folder, rows
            elif rows[0]["status"] != "skipped" and _measured(rows) != _measured(known):
                conflicts.append(f"{folder} and {study.folder} both have {cell[2]} on {cell[1]} in {cell[0]!r}")
            elif rows is not known:
                _add_users_columns(known, rows, f"{folder} and {study.folder}")
    if conflicts:
        raise InputError(
            f"the rows of {counted(len(conflicts), 'cell')} conflict: {conflicts[0]}, with different measurements. "
            "Give the experiments or solvers different names, or see the differences with `cutnodes compare`."
        )
    return [row for _, rows in merged.values() for row in rows]


def _add_users_columns(known: list[Row], copies: list[Row], sources: str) -> None:
    """Each copy of a run may bring cells that a user added to it."""
    runs = {(row["runs"], row["run"]): row for row in known}
    for copy in copies:
        row = runs.get((copy["runs"], copy["run"]), {})
        for name in (name for name, value in copy.items() if name not in COLUMNS and value is not None):
            if row.get(name) not in (None, copy[name]):
                raise InputError(
                    f"{sources} conflict: their column {name!r} differs for {copy['solver']} on {copy['instance']}. "
                    "Rename the column in one of them."
                )
            row[name] = copy[name]


def _cells(table: pd.DataFrame) -> dict[tuple[Any, ...], list[Row]]:
    # Formats 1 and 2 do not say when a row was timed, and rows of two studies must not pass for paired.
    unknown = f"unknown-{digest(table['microseconds'].dropna().tolist())[:8]}"
    table = table.assign(timed_at=table["timed_at"].fillna(unknown))
    cells: dict[tuple[Any, ...], list[Row]] = {}
    for row in table.astype(object).where(table.notna(), None).to_dict("records"):
        *names, parameters = (row[name] for name in _CELL)
        cells.setdefault((*names, *sorted(unpacked(parameters).items())), []).append(row)
    return cells


def _measured(rows: list[Row]) -> set[tuple[Any, ...]]:
    return {tuple(row[name] for name in ("runs", "run", "status", "microseconds")) for row in rows}


def _check_networks(studies: Sequence[Stored]) -> None:
    """One name must mean one network, and one solver one problem."""
    seen: dict[tuple[str, ...], tuple[Path, Any]] = {}
    for study in studies:
        networks = study.table[["experiment", "instance", "nodes", "edges"]].dropna().drop_duplicates()
        kinds = study.table[["experiment", "solver", "kind"]].dropna().drop_duplicates()
        facts = [((row[0], row[1], "size"), row[2:]) for row in networks.itertuples(index=False)]
        facts += [((row[0], row[1], "kind"), row[2]) for row in kinds.itertuples(index=False)]
        for experiment, found in study.record.get("checksums", {}).items():
            facts += [((experiment, instance, "checksum"), checksum) for instance, checksum in found.items()]
        for subject, fact in facts:
            folder, known = seen.setdefault(subject, (study.folder, fact))
            if known != fact:
                raise InputError(
                    f"{folder} and {study.folder} conflict: in the experiment {subject[0]!r}, {subject[1]} has another "
                    f"{subject[2]} in each. Give the experiments different names."
                )


def _merged_config(studies: Sequence[Stored]) -> Config:
    """Where the configs differ, lists are joined, and otherwise the first study decides."""
    experiments: dict[str, Config] = {}
    for study in studies:
        for new in study.record["config"]["experiments"]:
            old = experiments.setdefault(new["name"].casefold(), new)
            if old["name"] != new["name"] or ("files" in old) != ("files" in new):
                raise InputError(
                    f"{study.folder}: its experiment {new['name']!r} conflicts with another's; rename one."
                )
            if old != new:
                experiments[new["name"].casefold()] = _joined(old, new)
    return studies[0].record["config"] | {"experiments": list(experiments.values())}


def _joined(old: Config, new: Config) -> Config:
    joined = new | old | _joined_lists(old, new, _JOINED_KEYS) | _joined_parameters(old, new)
    ones = {key: 1 for key in ("P", "seed") if key in joined}
    joined |= _joined_lists(ones | old, ones | new, list(ones))
    solvers: dict[str, Config] = {}
    for entry in (*solver_entries(old), *solver_entries(new)):
        known = solvers.get(entry["name"], entry)
        solvers[entry["name"]] = known | _joined_parameters(known, entry)
    return joined | {"solvers": [entry if len(entry) > 1 else name for name, entry in solvers.items()]}


def _joined_parameters(old: Config, new: Config) -> Config:
    one, other = old.get("parameters", {}), new.get("parameters", {})
    return {"parameters": other | one | _joined_lists(one, other, list(one))} if one or other else {}


def _joined_lists(old: Config, new: Config, keys: Sequence[str]) -> Config:
    return {
        key: list({json.dumps(value): value for value in (*values(old[key]), *values(new[key]))}.values())
        for key in keys
        if key in old and key in new and old[key] != new[key]
    }


def _listed(records: Sequence[dict[str, Any]], key: str) -> str:
    return ", ".join(dict.fromkeys(str(record[key]) for record in records if record.get(key)))
