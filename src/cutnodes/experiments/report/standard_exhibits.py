"""The further tables and figures that apply to an experiment, judged by its config alone."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cutnodes.config.loading import GENERATOR_KEYS
from cutnodes.config.solver_entries import solver_entries
from cutnodes.config.sweeps import values
from cutnodes.experiments.peers import PEERS
from cutnodes.solvers.registry import SOLVERS

CAPTIONS = {
    "solvers": "Each solver's count of networks solved, and its geometric means.",
    "profile": "A performance profile, with each solver's count of instances solved.",
    "scatter": "Each solver's time against the baseline's, instance by instance.",
    "exponents": "The exponent of each solver's growth, with its 95% interval.",
    "growth": "Time against size, with a fitted exponent and its 95% interval.",
    "metric": "A metric in place of the time.",
}


class Standard(NamedTuple):
    suffix: str  # of its files' name
    table: str = ""
    figure: str = ""
    arguments: tuple[str, ...] = ()  # after the experiment's name


def standard_exhibits(experiment: Mapping[str, Any], is_papers: bool) -> Iterator[Standard]:
    """An entry of `files` may be a folder, so it counts as several networks of several sizes."""
    has_files = "files" in experiment
    settings = [{**experiment, **entry} for entry in experiment.get("instances", [{}])]
    sweeps = [
        *(settings[0].get(key) for key in ("family", *GENERATOR_KEYS)),
        *settings[0].get("parameters", {}).values(),
    ]
    if not is_papers:
        if has_files:
            yield Standard("means", table="tables.solver_tables:solvers_table")
        if (has_files or len(settings) > 1 or any(map(_is_swept, sweeps))) and _may_compare(experiment):
            yield Standard("profile", figure="figures.profile:profile_figure")
            yield Standard("scatter", figure="figures.scatter:scatter_figure")
        if has_files or any(len({size for each in settings for size in values(each.get(key))}) > 2 for key in "nm"):
            yield Standard("scaling", "tables.solver_tables:exponents_table", "figures.growth_figure:growth_figure")
    for metric in values(experiment.get("metrics", [])):
        makers = "tables.experiment_table:metric_table", "figures.experiment_figure:metric_figure"
        yield Standard(metric, *makers, (metric,))


def _may_compare(experiment: Mapping[str, Any]) -> bool:
    """Whether two solvers, or two values of one solver's parameter, may solve the same problem."""
    kinds: Counter[str | None] = Counter()
    for entry in solver_entries(experiment):
        name = entry.get("solver", entry["name"])
        known = SOLVERS.get(name) or PEERS.get(name)
        sweeps = {key: experiment.get(key) for key in (known.reads if known else ())} | entry.get("parameters", {})
        kinds[known.kind if known else entry.get("kind")] += 1 + any(map(_is_swept, sweeps.values()))
    return kinds.pop(None, 0) + max(kinds.values(), default=0) > 1


def _is_swept(sweep: Any) -> bool:
    return len(values(sweep)) > 1
