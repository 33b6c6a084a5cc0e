"""From config files to one checked config with its defaults filled in."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cutnodes.config.documents import read_document
from cutnodes.config.figure_style import checked_style
from cutnodes.config.resizing import resized
from cutnodes.config.schema import SCHEMA_FILE, check_form
from cutnodes.config.solver_entries import SETTINGS, baseline_of, solver_entries, solver_names
from cutnodes.config.sweeps import values
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

Config = dict[str, Any]

PAPER_FILE = Path(__file__).with_name("config.yaml")

#: The folder under results/ that holds the committed run of the paper's study.
REFERENCE = "reference"

#: A study sets these for all its experiments, and an experiment for itself.
DEFAULTS = {
    "runs": 5,
    "turns": 4,
    "patience": 0,
    "threshold": PAPER_THRESHOLD,
    "threads": 1,
    "time_limit": 600,
    "memory_limit": 8000,
}

GENERATOR_KEYS = ("n", "m", "density", "k", "P", "seed")
_SWEPT_KEYS = (*GENERATOR_KEYS, "runs", *SETTINGS)
#: An experiment inherits these too, but they have no default.
_INHERITED = (*SETTINGS, "metrics")


def ready_studies() -> dict[str, Path]:
    """The config files that come with the package, by the names of their studies."""
    files = sorted(set(PAPER_FILE.parent.glob("*.yaml")) - {PAPER_FILE, SCHEMA_FILE})
    return {"paper": PAPER_FILE} | {file.stem: file for file in files}


def load_config(files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None) -> Config:
    """The study in `files`. Later files, then `overrides`, replace keys. With no experiments at all, the paper's."""
    files = files or [PAPER_FILE] * ("experiments" not in (overrides or {}))
    config: Config = {"name": files[0].stem} if files else {}
    for file in files:
        config |= read_document(file)
    config |= overrides or {}
    with within(", ".join(file.name for file in files) or "the config"):
        check_form(config)
        config = _spelled_out(config)
        experiments = []
        for experiment in config["experiments"]:
            with within(f"experiment {experiment['name']!r}"):
                experiments.append(_spelled_out(experiment))
        config["experiments"] = experiments
        check_form(config)
        _check_names(config)
        config["experiments"] = [_completed(experiment, config) for experiment in experiments]
        if "style" in (figures := config.get("figures", {})):
            with within("figures: style"):
                style = checked_style(figures["style"], [Path(), *(file.parent for file in files)])
            config["figures"] = figures | {"style": style}
    return config


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the place in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _spelled_out(section: Config) -> Config:
    """The study, experiment or instance with a list in place of each range."""
    spelled = dict(section)
    if "instances" in section:
        spelled["instances"] = list(map(_spelled_out, section["instances"]))
    for key in _SWEPT_KEYS:
        if isinstance(section.get(key), dict):
            with within(key):
                spelled[key] = values(section[key])
    return spelled


def _check_names(config: Config) -> None:
    # Names are compared as a file system without letter case would.
    if config["name"].casefold() == REFERENCE:
        raise InputError(f"the name {REFERENCE!r} is kept for the committed results; choose another.")
    seen = set()
    for experiment in config["experiments"]:
        if experiment["name"].casefold() in seen:
            raise InputError(f"two experiments are named {experiment['name']!r}; rename one.")
        seen.add(experiment["name"].casefold())
    solvers = [solver for experiment in config["experiments"] for solver in solver_names(experiment)]
    _check_listed("per_solver", list(config.get("per_solver", {})), solvers)


def _completed(experiment: Config, study: Config) -> Config:
    solvers = solver_names(experiment)
    own_limits = experiment.get("per_solver", {})
    with within(f"experiment {experiment['name']!r}"):
        _check_source(experiment)
        experiment = resized(experiment, study)
        entries = [_checked_entry(entry, solvers) for entry in solver_entries(experiment)]
        _check_listed("per_solver", list(own_limits), solvers)
        if (baseline := baseline_of(experiment)[0]) is not None:
            _check_listed("baseline", [baseline], solvers)
    inherited = {key: experiment.get(key, study.get(key, default)) for key, default in DEFAULTS.items()}
    inherited |= {key: study[key] for key in _INHERITED if key in study and key not in experiment}
    limits = {name: study.get("per_solver", {}).get(name, {}) | own_limits.get(name, {}) for name in solvers}
    per_solver = {name: limit for name, limit in limits.items() if limit}
    return experiment | inherited | {"solvers": entries} | ({"per_solver": per_solver} if per_solver else {})


def _checked_entry(entry: Config, solvers: list[str]) -> Config | str:
    """The entry of a solver with its ranges spelled out, or its name if it has nothing else."""
    if solvers.count(entry["name"]) > 1:
        raise InputError(f"two solvers are named {entry['name']!r}, but they must have different names.")
    parameters = {}
    for name, sweep in entry.get("parameters", {}).items():
        with within(f"solver {entry['name']!r}: parameters: {name}"):
            parameters[name] = values(sweep) if isinstance(sweep, dict) else sweep
            if len(set(values(sweep))) < len(values(sweep)):
                raise InputError("a value is listed twice.")
    return entry["name"] if len(entry) == 1 else entry | ({"parameters": parameters} if parameters else {})


def _check_source(experiment: Config) -> None:
    has_family = all("family" in experiment | entry for entry in experiment.get("instances", [{}]))
    if "files" not in experiment and not has_family:
        raise InputError("give a `family` to generate or `files` to read.")
    for key in ("family", *GENERATOR_KEYS, "parameters", "instances"):
        if "files" in experiment and key in experiment:
            raise InputError(f"`{key}` does not go with `files`; make them two experiments.")


def _check_listed(key: str, names: list[str], solvers: list[str]) -> None:
    for name in names:
        if name not in solvers:
            raise InputError(
                f"{key}: {shown(name)} is not among the experiment's solvers, which are {listed(solvers)}."
            )
