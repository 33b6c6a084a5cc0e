"""The eight verdicts in each variant of a study, and how far each reaches."""

from collections import Counter
from itertools import combinations

from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Entry, Table
from cutnodes.paper.designs import Variant
from cutnodes.paper.findings import RULES, Finding, judge
from cutnodes.paper.variants import VARIANT_COLUMNS, variants_of
from cutnodes.paper.verdicts import FindingVerdict

Judged = dict[Variant, list[Finding]]

ROBUST = (
    "A verdict is robust if every variant gives it, and not robust if two variants decide a finding in opposite ways. "
    "Otherwise it is uncontradicted: some variants are inconclusive, and the others agree."
)
_AXIS_WORDS = {"kernel": "the kernel", "n": "n", "P": "P"}


def judge_variants(study: Study) -> Judged:
    return {variant: judge(each) for variant, each in variants_of(study).items()}


def contradict(one: FindingVerdict, other: FindingVerdict) -> bool:
    return {one, other} == {FindingVerdict.REPRODUCED, FindingVerdict.NOT_REPRODUCED}


def robustness(judged: Judged, number: int) -> str:
    """Whether this finding's verdict is robust, with the counts behind that."""
    verdicts = {variant: findings[number - 1].verdict for variant, findings in judged.items()}
    counts = Counter(verdicts.values())
    listed = ", ".join(f"{verdict.value} in {count}" for verdict, count in counts.most_common())
    if len(counts) == 1:
        [verdict] = counts
        word = "undecided" if verdict == FindingVerdict.INCONCLUSIVE else "robust"
        return f"{word}: {verdict.value} in all {len(verdicts)}"
    differences = [
        [axis for axis in _AXIS_WORDS if getattr(one, axis) != getattr(other, axis)]
        for one, other in combinations(verdicts, 2)
        if contradict(verdicts[one], verdicts[other])
    ]
    causes = " and ".join(words for axis, words in _AXIS_WORDS.items() if [axis] in differences)
    return f"{'not robust' if differences else 'uncontradicted'}: {listed}" + f"; it changes with {causes}" * bool(
        causes
    )


def robustness_table(study: Study) -> Table:
    return verdicts_table(judge_variants(study))


def verdicts_table(judged: Judged) -> Table:
    numbers = range(1, len(RULES) + 1)
    columns = [*VARIANT_COLUMNS, *(table.plain_column(f"Finding {each}", numeric=False) for each in numbers)]
    rows = [
        [*map(table.plain, variant), *(_entry(finding.verdict) for finding in findings)]
        for variant, findings in judged.items()
    ]
    caption = (
        "The verdict on each of the paper's findings, for each flow kernel, size n and range of capacities 1 to 100P."
    )
    return Table("Robustness", caption, columns, rows)


def _entry(verdict: FindingVerdict) -> Entry:
    return Entry(verdict.value, (verdict.value,), emphasis=f"text {verdict.name.lower()}")
