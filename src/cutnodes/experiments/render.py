"""From measurements to the files that people read: `python -m cutnodes.experiments.render FOLDER`.

Each maker is imported when it is needed, so that a table does not wait for matplotlib.
"""

import argparse
from collections.abc import Iterable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import pandas as pd

from cutnodes.experiments.report.contents import FINDINGS_FILE, REPORT_FILE, Exhibit, contents_of
from cutnodes.experiments.statistics.cases import Study, arrange
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.records import load_checked_record
from cutnodes.experiments.tables.latex import as_latex
from cutnodes.experiments.tables.text_formats import as_csv, as_markdown
from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write
from cutnodes.paper.designs import find_designs

#: Contents by their paths within a study's folder.
Files = dict[str, bytes]


def render(folder: Path) -> bool:
    """Render all from the folder's two stored files, and tell whether that changed a file."""
    return write_files(folder, all_files(load_study_results(folder)))


def all_files(study: Study) -> Files:
    """Nothing is written until all is made. The report comes last, so it shows that the rest is there."""
    contents = contents_of(study.record["config"])
    files: Files = {}
    for name in contents.tables:
        files |= table_files(study, name)
    for name in contents.figures:
        files |= figure_files(study, name)
    files |= findings_files(study) if contents.has_findings else {}
    return files | report_files(study, files)


def study_of(table: pd.DataFrame, record: dict[str, Any]) -> Study:
    return arrange(table, record, find_designs(record["config"]))


def study_of_parts(files: Iterable[str], config: dict[str, Any]) -> Study:
    """A study of which only some experiments are measured."""
    return study_of(pd.concat(map(measurements.load, files)), {"config": config, "machines": {}})


def load_study_results(folder: Path) -> Study:
    return study_of(measurements.load(folder), load_checked_record(folder))


def make(study: Study, exhibit: Exhibit) -> Any:
    return exhibit.make(study)


def table_files(study: Study, name: str) -> Files:
    table = make(study, contents_of(study.record["config"]).tables[name])
    texts = {"md": as_markdown(table), "csv": as_csv(table), "tex": as_latex(table, name)}
    return {f"tables/{name}.{suffix}": text.encode() for suffix, text in texts.items()}


def figure_files(study: Study, name: str) -> Files:
    exhibit = contents_of(study.record["config"]).figures[name]
    formats = _ours("figures.drawing:render_figure")(
        lambda: make(study, exhibit), study.record["config"].get("figures", {})
    )
    return {f"figures/{name}.{suffix}": content for suffix, content in formats.items()}


def findings_files(study: Study) -> Files:
    return {FINDINGS_FILE: _ours("paper.findings_page:findings_page")(study).encode()}


def report_files(study: Study, figures: Mapping[str, bytes]) -> Files:
    return {REPORT_FILE: _ours("report.page:report")(study, figures).encode()}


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


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _ours(maker: str) -> Any:
    return resolve_name(f"cutnodes.experiments.{maker}")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m cutnodes.experiments.render",
        description="Make a study's tables, figures and report from its stored measurements.",
    )
    parser.add_argument("folder", type=Path, help="the folder with measurements.csv and record.json")
    try:
        render(parser.parse_args().folder)
    except InputError as error:
        parser.exit(2, f"error: {error}\n")


if __name__ == "__main__":
    main()
