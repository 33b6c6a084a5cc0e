"""findings.md, and the words that it shares with the report."""

from collections import Counter

from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.cautions import cautions
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.tables.table import Entry, Table, plain, plain_column
from cutnodes.experiments.tables.text_formats import as_markdown, escape_markdown, markdown_grid
from cutnodes.experiments.wording import MIXED
from cutnodes.paper import background
from cutnodes.paper.break_even_text import break_even_paragraphs, break_even_table, model_summary
from cutnodes.paper.designs import departures, has_findings, unjudged
from cutnodes.paper.evidence import threshold_curves
from cutnodes.paper.findings import RULES, Finding, judge_again
from cutnodes.paper.proposals import answers
from cutnodes.paper.robustness import ROBUST, Judged, judge_variants, robustness, verdicts_table
from cutnodes.paper.variants import VARIANT_COLUMNS, variants_of
from cutnodes.paper.verdicts import Check, FindingVerdict
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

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
_CHECK_HEADINGS = ["Condition", "Our numbers", "Outcome"]


def tally(findings: list[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings)
    return ", ".join(f"{counts[verdict]} {verdict.value}" for verdict in FindingVerdict)


def survival(finding: Finding) -> str:
    words = {FindingVerdict.REPRODUCED: "survives", FindingVerdict.NOT_REPRODUCED: "does not survive"}
    return f"Finding {finding.number} {words.get(finding.verdict, 'is inconclusive')}"


def paper_cautions(study: Study) -> list[str]:
    """Beside those that any study gets."""
    config = study.record["config"]
    differences = departures(config) if has_findings(config) else []
    notice = f"This study departs from the paper's: {'; '.join(differences)}. The verdicts judge what it holds."
    return [notice] * bool(differences) + unjudged(config)


def gist(judged: Judged) -> str:
    """The few lines above the verdicts."""
    (variant, findings), *others = judged.items()
    start = f"{background.GIST} We repeat its experiment with new code and new instances"
    if others:
        axes = "each flow kernel, size n and range of capacities 1 to 100P"
        return f"{start}. Its eight findings are judged {len(judged)} times, once for {axes}."
    return f"{start}, on our {variant}. Its eight findings come out as {tally(findings)}."


def summary(study: Study, judged: Judged) -> list[str]:
    """The results in plain words."""
    findings, *others = judged.values()
    if others:
        return [ROBUST, *model_summary(study)]
    sentences = []
    for curve in threshold_curves(study):
        if curve.threshold:
            sentences.append(
                f"For {curve.problem.lower()} on TEST, splitting pays until the largest block has "
                f"{'at least' if curve.threshold.is_bound else 'about'} {curve.threshold.share:.0%} of the nodes, "
                f"where the paper stops at {PAPER_THRESHOLD:.0%}."
            )
        elif curve.known:
            sentences.append(
                f"For {curve.problem.lower()} on TEST, the measurements support no threshold below which it pays."
            )
    failed = [f"Finding {each.number} is not reproduced. {each.reasons[0]}" for each in findings if each.reasons]
    return [*[" ".join(sentences)] * bool(sentences), *failed, *model_summary(study)]


def overview(judged: Judged) -> list[list[str]]:
    """For each finding: its number, its claim, and its verdict, or over several variants how robust that is."""
    findings, *others = judged.values()
    return [
        [str(each.number), each.rule.headline, robustness(judged, each.number) if others else each.verdict.value]
        for each in findings
    ]


def findings_page(study: Study) -> str:
    judged = judge_variants(study)
    parts = ["# The paper's eight findings", gist(judged)]
    parts += [f"> {escape_markdown(caution)}" for caution in (*cautions(study), *paper_cautions(study))]
    parts.append(_grid(["", "Claim", "Verdict"], overview(judged)))
    if conclusions := _list([curve.conclusion for curve in threshold_curves(study)] if len(judged) == 1 else []):
        parts += ["## The threshold", "![The threshold plot](figures/threshold.png)", *conclusions]
    parts += [
        "## Summary",
        *summary(study, judged),
        "## The paper and this study",
        background.PAPER,
        background.BASELINE,
    ]
    parts += _one_variant(study, *judged.values()) if len(judged) == 1 else _several_variants(study, judged)
    parts += [
        "## Break-even overheads: a model",
        *break_even_paragraphs(study),
        "![The break-even model](figures/break_even.png)",
        as_markdown(break_even_table(study)).strip(),
    ]
    if paragraphs := answers(study):
        parts += ["## The paper's two proposals", *paragraphs]
    parts += ["## The lemmas", *background.LEMMAS, "## Threats to validity", *_list(background.THREATS)]
    if sentences := _list([escape_markdown(control.sentence) for control in controls(study)]):
        parts += ["## The control", *sentences]
    return "\n\n".join(parts) + "\n"


def _one_variant(study: Study, findings: list[Finding]) -> list[str]:
    parts = ["## How verdicts are reached", METHOD]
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
    if again := judge_again(study):
        parts += ["## The published generators", PUBLISHED]
        parts += [part for each in again for part in (f"**{survival(each)}.**", _checks(each.checks))]
    return parts


def _several_variants(study: Study, judged: Judged) -> list[str]:
    parts = ["## The verdicts by variant", markdown_grid(verdicts_table(judged)), METHOD]
    for place, rule in enumerate(RULES):
        parts += [f"## Finding {place + 1}", f"**Claim.** {rule.claim}", f"**Rule.** {rule.text}"]
        parts.append(markdown_grid(conditions_table(judged, place + 1), str))
        parts += [MIXED_VERDICT] * any(findings[place].mixed for findings in judged.values())
    return [*parts, "## Beside the eight findings", as_markdown(thresholds_table(study)).strip()]


def conditions_table(judged: Judged, number: int) -> Table:
    """One finding's conditions in every variant."""
    rows = [
        list(map(plain, (*variant, each.condition, each.measured, each.outcome)))
        for variant, findings in judged.items()
        for each in findings[number - 1].checks
    ]
    columns = [*VARIANT_COLUMNS, *(plain_column(heading, numeric=False) for heading in _CHECK_HEADINGS)]
    return Table(f"Finding {number}", RULES[number - 1].text, columns, rows)


def thresholds_table(study: Study) -> Table:
    """For each variant, what the threshold plot and the published generators would tell."""
    found = {}
    for variant, each in variants_of(study).items():
        found[variant] = {
            f"Threshold, {curve.problem.lower()}": str(curve.threshold or "none") for curve in threshold_curves(each)
        }
        found[variant] |= {
            f"Finding {again.number} on the published generators": again.verdict.value for again in judge_again(each)
        }
    headings = list(dict.fromkeys(heading for row in found.values() for heading in row))
    rows = [list(map(plain, (*variant, *map(row.get, headings)))) for variant, row in found.items()]
    caption = "The share of the nodes in the largest block up to which splitting pays on TEST, with its interval."
    return Table(
        "Thresholds", caption, [*VARIANT_COLUMNS, *(plain_column(each, numeric=False) for each in headings)], rows
    )


def _list(items: list[str]) -> list[str]:
    return ["\n".join(f"- {item}" for item in items)] if items else []


def _checks(checks: list[Check]) -> str:
    return _grid(_CHECK_HEADINGS, [[each.condition, each.measured, each.outcome] for each in checks])


def _grid(headings: list[str], rows: list[list[str]]) -> str:
    entries: list[list[Entry]] = [list(map(plain, row)) for row in rows]
    return markdown_grid(Table("", "", [plain_column(each, numeric=False) for each in headings], entries), str)
