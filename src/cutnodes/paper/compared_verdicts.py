"""Two studies' verdicts on the paper's findings, side by side."""

from collections import Counter
from pathlib import Path

import pandas as pd

from cutnodes.experiments.statistics.cases import arrange
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.records import load_checked_record
from cutnodes.experiments.tables.table import Table, plain, plain_column
from cutnodes.experiments.tables.text_formats import as_text
from cutnodes.paper.designs import find_designs, has_findings
from cutnodes.paper.findings import Finding
from cutnodes.paper.robustness import Judged, contradict, judge_variants
from cutnodes.paper.verdicts import FindingVerdict

_AGREE, _CONTRADICT, _INCONCLUSIVE = "agree", "contradict", "inconclusive in A or B"


def compared_verdicts(studies: list[tuple[Path, pd.DataFrame]]) -> list[str]:
    """A table and its summary. Nothing unless both studies have findings, and their records beside them."""
    first, second = (_judged(*study) for study in studies)
    if not (first and second):
        return []
    pairs = [(variant, variant) for variant in first if variant in second]
    if not pairs or len(first) == len(second) == 1:
        pairs = [(one, other) for one in first for other in second if 1 in (len(first), len(second))]
    if not pairs:
        return ["The studies share no variant of kernel, n and P, so no verdict is compared.", ""]
    rows = []
    for one, other in pairs:
        variant = str(one) if one == other else f"A: {one}; B: {other}"
        for a, b in zip(first[one], second[other], strict=True):
            rows.append([variant, f"{a.number}. {a.rule.headline}", a.verdict.value, b.verdict.value, _agreement(a, b)])
    counts, caption = Counter(row[-1] for row in rows), "The paper's findings, as each study judges them."
    headings = ["variant", "finding", "A", "B", "agreement"]
    if len(pairs) == 1:
        caption, headings, rows = f"{caption} Variant: {rows[0][0]}.", headings[1:], [row[1:] for row in rows]
    columns = [plain_column(heading, numeric=False) for heading in headings]
    listed = ", ".join(f"{counts[outcome]} {outcome}" for outcome in (_AGREE, _CONTRADICT, _INCONCLUSIVE))
    return [
        as_text(Table("Verdicts", caption, columns, [list(map(plain, row)) for row in rows])),
        f"Of {len(rows)} verdicts: {listed}.",
    ]


def _judged(path: Path, table: pd.DataFrame) -> Judged:
    folder = measurements.measurements_file(path).parent
    if not (folder / measurements.RECORD_FILE).is_file():
        return {}
    record = load_checked_record(folder)
    config = record["config"]
    return judge_variants(arrange(table, record, find_designs(config))) if has_findings(config) else {}


def _agreement(one: Finding, other: Finding) -> str:
    if FindingVerdict.INCONCLUSIVE in (one.verdict, other.verdict):
        return _INCONCLUSIVE
    return _CONTRADICT if contradict(one.verdict, other.verdict) else _AGREE
