"""Keeping a copy of a study's stored files, in `NAME.earlier1/` and so on, before anything in them is replaced."""

import csv
import io
import json
import re
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cutnodes.networks.safe_writing import atomic_write

RECORD_FILE = "record.json"
#: These may change while the times stay.
_UPDATED_COLUMNS = ("time_limit", "control_ratio")


def set_aside_if_lost(measurements: Path, new_table: str, new_record: Mapping[str, Any]) -> Path | None:
    """Copy this file and its record, if they hold anything that the new ones lack. Returns the copy's folder."""
    root = measurements.parent
    old = {file.name: file.read_bytes() for file in (root / RECORD_FILE, measurements) if file.is_file()}
    keeps_record = _keeps_keys(old.get(RECORD_FILE, b"{}"), new_record)
    if keeps_record and _keeps_rows(old.get(measurements.name, b""), new_table):
        return None
    copies = copies_of(root)
    number = max(copies, default=0)
    if copies and keeps_record:  # A run that was killed may have made the copy.
        last = copies[number] / measurements.name
        if last.is_file() and last.read_bytes() == old[measurements.name]:
            return last.parent
    folder = Path(f"{_named(root)}.earlier{number + 1}")
    folder.mkdir()
    for name, content in old.items():
        with atomic_write(folder / name, "wb") as stream:
            stream.write(content)
    return folder


def copies_of(root: Path) -> dict[int, Path]:
    """The folders that were set aside from a study's, by their numbers."""
    root = _named(root)
    form = re.compile(rf"{re.escape(root.name)}\.earlier([0-9]+)")
    return {int(found[1]): path for path in root.parent.glob("*.earlier*") if (found := form.fullmatch(path.name))}


def describe_set_aside(root: Path, copy: Path) -> str:
    return (
        f"The earlier measurements are kept in {copy}. To see what changed: cutnodes compare {shlex.quote(str(root))}"
    )


def _named(root: Path) -> Path:
    return root.resolve() if root.name in ("", "..") else root


def _keeps_keys(old: bytes, new: Mapping[str, Any]) -> bool:
    try:
        return set(json.loads(old)) <= set(new)
    except (ValueError, TypeError):
        return False


def _keeps_rows(old: bytes, new: str) -> bool:
    """Judged on the text, so that any edit counts. A skip is no measurement."""
    try:
        before, after = (csv.DictReader(io.StringIO(text)) for text in (old.decode(), new))
        names = [name for name in before.fieldnames or () if name not in _UPDATED_COLUMNS]
        kept = {tuple(row[name] for name in names) for row in after}
        return all(
            None not in row and (row["status"] == "skipped" or tuple(map(row.get, names)) in kept) for row in before
        )
    except (ValueError, KeyError, csv.Error):
        return False
