"""From measurements to the files that people read. Nothing here writes a stored file."""

from collections.abc import Iterable
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import pandas as pd

from cutnodes.experiments.report.contents import REPORT_FILE, Contents, SupplementFor, contents_of
from cutnodes.experiments.statistics.cases import Study, arrange
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.records import load_checked_record
from cutnodes.experiments.tables.latex import as_latex
from cutnodes.experiments.tables.text_formats import as_csv, as_markdown
from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write

#: Contents by their paths within a study's folder.
Files = dict[str, bytes]


def render(folder: Path, supplement_for: SupplementFor) -> bool:
    """Render all from the folder's two stored files, and tell whether that changed a file."""
    return write_files(folder, all_files(measurements.load(folder), load_checked_record(folder), supplement_for))


def all_files(table: pd.DataFrame, record: dict[str, Any], supplement_for: SupplementFor) -> Files:
    """Nothing is written until all is made. The report comes last, so it shows that the rest is there."""
    from cutnodes.experiments.report.page import report

    contents = contents_of(record["config"], supplement_for)
    study = arrange(table, record, contents.supplement.designs)
    files: Files = {}
    for name in contents.tables:
        files |= _table_files(study, contents, name)
    for name in contents.figures:
        files |= _figure_files(study, contents, name)
    files |= {name: resolve_name(maker)(study).encode() for name, maker in contents.supplement.pages.items()}
    return files | {REPORT_FILE: report(study, contents, files).encode()}


def exhibit_files(
    folder: str, name: str, parts: Iterable[str], config: dict[str, Any], supplement_for: SupplementFor
) -> Files:
    """One of the `tables` or `figures`, from files with the measurements of the experiments that it needs."""
    contents, table = contents_of(config, supplement_for), pd.concat(map(measurements.load, parts))
    study = arrange(table, {"config": config, "machines": {}}, contents.supplement.designs)
    return (_table_files if folder == "tables" else _figure_files)(study, contents, name)


def write_files(folder: Path, files: Files) -> bool:
    """A file that already has its content is left alone. Tells whether any was written."""
    changed = {folder / name: new for name, new in files.items() if not _holds(folder / name, new)}
    for path, content in changed.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {path.parent}: {error.strerror}") from None
        with atomic_write(path, "wb") as stream:
            stream.write(content)
    return bool(changed)


def _table_files(study: Study, contents: Contents, name: str) -> Files:
    table = contents.tables[name].make_table(study)
    texts = {"md": as_markdown(table), "csv": as_csv(table), "tex": as_latex(table, name)}
    return {f"tables/{name}.{suffix}": text.encode() for suffix, text in texts.items()}


def _figure_files(study: Study, contents: Contents, name: str) -> Files:
    from cutnodes.experiments.figures.drawing import render_figure

    options = study.record["config"].get("figures", {})
    formats = render_figure(lambda: contents.figures[name].make_figure(study), options)
    return {f"figures/{name}.{suffix}": content for suffix, content in formats.items()}


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content
