"""findings.md: for each finding the claim, the rule, our numbers and the verdict."""

from collections import Counter

from cutnodes.experiments.paper.findings import Finding
from cutnodes.experiments.paper.threshold import curves
from cutnodes.experiments.report.cautions import cautions
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.estimates import CONFIDENCE
from cutnodes.experiments.statistics.verdicts import Verdict
from cutnodes.experiments.tables.table import Entry, Table, plain, plain_column
from cutnodes.experiments.tables.text_formats import escape_markdown, markdown_grid
from cutnodes.experiments.wording import MIXED

METHOD = (
    "Each verdict is computed from the measurements by a fixed rule. A speed-up is the baseline's median "
    f"time over the solver's, as a geometric mean over the seeds, with its {CONFIDENCE:.0%} confidence "
    "interval in brackets. A condition holds or fails only if the whole interval says so, and "
    "is open otherwise."
)
MIXED_VERDICT = f"{MIXED} This verdict compares times from different machines or solver versions."


def tally(findings: list[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings)
    return ", ".join(f"{counts[verdict]} {verdict.value}" for verdict in Verdict)


def findings_page(study: Study, findings: list[Finding]) -> str:
    overview = [[str(each.number), each.rule.headline, each.verdict.value] for each in findings]
    parts = [
        "# The paper's eight findings",
        f"{tally(findings)}.",
        _grid(["", "Claim", "Verdict"], overview),
        METHOD,
    ]
    parts += [f"> {escape_markdown(caution)}" for caution in cautions(study)]
    for finding in findings:
        checks = [[check.condition, check.measured, check.outcome] for check in finding.checks]
        parts += [
            f"## Finding {finding.number}: {finding.verdict.value}",
            f"**Claim.** {finding.rule.claim}",
            f"**Rule.** {finding.rule.text}",
            _grid(["Condition", "Our numbers", "Outcome"], checks),
        ]
        if finding.mixed:
            parts.append(MIXED_VERDICT)
    if conclusions := [f"- {curve.conclusion}" for curve in curves(study)]:
        parts += ["## The threshold", "\n".join(conclusions)]
    return "\n\n".join(parts) + "\n"


def _grid(headings: list[str], rows: list[list[str]]) -> str:
    entries: list[list[Entry]] = [list(map(plain, row)) for row in rows]
    return markdown_grid(Table("", "", [plain_column(each, numeric=False) for each in headings], entries), str)
