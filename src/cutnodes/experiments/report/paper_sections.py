"""What a report shows of the paper's experiment."""

from typing import Any

from cutnodes.experiments.figures.picture import Picture
from cutnodes.experiments.paper import findings_page, paper_tables
from cutnodes.experiments.paper.designs import TABLES, THRESHOLD
from cutnodes.experiments.paper.evidence import tables_of
from cutnodes.experiments.paper.findings import judge, judge_again
from cutnodes.experiments.paper.threshold import curves
from cutnodes.experiments.report.contents import Contents
from cutnodes.experiments.report.sections import Block, Section
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.tables.experiment_table import experiment_table
from cutnodes.experiments.tables.table import INTERVALS

TITLE = "Computing max flows through cut nodes: a reproduction"

_SUMMARIES = {
    "families": ("The families over further seeds", "The findings rest on these means."),
    "work": (
        "The work behind the times",
        "The solvers count their flows, pushes, relabels and arcs scanned. These counts are the same on every machine.",
    ),
    "phases": ("Where the time goes", "The solvers that split keep a stopwatch on their four phases."),
    "beyond": (
        "Beyond the paper",
        "GH and CN_GH contract the network as Gomory and Hu did, and the Full solvers also give each edge's flow: "
        "the paper proposes both as future work. The solver sweep is the default of cutnodes.",
    ),
}


def verdicts_of(study: Study) -> dict[str, Any]:
    """What findings.html shows."""
    findings = judge(study)
    return {
        "findings": findings,
        "tally": findings_page.tally(findings),
        "method": findings_page.METHOD,
        "mixed": findings_page.MIXED_VERDICT,
        "published": findings_page.PUBLISHED,
        "again": {findings_page.survival(finding): finding for finding in judge_again(study)},
    }


def paper_sections(study: Study, contents: Contents, pictures: dict[str, Picture]) -> list[Section]:
    sections = []
    if name := contents.names.get(THRESHOLD):
        blocks = [Block(name, picture=pictures[name])]
        if tables_of(study, [THRESHOLD]):
            blocks.append(Block(THRESHOLD, experiment_table(study, THRESHOLD), fold="The times behind this plot"))
        sections.append(Section("threshold", "The threshold", [curve.conclusion for curve in curves(study)], blocks))
    if tables := tables_of(study, TABLES):
        blocks = []
        for each in tables:
            blocks.append(Block(each.name, paper_tables.compared_table(each)))
            blocks.append(Block(each.name, picture=pictures[each.name], fold="This family as a plot, over all seeds"))
        guide = (
            "The faster solver of each pair is in bold, and in blue if its lead is beyond the spread of the "
            f"runs. A speed-up above 1 means that splitting at cut nodes paid. {INTERVALS}"
        )
        sections.append(Section("tables", "The paper's tables", [guide], blocks))
    for summary, (heading, text) in _SUMMARIES.items():
        if name := contents.names.get(summary):
            blocks = [Block(name, picture=pictures[name])] if summary != "families" else []
            blocks.append(Block(name, getattr(paper_tables, f"{summary}_table")(study)))
            sections.append(Section(summary, heading, [text], blocks))
    return sections
