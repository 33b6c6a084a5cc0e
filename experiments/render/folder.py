"""Rendering a study's folder from its two stored files."""

from pathlib import Path

from cutnodes.experiments.render.exhibits import Exhibits, make_pictures, make_tables
from cutnodes.experiments.render.findings import judge
from cutnodes.experiments.render.findings_page import findings_page
from cutnodes.experiments.render.formats import as_csv, as_markdown
from cutnodes.experiments.render.latex import as_latex
from cutnodes.experiments.render.outputs import FINDINGS_FILE, REPORT_FILE
from cutnodes.experiments.render.report import report
from cutnodes.experiments.render.study import Study, load_study_results
from cutnodes.networks.errors import InputError
from cutnodes.networks.files import atomic_write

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
