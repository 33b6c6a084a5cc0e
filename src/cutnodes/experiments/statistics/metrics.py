"""Metrics other than the time. They may be zero or negative."""

import statistics
from collections.abc import Sequence
from dataclasses import replace

from cutnodes.experiments.statistics.cases import Case, Experiment


def reporting(experiment: Experiment, metric: str) -> list[str]:
    """The solvers that have a value of it."""
    return [name for name in experiment.kinds if any(metric in case.cell(name).metrics for case in experiment.cases)]


def narrowed(experiment: Experiment, solvers: Sequence[str]) -> Experiment:
    """Without the parameters that only other solvers sweep."""
    others = set().union(*experiment.reads.values()) - set().union(*(experiment.reads[name] for name in solvers))
    cases: dict[tuple[object, ...], Case] = {}
    for case in experiment.cases:
        values = {name: value for name, value in case.values.items() if name not in others}
        cases.setdefault((case.instance.name, *values.values()), replace(case, values=values))
    return replace(experiment, cases=list(cases.values()))


def is_positive(experiment: Experiment, metric: str) -> bool:
    """Then its means are geometric and its axis is logarithmic, as for times."""
    return all(cell.metrics.get(metric, 1) > 0 for case in experiment.cases for cell in case.cells.values())


def mean_metric(cases: Sequence[Case], solver: str, metric: str, geometric: bool) -> float | None:
    """None if any case lacks it."""
    found = [case.cell(solver).metrics[metric] for case in cases if metric in case.cell(solver).metrics]
    if not found or len(found) < len(cases):
        return None
    return found[0] if len(found) == 1 else (statistics.geometric_mean if geometric else statistics.fmean)(found)


def describe_absence(experiment: Experiment, metric: str) -> str:
    recorded = dict.fromkeys(name for case in experiment.cases for cell in case.cells.values() for name in cell.metrics)
    return f"No solver recorded the metric {metric}. Recorded: {', '.join(recorded) or 'nothing'}."
