"""report.html: one page that needs no other file, no network and no script."""

from collections.abc import Mapping
from pathlib import Path

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from cutnodes.experiments.figures.picture import read_picture
from cutnodes.experiments.report.contents import contents_of
from cutnodes.experiments.report.sections import own_sections
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.estimates import SELF_TIMED
from cutnodes.experiments.wording import describe_machine
from cutnodes.networks.errors import counted
from cutnodes.paper.findings_page import paper_cautions
from cutnodes.paper.paper_sections import TITLE, paper_sections, verdicts_of


def report(study: Study, files: Mapping[str, bytes]) -> str:
    """`files` holds the figures, by their paths within the study's folder."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parents[1]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    config = study.record["config"]
    contents = contents_of(config)
    pictures = {name: read_picture(files[f"figures/{name}.png"]) for name in contents.figures}
    verdicts = verdicts_of(study) if contents.has_findings else {}
    papers = paper_sections(study, contents, pictures, verdicts.get("judged", {}))
    return environment.get_template("report/page.html").render(
        title=config.get("title") or (TITLE if contents.has_findings else config.get("name", "A study")),
        subtitle=_subtitle(study),
        cautions=paper_cautions(study),
        verdicts=verdicts,
        sections=[*papers, *own_sections(study, contents, pictures)],
        setup=_setup(study),
        config=yaml.dump(config, Dumper=yaml.SafeDumper, sort_keys=False, allow_unicode=True, default_flow_style=None),
    )


def _subtitle(study: Study) -> str:
    instances = counted(len({key.instance for key in study.cells}), "network")
    runs = counted(sum(len(cell.times) for cell in study.cells.values()), "checked run")
    processors = dict.fromkeys(machine.get("cpu") for machine in study.record["machines"].values())
    parts = [
        instances,
        counted(len(study.solvers), "solver"),
        runs,
        *processors,
        str(study.record.get("date", ""))[:10],
    ]
    return " · ".join(filter(None, parts))


def _setup(study: Study) -> dict[str, str]:
    record = study.record
    facts: dict[str, str | None] = {
        f"Machine {name}": describe_machine(machine) for name, machine in record["machines"].items()
    }
    facts |= {
        "Measured": record.get("date"),
        "cutnodes": record.get("cutnodes"),
        "Commit": record.get("commit"),
    }
    origins = sorted({origin for cell in study.cells.values() for origin in cell.origins} - {SELF_TIMED})
    facts["Solver code"] = ", ".join(f"{what} {which}" for what, which in origins if what != "machine")
    return {name: fact for name, fact in facts.items() if fact}
