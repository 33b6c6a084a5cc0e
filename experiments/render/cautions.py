"""What a reader should know before trusting a study's numbers."""

from collections import Counter

from cutnodes.config.study import load_study
from cutnodes.config.sweeps import values
from cutnodes.experiments.render.labels import FAILURES, MIXED, NOISY
from cutnodes.experiments.render.outputs import NUMBERED
from cutnodes.experiments.render.study import Study
from cutnodes.networks.errors import counted

_DESIGN_KEYS = ("n", "m", "density", "k", "P", "seed", "threshold", "runs")


def cautions(study: Study) -> list[str]:
    return [*_failures(study), *_departures(study), *_mixing(study), *_noise(study)]


def _failures(study: Study) -> list[str]:
    statuses = Counter(cell.status for cell in study.cells.values() if cell.status != "ok")
    listed = ", ".join(f"{FAILURES[status]}: {count:,}" for status, count in statuses.items())
    cells = counted(len(study.cells), "cell")
    return (
        [f"No time for {statuses.total():,} of {cells} ({listed}). The tables say why."] if statuses else []
    )


def _departures(study: Study) -> list[str]:
    if not study.layout.has_findings:
        return []
    paper = {experiment["name"]: experiment for experiment in load_study()["experiments"]}
    missing, changed = [], []
    for name, title in NUMBERED.items():
        if name not in study.layout.paper:
            missing.append(title)
        elif keys := [
            key
            for key in _DESIGN_KEYS
            if values(study.experiments[name].config.get(key)) != values(paper[name].get(key))
        ]:
            changed.append(f"{title} has another {', '.join(keys)}")
    differences = [f"it lacks {', '.join(missing)}"] * bool(missing) + changed
    if not differences:
        return []
    return [
        f"This study departs from the paper's: {'; '.join(differences)}. The verdicts judge what it holds."
    ]


def _mixing(study: Study) -> list[str]:
    origins = {origin for cell in study.cells.values() for origin in cell.origins}
    repeated = {
        what: count for what, count in sorted(Counter(what for what, _ in origins).items()) if count > 1
    }
    sources = [
        f"{count} machines" if what == "machine" else f"{count} versions of {what}"
        for what, count in repeated.items()
    ]
    return (
        [f"The times come from {' and '.join(sources)}. {MIXED} marks each figure that mixes them."]
        if sources
        else []
    )


def _noise(study: Study) -> list[str]:
    timed = [cell for cell in study.cells.values() if cell.times]
    if timed and all(len(cell.times) == 1 for cell in timed):
        return ["Each time is a single run, so nothing is known of the noise and no ratio has an interval."]
    noisy = sum(cell.time.noisy for cell in timed if cell.time)
    advice = "A quieter machine or more runs would narrow the intervals."
    return [f"Noisy times ({NOISY}): {noisy:,} of {len(timed):,}. {advice}"] if noisy else []
