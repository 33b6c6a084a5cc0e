"""The paper's experiments, and which of them a config holds. Nothing here needs a measurement."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

from cutnodes.config.resizing import resized
from cutnodes.config.solver_entries import solver_entries, solver_names
from cutnodes.config.sweeps import combinations, multiple_of_n, values
from cutnodes.experiments.statistics.pairs import FLOWS, FORCED_FLOWS, FORCED_TREES, TREES, Design, Pair
from cutnodes.solvers.shared.interface import KERNELS, PAPER_THRESHOLD

Config = Mapping[str, Any]

NUMBERED = {f"table{number}": f"Table {number}" for number in range(1, 7)}
#: The tables that compare CN with GUS, and MaxFlow_CN with MaxFlow.
COMPARING = tuple(NUMBERED)[1:]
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
PAPER_N = 1000
_STATED_FOR_ALL = {"n": PAPER_N, "P": 1, "threshold": PAPER_THRESHOLD, "seed": [1, 2, 3]}
_STATED: dict[str, Config] = {
    "table1": {"m": 3497, "k": [99, 95, 90, 85, 80, 75], "seed": [1, 2]},
    "table2": {"m": 3497, "k": [2, 4, 8, 16], "seed": 1},
    "table3": {"m": 1399, "k": [250, 500, 750]},
    "table4": {"m": 1549, "k": [250, 500, 750]},
    "table5": {"k": [10, 20]},
    "table6": {"k": [10, 20]},
}
_SIZES = ("n", "m", "density", "P", "threshold")
#: An experiment that sweeps one of these is none of the paper's.
_UNSWEPT = ("m", "density", "threshold", "threads", "runs")
_FURTHER_SEEDS = re.compile(r"_seeds(_.+)?$")


class Variant(NamedTuple):
    """What the paper's whole experiment may be repeated over."""

    kernel: str
    n: int
    P: int

    def __str__(self) -> str:
        return f"{self.kernel} kernel at n = {self.n}, P = {self.P}"

    @property
    def distance(self) -> tuple[float, int]:
        """From the paper's sizes."""
        return abs(math.log(self.n / PAPER_N)), self.P


def find_designs(config: Config) -> dict[str, Design]:
    """The config's experiments that are the paper's in one variant, each cut down to the solvers that it has."""
    return {each["name"]: design for each in config["experiments"] if (design := _design(each))}


def variant_configs(config: Config) -> dict[Variant, Config]:
    """For each variant, a config of the paper's experiments that sweeps none of the three. Empty if it has none."""
    judged = [each for each in config["experiments"] if _pairs(each) and not _obstacle(each)]
    variants = defaultdict(list)
    for experiment in judged:
        for chosen in combinations(axes_of(experiment)):
            plain = {"solvers": solver_names(experiment)}
            variants[Variant(**chosen)].append(_in_numbers({**experiment, **chosen, **plain}))
    if all(map(_design, judged)):
        # The tables may then differ in their sizes, and are still judged together.
        return dict.fromkeys([*variants][:1], config)
    order = sorted(variants, key=lambda variant: (variant.kernel != KERNELS[0], variant))
    return {variant: {**config, "experiments": variants[variant]} for variant in order}


def axes_of(experiment: Config) -> dict[str, list[Any]]:
    """The values that one of the paper's experiments gives to each field of a `Variant`."""
    return {"kernel": list(_kernels(experiment)[0]), "n": values(experiment["n"]), "P": values(experiment.get("P", 1))}


def has_findings(config: Config) -> bool:
    names = (name for each in variant_configs(config).values() for name in find_designs(each))
    return any(name != THRESHOLD and table_of(name) in NUMBERED for name in names)


def table_of(name: str) -> str | None:
    """The table that an experiment of this name would be, or would give further seeds to."""
    table = "table1" if name == THRESHOLD else _FURTHER_SEEDS.sub("", name)
    return table if table in DESIGNS else None


def evidence_for(config: Config, table: str) -> list[str]:
    """The table's own experiment, and then those that give it further instances of the same variant and sizes."""
    own = [each for each in config["experiments"] if table_of(each["name"]) == table and _design(each)]
    own.sort(key=lambda each: each["name"] != table)
    return [each["name"] for each in own if _sizes(each) == _sizes(own[0])]


def stated_rows(table: str) -> int:
    """How many rows the paper's table has for each k."""
    return len(values(_stated(table)["seed"]))


def departures(config: Config) -> list[str]:
    """How the config differs from what the paper states. Of several variants, only what they lack is told."""
    variants = variant_configs(config)
    (variant, only), *others = variants.items()
    tables = {each: [name for name in NUMBERED if evidence_for(own, name)] for each, own in variants.items()}
    lacking = [
        f"{f'the {each}' if others else 'it'} lacks {', '.join(missing)}"
        for each, held in tables.items()
        if (missing := [title for name, title in NUMBERED.items() if name not in held])
    ]
    if others:
        return lacking
    experiments = {
        each["name"]: _in_numbers(each) for each in only["experiments"] if each["name"] in NUMBERED and _design(each)
    }
    sizes = {"n": variant.n, "P": variant.P}
    changed = {name: _changed_keys(each, _stated(name)) for name, each in experiments.items()}
    if any(changed.values()) and not any(
        _changed_keys(each, resized(_stated(name), sizes)) for name, each in experiments.items()
    ):
        return [
            *lacking,
            f"it has n = {variant.n} and P = {variant.P}, with m and k in proportion where they count edges or nodes",
        ]
    return lacking + [f"{NUMBERED[name]} has another {', '.join(keys)}" for name, keys in changed.items() if keys]


def unjudged(config: Config) -> list[str]:
    """A notice for each experiment that looks like one of the paper's, but counts for no finding."""
    return [
        f"The experiment {each['name']} counts for no finding, as {obstacle}. Only k, seed, n, P and kernel may vary."
        for each in config["experiments"]
        if _pairs(each) and (obstacle := _obstacle(each))
    ]


def _design(experiment: Config) -> Design | None:
    pairs = _pairs(experiment)
    if not pairs or _obstacle(experiment) or any(len(choices) > 1 for choices in axes_of(experiment).values()):
        return None
    design = DESIGNS[str(table_of(experiment["name"]))]
    return Design(design.family, pairs, tuple(name for name in design.columns if any(name in pair for pair in pairs)))


def _pairs(experiment: Config) -> tuple[Pair, ...]:
    """Those of its table's pairs that it times. The name is not enough: it takes the table's family."""
    table = table_of(experiment["name"])
    if table is None or values(experiment.get("family")) != [DESIGNS[table].family]:
        return ()
    return tuple(pair for pair in DESIGNS[table].pairs if set(pair) <= set(solver_names(experiment)))


def _obstacle(experiment: Config) -> str:
    """Why the findings' rules cannot be applied to it."""
    if swept := [key for key in _UNSWEPT if len(values(experiment.get(key))) > 1]:
        return f"it sweeps {swept[0]}"
    if "instances" in experiment or "n" not in experiment:
        return "it has no one list of values for n and k"
    for entry in _paired_entries(experiment):
        if set(entry) - {"name", "parameters"} or set(entry.get("parameters", {})) - {"kernel"}:
            return f"its solver {entry['name']} is not the paper's"
    return "its solvers have different kernels" * (len(_kernels(experiment)) > 1)


def _paired_entries(experiment: Config) -> list[dict[str, Any]]:
    return [entry for entry in solver_entries(experiment) if any(entry["name"] in pair for pair in _pairs(experiment))]


def _kernels(experiment: Config) -> list[tuple[str, ...]]:
    """The different sets of kernels among its solvers."""
    shared = experiment.get("kernel", KERNELS[0])
    given = (entry.get("parameters", {}).get("kernel", shared) for entry in _paired_entries(experiment))
    return sorted({tuple(sorted(values(kernels))) for kernels in given})


def _in_numbers(experiment: Config) -> Config:
    """An experiment of one n, with numbers for its multiples of n."""
    [n] = values(experiment["n"])
    counts = {key: values(experiment[key]) for key in ("m", "k") if key in experiment}
    numbers = {
        key: [multiple_of_n(each, n) if isinstance(each, str) else each for each in counts[key]] for key in counts
    }
    return {**experiment, **numbers}


def _sizes(experiment: Config) -> list[Any]:
    return [_kernels(experiment), *(values(_in_numbers(experiment).get(key, 1)) for key in _SIZES)]


def _stated(table: str) -> Config:
    return _STATED_FOR_ALL | dict(_STATED[table]) | {"family": DESIGNS[table].family}


def _changed_keys(experiment: Config, stated: Config) -> list[str]:
    given = {"P": 1, "seed": 1} | dict(experiment)
    return [key for key in stated if set(values(given.get(key))) != set(values(stated[key]))]
