"""The paper's eight findings, each with the rule that turns our measurements into a verdict."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from cutnodes.experiments.report.contents import FLOWS, FORCED_TREES, NUMBERED, PAPER, TREES, Pair
from cutnodes.experiments.statistics.cases import Case, Study, grouped, mean_speedup, mean_time
from cutnodes.experiments.statistics.estimates import Estimate, quotient
from cutnodes.experiments.statistics.verdicts import Check, Verdict, check, evidence, is_mixed, lies_in, verdict
from cutnodes.experiments.wording import number

#: Times within this factor of each other are "very close", and one is "no better" than the other.
CLOSE = 1.1
#: The speed-up that is "much better".
MUCH = 2
#: The percentage of the instances that is "almost all".
ALMOST_ALL = 90
#: The k of Table 1 at which the paper saw its two variants closest, and the threshold that it then chose.
CLOSEST_K, THRESHOLD_K = 75, 80
#: The largest share of GUS's time that the paper's CN saved.
PAPER_SAVINGS = {"table3": 0.35, "table4": 0.21}

_COMPARING_TABLES = tuple(NUMBERED)[1:]


class Rule(NamedTuple):
    headline: str
    claim: str
    text: str
    checks: Callable[[Study], list[Check]]


class Finding(NamedTuple):
    number: int
    rule: Rule
    checks: list[Check]

    @property
    def verdict(self) -> Verdict:
        return verdict(self.checks)

    @property
    def mixed(self) -> bool:
        return any(each.mixed for each in self.checks)


def judge(study: Study) -> list[Finding]:
    return [Finding(count, rule, rule.checks(study)) for count, rule in enumerate(RULES, start=1)]


def _threshold_for_trees(study: Study) -> list[Check]:
    speedups = _speedups_by_k(study, "table1", FORCED_TREES)
    closest = speedups.pop(CLOSEST_K, None)
    margins = [lies_in(quotient(_gap(other), _gap(closest)), least=1) for other in speedups.values()]
    nearest = False if False in margins else (True if set(margins) == {True} else None)
    condition = f"Speed-up of CN_1 over CN_0 at k = {CLOSEST_K}: nearer to 1 than at any other k"
    gaps = {k: gap.value for k, speedup in speedups.items() if (gap := _gap(speedup))}
    measured = evidence(closest)
    if closest and gaps:
        rival = min(gaps, key=gaps.__getitem__)
        measured += f" against {evidence(speedups[rival])} at k = {rival}"
    checks = [Check(condition, measured, nearest, is_mixed(closest, *speedups.values()))]
    above = [
        check(f"Speed-up at k = {k}: at most {CLOSE}", speedup, most=CLOSE)
        for k, speedup in speedups.items()
        if k > THRESHOLD_K
    ]
    return checks + (above or [check(f"Speed-up above k = {THRESHOLD_K}: at most {CLOSE}", None)])


def _threshold_for_flows(study: Study) -> list[Check]:
    groups = _by_k(study, "table1")
    values, half = list(groups), len(groups) // 2
    if not half:
        return [check("Time of MaxFlow_CN_1 at the larger k over that at the smaller", None)]
    larger, smaller = values[-half:], values[:half]
    times = [mean_time((case for k in part for case in groups[k]), "maxflow_cn_1") for part in (larger, smaller)]
    condition = f"Time of MaxFlow_CN_1 at k = {_listed(larger)} over that at k = {_listed(smaller)}"
    return [check(f"{condition}: at most {CLOSE}", quotient(*times), most=CLOSE)]


def _parted(study: Study) -> list[Check]:
    speedups = _speedups_by_k(study, "table2", TREES)
    last = speedups[max(speedups)] if speedups else None
    return [*_rises("table2", speedups), check(f"Speed-up at the largest k: above {MUCH}", last, least=MUCH)]


def _path_and_tree(study: Study) -> list[Check]:
    checks = []
    for table in PAPER_SAVINGS:
        speedups = list(_speedups_by_k(study, table, TREES).items())
        if len(speedups) < 2:
            checks.append(check(f"{_family(table)}: the speed-up falls as k grows", None))
        else:
            checks.append(_step(table, speedups[0], speedups[-1], rises=False))
    return checks


def _best_savings(study: Study) -> list[Check]:
    checks = []
    for table, saving in PAPER_SAVINGS.items():
        condition = f"{_family(table)}: the best saving is above {saving / 2:.1%}, half the paper's {saving:.0%}"
        speedups = [(case.speedup(*TREES), case) for case in study.paper_cases(table)]
        known = [(speedup, case) for speedup, case in speedups if speedup and not speedup.bound]
        if not known:
            checks.append(check(condition, None))
            continue
        outcomes = {lies_in(speedup, least=1 / (1 - saving / 2)) for speedup, _ in speedups}
        holds = True if True in outcomes else (False if outcomes == {False} else None)
        best, case = max(known, key=lambda found: found[0].value)
        place = f"k = {number(case.values.get('k'))}, S = {number(case.values.get('seed'))}"
        measured = f"{1 - 1 / best.value:.1%} at {place}: a speed-up of {evidence(best)}"
        checks.append(Check(condition, measured, holds, best.mixed))
    return checks


def _large_blocks(study: Study) -> list[Check]:
    cases = [case for case in study.paper_cases(*_COMPARING_TABLES) if case.instance.starred]
    over = f"on the starred instances ({len(cases)})"
    trees, flows = mean_speedup(cases, *TREES), mean_speedup(cases, *FLOWS)
    return [
        check(f"Speed-up of CN over GUS {over}: within a factor {CLOSE} of 1", trees, 1 / CLOSE, CLOSE),
        check(f"Speed-up of MaxFlow_CN over MaxFlow {over}: below 1", flows, most=1),
    ]


def _cacti(study: Study) -> list[Check]:
    checks = []
    for table in ("table5", "table6"):
        speedups = _speedups_by_k(study, table, TREES)
        for k, speedup in speedups.items():
            checks.append(check(f"{_family(table)}: speed-up at k = {k}: above 1", speedup, least=1))
        checks += _rises(table, speedups)
    return checks


def _single_flows(study: Study) -> list[Check]:
    speedups = [case.speedup(*FLOWS) for case in study.paper_cases(*_COMPARING_TABLES)]
    condition = f"MaxFlow is the faster on at least {ALMOST_ALL}% of the instances"
    if not any(speedups):
        return [check(condition, None)]
    outcomes = [lies_in(speedup, most=1) for speedup in speedups]
    won, lost, total = outcomes.count(True), outcomes.count(False), len(outcomes)
    needed = math.ceil(ALMOST_ALL * total / 100)
    holds = True if won >= needed else (False if total - lost < needed else None)
    measured = f"of {total}: MaxFlow on {won}, MaxFlow_CN on {lost}, open on {total - won - lost}"
    return [Check(f"{condition} ({needed})", measured, holds, is_mixed(*speedups))]


def _by_k(study: Study, table: str) -> dict[int, list[Case]]:
    groups = grouped(study.paper_cases(table), "k")
    return {k: groups[k] for k in sorted(k for k in groups if isinstance(k, int))}


def _speedups_by_k(study: Study, table: str, pair: Pair) -> dict[int, Estimate | None]:
    return {k: mean_speedup(cases, *pair) for k, cases in _by_k(study, table).items()}


def _rises(table: str, speedups: dict[int, Estimate | None]) -> list[Check]:
    steps = [_step(table, before, after, rises=True) for before, after in pairwise(speedups.items())]
    return steps or [check(f"{_family(table)}: the speed-up rises with k", None)]


def _step(table: str, before: tuple[int, Estimate | None], after: tuple[int, Estimate | None], rises: bool) -> Check:
    change = quotient(after[1], before[1])
    verb = "rises" if rises else "falls"
    condition = f"{_family(table)}: the speed-up {verb} from k = {before[0]} to k = {after[0]}"
    holds = lies_in(change, least=1) if rises else lies_in(change, most=1)
    return Check(condition, f"from {evidence(before[1])} to {evidence(after[1])}", holds, is_mixed(change))


def _gap(speedup: Estimate | None) -> Estimate | None:
    """The slower time over the faster."""
    if speedup is None or speedup.bound:
        return None
    gap = speedup if speedup.value >= 1 else speedup.inverse()
    farthest = max(gap.above, gap.below - 2 * math.log(gap.value))
    return replace(gap, below=min(gap.below, math.log(gap.value)), above=farthest)


def _family(table: str) -> str:
    return PAPER[table].family.upper()


def _listed(values: list[int]) -> str:
    return ", ".join(map(str, values))


RULES = (
    Rule(
        "For cut trees, 80% is the right threshold",
        "On TEST, always splitting (CN_1) and never splitting (CN_0) come closest at k = 75, so a network "
        "should be split only if no block has more than 80% of its nodes.",
        "In Table 1, the speed-up of CN_1 over CN_0 is nearest to 1 at k = 75, and at most 1.1 at every k above 80.",
        _threshold_for_trees,
    ),
    Rule(
        "For one flow, smaller blocks do not help",
        "On TEST, MaxFlow_CN_1 gets no faster as k falls, so the same threshold will do for single flows.",
        "In Table 1, its mean time over the larger half of the values of k is at most 1.1 "
        "times that over the "
        "smaller half.",
        _threshold_for_flows,
    ),
    Rule(
        "On PARTED, more blocks put CN far ahead",
        "On PARTED, CN pulls far ahead of GUS as the number of blocks k grows.",
        "In Table 2, the speed-up of CN over GUS rises at every step of k, and ends above 2.",
        _parted,
    ),
    Rule(
        "On PATH and TREE, CN's lead shrinks as k grows",
        "On both PATH and TREE, CN does less well the larger k is.",
        "In each of Tables 3 and 4, the speed-up of CN over GUS is lower at the largest k than at the smallest.",
        _path_and_tree,
    ),
    Rule(
        "On PATH and TREE, CN saves tens of percent",
        "CN takes up to 35% less time than GUS on PATH, and up to 21% less on TREE.",
        "Those figures belong to instances that we do not have. In each of Tables 3 and 4, "
        "CN saves more than "
        "half as much on at least one of ours.",
        _best_savings,
    ),
    Rule(
        "With a large block, CN ties and MaxFlow_CN loses",
        "Where a block has more than 80% of the nodes, CN is very close to GUS, and MaxFlow_CN is slower than MaxFlow.",
        "Over the starred instances of Tables 2 to 6, the mean speed-up of CN is within a "
        "factor 1.1 of 1, and "
        "that of MaxFlow_CN is below 1.",
        _large_blocks,
    ),
    Rule(
        "On cacti, CN wins, and more so with more cycles",
        "On CACTUS_PATH and CACTUS_STAR, CN beats GUS, and by more as the number of cycles k grows.",
        "In each of Tables 5 and 6, the speed-up of CN over GUS is above 1 at every k, and rises at every step of k.",
        _cacti,
    ),
    Rule(
        "For one flow, splitting almost never pays",
        "MaxFlow is faster than MaxFlow_CN on almost all instances.",
        "MaxFlow is the faster on at least 90% of the instances of Tables 2 to 6.",
        _single_flows,
    ),
)
