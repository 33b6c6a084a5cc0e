"""Studies with made-up times, which take no solver to produce."""

import json
from zlib import crc32

import numpy as np
import pandas as pd

from cutnodes.config.loading import DEFAULTS, GENERATOR_KEYS, load_config
from cutnodes.config.solver_entries import solver_entries
from cutnodes.config.sweeps import combinations, multiple_of_n
from cutnodes.experiments.report.contents import contents_of
from cutnodes.experiments.statistics.cases import arrange
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.columns import parameter_columns
from cutnodes.experiments.stored.outcomes import PHASE_COLUMNS
from cutnodes.experiments.stored.records import load_checked_record
from cutnodes.experiments.wording import KNOWN_SOLVERS
from cutnodes.paper.supplement import paper_supplement

PHASES = PHASE_COLUMNS
MACHINE = {
    "cpu": "Made-up CPU",
    "cores": 2,
    "memory_gb": 8,
    "system": "Linux",
    "python": "3.11",
    "packages": {},
}

AWKWARD = ["<b>bold", "_a_b_", "100%", "$x^2$ & $", "a|b", 'it\'s "so"', "=1+1", "NA", "007", "[#~São 中文"]


def own_config(*experiments, **keys):
    return {"name": "mine", "experiments": [DEFAULTS | each for each in experiments]} | keys


def paper_config(*names, **changes):
    """With the tables' own seeds. An experiment of further seeds gets only six, to keep the tests quick."""
    config = load_config()
    for each in config["experiments"]:
        if each["name"] == "threshold" or each["name"].endswith("_seeds"):
            each.update(seed=each["seed"][:6], runs=3)
    kept = [each | changes for each in config["experiments"] if not names or each["name"] in names]
    return config | {"experiments": kept}


def as_in_the_paper(row):
    """Times that bear out all eight findings."""
    family, k, solver = row["family"], row["k"], row["solver"]
    per_mille = round(1000 * k / row["n"])
    speedup = {
        "test": 1 - (k - 75) / 100 if k >= 75 else 75 / k,
        "parted": k,
        "path": {250: 1.5, 500: 1.2}.get(per_mille, 1),
        "tree": {250: 1.25, 500: 1.1}.get(per_mille, 1),
    }.get(family.removesuffix("gen"), k / 2)
    trees = {"cn": 3e4 / speedup, "cn_1": 3e4 / speedup, "sweep": 1e3, "gh": 5e4, "cn_gh": 5e4 / speedup}
    flows = {"maxflow": 30, "maxflow_cn_0": 50, "maxflow_full": 45}
    return trees.get(solver, 3e4) if row["kind"] == "tree" else flows.get(solver, 80)


def by_size(row):
    return row["edges"] * (1 + crc32(row["solver"].encode()) % 7) / (row["threads"] or 1)


def measure(config, time=by_size, spread=0.02):
    """The table and the record. `time(row)` gives microseconds, or the columns to change."""
    rows = []
    for experiment in config["experiments"]:
        for instance in _instances(experiment):
            for entry in solver_entries(experiment):
                solver, known = entry["name"], KNOWN_SOLVERS.get(entry.get("solver", entry["name"]))
                read = {key: experiment[key] for key in ("runs", *(known.reads if known else ())) if key in experiment}
                for settings in combinations(read | entry.get("parameters", {})):
                    row = dict.fromkeys(measurements.COLUMNS) | instance | {"runs": settings["runs"]}
                    row |= parameter_columns({key: value for key, value in settings.items() if key != "runs"})
                    row |= {"experiment": experiment["name"], "solver": solver, "status": "ok", "run": 1}
                    row |= {"reference_microseconds": 100} | dict(zip(PHASES, (0.1, 0.1, 0.75, 0.05), strict=True))
                    row |= {
                        "kind": known.kind if known else entry.get("kind", "tree"),
                        "machine": "m1",
                        "version": "v1",
                    }
                    rows += _runs(row | {"time_limit": 10}, time(row), spread)
    record = {"config": config, "machines": {"m1": MACHINE}, "commit": "abc123", "date": "2030-01-02"}
    return pd.DataFrame(rows, columns=list(measurements.COLUMNS), dtype=object), record | {"cutnodes": "1.0"}


def study(config, time=by_size, spread=0.02):
    return study_of(*measure(config, time, spread))


def study_of(table, record):
    return arrange(table, record, paper_supplement(record["config"]).designs)


def load(folder):
    return study_of(measurements.load(folder), load_checked_record(folder))


def contents(config):
    return contents_of(config, paper_supplement)


def store(folder, config, time=by_size, spread=0.02):
    measurements.save(folder, *measure(config, time, spread))
    return folder


def _instances(experiment):
    for place, name in enumerate(experiment.get("files", []), start=1):
        yield {"instance": name, "file": name, "nodes": 10 * place, "edges": 30 * place, "largest_block": 5}
    sweeps = {key: experiment[key] for key in ("family", *GENERATOR_KEYS) if key in experiment}
    extra = experiment.get("parameters", {})
    for given in combinations(sweeps | extra) if sweeps else []:
        multiples = {key: given[key] for key in ("m", "k") if isinstance(given.get(key), str)}
        further = multiples | {key: given[key] for key in extra}
        given |= {key: multiple_of_n(multiple, given["n"]) for key, multiple in multiples.items()}
        n, k = given["n"], given.get("k", 1)
        share = {"test": k / 100, "path": 0.4 + k / n / 1.5, "tree": 0.4 + k / n / 1.5}.get(given["family"], 1 / k)
        yield {key: given[key] for key in sweeps} | {
            "instance": "-".join(f"{key}{value}" for key, value in given.items()),
            "parameters": json.dumps(further) if further else None,
            "nodes": n,
            "edges": given.get("m", 3 * n),
            "largest_block": round(share * n),
        }


def _runs(row, outcome, spread):
    row |= outcome if isinstance(outcome, dict) else {"microseconds": outcome}
    if row["status"] != "ok":
        return [row]
    work = dict.fromkeys(("flows", "pushes", "relabels", "arcs_scanned"), round(row["microseconds"]))
    factors = np.exp(np.linspace(-spread, spread, row["runs"])) if row["runs"] > 1 else [1]
    factors = factors[:: -1 if row["solver"] in ("cn", "cn_1", "maxflow_cn", "maxflow_cn_1") else 1]
    times = [round(row["microseconds"] * float(factor), 3) for factor in factors]
    return [row | work | {"run": run, "microseconds": time} for run, time in enumerate(times, start=1)]


def mishaps(row):
    """Each kind of failure on some of the awkward names."""
    status = {"<b>bold": "wrong", "100%": "timeout", "a|b": "crashed", "NA": "memory", "007": "skipped"}
    if row["solver"] != "gus" and row["instance"] in status:
        return {
            "status": status[row["instance"]],
            "reason": "said <b>no</b> | 5% of $x_1\n\\end{table} \x1b[0m",
        }
    return by_size(row)


#: One study with all that is hard to show.
AWKWARD_STUDY = own_config(
    {"name": 'it\'s 5% <b>$a_b$ | "c"', "files": AWKWARD, "solvers": ["gus", "_my<b>$mod$:f", "lemon"]},
    {
        "name": "peers",
        "family": "test",
        "n": [100, 1000],
        "density": [0.5, 2],
        "k": 50,
        "solvers": ["gus", "cn"],
    },
    title="<script>alert(1)</script> & co",
)


_LONG = "hierarchical_pseudoflow_with_capacity_scaling_and_lookahead"
_FAMILY = {"family": "test", "n": 400, "k": [50, 70, 90, 95, 100], "runs": 3}

#: One study with more settings, panels and letters than a column holds.
CROWDED_STUDY = own_config(
    {
        "name": "files",
        "title": "Regional transmission grids, with a parameter sweep of our own program.",
        "files": [f"grids/central_europe_{year}_transmission_lines_380kV.csv" for year in range(2001, 2015)],
        "solvers": [
            "gus",
            "cn",
            {"name": _LONG, "command": "x", "parameters": {"alpha": [1, 2, 4, 8, 16], "rule": ["fifo", "lifo", "top"]}},
            "maxflow",
            "maxflow_cn_1",
            {"name": "mine", "command": "x", "kind": "flow", "parameters": {"beta": [1, 2, 3, 4, 5, 6]}},
            "global_cut",
            "lemon_ni",
        ],
        "metrics": ["pushes"],
    },
    _FAMILY
    | {"name": "grid", "n": [250, 500, 1000], "density": [0.1, 0.5, 2], "seed": [1, 2]}
    | {"solvers": ["cn_0", "cn_1", "maxflow_cn_0", "maxflow_cn_1"]},
    _FAMILY | {"name": "tuned", "seed": [1, 2, 3, 4], "threshold": [0.5, 0.8, 1], "solvers": ["gus", "cn"]},
)


def scattered(row):
    """Times that grow with the size and differ by setting. Splitting pays below a largest block of about 90%."""
    setting = f"{row['solver']} {row['solver_parameters']} {row['threshold']}"
    if (row["nodes"], row["solver"]) == (140, "mine"):
        return {"status": "timeout", "time_limit": 0.01}
    factor = 1 + crc32(setting.encode()) % 100 / 40
    if row["solver"] in ("gus", "cn_0", "maxflow", "maxflow_cn_0"):
        factor = 2
    elif "cn" in row["solver"]:
        factor = 2 * min(0.1 + row["largest_block"] / row["nodes"], (row["threshold"] or 1) + 0.2)
    return row["edges"] ** 1.3 * factor * (1 + crc32((setting + row["instance"]).encode()) % 100 / 800)


def tables(study):
    return {name: exhibit.make_table(study) for name, exhibit in contents(study.record["config"]).tables.items()}
