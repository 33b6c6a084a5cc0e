"""The stored results of a study: `measurements.csv` and `record.json`."""

import csv
import io
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cutnodes.config.sweeps import multiple_of_n
from cutnodes.experiments.stored.columns import (
    COLUMNS,
    OWN_CLOCK,
    PACKED,
    STATUSES,
    USERS_PREFIX,
    free_name,
    unpacked,
    widened,
)
from cutnodes.experiments.stored.set_aside import RECORD_FILE, set_aside_if_lost
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.reading.decoding import load_text
from cutnodes.networks.safe_writing import atomic_write, guard, unguard

#: Format 1 lacks the columns after `format`, and its solvers took turns run by run.
#: Format 2 lacks those from `solver_parameters` on, and leaves m or k empty where it is a multiple of n.
#: Format 3 has all columns, but a quick solver's call met the caches as the solver before it had left them.
FORMAT_VERSION = 4

MEASUREMENTS_FILE = "measurements.csv"

_REQUIRED = ("experiment", "instance", "solver", "run", "microseconds", "status")
_NAMELESS = "unnamed_"


def save(folder: Path, table: pd.DataFrame, record: Mapping[str, Any]) -> Path | None:
    """Write a study's two files, each whole or not at all. Returns the folder that keeps what they replace, if any."""
    text, record = _table_text(table), {**record, "format": FORMAT_VERSION}
    folder.mkdir(parents=True, exist_ok=True)
    copy = set_aside_if_lost(measurements_file(folder), text, record)
    with atomic_write(folder / RECORD_FILE) as stream:
        stream.write(json.dumps(record, indent=1, ensure_ascii=False) + "\n")
    with atomic_write(folder / MEASUREMENTS_FILE) as stream:
        stream.write(text)
    return copy


def save_table(file: Path, table: pd.DataFrame) -> None:
    with atomic_write(file) as stream:
        stream.write(_table_text(table))


def load(path: str | os.PathLike[str]) -> pd.DataFrame:
    """The measurements in a study's folder, or in a file: COLUMNS with their types, then a user's columns as text."""
    file = measurements_file(path)
    text = _read_table(file)
    for version in text["format"].dropna().unique():
        _check_format(file, version)
    table = pd.DataFrame({name: _typed(file, text[name], dtype) for name, dtype in COLUMNS.items()})
    for name in ("experiment", "instance", "solver", "run"):
        _refuse(file, text[name], table[name].isna(), "filled in")
    _refuse(file, text["status"], ~table["status"].isin(STATUSES), f"one of {', '.join(STATUSES)}")
    untimed = (table["status"] == "ok") & (table["microseconds"].fillna(0) <= 0)
    _refuse(file, text["microseconds"], untimed, "above 0 where the status is ok")
    for name in ("reference_microseconds", "control_ratio"):
        _refuse(file, text[name], table[name].fillna(1) <= 0, "above 0 or empty")
    _refuse(file, text["clock"], table["clock"].fillna(OWN_CLOCK) != OWN_CLOCK, f"{OWN_CLOCK} or empty")
    for name in PACKED:
        damaged = [cell for cell in table[name].dropna().unique() if not _is_object(cell, numbers=name == "metrics")]
        _refuse(file, text[name], table[name].isin(damaged), 'a JSON object such as {"alpha": 2}')
    if further := [name for name in text if name not in COLUMNS]:
        derived = set(widened(table))
        added = {name: _typed(file, text[name], "string") for name in further if name not in derived}
        table = pd.concat([table, pd.DataFrame(added, table.index)], axis="columns")
    return _with_multiples_of_n(table).reset_index(drop=True)


def load_record(folder: str | os.PathLike[str]) -> dict[str, Any]:
    """The config, machines and versions of the study in this folder."""
    file = Path(folder, RECORD_FILE)
    try:
        record = json.loads(load_text(file).data)
    except json.JSONDecodeError as error:
        raise InputError(f"{file}, line {error.lineno}: {error.msg}. Run the study again.") from None
    if not isinstance(record, dict) or "format" not in record:
        raise InputError(f"{file} is not the record of a study: it has no `format`.")
    _check_format(file, str(record["format"]))
    if missing := [key for key in ("config", "machines") if not isinstance(record.get(key), dict)]:
        raise InputError(f"{file} has no `{missing[0]}`. Run the study again.")
    return record


def measurements_file(path: str | os.PathLike[str]) -> Path:
    """The file that a path stands for, be it a study's folder or the file itself. A folder's may be compressed."""
    if not Path(path).is_dir():
        return Path(path)
    files = [Path(path, MEASUREMENTS_FILE + suffix) for suffix in ("", ".gz", ".xz", ".bz2")]
    return next((file for file in files if file.exists()), files[0])


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """The rows as CSV in which no text is a formula. None is an empty cell."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_safe(cell) for cell in row] for row in rows)
    return text.getvalue()


def _table_text(table: pd.DataFrame) -> str:
    """Columns that `table` lacks stay empty. Those of parameters and metrics are for people: `load` reads the JSON."""
    table = table.reindex(columns=list(dict.fromkeys([*COLUMNS, *table]))).astype(COLUMNS)
    # A row keeps the format that it was measured in.
    table = widened(table.assign(format=table["format"].fillna(FORMAT_VERSION)))
    return csv_text([list(table), *table.astype(object).where(table.notna(), None).to_numpy().tolist()])


def _safe(cell: object) -> object:
    # A solver's last words may hold anything, and these two would end a row or the file.
    return guard(cell.replace("\r", "\n").replace("\0", "")) if isinstance(cell, str) else cell


def _read_table(file: Path) -> pd.DataFrame:
    """All cells as text, indexed by line number."""
    lines = load_text(file).data.decode()
    delimiter = max(",;\t", key=lines.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(lines), delimiter=delimiter)
    try:
        numbered = [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(f"{file}, line {reader.line_num}: {error}.") from None
    rows = {line: row for line, row in numbered if any(map(str.strip, row))}
    header = _column_names(rows.pop(min(rows, default=0), []))
    if missing := [name for name in _REQUIRED if name not in header]:
        raise InputError(f"{file} is not a study's measurements: its first line names no {missing[0]!r}.")
    for line, row in rows.items():
        if len(row) != len(header):
            raise InputError(f"{file}, line {line}: {len(row)} cells, but the header has {len(header)}.")
    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=header, dtype=object)
    unused = [name for name in header if name.startswith(_NAMELESS) and not any(table[name])]
    table = table.reindex(columns=list(dict.fromkeys([*COLUMNS, *header])), fill_value="").drop(columns=unused)
    return table.mask(table == "")


def _column_names(header: list[str]) -> list[str]:
    """A known column may be spelled otherwise. Of two with one name, the second is the user's."""
    known = {name.casefold(): name for name in COLUMNS}
    names: list[str] = []
    for place, given in enumerate(header, start=1):
        name = known.get("_".join(given.casefold().split()), unguard(given).strip() or f"{_NAMELESS}{place}")
        names.append(free_name(name, USERS_PREFIX, names))
    return names


def _typed(file: Path, text: pd.Series, dtype: str) -> pd.Series:
    # Most columns repeat a few values, so each is converted once.
    distinct = text.dropna().unique()
    if dtype == "string":
        return text.map({cell: unguard(cell) for cell in distinct}).astype(dtype)
    numbers = {cell: _number(cell, whole=dtype == "Int64") for cell in distinct}
    wrong = [cell for cell, number in numbers.items() if number is None]
    _refuse(file, text, text.isin(wrong), "a whole number" if dtype == "Int64" else "a number such as 12.5")
    return pd.Series([numbers.get(cell) for cell in text.tolist()], index=text.index, dtype=dtype)


def _number(cell: str, whole: bool) -> float | None:
    """Pandas writes 3 as 3.0 in a column with gaps."""
    try:
        number = int(cell.strip().removesuffix(".0")) if whole else float(cell)
    except ValueError:
        return None
    return number if abs(number) < (2**63 if whole else np.inf) else None


def _is_object(cell: str, numbers: bool) -> bool:
    try:
        return not any(numbers and isinstance(value, str) for value in unpacked(cell).values())
    except ValueError:
        return False


def _with_multiples_of_n(table: pd.DataFrame) -> pd.DataFrame:
    for name in ("m", "k"):
        lacking = table[table[name].isna() & table["n"].notna()]
        for (text, n), rows in lacking.groupby(["parameters", "n"]).groups.items():
            with suppress(KeyError, ValueError):
                table.loc[rows, name] = multiple_of_n(str(unpacked(text)[name]), int(n))
    return table


def _refuse(file: Path, text: pd.Series, wrong: pd.Series, allowed: str) -> None:
    if wrong.any():
        line = wrong.idxmax()
        found = "empty" if pd.isna(text[line]) else shown(text[line])
        raise InputError(f"{file}, line {line}: {text.name} is {found}, but must be {allowed}.")


def _check_format(file: Path, version: str) -> None:
    if _number(version, whole=True) not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{file} has format {shown(version)}, but this cutnodes reads formats up to {FORMAT_VERSION}. "
            "Upgrade cutnodes, or run the study again."
        )
