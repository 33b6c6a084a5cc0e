"""The paper's experiments, and which of them a config holds. Nothing here needs a measurement."""

from collections.abc import Mapping
from typing import Any

from cutnodes.config.solver_entries import solver_entries, solver_names
from cutnodes.config.sweeps import values
from cutnodes.experiments.statistics.pairs import FLOWS, FORCED_FLOWS, FORCED_TREES, TREES, Design
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

Config = Mapping[str, Any]

NUMBERED = {f"table{number}": f"Table {number}" for number in range(1, 7)}
#: Tables 3 and 4 again, on the generators as their authors published them.
REPEATED = {"table3": "pathgen", "table4": "treegen"}
TABLES = (*NUMBERED, *REPEATED.values())
THRESHOLD = "threshold"

_TUNING = Design("test", (FORCED_TREES, FORCED_FLOWS), ("cn_0", "cn_1", "maxflow_cn_0", "maxflow_cn_1"))
_FAMILIES = ("parted", "path", "tree", "cactus_path", "cactus_star", *REPEATED.values())
DESIGNS = {"table1": _TUNING} | {
    name: Design(family, (TREES, FLOWS), (*TREES, *FLOWS)) for name, family in zip(TABLES[1:], _FAMILIES, strict=True)
}

#: What the paper states. config/config.yaml starts out the same, but users may edit it.
_STATED_FOR_ALL = {"n": 1000, "P": 1, "threshold": PAPER_THRESHOLD, "seed": [1, 2, 3]}
_STATED: dict[str, Config] = {
    "table1": {"m": 3497, "k": [99, 95, 90, 85, 80, 75], "seed": [1, 2]},
    "table2": {"m": 3497, "k": [2, 4, 8, 16], "seed": 1},
    "table3": {"m": 1399, "k": [250, 500, 750]},
    "table4": {"m": 1549, "k": [250, 500, 750]},
    "table5": {"k": [10, 20]},
    "table6": {"k": [10, 20]},
}
_SIZES = ("n", "m", "density", "P", "threshold")


def find_designs(config: Config) -> dict[str, Design]:
    """The config's experiments that are the paper's, each cut down to the solvers that it has."""
    return {each["name"]: design for each in config["experiments"] if (design := _design(each))}


def table_of(name: str) -> str | None:
    """The table that an experiment of this name would be, or would give further seeds to."""
    table = "table1" if name == THRESHOLD else name.removesuffix("_seeds")
    return table if table in DESIGNS else None


def evidence_for(config: Config, table: str) -> list[str]:
    """The table's own experiment, and then those that give it further instances of the same sizes."""
    own = [each for each in config["experiments"] if table_of(each["name"]) == table and _design(each)]
    own.sort(key=lambda each: each["name"] != table)
    return [each["name"] for each in own if _sizes(each) == _sizes(own[0])]


def departures(config: Config) -> list[str]:
    """How the config differs from what the paper states."""
    experiments = {each["name"]: each for each in config["experiments"] if _design(each)}
    missing = [title for name, title in NUMBERED.items() if name not in experiments]
    changed = [
        f"{title} has another {', '.join(keys)}"
        for name, title in NUMBERED.items()
        if name in experiments and (keys := _changed_keys(experiments[name]))
    ]
    return [f"it lacks {', '.join(missing)}"] * bool(missing) + changed


def _design(experiment: Config) -> Design | None:
    """The name is not enough: it takes the paper's family and solvers, with only k and the seed varied."""
    if (table := table_of(experiment["name"])) is None:
        return None
    design = DESIGNS[table]
    pairs = tuple(pair for pair in design.pairs if set(pair) <= set(solver_names(experiment)))
    swept = any(len(values(experiment.get(key))) > 1 for key in (*_SIZES, "threads", "runs"))
    swept |= any(len(entry) > 1 for entry in solver_entries(experiment) if entry["name"] in design.columns)
    if swept or "instances" in experiment or not pairs or values(experiment.get("family")) != [design.family]:
        return None
    return Design(design.family, pairs, tuple(name for name in design.columns if any(name in pair for pair in pairs)))


def _sizes(experiment: Config) -> list[Any]:
    return [values(experiment.get(key, 1)) for key in _SIZES]


def _changed_keys(experiment: Config) -> list[str]:
    stated = _STATED_FOR_ALL | dict(_STATED[experiment["name"]])
    given = {"P": 1, "seed": 1} | dict(experiment)
    return [key for key in stated if set(values(given.get(key))) != set(values(stated[key]))]
