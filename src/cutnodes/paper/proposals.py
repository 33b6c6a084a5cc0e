"""The two variants that the paper's conclusion proposes: splitting under Gomory and Hu's method, and full flows."""

from collections import defaultdict

from cutnodes.experiments.statistics.cases import Study, mean_speedup
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.estimates import lies_in
from cutnodes.experiments.statistics.pairs import CONTRACTED_TREES, FLOWS, FULL_FLOWS, TREES
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Table
from cutnodes.experiments.wording import estimate_text, solver_title
from cutnodes.paper.conditions import single_flows
from cutnodes.paper.designs import COMPARING
from cutnodes.paper.evidence import by_k, family_of
from cutnodes.paper.findings import controlled
from cutnodes.paper.tables import GROUP_COLUMNS, OVER_ENOUGH_SEEDS, useful_interval
from cutnodes.paper.variants import stacked, variants_of
from cutnodes.paper.verdicts import FindingVerdict, check, verdict

_PAIRS = (TREES, CONTRACTED_TREES, FLOWS, FULL_FLOWS)


def answers(study: Study) -> list[str]:
    """A paragraph for each proposal whose solvers were timed."""
    variants = variants_of(study)
    return [
        f"On the {variant}: " * (len(variants) > 1) + answer
        for variant, each in variants.items()
        for answer in (_gomory_hu(each), _full_flows(each))
        if answer
    ]


def proposals_table(study: Study) -> Table:
    return stacked(study, _table)


def _table(study: Study) -> Table:
    columns = list(GROUP_COLUMNS)
    for pair in _PAIRS:
        split, whole = map(solver_title, pair)
        columns.append(table.ratio_column(f"{split} over {whole}", f"{split}_speedup", "Speed-up from splitting"))
    rows = []
    for name in COMPARING:
        groups = {pair: by_k(study, name, pair) for pair in _PAIRS}
        for k in sorted(set().union(*groups.values())):
            timed = {pair: own.get(k, []) for pair, own in groups.items()}
            means = (
                table.ratio_entry(useful_interval(mean_speedup(cases, *pair), cases)) for pair, cases in timed.items()
            )
            rows.append([table.plain(family_of(name)), table.plain(k), *means])
    caption = "What splitting gains under the paper's solvers, and under the variants that it proposes."
    return Table("The paper's proposals", caption, columns, rows, [OVER_ENOUGH_SEEDS])


def _gomory_hu(study: Study) -> str:
    groups = {(name, k): cases for name in COMPARING for k, cases in by_k(study, name, CONTRACTED_TREES).items()}
    if not groups:
        return ""
    instances = [case for cases in groups.values() for case in cases]
    [overall] = controlled([check("", mean_speedup(instances, *CONTRACTED_TREES), least=1)], controls(study))
    outcomes: dict[bool | None, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (name, k), cases in groups.items():
        outcomes[lies_in(mean_speedup(cases, *CONTRACTED_TREES), least=1)][family_of(name)].append(str(k))
    answer = {True: "Yes, on the whole.", False: "No, on the whole.", None: "The measurements do not tell."}
    sentences = [
        f"Does splitting help Gomory and Hu's method? {answer[overall.holds]}",
        f"Over Tables 2 to 6, the mean speed-up of CN_GH over GH is {overall.measured}.",
    ]
    if gusfield := mean_speedup(instances, *TREES):
        sentences.append(f"On the same instances, that of CN over GUS is {estimate_text(gusfield)}.")
    for outcome, words in (
        (True, "clearly the faster"),
        (False, "clearly the slower"),
        (None, "not clearly different"),
    ):
        if places := [f"{family} (k = {', '.join(values)})" for family, values in outcomes[outcome].items()]:
            sentences.append(f"CN_GH is {words} on {', '.join(places)}.")
    return " ".join(sentences)


def _full_flows(study: Study) -> str:
    if not any(by_k(study, name, FULL_FLOWS) for name in COMPARING):
        return ""
    checks = controlled([*single_flows(study, COMPARING), *single_flows(study, COMPARING, FULL_FLOWS)], controls(study))
    first_phase, full = (verdict([each]) for each in checks)
    if FindingVerdict.INCONCLUSIVE in (first_phase, full):
        answer = "The measurements do not tell"
    else:
        answer = "No" if first_phase == full else "Yes"
    return (
        f"Does the full push-relabel change finding 8? {answer}: with both phases, which also give each edge's flow, "
        f"its verdict is “{full.value}”, and with the first alone “{first_phase.value}”. "
        f"MaxFlow_Full is faster than MaxFlow_CN_Full on {checks[1].measured}. "
        f"MaxFlow is faster than MaxFlow_CN on {checks[0].measured}."
    )
