"""What a reader should know before trusting a study's numbers."""

from collections import Counter

from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.wording import FAILURES, MIXED, NOISY
from cutnodes.networks.errors import counted


def cautions(study: Study) -> list[str]:
    return [*_failed_controls(study), *_failures(study), *_mixing(study), *_unpaired(study), *_noise(study)]


def _failed_controls(study: Study) -> list[str]:
    consequence = "No comparison of these solvers can be trusted. Time them again on a quieter machine."
    return [f"{control.sentence} {consequence}" for control in controls(study) if control.failed]


def _failures(study: Study) -> list[str]:
    statuses = Counter(cell.status for cell in study.cells.values() if cell.status != "ok")
    listed = ", ".join(f"{FAILURES[status]}: {count:,}" for status, count in statuses.items())
    cells = counted(len(study.cells), "cell")
    return [f"No time for {statuses.total():,} of {cells} ({listed}). The tables say why."] if statuses else []


def _mixing(study: Study) -> list[str]:
    origins = {origin for cell in study.cells.values() for origin in cell.origins}
    repeated = {what: count for what, count in sorted(Counter(what for what, _ in origins).items()) if count > 1}
    sources = [
        f"{count} machines" if what == "machine" else f"{count} versions of {what}" for what, count in repeated.items()
    ]
    return (
        [f"The times come from {' and '.join(sources)}. {MIXED} marks each figure that mixes them."] if sources else []
    )


def _unpaired(study: Study) -> list[str]:
    timings = {
        (key.experiment, key.instance, cell.kind, cell.timed_at) for key, cell in study.cells.items() if cell.times
    }
    apart = {place[:2] for place, count in Counter(timing[:3] for timing in timings).items() if count > 1}
    return [
        f"On {counted(len(apart), 'instance')}, some solvers were timed at another time than the others. {MIXED} marks "
        "their ratios, whose intervals miss the machine's drift. `--forcerun time_batch` times all together."
    ] * bool(apart)


def _noise(study: Study) -> list[str]:
    timed = [cell for cell in study.cells.values() if cell.times]
    if timed and all(len(cell.times) == 1 for cell in timed):
        return ["Each time is a single run, so only a mean over several seeds has an interval."]
    if not any(cell.references for cell in timed):
        unpaired = (
            "These solvers did not take turns call by call, and had no control. Intervals miss a machine's drift."
        )
        return [unpaired] * bool(timed)
    noisy = sum(cell.time.noisy for cell in timed if cell.time)
    advice = "Speed-ups suffer far less than times, since the solvers take turns."
    return [f"Noisy times ({NOISY}): {noisy:,} of {len(timed):,}. {advice}"] if noisy else []
