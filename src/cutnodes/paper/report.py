"""What a report shows of the paper's experiment."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from cutnodes.experiments.report.contents import Contents
from cutnodes.experiments.report.page import Images, Item, Opening, Section, load_template
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.tables.experiment_table import experiment_table
from cutnodes.experiments.tables.table import INTERVALS
from cutnodes.paper import background, findings_page
from cutnodes.paper.break_even_text import break_even_paragraphs, break_even_table
from cutnodes.paper.designs import NUMBERED, REPEATED, THRESHOLD, has_findings
from cutnodes.paper.evidence import tables_of, threshold_curves
from cutnodes.paper.findings import RULES, Finding, judge_again
from cutnodes.paper.proposals import answers, proposals_table
from cutnodes.paper.robustness import Judged, judge_variants, verdicts_table
from cutnodes.paper.tables import compared_table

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


def opening(study: Study, contents: Contents, images: Images) -> Opening:
    judged = judge_variants(study) if has_findings(study.record["config"]) else {}
    style_sheet = Path(__file__).with_name("verdicts.css").read_text(encoding="utf-8") if contents.supplied else ""
    sections = _sections(study, contents, images, judged)
    return Opening(TITLE if judged else "", findings_page.paper_cautions(study), sections, style_sheet)


def _macros() -> Any:
    return load_template(Path(__file__).with_name("verdicts.html")).module


def _sections(study: Study, contents: Contents, images: Images, judged: Judged) -> list[Section]:
    """First the verdicts, the threshold plot and the paper's tables; then the reasoning; and then further evidence."""
    first = _threshold(study, contents, images) + _papers_tables(study, images)
    evidence = _published(study, images, len(judged) == 1) + _summaries(study, contents, images)
    if not judged:
        return first + evidence
    overview = _macros().overview(findings_page.overview(judged), len(judged) == 1)
    sections = [Section("verdicts", "The verdicts", [findings_page.gist(judged)], markup=overview), *first]
    summary = [*findings_page.summary(study, judged), background.PAPER, background.BASELINE]
    sections.append(Section("summary", "Summary", summary))
    sections.append(_one_variant(*judged.values()) if len(judged) == 1 else _several_variants(study, contents, judged))
    name = contents.supplied["break_even"]
    items = [Item(name, image=images[name]), Item(name, break_even_table(study))]
    sections.append(Section("break-even", "Break-even overheads: a model", break_even_paragraphs(study), items))
    if name := contents.supplied.get("proposals", ""):
        items = [Item(name, proposals_table(study))]
        sections.append(Section("proposals", "The paper's two proposals", answers(study), items))
    sections.append(Section("lemmas", "The lemmas", background.LEMMAS))
    sections.append(Section("threats", "Threats to validity", background.THREATS))
    return sections + evidence


def _one_variant(findings: list[Finding]) -> Section:
    markup = _macros().findings(findings, findings_page.MIXED_VERDICT)
    return Section("findings", "The eight findings", [findings_page.METHOD], markup=markup)


def _several_variants(study: Study, contents: Contents, judged: Judged) -> Section:
    items = [Item(contents.supplied["robustness"], verdicts_table(judged))]
    for number, rule in enumerate(RULES, start=1):
        items.append(
            Item("", findings_page.conditions_table(judged, number), fold=f"Finding {number}: {rule.headline}")
        )
    items.append(Item("", findings_page.thresholds_table(study)))
    return Section("findings", "The verdicts by variant", [findings_page.METHOD], items)


def _threshold(study: Study, contents: Contents, images: Images) -> list[Section]:
    if not (name := contents.supplied.get(THRESHOLD)):
        return []
    items = [Item(name, image=images[name])]
    if tables_of(study, [THRESHOLD]):
        items.append(Item(THRESHOLD, experiment_table(study, THRESHOLD), fold="The times behind this plot"))
    return [Section("threshold", "The threshold", [curve.conclusion for curve in threshold_curves(study)], items)]


def _papers_tables(study: Study, images: Images) -> list[Section]:
    guide = (
        "The faster solver of each pair is in bold, and in blue if its lead is beyond the spread of the "
        f"runs. A speed-up above 1 means that splitting at cut nodes paid. {INTERVALS}"
    )
    items = _tables_and_plots(study, images, NUMBERED)
    return [Section("tables", "The paper's tables", [guide], items)] if items else []


def _published(study: Study, images: Images, is_judged: bool) -> list[Section]:
    again = {findings_page.survival(finding): finding for finding in judge_again(study)} if is_judged else {}
    items, markup = _tables_and_plots(study, images, REPEATED.values()), _macros().published(again)
    section = Section("published", "The published generators", [findings_page.PUBLISHED] * bool(again), items, markup)
    return [section] if again or items else []


def _tables_and_plots(study: Study, images: Images, names: Iterable[str]) -> list[Item]:
    items = []
    for each in tables_of(study, names):
        items.append(Item(each.name, compared_table(each)))
        items.append(Item(each.name, image=images[each.name], fold="This family as a plot, over all seeds"))
    return items


def _summaries(study: Study, contents: Contents, images: Images) -> list[Section]:
    sections = []
    for summary, (heading, text) in _SUMMARIES.items():
        if name := contents.supplied.get(summary):
            items = [Item(name, image=images[name])] if summary != "families" else []
            items.append(Item(name, contents.tables[name].make_table(study)))
            sections.append(Section(summary, heading, [text], items))
    return sections
