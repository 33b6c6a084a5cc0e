"""The paper's eight findings, each with its rule, and the verdicts that a study gives them."""

from collections.abc import Callable
from typing import NamedTuple

from cutnodes.experiments.statistics.cases import Study, grouped
from cutnodes.experiments.statistics.control import Control, controls
from cutnodes.networks.errors import counted
from cutnodes.paper import conditions
from cutnodes.paper.break_even import FINDINGS
from cutnodes.paper.designs import COMPARING, REPEATED, evidence_for
from cutnodes.paper.evidence import instances_of, pair_of, rows_of
from cutnodes.paper.reasons import conclusion, work_and_overhead
from cutnodes.paper.verdicts import Check, FindingVerdict, verdict

Tables = tuple[str, ...]


class Rule(NamedTuple):
    headline: str
    claim: str
    text: str
    negation: str  # what it means if the rule fails
    checks: Callable[[Study, Tables], list[Check]]
    tables: Tables
    kinds: tuple[str, ...] = ("tree",)


class Finding(NamedTuple):
    number: int
    rule: Rule
    checks: list[Check]
    evidence: str
    reasons: list[str]  # the conclusion in one sentence and the figures behind it, if it is not reproduced

    @property
    def verdict(self) -> FindingVerdict:
        return verdict(self.checks)

    @property
    def mixed(self) -> bool:
        return any(each.mixed for each in self.checks)


def judge(study: Study) -> list[Finding]:
    study_controls = controls(study)
    return [_finding(study, number, rule, study_controls) for number, rule in enumerate(RULES, start=1)]


def judge_again(study: Study) -> list[Finding]:
    """The findings about PATH and TREE, on the published generators."""
    published = tuple(REPEATED.values())
    return [
        _finding(study, number, rule._replace(tables=published), controls(study))
        for number, rule in enumerate(RULES, start=1)
        if rule.tables == tuple(REPEATED) and any(evidence_for(study.record["config"], table) for table in published)
    ]


def controlled(checks: list[Check], study_controls: list[Control]) -> list[Check]:
    """A failed control makes the checks on its solvers inconclusive."""
    failed = {control.kind for control in study_controls if control.failed}
    return [
        each._replace(holds=None, measured=f"{each.measured}; the control failed") if each.kind in failed else each
        for each in checks
    ]


def _finding(study: Study, number: int, rule: Rule, study_controls: list[Control]) -> Finding:
    checks, reasons = controlled(rule.checks(study, rule.tables), study_controls), []
    if verdict(checks) == FindingVerdict.NOT_REPRODUCED:
        reasons = [conclusion(study, number) or rule.negation, *work_and_overhead(study, rule.tables, rule.kinds)]
        if number in FINDINGS:
            reasons.append("The break-even model below tells whether another overhead would give the paper's result.")
    return Finding(number, rule, checks, _evidence(study, rule), reasons)


def _evidence(study: Study, rule: Rule) -> str:
    cases = [case for table in rule.tables for case in instances_of(study, table, pair_of(table, rule.kinds[0]))]
    seeds, rows = len(grouped(cases, "seed")), len(rows_of(study, *rule.tables))
    shown = f" The tables show {rows} of them." * (0 < rows < len(cases))
    return f"{counted(len(cases), 'instance')} from {counted(seeds, 'seed')}.{shown}"


RULES = (
    Rule(
        "For cut trees, 80% is the right threshold",
        "On TEST, always splitting (CN_1) and never splitting (CN_0) come closest at k = 75, so a network "
        "should be split only if no block has more than 80% of its nodes.",
        "In Table 1, the speed-up of CN_1 over CN_0 is nearest to 1 at k = 75, and at most 1.1 at every k above 80.",
        "Splitting does not stop paying at the paper's threshold.",
        conditions.threshold_for_trees,
        ("table1",),
    ),
    Rule(
        "For one flow on TEST, smaller blocks do not help",
        "On TEST, MaxFlow_CN_1 gets no faster as k falls, so the same threshold will do for single flows.",
        "In Table 1, its mean time over the larger half of the values of k is at most 1.1 "
        "times that over the smaller half.",
        "MaxFlow_CN_1 does get faster as the largest block shrinks.",
        conditions.threshold_for_flows,
        ("table1",),
        ("flow",),
    ),
    Rule(
        "On PARTED, more blocks put CN far ahead",
        "On PARTED, CN pulls far ahead of GUS as the number of blocks k grows.",
        "In Table 2, the speed-up of CN over GUS rises at every step of k, and ends above 2.",
        "More blocks do not put CN steadily further ahead, or not far ahead.",
        conditions.parted,
        ("table2",),
    ),
    Rule(
        "On PATH and TREE, CN's lead shrinks as k grows",
        "On both PATH and TREE, CN does less well the larger k is.",
        "In each of Tables 3 and 4, the speed-up of CN over GUS is lower at the largest k than at the smallest.",
        "CN's lead grows with k on at least one of the two families.",
        conditions.path_and_tree,
        tuple(REPEATED),
    ),
    Rule(
        "On PATH and TREE, CN saves tens of percent",
        "CN takes up to 35% less time than GUS on PATH, and up to 21% less on TREE.",
        "Those figures belong to instances that we do not have. In each of Tables 3 and 4, "
        "CN saves more than half as much on at least one of ours.",
        "On at least one of the two families, CN saves less than half of what the paper reports.",
        conditions.best_savings,
        tuple(REPEATED),
    ),
    Rule(
        "With a large block, CN ties and MaxFlow_CN loses",
        "Where a block has more than 80% of the nodes, CN is very close to GUS, and MaxFlow_CN is slower than MaxFlow.",
        "Over the starred instances of Tables 2 to 6, the mean speed-up of CN is within a "
        "factor 1.1 of 1, and that of MaxFlow_CN is below 1.",
        "With a large block, CN is not close to GUS, or MaxFlow_CN is the faster.",
        conditions.large_blocks,
        COMPARING,
        ("tree", "flow"),
    ),
    Rule(
        "On cacti, CN wins, and more so with more cycles",
        "On CACTUS_PATH and CACTUS_STAR, CN beats GUS, and by more as the number of cycles k grows.",
        "In each of Tables 5 and 6, the speed-up of CN over GUS is above 1 at every k, and rises at every step of k.",
        "On at least one of the cacti, CN loses, or its lead shrinks with more cycles.",
        conditions.cacti,
        ("table5", "table6"),
    ),
    Rule(
        "For one flow, splitting almost never pays",
        "MaxFlow is faster than MaxFlow_CN on almost all instances.",
        "MaxFlow is the faster on at least 90% of the instances of Tables 2 to 6.",
        "MaxFlow_CN wins too often for “almost all” to hold.",
        conditions.single_flows,
        COMPARING,
        ("flow",),
    ),
)
