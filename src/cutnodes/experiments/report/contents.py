"""Which tables and figures a study gets, and from what. The config alone decides, so the workflow knows beforehand."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import Any, NamedTuple

from cutnodes.config.solver_entries import solver_names
from cutnodes.config.sweeps import values
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.report.standard_exhibits import CAPTIONS, standard_exhibits
from cutnodes.experiments.statistics.pairs import CONTRACTED_TREES, FULL_FLOWS, splitting_pairs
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

FORMATS = {"tables": ("md", "csv", "tex"), "figures": ("png", "pdf")}
FINDINGS_FILE, REPORT_FILE = "findings.md", "report.html"

_TABLE, _MEANS = "tables.experiment_table:experiment_table", "tables.experiment_table:means_table"
_CAPTIONS = CAPTIONS | {
    "experiment": "Median times in microseconds, and speed-ups with their 95% intervals, instance by instance.",
    "means": "Times in microseconds and speed-ups, as means over the seeds with their 95% intervals.",
    "own": "Times and speed-ups against what the experiment varies.",
    "heat_map": "The speed-up from splitting at cut nodes, by size and density.",
    "peers": "Other libraries' times over ours: the geometric mean and the least ratio.",
    "scaling": "Time against the size of the network.",
    "paper": "The paper's table: median times in microseconds, by k and seed. A star marks a block of over 80%.",
    "family": "The family's times and speed-ups against k, over all seeds.",
    "threshold": "Time with splitting over time without, against the largest block's share of the nodes.",
    "families": "The speed-up from splitting for each family and k, over all seeds.",
    "work": "The work of the flow kernel, and how far it explains the times.",
    "phases": "The shares of finding blocks, building subgraphs, flows and joining in the time.",
    "break_even": "A model: the overhead at which findings 1, 5 and 8 would come out as in the paper.",
    "proposals": "What splitting gains under Gomory and Hu's method, and under the full push-relabel.",
    "robustness": "The verdict on each finding, for each kernel, size and range of capacities.",
    "beyond": "Speed-ups of further solvers on the paper's instances.",
}


class Exhibit(NamedTuple):
    maker: str  # module:function under cutnodes.experiments, which takes the study and the arguments
    needs: list[str]  # the experiments whose measurements it shows
    arguments: tuple[str, ...] = ()

    def make(self, study: Any) -> Any:
        """The Table or Drawing. Its maker is imported only now, so that a table does not wait for Matplotlib."""
        return resolve_name(f"cutnodes.experiments.{self.maker}")(study, *self.arguments)

    @property
    def caption(self) -> str:
        """What it shows, in a line that needs no measurement."""
        return _CAPTIONS[self.maker.partition(":")[2].removesuffix("_table").removesuffix("_figure")]


@dataclass
class Contents:
    """A study's tables and figures, by the names of their files."""

    tables: dict[str, Exhibit] = field(default_factory=dict)
    figures: dict[str, Exhibit] = field(default_factory=dict)
    has_findings: bool = False
    names: dict[str, str] = field(default_factory=dict)  # of the summaries, by the name that each asked for
    standard: dict[str, list[tuple[str, Exhibit]]] = field(default_factory=dict)  # each experiment's further ones

    @property
    def files(self) -> list[str]:
        """Relative to the study's folder."""
        exhibits = [
            f"{folder}/{name}.{suffix}"
            for folder, suffixes in FORMATS.items()
            for name in getattr(self, folder)
            for suffix in suffixes
        ]
        return exhibits + [FINDINGS_FILE] * self.has_findings + [REPORT_FILE]

    def add_summary(self, wish: str, needs: list[str], table: str = "", figure: str = "", of: str = "") -> None:
        self.names[wish] = self.add(wish, needs, table, figure, (of,) if of else ())

    def add(self, wish: str, needs: list[str], table: str, figure: str, arguments: tuple[str, ...]) -> str:
        """The name is lengthened until it is free, also where a file system ignores letter case."""
        places = [(place, maker) for place, maker in ((self.tables, table), (self.figures, figure)) if maker]
        name = wish
        while name.casefold() in {taken.casefold() for place, _ in places for taken in place}:
            name += "_summary"
        for place, maker in places:
            place[name] = Exhibit(maker, needs, arguments)
        return name


def contents_of(config: Config) -> Contents:
    experiments = {experiment["name"]: experiment for experiment in config["experiments"]}
    designs = find_designs(config)
    evidence = {table: evidence_for(config, table) for table in TABLES}
    further = {name for table in TABLES if table in designs for name in evidence[table][1:]}
    variants = variant_configs(config)
    judged = [name for name in experiments if any(name in find_designs(each) for each in variants.values())]
    if len(variants) > 1:
        further |= set(judged) - set(TABLES)
    contents = Contents(has_findings=has_findings(config))
    for name in experiments:
        if name in designs and name in TABLES:
            contents.tables[name] = Exhibit("paper.paper_tables:paper_table", [name], (name,))
            contents.figures[name] = Exhibit("paper.paper_figures:family_figure", evidence[name], (name,))
        elif name in designs and name == THRESHOLD:
            contents.tables[name] = Exhibit(_TABLE, [name], (name,))
        elif name not in further:
            contents.tables[name] = Exhibit(_TABLE, [name], (name,))
            contents.figures[name] = Exhibit("figures.experiment_figure:own_figure", [name], (name,))

    if evidence["table1"]:
        contents.add_summary(THRESHOLD, evidence["table1"], figure="paper.threshold_plot:threshold_figure")
    if tables := [name for name in NUMBERED if name in designs]:
        seeds = [name for table in TABLES for name in evidence[table]]
        summaries = {"work": tables, "phases": seeds}
        if any(set(solver_names(experiments[name])) - set(designs[name].columns) for name in tables):
            summaries["beyond"] = seeds
        for name, needs in summaries.items():
            contents.add_summary(name, needs, f"paper.paper_tables:{name}_table", f"paper.paper_figures:{name}_figure")
    if contents.has_findings:
        _add_conclusions(contents, [experiments[name] for name in judged], len(variants))
    if any(solver in PEERS for each in experiments.values() for solver in solver_names(each)):
        contents.add_summary("peers", list(experiments), table="tables.peers_table:peers_table")
        contents.add_summary("scaling", list(experiments), figure="figures.scaling:scaling_figure")
    for name, experiment in experiments.items():
        if name in further:
            continue
        is_grid = _swept(experiment, ["n"]) and _swept(experiment, ["density", "m"])
        if is_grid and splitting_pairs(solver_names(experiment)):
            contents.add_summary(f"{name}_heat_map", [name], figure="figures.heat_map:heat_map", of=name)
        if _swept(experiment, ["seed"]) and name not in designs:
            contents.add_summary(f"{name}_means", [name], table=_MEANS, of=name)
    for name, experiment in experiments.items():
        contents.standard[name] = []
        for each in standard_exhibits(experiment, is_papers=name in designs or name in further):
            file = contents.add(f"{name}_{each.suffix}", [name], each.table, each.figure, (name, *each.arguments))
            places = ((contents.figures, each.figure), (contents.tables, each.table))
            contents.standard[name] += [(file, place[file]) for place, maker in places if maker]
    return contents


def _add_conclusions(contents: Contents, judged: list[Config], variants: int) -> None:
    """What rests on all the experiments that count for the findings."""
    needs = [experiment["name"] for experiment in judged]
    contents.add_summary("families", needs, table="paper.paper_tables:families_table")
    model = "paper.break_even_text:break_even_table", "paper.break_even_plot:break_even_figure"
    contents.add_summary("break_even", needs, *model)
    timed = [set(solver_names(each)) for each in judged if table_of(each["name"]) in COMPARING]
    if any(set(pair) <= solvers for solvers in timed for pair in (CONTRACTED_TREES, FULL_FLOWS)):
        contents.add_summary("proposals", needs, table="paper.proposals:proposals_table")
    if variants > 1:
        contents.add_summary("robustness", needs, table="paper.robustness:robustness_table")


def _swept(experiment: Config, keys: Iterable[str]) -> bool:
    return any(len(values(experiment.get(key))) > 1 for key in keys)
