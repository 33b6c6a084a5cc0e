"""Why a finding is not reproduced, in terms of work counts and of where the time goes."""

from collections.abc import Iterator

from cutnodes.experiments.paper.evidence import by_k, family_of, mean_phases, pair_of, work_ratio
from cutnodes.experiments.statistics.cases import Case, Study, mean_speedup, mean_time
from cutnodes.experiments.statistics.pairs import FORCED_TREES, Pair
from cutnodes.experiments.statistics.verdicts import lies_in
from cutnodes.experiments.wording import estimate_text, rounded, solver_title
from cutnodes.solvers.shared.interface import BUILDING, FLOWING, JOINING

PHASE_TITLES = ("Finding blocks", "Building subgraphs", "Flows", "Joining")


def work_and_overhead(study: Study, tables: tuple[str, ...], kinds: tuple[str, ...]) -> list[str]:
    """For each family, what splitting saves and what it costs."""
    return [
        f"{family_of(table)}, k = {k}: {sentence}"
        for kind in kinds
        for table in tables
        for groups in [by_k(study, table)]
        for k in dict.fromkeys([*groups][:1] + [*groups][-1:])
        if (sentence := _balance(groups[k], pair_of(table, kind)))
    ]


def overhead_for_crossing(study: Study, values_of_k: tuple[int, ...]) -> Iterator[str]:
    """What splitting would have to cost for CN_1 to tie with CN_0. Both find the blocks, so that cancels."""
    groups, (split, whole) = by_k(study, "table1"), FORCED_TREES
    for k in values_of_k:
        cases = groups.get(k, [])
        phases, time, speedup = mean_phases(cases, split), mean_time(cases, split), mean_speedup(cases, split, whole)
        if phases and time and speedup and speedup.value > 1 and (share := phases[BUILDING] + phases[JOINING]):
            actual, needed = share * time.value, (share + speedup.value - 1) * time.value
            yield (
                f"For the two to tie at k = {k}, building subgraphs and joining would have to take "
                f"{rounded(needed)} µs, which is {needed / (speedup.value * time.value):.0%} of CN_0's time. "
                f"They take {rounded(actual)} µs: it would need {needed / actual:,.0f} times our overhead."
            )


def _balance(cases: list[Case], pair: Pair) -> str:
    arcs, phases, speedup = work_ratio(cases, pair), mean_phases(cases, pair.split), mean_speedup(cases, *pair)
    if not arcs or not speedup:
        return ""
    wins = sum(bool(lies_in(case.speedup(*pair), least=1)) for case in cases)
    split, whole = map(solver_title, pair)
    overhead = f" and spends {1 - phases[FLOWING]:.1%} of its time outside flows" if phases else ""
    return (
        f"{split} scans {1 / arcs.value:.0%} as many arcs as {whole}{overhead}, "
        f"for a speed-up of {estimate_text(speedup)}. It clearly wins on {wins} of {len(cases)}."
    )
