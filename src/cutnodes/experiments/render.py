"""Rendering a study's folder from its two stored files: `python -m cutnodes.experiments.render FOLDER`."""

import argparse
from pathlib import Path

from cutnodes.experiments.paper.findings import judge
from cutnodes.experiments.paper.findings_page import findings_page
from cutnodes.experiments.report.contents import FINDINGS_FILE, REPORT_FILE
from cutnodes.experiments.report.exhibits import Exhibits, make_pictures, make_tables
from cutnodes.experiments.report.page import report
from cutnodes.experiments.statistics.cases import Study, load_study_results
from cutnodes.experiments.tables.latex import as_latex
from cutnodes.experiments.tables.text_formats import as_csv, as_markdown
from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write

_WRITERS = {"md": as_markdown, "csv": as_csv, "tex": as_latex}


def render(folder: Path) -> None:
    """Nothing is written until all is made. The report comes last, so it shows that the rest is there."""
    for name, content in _files(load_study_results(folder)).items():
        path = folder / name
        try:
            path.parent.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {path.parent}: {error.strerror}") from None
        with atomic_write(path, "wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)


def _files(study: Study) -> dict[str, str | bytes]:
    exhibits = Exhibits(make_tables(study), make_pictures(study))
    files: dict[str, str | bytes] = {}
    for name, table in exhibits.tables.items():
        files |= {f"tables/{name}.{suffix}": write(table) for suffix, write in _WRITERS.items()}
    for name, picture in exhibits.pictures.items():
        files |= {f"figures/{name}.png": picture.png, f"figures/{name}.pdf": picture.pdf}
    findings = judge(study) if study.layout.has_findings else []
    if findings:
        files[FINDINGS_FILE] = findings_page(study, findings)
    return files | {REPORT_FILE: report(study, exhibits, findings)}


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
