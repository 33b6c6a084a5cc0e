"""The paper's eight findings, each with its rule, and the verdicts that a study gives them."""

from collections.abc import Callable
from typing import NamedTuple

from cutnodes.experiments.paper import conditions
from cutnodes.experiments.paper.designs import NUMBERED, REPEATED
from cutnodes.experiments.paper.evidence import instances_of, pair_of, rows_of, tables_of
from cutnodes.experiments.paper.reasons import overhead_for_crossing, work_and_overhead
from cutnodes.experiments.statistics.cases import Study, grouped
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.verdicts import Check, Verdict, verdict
from cutnodes.networks.errors import counted

Tables = tuple[str, ...]

_COMPARING = tuple(NUMBERED)[1:]
_BALANCE = "Splitting pays where the flow work that it saves outweighs finding blocks, building subgraphs and joining."


class Rule(NamedTuple):
    headline: str
    claim: str
    text: str
    checks: Callable[[Study, Tables], list[Check]]
    tables: Tables
    kinds: tuple[str, ...] = ("tree",)


class Finding(NamedTuple):
    number: int
    rule: Rule
    checks: list[Check]
    evidence: str
    reasons: list[str]  # a sentence and the figures behind it, if it is not reproduced

    @property
    def verdict(self) -> Verdict:
        return verdict(self.checks)

    @property
    def mixed(self) -> bool:
        return any(each.mixed for each in self.checks)


def judge(study: Study) -> list[Finding]:
    return [_finding(study, number, rule) for number, rule in enumerate(RULES, start=1)]


def judge_again(study: Study) -> list[Finding]:
    """The findings about PATH and TREE, on the published generators."""
    published = tuple(REPEATED.values())
    return [
        _finding(study, number, rule._replace(tables=published))
        for number, rule in enumerate(RULES, start=1)
        if rule.tables == tuple(REPEATED) and tables_of(study, published)
    ]


def _finding(study: Study, number: int, rule: Rule) -> Finding:
    failed_controls = {control.kind for control in controls(study) if control.failed}
    checks = [
        each._replace(holds=None, measured=f"{each.measured}; the control failed")
        if each.kind in failed_controls
        else each
        for each in rule.checks(study, rule.tables)
    ]
    reasons = work_and_overhead(study, rule.tables, rule.kinds) if verdict(checks) == Verdict.NOT_REPRODUCED else []
    if reasons and rule.checks is conditions.threshold_for_trees:
        reasons += overhead_for_crossing(study, (conditions.CLOSEST_K, conditions.THRESHOLD_K))
    return Finding(number, rule, checks, _evidence(study, rule), reasons and [_BALANCE, *reasons])


def _evidence(study: Study, rule: Rule) -> str:
    rows = rows_of(study, *rule.tables)
    cases = [case for table in rule.tables for case in instances_of(study, table, pair_of(table, rule.kinds[0]))]
    if len(cases) == len(rows):
        return f"The tables' {counted(len(rows), 'row')}, and no further seeds."
    seeds = len(grouped(cases, "seed"))
    return f"The paper's {len(rows)} rows and {len(cases) - len(rows)} further instances, from {seeds} seeds in all."


RULES = (
    Rule(
        "For cut trees, 80% is the right threshold",
        "On TEST, always splitting (CN_1) and never splitting (CN_0) come closest at k = 75, so a network "
        "should be split only if no block has more than 80% of its nodes.",
        "In Table 1, the speed-up of CN_1 over CN_0 is nearest to 1 at k = 75, and at most 1.1 at every k above 80.",
        conditions.threshold_for_trees,
        ("table1",),
    ),
    Rule(
        "For one flow, smaller blocks do not help",
        "On TEST, MaxFlow_CN_1 gets no faster as k falls, so the same threshold will do for single flows.",
        "In Table 1, its mean time over the larger half of the values of k is at most 1.1 "
        "times that over the smaller half.",
        conditions.threshold_for_flows,
        ("table1",),
        ("flow",),
    ),
    Rule(
        "On PARTED, more blocks put CN far ahead",
        "On PARTED, CN pulls far ahead of GUS as the number of blocks k grows.",
        "In Table 2, the speed-up of CN over GUS rises at every step of k, and ends above 2.",
        conditions.parted,
        ("table2",),
    ),
    Rule(
        "On PATH and TREE, CN's lead shrinks as k grows",
        "On both PATH and TREE, CN does less well the larger k is.",
        "In each of Tables 3 and 4, the speed-up of CN over GUS is lower at the largest k than at the smallest.",
        conditions.path_and_tree,
        tuple(REPEATED),
    ),
    Rule(
        "On PATH and TREE, CN saves tens of percent",
        "CN takes up to 35% less time than GUS on PATH, and up to 21% less on TREE.",
        "Those figures belong to instances that we do not have. In each of Tables 3 and 4, "
        "CN saves more than half as much on at least one of ours.",
        conditions.best_savings,
        tuple(REPEATED),
    ),
    Rule(
        "With a large block, CN ties and MaxFlow_CN loses",
        "Where a block has more than 80% of the nodes, CN is very close to GUS, and MaxFlow_CN is slower than MaxFlow.",
        "Over the starred instances of Tables 2 to 6, the mean speed-up of CN is within a "
        "factor 1.1 of 1, and that of MaxFlow_CN is below 1.",
        conditions.large_blocks,
        _COMPARING,
        ("tree", "flow"),
    ),
    Rule(
        "On cacti, CN wins, and more so with more cycles",
        "On CACTUS_PATH and CACTUS_STAR, CN beats GUS, and by more as the number of cycles k grows.",
        "In each of Tables 5 and 6, the speed-up of CN over GUS is above 1 at every k, and rises at every step of k.",
        conditions.cacti,
        ("table5", "table6"),
    ),
    Rule(
        "For one flow, splitting almost never pays",
        "MaxFlow is faster than MaxFlow_CN on almost all instances.",
        "MaxFlow is the faster on at least 90% of the instances of Tables 2 to 6.",
        conditions.single_flows,
        _COMPARING,
        ("flow",),
    ),
)
