"""report.html: one page that needs no other file, no network and no script."""

import base64
import struct
from pathlib import Path
from typing import NamedTuple

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from cutnodes.experiments.figures.drawing import Picture
from cutnodes.experiments.paper.findings import Finding
from cutnodes.experiments.paper.findings_page import METHOD, MIXED_VERDICT, tally
from cutnodes.experiments.paper.paper_tables import compared_table
from cutnodes.experiments.paper.threshold import curves
from cutnodes.experiments.report.cautions import cautions
from cutnodes.experiments.report.exhibits import Exhibits
from cutnodes.experiments.statistics.cases import KINDS, Study
from cutnodes.experiments.tables.experiment_table import experiment_table
from cutnodes.experiments.tables.table import INTERVALS, Table
from cutnodes.experiments.wording import describe_machine
from cutnodes.networks.errors import counted


class Block(NamedTuple):
    """A table or a figure. A folded one opens on a click."""

    name: str  # of its files
    table: Table | None = None
    picture: Picture | None = None
    folded: bool = False


class Section(NamedTuple):
    anchor: str
    heading: str
    paragraphs: list[str]
    blocks: list[Block]


def report(study: Study, exhibits: Exhibits, findings: list[Finding]) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(embedded=_embedded, pixels=_pixels)
    config = study.record["config"]
    paper = "Computing max flows through cut nodes: a reproduction"
    return environment.get_template("page.html").render(
        title=config.get("title") or (paper if findings else config.get("name", "A study")),
        subtitle=_subtitle(study),
        cautions=cautions(study),
        findings=findings,
        tally=tally(findings),
        method=METHOD,
        mixed_verdict=MIXED_VERDICT,
        sections=[*_paper_sections(study, exhibits), *_own_sections(study, exhibits)],
        setup=_setup(study),
        config=yaml.dump(config, Dumper=yaml.SafeDumper, sort_keys=False, allow_unicode=True, default_flow_style=None),
    )


def _paper_sections(study: Study, exhibits: Exhibits) -> list[Section]:
    names, sections = study.layout.summaries, []
    if "threshold" in names:
        blocks = [Block(names["threshold"], picture=exhibits.pictures[names["threshold"]])]
        if "threshold" in study.layout.paper:
            blocks.append(Block("threshold", exhibits.tables["threshold"], folded=True))
        sections.append(Section("threshold", "The threshold", [curve.conclusion for curve in curves(study)], blocks))
    if study.numbered:
        blocks = []
        for each in study.numbered:
            blocks.append(Block(each.name, compared_table(each, study.layout.paper[each.name])))
            blocks.append(Block(each.name, picture=exhibits.pictures[each.name], folded=True))
        guide = (
            "The faster solver of each pair is in bold, and in blue if its lead is beyond the spread of the "
            f"runs. A speed-up above 1 means that splitting at cut nodes paid. {INTERVALS}"
        )
        sections.append(Section("tables", "The paper's tables", [guide], blocks))
    introductions = {
        "work": (
            "The work behind the times",
            "The solvers count their flows, pushes, relabels and arcs scanned. These counts are the "
            "same on every machine.",
        ),
        "beyond": (
            "Beyond the paper",
            "GH and CN_GH contract the network as Gomory and Hu did, and the Full solvers also give "
            "each edge's flow: "
            "the paper proposes both as future work. The solver sweep is the default of cutnodes.",
        ),
    }
    for summary, (heading, text) in introductions.items():
        if name := names.get(summary):
            blocks = [Block(name, picture=exhibits.pictures[name]), Block(name, exhibits.tables[name])]
            sections.append(Section(summary, heading, [text], blocks))
    return sections


def _own_sections(study: Study, exhibits: Exhibits) -> list[Section]:
    names, sections = study.layout.summaries, []
    if "peers" in names:
        peers, scaling = names["peers"], names["scaling"]
        blocks = [Block(peers, exhibits.tables[peers]), Block(scaling, picture=exhibits.pictures[scaling])]
        sections.append(Section("peers", "Other libraries at a glance", [], blocks))
    titles = [each.title for each in study.experiments.values()]
    for place, (name, each) in enumerate(study.experiments.items(), start=1):
        if not each.design:
            pictures = [picture for picture in (study.layout.heat_maps.get(name), name) if picture]
            blocks = [Block(picture, picture=exhibits.pictures[picture]) for picture in pictures]
            # A table for each problem fits a screen better than the file's one for both.
            blocks += [Block(name, experiment_table(each, [kind])) for kind in KINDS if each.solvers(kind)]
            heading = each.title if titles.count(each.title) == 1 else f"{each.title}: {name}"
            sections.append(Section(f"experiment-{place}", heading, [], blocks))
    return sections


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
    origins = sorted({origin for cell in study.cells.values() for origin in cell.origins})
    facts["Solver code"] = ", ".join(f"{what} {which}" for what, which in origins if what != "machine")
    return {name: fact for name, fact in facts.items() if fact}


def _embedded(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _pixels(png: bytes) -> tuple[int, int]:
    """The width and height in a PNG file's header."""
    return struct.unpack(">II", png[16:24])
