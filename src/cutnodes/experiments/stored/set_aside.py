"""Keeping measurements that a study did not make itself, such as a colleague's, from being overwritten."""

import itertools
from pathlib import Path

from cutnodes.experiments.plan.digests import file_digest
from cutnodes.networks.safe_writing import atomic_write

_STORED = ("measurements.csv", "record.json")
_CHECKSUM = "work/measurements.sha256"


def mark_replaceable(root: Path) -> None:
    """Note that the study's present measurements are its own, or a copy."""
    (root / _CHECKSUM).parent.mkdir(exist_ok=True)
    with atomic_write(root / _CHECKSUM) as stream:
        stream.write(file_digest(root / _STORED[0]))


def set_aside(root: Path) -> Path | None:
    """Copy the stored files to a folder beside the study's, unless they are replaceable. Returns that folder."""
    # The plain file sorts before a compressed one.
    measurements, known = min(root.glob(f"{_STORED[0]}*"), default=None), root / _CHECKSUM
    if measurements is None or (known.is_file() and known.read_text() == file_digest(measurements)):
        return None
    for number in itertools.count(1):
        folder = root.with_name(f"{root.name}.earlier{number}")
        copy = folder / measurements.name
        if not folder.exists() or (copy.is_file() and file_digest(copy) == file_digest(measurements)):
            break
    folder.mkdir(exist_ok=True)
    for name in (measurements.name, _STORED[1]):
        if (root / name).is_file():
            with atomic_write(folder / name, "wb") as stream:
                stream.write((root / name).read_bytes())
    return folder


def folders_set_aside(root: Path) -> set[Path]:
    return {path for path in root.parent.glob("*.earlier*") if path.name.rpartition(".earlier")[0] == root.name}


def describe_set_aside(folder: Path) -> str:
    return (
        f"The study's folder held measurements that were made elsewhere, edited, or made by an older cutnodes. "
        f"They are kept in {folder}, and `cutnodes compare` and `cutnodes report` read them there."
    )
