"""What a reader should know before trusting a study's numbers."""

from collections import Counter

from cutnodes.config.sweeps import values
from cutnodes.experiments.report.contents import NUMBERED, Config
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.wording import FAILURES, MIXED, NOISY
from cutnodes.networks.errors import counted
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD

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


def cautions(study: Study) -> list[str]:
    return [*_failures(study), *_departures(study), *_mixing(study), *_noise(study)]


def _failures(study: Study) -> list[str]:
    statuses = Counter(cell.status for cell in study.cells.values() if cell.status != "ok")
    listed = ", ".join(f"{FAILURES[status]}: {count:,}" for status, count in statuses.items())
    cells = counted(len(study.cells), "cell")
    return [f"No time for {statuses.total():,} of {cells} ({listed}). The tables say why."] if statuses else []


def _departures(study: Study) -> list[str]:
    if not study.layout.has_findings:
        return []
    missing, changed = [], []
    for name, title in NUMBERED.items():
        if name not in study.layout.paper:
            missing.append(title)
        elif keys := _changed_keys(study.experiments[name].config):
            changed.append(f"{title} has another {', '.join(keys)}")
    differences = [f"it lacks {', '.join(missing)}"] * bool(missing) + changed
    if not differences:
        return []
    return [f"This study departs from the paper's: {'; '.join(differences)}. The verdicts judge what it holds."]


def _changed_keys(experiment: Config) -> list[str]:
    stated = _STATED_FOR_ALL | dict(_STATED[experiment["name"]])
    given = {"P": 1, "seed": 1} | dict(experiment)
    return [key for key in stated if set(values(given.get(key))) != set(values(stated[key]))]


def _mixing(study: Study) -> list[str]:
    origins = {origin for cell in study.cells.values() for origin in cell.origins}
    repeated = {what: count for what, count in sorted(Counter(what for what, _ in origins).items()) if count > 1}
    sources = [
        f"{count} machines" if what == "machine" else f"{count} versions of {what}" for what, count in repeated.items()
    ]
    return (
        [f"The times come from {' and '.join(sources)}. {MIXED} marks each figure that mixes them."] if sources else []
    )


def _noise(study: Study) -> list[str]:
    timed = [cell for cell in study.cells.values() if cell.times]
    if timed and all(len(cell.times) == 1 for cell in timed):
        return ["Each time is a single run, so nothing is known of the noise and no ratio has an interval."]
    noisy = sum(cell.time.noisy for cell in timed if cell.time)
    advice = "A quieter machine or more runs would narrow the intervals."
    return [f"Noisy times ({NOISY}): {noisy:,} of {len(timed):,}. {advice}"] if noisy else []
