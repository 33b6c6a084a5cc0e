"""The conditions of the findings' rules, each tested on a study's tables and their further seeds."""

import math
import statistics
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

from cutnodes.experiments.statistics.cases import Case, Study, mean_of, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate, lies_in, quotient
from cutnodes.experiments.statistics.intervals import CONFIDENCE, ci_half_width
from cutnodes.experiments.statistics.pairs import FLOWS, FORCED_FLOWS, FORCED_TREES, TREES, Pair
from cutnodes.experiments.wording import estimate_text, number, solver_title
from cutnodes.paper.designs import stated_rows
from cutnodes.paper.evidence import (
    by_k,
    family_of,
    instances_of,
    is_starred,
    speedups_by_k,
    work_ratio,
)
from cutnodes.paper.verdicts import Check, boundary_note, check, is_mixed

#: Times within this factor of each other are "very close", and one is "no better" than the other.
CLOSE = 1.1
#: The speed-up that is "much better".
MUCH = 2
#: The percentage of the instances that is "almost all".
ALMOST_ALL = 90
#: The k of Table 1 at which the paper saw its two variants closest, and the threshold that it then chose.
CLOSEST_K, THRESHOLD_K = 75, 80
#: The largest share of GUS's time that the paper's CN saved, on PATH and on TREE, among so many rows.
PAPER_SAVINGS, ROWS = (0.35, 0.21), 9

Tables = tuple[str, ...]


def threshold_for_trees(study: Study, tables: Tables) -> list[Check]:
    speedups = speedups_by_k(study, tables[0], FORCED_TREES)
    closest = speedups.pop(CLOSEST_K, None)
    margins = [lies_in(quotient(_gap(other), _gap(closest)), least=1) for other in speedups.values()]
    nearest = False if False in margins else (True if set(margins) == {True} else None)
    condition = f"Speed-up of CN_1 over CN_0 at k = {CLOSEST_K}: nearer to 1 than at any other k"
    gaps = {k: gap.value for k, speedup in speedups.items() if (gap := _gap(speedup))}
    measured = estimate_text(closest)
    if closest and gaps:
        rival = min(gaps, key=gaps.__getitem__)
        measured += f" against {estimate_text(speedups[rival])} at k = {rival}"
    checks = [Check(condition, measured, nearest, is_mixed(closest, *speedups.values()))]
    above = [
        check(f"Speed-up at k = {k}: at most {CLOSE}", speedup, most=CLOSE)
        for k, speedup in speedups.items()
        if k > THRESHOLD_K
    ]
    return checks + (above or [check(f"Speed-up above k = {THRESHOLD_K}: at most {CLOSE}", None)])


def threshold_for_flows(study: Study, tables: Tables) -> list[Check]:
    groups = by_k(study, tables[0], FORCED_FLOWS)
    values, half = list(groups), len(groups) // 2
    if not half:
        return [check("Time of MaxFlow_CN_1 at the larger k over that at the smaller", None)]
    larger, smaller = values[-half:], values[:half]
    # These times did not take turns with each other, so each is taken over the reference load that ran beside it.
    times = [
        mean_of((case for k in part for case in groups[k]), lambda case: case.cell("maxflow_cn_1").normalized_time)
        for part in (larger, smaller)
    ]
    condition = f"Time of MaxFlow_CN_1 at k = {_listed(larger)} over that at k = {_listed(smaller)}"
    return [check(f"{condition}: at most {CLOSE}", quotient(*times), most=CLOSE)._replace(kind="flow")]


def parted(study: Study, tables: Tables) -> list[Check]:
    speedups = speedups_by_k(study, tables[0], TREES)
    last = speedups[max(speedups)] if speedups else None
    return [*_rises(tables[0], speedups), check(f"Speed-up at the largest k: above {MUCH}", last, least=MUCH)]


def path_and_tree(study: Study, tables: Tables) -> list[Check]:
    checks = []
    for table in tables:
        speedups = list(speedups_by_k(study, table, TREES).items())
        if len(speedups) < 2:
            checks.append(check(f"{family_of(table)}: the speed-up falls as k grows", None))
        else:
            checks.append(_step(table, speedups[0], speedups[-1], rises=False))
    return checks


def best_savings(study: Study, tables: Tables) -> list[Check]:
    return [_best_saving(study, table, saving) for table, saving in zip(tables, PAPER_SAVINGS, strict=True)]


def large_blocks(study: Study, tables: Tables) -> list[Check]:
    trees, flows = (
        [case for table in tables for case in instances_of(study, table, pair) if is_starred(case)]
        for pair in (TREES, FLOWS)
    )
    close = f"Speed-up of CN over GUS on the starred instances ({len(trees)}): within a factor {CLOSE} of 1"
    slower = f"Speed-up of MaxFlow_CN over MaxFlow on the starred instances ({len(flows)}): below 1"
    return [
        check(close, mean_speedup(trees, *TREES), 1 / CLOSE, CLOSE),
        check(slower, mean_speedup(flows, *FLOWS), most=1)._replace(kind="flow"),
    ]


def cacti(study: Study, tables: Tables) -> list[Check]:
    checks = []
    for table in tables:
        speedups = speedups_by_k(study, table, TREES)
        for k, speedup in speedups.items():
            checks.append(check(f"{family_of(table)}: speed-up at k = {k}: above 1", speedup, least=1))
        checks += _rises(table, speedups)
    return checks


def single_flows(study: Study, tables: Tables, pair: Pair = FLOWS) -> list[Check]:
    """Each family and k weighs as much as it has rows in the paper's tables, however many seeds it has here."""
    split, whole = map(solver_title, pair)
    condition = f"{whole} is the faster on at least {ALMOST_ALL}% of the instances"
    strata = [(stated_rows(table), cases) for table in tables for cases in by_k(study, table, pair).values()]
    speedups = [{case.values["seed"]: case.speedup(*pair) for case in cases} for _, cases in strata]
    known = [speedup for by_seed in speedups for speedup in by_seed.values() if speedup]
    if not known:
        return [Check(condition, estimate_text(None), None, kind="flow")]
    weights = [weight for weight, _ in strata]
    outcomes = [{seed: lies_in(speedup, most=1) for seed, speedup in by_seed.items()} for by_seed in speedups]
    # An instance on which neither is clearly the faster counts against the lower end, and for the upper.
    (least, below), (most, above) = (_share(outcomes, weights, wins) for wins in ((True,), (True, None)))
    low, high = max(least - below, 0), min(most + above, 1)
    counts = Counter(outcome for by_seed in outcomes for outcome in by_seed.values())
    measured = (
        f"{(least + most) / 2:.0%} [{low:.0%}, {high:.0%}], weighted as the paper's rows "
        f"(of {counts.total()} instances, {whole} clearly wins {counts[True]} and {split} {counts[False]})"
    )
    holds = True if low >= ALMOST_ALL / 100 else (False if high < ALMOST_ALL / 100 else None)
    return [Check(condition, measured, holds, is_mixed(*known), "flow")]


def best_instances(cases: list[Case], saving: float) -> list[tuple[Estimate, Case]]:
    """The candidates for the best saving with their speed-ups, best first. Those that clearly meet the rule lead.

    Work counts, which no clock disturbs, pick them. Their intervals hold all at once (Bonferroni).
    """
    candidates = sorted(cases, key=_arcs_saved, reverse=True)[:ROWS]
    confidence, least = 1 - (1 - CONFIDENCE) / max(len(candidates), 1), 1 / (1 - saving / 2)
    tried = ((case.cell(TREES.whole).over(case.cell(TREES.split), confidence), case) for case in candidates)
    timed = [(speedup, case) for speedup, case in tried if speedup]
    return sorted(timed, key=lambda found: (not lies_in(found[0], least=least), -found[0].value))


def _share(
    strata: list[dict[int, bool | None]], weights: list[int], wins: tuple[bool | None, ...]
) -> tuple[float, float]:
    """The weighted share of these outcomes, and the half-width of its interval over the seeds.

    Strata with the same seeds are added seed by seed, and other errors in squares. One seed shows no spread.
    """
    blocks = defaultdict(list)
    for by_seed, weight in zip(strata, weights, strict=True):
        blocks[tuple(by_seed)].append([weight * (outcome in wins) for outcome in by_seed.values()])
    sums = [list(map(sum, zip(*rows, strict=True))) for rows in blocks.values()]
    half_width = math.hypot(*(ci_half_width(by_seed) for by_seed in sums if len(by_seed) > 1))
    return sum(map(statistics.fmean, sums)) / sum(weights), half_width / sum(weights)


def _best_saving(study: Study, table: str, saving: float) -> Check:
    condition = f"{family_of(table)}: the best saving is above {saving / 2:.1%}, half the paper's {saving:.0%}"
    cases, least = instances_of(study, table, TREES), 1 / (1 - saving / 2)
    tried = best_instances(cases, saving)
    known = [(speedup, case) for speedup, case in tried if not speedup.bound]
    if not known:
        return check(condition, None)
    outcomes = [lies_in(case.speedup(*TREES), least=least) for case in cases]
    holds = any(lies_in(speedup, least=least) for speedup, _ in tried) or (False if set(outcomes) == {False} else None)
    best, case = known[0]
    place = f"k = {number(case.values.get('k'))}, S = {number(case.values.get('seed'))}"
    above = sum(each.value > least for case in cases if (each := case.speedup(*TREES)))
    measured = (
        f"{1 - 1 / best.value:.1%} at {place}: a speed-up of {estimate_text(best)}; above on {above} of {len(cases)}"
    )
    return Check(condition, measured + boundary_note(best, holds), holds, best.mixed)


def _arcs_saved(case: Case) -> float:
    ratio = work_ratio([case], TREES)
    return ratio.value if ratio else 0


def _rises(table: str, speedups: dict[int, Estimate | None]) -> list[Check]:
    steps = [_step(table, before, after, rises=True) for before, after in pairwise(speedups.items())]
    return steps or [check(f"{family_of(table)}: the speed-up rises with k", None)]


def _step(table: str, before: tuple[int, Estimate | None], after: tuple[int, Estimate | None], rises: bool) -> Check:
    change = quotient(after[1], before[1])
    verb = "rises" if rises else "falls"
    condition = f"{family_of(table)}: the speed-up {verb} from k = {before[0]} to k = {after[0]}"
    holds = lies_in(change, least=1) if rises else lies_in(change, most=1)
    measured = f"from {estimate_text(before[1])} to {estimate_text(after[1])}, a factor of {estimate_text(change)}"
    return Check(condition, measured + boundary_note(change, holds), holds, is_mixed(change))


def _gap(speedup: Estimate | None) -> Estimate | None:
    """The slower time over the faster."""
    if speedup is None or speedup.bound:
        return None
    gap = speedup if speedup.value >= 1 else speedup.inverse()
    farthest = max(gap.above, gap.below - 2 * math.log(gap.value))
    return replace(gap, below=min(gap.below, math.log(gap.value)), above=farthest, seeds=())


def _listed(values: list[int]) -> str:
    return ", ".join(map(str, values))
