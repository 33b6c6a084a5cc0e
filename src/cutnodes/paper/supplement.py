"""The paper's tables, figures and pages, as `experiments` takes them. The config alone decides which a study gets."""

from collections.abc import Iterator

from cutnodes.config.solver_entries import solver_names
from cutnodes.experiments.report.contents import Exhibit, Supplement, times_exhibit
from cutnodes.experiments.statistics.pairs import CONTRACTED_TREES, FULL_FLOWS
from cutnodes.paper.designs import (
    COMPARING,
    NUMBERED,
    TABLES,
    THRESHOLD,
    Config,
    evidence_for,
    find_designs,
    has_findings,
    table_of,
    variant_configs,
)

FINDINGS_FILE = "findings.md"

_PHASES = "The shares of finding blocks, building subgraphs, flows and joining in the time."
_WORK = "The work of the flow kernel, and how far it explains the times."
_BEYOND = "Speed-ups of further solvers on the paper's instances."


def paper_supplement(config: Config) -> Supplement:
    """For a study that has none of the paper's experiments, it adds nothing."""
    designs, variants = find_designs(config), variant_configs(config)
    judged = [
        each for each in config["experiments"] if any(each["name"] in find_designs(own) for own in variants.values())
    ]
    presented = {name for table in TABLES if table in designs for name in evidence_for(config, table)}
    presented |= {THRESHOLD} & set(designs)
    if len(variants) > 1:
        presented |= {each["name"] for each in judged} - set(TABLES)
    exhibits, pages = list(_of_times(config)), {}
    if has_findings(config):
        exhibits += _of_findings(judged, len(variants))
        pages[FINDINGS_FILE] = "cutnodes.paper.findings_page:findings_page"
    return Supplement(presented, designs, exhibits, pages, "cutnodes.paper.report:opening")


def _of_times(config: Config) -> Iterator[Exhibit]:
    designs, evidence = find_designs(config), {table: evidence_for(config, table) for table in TABLES}
    for name in (name for name in TABLES if name in designs):
        caption = "The paper's table: median times in microseconds, by k and seed. A star marks a block of over 80%."
        yield Exhibit(name, caption, [name], table="cutnodes.paper.tables:paper_table", arguments=(name,))
        caption = "The family's times and speed-ups against k, over all seeds."
        yield Exhibit(name, caption, evidence[name], figure="cutnodes.paper.figures:family_figure", arguments=(name,))
    if THRESHOLD in designs:
        yield times_exhibit(THRESHOLD)._replace(figure="")
    if evidence["table1"]:
        caption = "Time with splitting over time without, against the largest block's share of the nodes."
        yield Exhibit(THRESHOLD, caption, evidence["table1"], figure="cutnodes.paper.figures:threshold_figure")
    if tables := [each for each in config["experiments"] if each["name"] in set(NUMBERED) & set(designs)]:
        seeds = [name for names in evidence.values() for name in names]
        yield _table_and_figure("work", _WORK, [each["name"] for each in tables])
        yield _table_and_figure("phases", _PHASES, seeds)
        if any(set(solver_names(each)) - set(designs[each["name"]].columns) for each in tables):
            yield _table_and_figure("beyond", _BEYOND, seeds)


def _of_findings(judged: list[Config], variants: int) -> Iterator[Exhibit]:
    """What rests on all the experiments that count for the findings."""
    needs = [experiment["name"] for experiment in judged]
    caption = "The speed-up from splitting for each family and k, over all seeds."
    yield Exhibit("families", caption, needs, "cutnodes.paper.tables:families_table")
    caption = "A model: the overhead at which findings 1, 5 and 8 would come out as in the paper."
    makers = "cutnodes.paper.break_even_text:break_even_table", "cutnodes.paper.break_even_plot:break_even_figure"
    yield Exhibit("break_even", caption, needs, *makers)
    timed = [set(solver_names(each)) for each in judged if table_of(each["name"]) in COMPARING]
    if any(set(pair) <= solvers for solvers in timed for pair in (CONTRACTED_TREES, FULL_FLOWS)):
        caption = "What splitting gains under Gomory and Hu's method, and under the full push-relabel."
        yield Exhibit("proposals", caption, needs, "cutnodes.paper.proposals:proposals_table")
    if variants > 1:
        caption = "The verdict on each finding, for each kernel, size and range of capacities."
        yield Exhibit("robustness", caption, needs, "cutnodes.paper.robustness:robustness_table")


def _table_and_figure(name: str, caption: str, needs: list[str]) -> Exhibit:
    return Exhibit(name, caption, needs, f"cutnodes.paper.tables:{name}_table", f"cutnodes.paper.figures:{name}_figure")
