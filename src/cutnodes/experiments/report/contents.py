"""Which tables and figures a study gets. The config alone decides, so that the workflow knows beforehand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from cutnodes.config.sweeps import values
from cutnodes.experiments.peers import PEERS

Config = Mapping[str, Any]

TABLE_FORMATS, FIGURE_FORMATS = ("md", "csv", "tex"), ("png", "pdf")
FINDINGS_FILE, REPORT_FILE = "findings.md", "report.html"


class Pair(NamedTuple):
    """A solver that splits the network at its cut nodes, and the one that it is meant to beat."""

    split: str
    whole: str


TREES, FLOWS = Pair("cn", "gus"), Pair("maxflow_cn", "maxflow")
FORCED_TREES, FORCED_FLOWS = Pair("cn_1", "cn_0"), Pair("maxflow_cn_1", "maxflow_cn_0")

#: For each problem, the pairs that show whether splitting pays, the most telling first.
_SPLITTING = (
    (FORCED_TREES, Pair("cn_1", "gus"), TREES, Pair("cn_gh", "gh")),
    (FORCED_FLOWS, Pair("maxflow_cn_1", "maxflow"), FLOWS, Pair("maxflow_cn_full", "maxflow_full")),
)


class Design(NamedTuple):
    """One of the paper's experiments."""

    family: str
    pairs: tuple[Pair, ...] = (TREES, FLOWS)
    columns: tuple[str, ...] = (*TREES, *FLOWS)


_TUNING = Design("test", (FORCED_TREES, FORCED_FLOWS), ("cn_0", "cn_1", "maxflow_cn_0", "maxflow_cn_1"))
PAPER = {
    "table1": _TUNING,
    "table2": Design("parted"),
    "table3": Design("path"),
    "table4": Design("tree"),
    "table5": Design("cactus_path"),
    "table6": Design("cactus_star"),
    "threshold": _TUNING,
}
TUNING = ("table1", "threshold")
NUMBERED = {f"table{number}": f"Table {number}" for number in range(1, 7)}


@dataclass(frozen=True)
class Layout:
    """The names of a study's files, without folder or suffix, by what they show."""

    paper: dict[str, Design]  # the paper's experiments, cut down to the solvers that the study has
    figures: list[str]  # the experiments with a figure of their own; each has a table
    heat_maps: dict[str, str]  # by experiment
    summaries: dict[str, str]  # by the name that each has unless an experiment took it

    @property
    def has_findings(self) -> bool:
        return any(name in self.paper for name in NUMBERED)


#: The summaries of several experiments that are a figure alone, or a table alone. The others are both.
_FIGURE_ONLY, _TABLE_ONLY = ("threshold", "scaling"), ("peers",)


def expected_outputs(config: Config) -> list[str]:
    """The files that rendering writes, relative to the study's folder."""
    layout = lay_out(config)
    tables = [experiment["name"] for experiment in config["experiments"]]
    tables += [name for summary, name in layout.summaries.items() if summary not in _FIGURE_ONLY]
    figures = [*layout.figures, *layout.heat_maps.values()]
    figures += [name for summary, name in layout.summaries.items() if summary not in _TABLE_ONLY]
    return [
        *(f"tables/{name}.{suffix}" for name in tables for suffix in TABLE_FORMATS),
        *(f"figures/{name}.{suffix}" for name in figures for suffix in FIGURE_FORMATS),
        *([FINDINGS_FILE] if layout.has_findings else []),
        REPORT_FILE,
    ]


def lay_out(config: Config) -> Layout:
    experiments = {experiment["name"]: experiment for experiment in config["experiments"]}
    paper = {name: design for name in PAPER if (design := _paper_design(experiments.get(name)))}
    # The paper's `threshold` is drawn together with Table 1, so it leaves its name to that figure.
    figures = [name for name in experiments if not (name == "threshold" and name in paper)]
    taken = {name.casefold() for name in figures}
    summaries = {name: _claim(name, taken) for name in _summaries(experiments, paper)}
    heat_maps = {
        name: _claim(f"{name}_heat_map", taken)
        for name, experiment in experiments.items()
        if _swept(experiment, "n") and (_swept(experiment, "density") or _swept(experiment, "m"))
        if splitting_pairs(experiment["solvers"])
    }
    return Layout(paper, figures, heat_maps, summaries)


def splitting_pairs(solvers: list[str]) -> list[Pair]:
    """For each problem, the best pair among these solvers, if there is one."""
    found = ([pair for pair in pairs if set(pair) <= set(solvers)] for pairs in _SPLITTING)
    return [pairs[0] for pairs in found if pairs]


def _paper_design(experiment: Config | None) -> Design | None:
    """The name is not enough: it takes the paper's family and solvers, with only k and the seed varied."""
    if experiment is None:
        return None
    design = PAPER[experiment["name"]]
    pairs = tuple(pair for pair in design.pairs if set(pair) <= set(experiment["solvers"]))
    fixed = ("n", "m", "density", "P", "threshold", "threads", "runs")
    if values(experiment.get("family")) != [design.family] or any(_swept(experiment, key) for key in fixed):
        return None
    columns = tuple(solver for solver in design.columns if any(solver in pair for pair in pairs))
    return Design(design.family, pairs, columns) if pairs else None


def _summaries(experiments: Mapping[str, Config], paper: Mapping[str, Design]) -> list[str]:
    has_peers = any(solver in PEERS for each in experiments.values() for solver in each["solvers"])
    tables = [name for name in NUMBERED if name in paper]
    wanted = {
        "threshold": any(name in paper for name in TUNING),
        "work": bool(tables),
        "beyond": any(set(experiments[name]["solvers"]) - set(paper[name].columns) for name in tables),
        "peers": has_peers,
        "scaling": has_peers,
    }
    return [name for name, is_wanted in wanted.items() if is_wanted]


def _swept(experiment: Config, key: str) -> bool:
    return len(values(experiment.get(key))) > 1


def _claim(name: str, taken: set[str]) -> str:
    """The name, lengthened until it is free also where a file system ignores letter case."""
    while name.casefold() in taken:
        name += "_summary"
    taken.add(name.casefold())
    return name
