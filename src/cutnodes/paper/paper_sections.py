"""What a report shows of the paper's experiment."""

from typing import Any

from cutnodes.experiments.figures.picture import Picture
from cutnodes.experiments.report.contents import Contents
from cutnodes.experiments.report.sections import Block, Section
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.tables.experiment_table import experiment_table
from cutnodes.experiments.tables.table import INTERVALS
from cutnodes.paper import background, findings_page, paper_tables
from cutnodes.paper.break_even_text import break_even_paragraphs, break_even_table
from cutnodes.paper.designs import TABLES, THRESHOLD
from cutnodes.paper.evidence import tables_of
from cutnodes.paper.findings import RULES, Finding, judge_again
from cutnodes.paper.proposals import answers, proposals_table
from cutnodes.paper.robustness import Judged, judge_variants, verdicts_table
from cutnodes.paper.threshold import curves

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
        "Further solvers against the paper's baselines. GH and CN_GH contract the network as Gomory and Hu did, "
        "the Full solvers also give each edge's flow, and Sweep is the default of cutnodes.",
    ),
}


def verdicts_of(study: Study) -> dict[str, Any]:
    """What summary.html and findings.html show."""
    judged = judge_variants(study)
    findings, *others = judged.values()
    return {
        "judged": judged,
        "overview": findings_page.overview(judged),
        "findings": [] if others else findings,
        "mixed": findings_page.MIXED_VERDICT,
        "again": {} if others else {findings_page.survival(finding): finding for finding in judge_again(study)},
    }


def paper_sections(study: Study, contents: Contents, pictures: dict[str, Picture], judged: Judged) -> list[Section]:
    """The results come first, then what bears on them, and then the times."""
    threshold = _threshold(study, contents, pictures)
    if not judged:
        return threshold + _times(study, contents, pictures)
    summary = [background.PAPER, background.BASELINE, *findings_page.summary(study, judged)]
    sections = [Section("summary", "Summary", summary, [], "report/summary.html"), *threshold]
    sections += (
        _one_variant(study, *judged.values()) if len(judged) == 1 else _several_variants(study, contents, judged)
    )
    name = contents.names["break_even"]
    blocks = [Block(name, picture=pictures[name]), Block(name, break_even_table(study))]
    sections.append(Section("break-even", "Break-even overheads: a model", break_even_paragraphs(study), blocks))
    if "proposals" in contents.names:
        blocks = [Block(contents.names["proposals"], proposals_table(study))]
        sections.append(Section("proposals", "The paper's two proposals", answers(study), blocks))
    sections.append(Section("lemmas", "The lemmas", background.LEMMAS, []))
    sections.append(Section("threats", "Threats to validity", background.THREATS, []))
    return sections + _times(study, contents, pictures)


def _one_variant(study: Study, findings: list[Finding]) -> list[Section]:
    sections = [Section("findings", "The eight findings", [findings_page.METHOD], [], "report/findings.html")]
    if judge_again(study):
        sections.append(
            Section("published", "The published generators", [findings_page.PUBLISHED], [], "report/published.html")
        )
    return sections


def _several_variants(study: Study, contents: Contents, judged: Judged) -> list[Section]:
    blocks = [Block(contents.names["robustness"], verdicts_table(judged))]
    for number, rule in enumerate(RULES, start=1):
        blocks.append(
            Block("", findings_page.conditions_table(judged, number), fold=f"Finding {number}: {rule.headline}")
        )
    blocks.append(Block("", findings_page.thresholds_table(study)))
    return [Section("findings", "The verdicts by variant", [findings_page.METHOD], blocks)]


def _threshold(study: Study, contents: Contents, pictures: dict[str, Picture]) -> list[Section]:
    if not (name := contents.names.get(THRESHOLD)):
        return []
    blocks = [Block(name, picture=pictures[name])]
    if tables_of(study, [THRESHOLD]):
        blocks.append(Block(THRESHOLD, experiment_table(study, THRESHOLD), fold="The times behind this plot"))
    return [Section("threshold", "The threshold", [curve.conclusion for curve in curves(study)], blocks)]


def _times(study: Study, contents: Contents, pictures: dict[str, Picture]) -> list[Section]:
    sections = []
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
