"""findings.md: for each finding the claim, the rule, our numbers and the verdict."""

from collections import Counter

from cutnodes.experiments.paper.designs import NUMBERED, departures
from cutnodes.experiments.paper.evidence import tables_of
from cutnodes.experiments.paper.findings import Finding, judge, judge_again
from cutnodes.experiments.paper.threshold import curves
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.cautions import cautions
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.verdicts import Check, Verdict
from cutnodes.experiments.tables.table import Entry, Table, plain, plain_column
from cutnodes.experiments.tables.text_formats import escape_markdown, markdown_grid
from cutnodes.experiments.wording import MIXED

METHOD = (
    "Each verdict is computed from the measurements by a fixed rule. A speed-up is the baseline's time over the "
    "solver's, from calls that took turns, as a geometric mean over the seeds. In brackets is its "
    f"{CONFIDENCE:.0%} confidence interval, which covers the spread between seeds. A condition holds or fails only "
    "if the whole interval says so, and is inconclusive otherwise."
)
MIXED_VERDICT = f"{MIXED} This verdict compares times from different machines or solver versions."
PUBLISHED = (
    "Goldberg and Tsioutsiouliklis's programs PATHGEN and TREEGEN differ from the paper's account of them, which "
    "PATH and TREE follow. Here the rules of findings 4 and 5 are applied to the programs as published."
)


def tally(findings: list[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings)
    return ", ".join(f"{counts[verdict]} {verdict.value}" for verdict in Verdict)


def survival(finding: Finding) -> str:
    words = {Verdict.REPRODUCED: "survives", Verdict.NOT_REPRODUCED: "does not survive"}
    return f"Finding {finding.number} {words.get(finding.verdict, 'is inconclusive')}"


def paper_cautions(study: Study) -> list[str]:
    differences = departures(study.record["config"]) if tables_of(study, NUMBERED) else []
    notice = f"This study departs from the paper's: {'; '.join(differences)}. The verdicts judge what it holds."
    return cautions(study) + [notice] * bool(differences)


def findings_page(study: Study) -> str:
    findings = judge(study)
    overview = [[str(each.number), each.rule.headline, each.verdict.value] for each in findings]
    parts = ["# The paper's eight findings", f"{tally(findings)}."]
    parts += [f"> {escape_markdown(caution)}" for caution in paper_cautions(study)]
    parts += [_grid(["", "Claim", "Verdict"], overview), METHOD]
    for finding in findings:
        parts += [
            f"## Finding {finding.number}: {finding.verdict.value}",
            f"**Claim.** {finding.rule.claim}",
            f"**Rule.** {finding.rule.text}",
            f"**Evidence.** {finding.evidence}",
            _checks(finding.checks),
        ]
        if finding.reasons:
            parts += [f"**Why.** {finding.reasons[0]}", *_list(finding.reasons[1:])]
        if finding.mixed:
            parts.append(MIXED_VERDICT)
    if conclusions := _list([curve.conclusion for curve in curves(study)]):
        parts += ["## The threshold", *conclusions]
    if again := judge_again(study):
        parts += ["## The published generators", PUBLISHED]
        parts += [part for each in again for part in (f"**{survival(each)}.**", _checks(each.checks))]
    if sentences := _list([escape_markdown(control.sentence) for control in controls(study)]):
        parts += ["## The control", *sentences]
    return "\n\n".join(parts) + "\n"


def _list(items: list[str]) -> list[str]:
    return ["\n".join(f"- {item}" for item in items)] if items else []


def _checks(checks: list[Check]) -> str:
    return _grid(["Condition", "Our numbers", "Outcome"], [[c.condition, c.measured, c.outcome] for c in checks])


def _grid(headings: list[str], rows: list[list[str]]) -> str:
    entries: list[list[Entry]] = [list(map(plain, row)) for row in rows]
    return markdown_grid(Table("", "", [plain_column(each, numeric=False) for each in headings], entries), str)
