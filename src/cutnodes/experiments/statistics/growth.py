"""The exponent by which a solver's time grows with the size of a family's networks."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import stdtrit

from cutnodes.experiments.statistics.cases import Case, Experiment, mean_time
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.intervals import CONFIDENCE
from cutnodes.experiments.statistics.settings import Setting

#: Times against sizes. None is a failure.
Points = list[tuple[float, Estimate | None]]
#: Values of the instances' other parameters, by name.
Group = tuple[tuple[str, Any], ...]


class Fit(NamedTuple):
    """A power law through the point `centre`."""

    exponent: float
    half_width: float  # of its confidence interval; infinite for two points
    centre: tuple[float, float]
    points: int

    def at(self, size: float) -> float:
        return self.centre[1] * (size / self.centre[0]) ** self.exponent

    @property
    def text(self) -> str:
        return f"{self.exponent:.2f} {self.interval_text}".strip()

    @property
    def interval_text(self) -> str:
        low, high = self.exponent - self.half_width, self.exponent + self.half_width
        return f"[{low:.2f}, {high:.2f}]" if math.isfinite(self.half_width) else ""


def size_name(experiment: Experiment) -> str:
    return "nodes" if len(experiment.choices.get("n", [])) > 1 else "edges"


def times_by_size(experiment: Experiment, setting: Setting) -> dict[Group, Points]:
    """A point is the mean over seeds. Instances that differ in more than their size form groups of their own."""
    size, others = size_name(experiment), experiment.independent_variables
    others = [name for name in others if name in experiment.instance_variables and name not in ("n", "seed", "network")]
    if size == "edges":
        others = [name for name in others if name not in ("m", "density")]
    if len(experiment.choices.get("family", [])) > 1:  # also where each size has another
        others = list(dict.fromkeys(["family", *others]))
    groups: dict[Group, dict[Any, list[Case]]] = defaultdict(lambda: defaultdict(list))
    for case in setting.cases:
        if getattr(case.instance, size) and case.cell(setting.solver).status != "skipped":
            place = tuple(item for item in case.instance.parameters.items() if item[0] != "seed")
            groups[tuple((name, case.values.get(name)) for name in others)][place].append(case)
    return {
        group: sorted(
            ((getattr(cases[0].instance, size), mean_time(cases, setting.solver)) for cases in places.values()),
            key=lambda point: point[0],
        )
        for group, places in groups.items()
    }


def fit_power_law(points: Sequence[tuple[float, Estimate | None]]) -> Fit | None:
    """Least squares on the logarithms, with Student's interval. Failures and time-outs are left out."""
    exact = [(size, time.value) for size, time in points if time and not time.bound]
    if len({size for size, _ in exact}) < 2:
        return None
    sizes, times = np.log(exact).T
    spread = sizes - sizes.mean()
    exponent = float(spread @ times / (spread @ spread))
    residuals, freedom = times - times.mean() - exponent * spread, len(exact) - 2
    half_width = math.inf
    if freedom:
        error = math.sqrt(residuals @ residuals / freedom / (spread @ spread))
        half_width = float(stdtrit(freedom, (1 + CONFIDENCE) / 2)) * error
    return Fit(exponent, half_width, (math.exp(sizes.mean()), math.exp(times.mean())), len(exact))
