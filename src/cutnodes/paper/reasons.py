"""Why a finding is not reproduced, in terms of work counts and of where the time goes."""

from cutnodes.experiments.statistics.cases import Case, Study, mean_speedup
from cutnodes.experiments.statistics.estimates import lies_in
from cutnodes.experiments.statistics.pairs import FLOWS, FORCED_TREES, Pair
from cutnodes.experiments.wording import estimate_text, solver_title
from cutnodes.paper.conditions import CLOSEST_K
from cutnodes.paper.designs import COMPARING
from cutnodes.paper.evidence import by_k, family_of, mean_phases, pair_of, work_ratio
from cutnodes.solvers.shared.interface import FLOWING

PHASE_TITLES = ("Finding blocks", "Building subgraphs", "Flows", "Joining")


def work_and_overhead(study: Study, tables: tuple[str, ...], kinds: tuple[str, ...]) -> list[str]:
    """For each family, what splitting saves and what it costs."""
    return [
        f"{family_of(table)}, k = {k}: {sentence}"
        for kind in kinds
        for table in tables
        for groups in [by_k(study, table, pair_of(table, kind))]
        for k in dict.fromkeys([*groups][:1] + [*groups][-1:])
        if (sentence := _balance(groups[k], pair_of(table, kind)))
    ]


def conclusion(study: Study, number: int) -> str:
    """For findings 1 and 8, the reason in one sentence, if the measurements give one."""
    if number == 1:
        cases = by_k(study, "table1", FORCED_TREES).get(CLOSEST_K, [])
        speedup, phases = mean_speedup(cases, *FORCED_TREES), mean_phases(cases, FORCED_TREES.split)
        if speedup and phases and lies_in(speedup, least=1):
            saving, overhead = 1 - 1 / speedup.value, (1 - phases[FLOWING]) / speedup.value
            return (
                f"At k = {CLOSEST_K}, where the paper sees CN_1 and CN_0 closest, splitting still saves {saving:.0%} "
                f"of the time, because its overhead takes only {overhead:.1%} of CN_0's."
            )
    if number == 8:
        families = [
            family_of(table)
            for table in COMPARING
            if any(2 * _wins(cases, FLOWS) > len(cases) for cases in by_k(study, table, FLOWS).values())
        ]
        if families:
            return (
                f"For some k of {' and '.join(families)}, MaxFlow_CN wins on most instances, because the flow "
                "work that it saves there outweighs finding blocks and building subgraphs."
            )
    return ""


def _wins(cases: list[Case], pair: Pair) -> int:
    return sum(bool(lies_in(case.speedup(*pair), least=1)) for case in cases)


def _balance(cases: list[Case], pair: Pair) -> str:
    arcs, phases, speedup = work_ratio(cases, pair), mean_phases(cases, pair.split), mean_speedup(cases, *pair)
    if not arcs or not speedup:
        return ""
    split, whole = map(solver_title, pair)
    overhead = f" and spends {1 - phases[FLOWING]:.1%} of its time outside flows" if phases else ""
    return (
        f"{split} scans {1 / arcs.value:.0%} as many arcs as {whole}{overhead}, "
        f"for a speed-up of {estimate_text(speedup)}. It clearly wins on {_wins(cases, pair)} of {len(cases)}."
    )
