"""Which tables and figures a study gets, and from what. The config alone decides, so the workflow knows beforehand.

What makes an exhibit is named as `module:function` and imported when needed, so that a table does not wait for
Matplotlib, nor the workflow's start for either.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import Any, NamedTuple

from cutnodes.config.loading import GENERATOR_KEYS
from cutnodes.config.solver_entries import solver_entries, solver_names
from cutnodes.config.sweeps import values
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.statistics.pairs import Design, splitting_pairs
from cutnodes.solvers.registry import SOLVERS

FORMATS = {"tables": ("md", "csv", "tex"), "figures": ("png", "pdf")}
REPORT_FILE = "report.html"

Config = Mapping[str, Any]


class Exhibit(NamedTuple):
    """A table, a figure, or both under one name. Each maker takes the study and the arguments."""

    name: str  # of its files, unless that is taken
    caption: str  # what it shows, in a line that needs no measurement
    needs: list[str]  # the experiments whose measurements it shows
    table: str = ""
    figure: str = ""
    arguments: tuple[str, ...] = ()

    def make_table(self, study: Any) -> Any:
        return resolve_name(self.table)(study, *self.arguments)

    def make_figure(self, study: Any) -> Any:
        return resolve_name(self.figure)(study, *self.arguments)


class Supplement(NamedTuple):
    """What a caller that knows a study's subject adds to the exhibits that any study gets."""

    experiments: Collection[str] = ()  # those that it presents itself, and that get no others
    designs: Mapping[str, Design] = {}
    exhibits: Sequence[Exhibit] = ()
    pages: Mapping[str, str] = {}  # further files, each with the maker of its text
    opening: str = ""  # the maker of the report's `Opening`, which also takes the contents and the images


SupplementFor = Callable[[Config], Supplement]


@dataclass
class Contents:
    """A study's tables and figures, by the names of their files."""

    supplement: Supplement
    tables: dict[str, Exhibit] = field(default_factory=dict)
    figures: dict[str, Exhibit] = field(default_factory=dict)
    overall: dict[str, Exhibit] = field(default_factory=dict)  # those over all experiments
    by_experiment: dict[str, list[tuple[str, Exhibit]]] = field(default_factory=dict)
    supplied: dict[str, str] = field(default_factory=dict)  # the supplement's, by the name that each asked for

    @property
    def files(self) -> list[str]:
        """Relative to the study's folder."""
        exhibits = [
            f"{folder}/{name}.{suffix}"
            for folder, suffixes in FORMATS.items()
            for name in getattr(self, folder)
            for suffix in suffixes
        ]
        return [*exhibits, *self.supplement.pages, REPORT_FILE]

    def add(self, exhibit: Exhibit) -> str:
        """The name is lengthened until it is free, also where a file system ignores letter case."""
        places = [place for place, maker in ((self.tables, exhibit.table), (self.figures, exhibit.figure)) if maker]
        name = exhibit.name
        while name.casefold() in {taken.casefold() for place in places for taken in place}:
            name += "_summary"
        for place in places:
            place[name] = exhibit
        return name


def contents_of(config: Config, supplement_for: SupplementFor) -> Contents:
    """An experiment's own table and figure have the first claim to a name."""
    contents = Contents(supplement := supplement_for(config))
    general = {each["name"]: each for each in config["experiments"] if each["name"] not in supplement.experiments}
    for name in general:
        exhibit = times_exhibit(name)
        contents.by_experiment[name] = [(contents.add(exhibit), exhibit)]
    contents.supplied = {exhibit.name: contents.add(exhibit) for exhibit in supplement.exhibits}
    contents.overall = {contents.add(exhibit): exhibit for exhibit in _against_peers(config["experiments"])}
    for name, experiment in general.items():
        contents.by_experiment[name] += [(contents.add(each), each) for each in _further_exhibits(experiment)]
    return contents


def times_exhibit(name: str) -> Exhibit:
    caption = "Median times, and speed-ups with their 95% intervals, against what the experiment varies."
    return _of(name, "", caption, "experiment_table:experiment_table", "experiment_figure:times_figure")


def _against_peers(experiments: Sequence[Config]) -> Iterator[Exhibit]:
    if any(solver in PEERS for each in experiments for solver in solver_names(each)):
        needs = [each["name"] for each in experiments]
        caption = "Other libraries' times over ours: the geometric mean and the least ratio."
        yield Exhibit("peers", caption, needs, table=_maker("tables", "peers_table:peers_table"))
        caption = "Time against the size of the network."
        yield Exhibit("scaling", caption, needs, figure=_maker("figures", "scaling:scaling_figure"))


def _further_exhibits(experiment: Config) -> Iterator[Exhibit]:
    """An entry of `files` may be a folder, so it counts as several networks of several sizes."""
    name, has_files = experiment["name"], "files" in experiment
    entries = [{**experiment, **entry} for entry in experiment.get("instances", [{}])]
    sweeps = [*map(entries[0].get, ("family", *GENERATOR_KEYS)), *entries[0].get("parameters", {}).values()]
    has_several = has_files or len(entries) > 1 or _any_swept(sweeps)
    is_grid = _any_swept([experiment.get("n")]) and _any_swept(map(experiment.get, ("density", "m")))
    if is_grid and splitting_pairs(experiment):
        caption = "The speed-up from splitting at cut nodes, by size and density."
        yield _of(name, "heat_map", caption, figure="heat_map:heat_map")
    if _any_swept([experiment.get("seed")]):
        caption = "Times and speed-ups, as means over the seeds with their 95% intervals."
        yield _of(name, "means", caption, "experiment_table:means_table")
    if has_files:
        caption = "Each solver's count of networks solved, and its geometric means."
        yield _of(name, "means", caption, "solver_tables:solvers_table")
    if has_several and _may_compare(experiment):
        caption = "A performance profile, with each solver's count of instances solved."
        yield _of(name, "profile", caption, figure="profile:profile_figure")
        caption = "Each solver's time against the baseline's, instance by instance."
        yield _of(name, "scatter", caption, figure="scatter:scatter_figure")
    if has_files:
        yield _of(name, "scaling", "Time against size.", figure="scaling:growth_figure")
    elif any(len({size for each in entries for size in values(each.get(key))}) > 2 for key in "nm"):
        caption = "Time against size, with a fitted exponent and its 95% interval."
        yield _of(name, "scaling", caption, "solver_tables:exponents_table", "scaling:growth_figure")
    for metric in values(experiment.get("metrics", [])):
        makers = "experiment_table:metric_table", "experiment_figure:metric_figure"
        yield _of(name, metric, "A metric in place of the time.", *makers)._replace(arguments=(name, metric))
    if has_several and splitting_pairs(experiment):
        caption = "Time with splitting over time without, against the largest block's share of the nodes."
        yield _of(name, "threshold", caption, figure="threshold_plot:threshold_figure")
    if has_several and any(is_swept for _, is_swept in _solvers(experiment)):
        caption = "Each solver's best setting on half of the instances, and its speed-up on the other half."
        yield _of(name, "best", caption, "solver_tables:best_table")


def _of(experiment: str, suffix: str, caption: str, table: str = "", figure: str = "") -> Exhibit:
    name = f"{experiment}_{suffix}" if suffix else experiment
    return Exhibit(name, caption, [experiment], _maker("tables", table), _maker("figures", figure), (experiment,))


def _maker(folder: str, function: str) -> str:
    return function and f"cutnodes.experiments.{folder}.{function}"


def _may_compare(experiment: Config) -> bool:
    """Whether two solvers, or two settings of one, may solve the same problem."""
    kinds: Counter[str | None] = Counter()
    for kind, is_swept in _solvers(experiment):
        kinds[kind] += 1 + is_swept
    return kinds.pop(None, 0) + max(kinds.values(), default=0) > 1


def _solvers(experiment: Config) -> Iterator[tuple[str | None, bool]]:
    """Each solver's problem, if the config tells it, and whether it has several settings."""
    for entry in solver_entries(experiment):
        name = entry.get("solver", entry["name"])
        known = SOLVERS.get(name) or PEERS.get(name)
        sweeps = {key: experiment.get(key) for key in (known.reads if known else ())} | entry.get("parameters", {})
        yield known.kind if known else entry.get("kind"), _any_swept(sweeps.values())


def _any_swept(sweeps: Iterable[Any]) -> bool:
    return any(len(values(sweep)) > 1 for sweep in sweeps)
