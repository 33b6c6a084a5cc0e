"""An experiment by solver rather than by instance. A setting is a solver with a value for each swept parameter."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cutnodes.experiments.statistics.cases import SOLVERS_OWN, Case, Experiment, mean_of, mean_time
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.timings import UNUSED, CellRuns
from cutnodes.experiments.wording import group_title, solver_title


@dataclass(frozen=True, eq=False)
class Setting:
    solver: str
    values: dict[str, Any]
    cases: list[Case]  # one for each instance, in the same order for all settings

    @cached_property
    def cells(self) -> list[CellRuns]:
        return [case.cell(self.solver) for case in self.cases]

    @property
    def solved(self) -> int:
        return sum(cell.status == "ok" for cell in self.cells)

    @property
    def values_text(self) -> str:
        return group_title((name.removesuffix(SOLVERS_OWN), value) for name, value in self.values.items())

    @property
    def title(self) -> str:
        return solver_title(self.solver) + (f" ({self.values_text})" if self.values else "")

    def time(self, places: Iterable[int]) -> Estimate | None:
        """The mean over the instances at these places."""
        return mean_time((self.cases[place] for place in places), self.solver)

    def speedup(self, baseline: "Setting", places: Iterable[int]) -> Estimate | None:
        """The mean over the instances at these places."""
        cases = (self.cases[place] for place in places)
        return mean_of(cases, lambda case: baseline._by_instance[case.instance.name].over(case.cell(self.solver)))

    @cached_property
    def _by_instance(self) -> dict[str, CellRuns]:
        return {case.instance.name: case.cell(self.solver) for case in self.cases}


def settings_of(experiment: Experiment, kind: str, with_skipped: bool = False) -> list[Setting]:
    """By default, an instance that every solver skipped, such as an optional file that is absent, is left out."""
    found = []
    kept = {case.instance.name for case in experiment.cases if with_skipped or not case.is_skipped}
    for solver in experiment.solvers(kind):
        names = [name for name in experiment.variables if name in (*experiment.reads[solver], "runs")]
        by_values: dict[tuple[object, ...], dict[str, Case]] = {}
        for case in experiment.cases:
            if case.instance.name in kept and case.cell(solver) is not UNUSED:
                by_values.setdefault(tuple(map(case.values.get, names)), {}).setdefault(case.instance.name, case)
        found += [
            Setting(solver, dict(zip(names, key, strict=True)), [*own.values()]) for key, own in by_values.items()
        ]
    return found


def baseline_for(experiment: Experiment, setting: Setting, among: Sequence[Setting]) -> Setting:
    """What its speed-up is over. That may be the setting itself.

    Of the baseline's settings that the config allows, it is the first; for another solver, the first that agrees in
    the parameters that they share.
    """
    kind = experiment.kinds[setting.solver]
    baseline, held = experiment.baseline(kind), experiment.baseline_values(kind)
    if experiment.design:
        baseline = dict(experiment.design.pairs).get(setting.solver, setting.solver)
    allowed = [each for each in among if each.solver == baseline and held.items() <= each.values.items()]
    wanted = {name: value for name, value in setting.values.items() if setting.solver != baseline or name == "runs"}
    return closest(allowed, wanted)


def closest(among: Sequence[Setting], wanted: dict[str, Any]) -> Setting:
    """The first of those that differ least from these values."""
    return min(among, key=lambda each: sum(wanted.get(name, value) != value for name, value in each.values.items()))


def ranked(among: Sequence[Setting], places: Sequence[int]) -> list[Setting]:
    """The best first, on the instances at these places: by how many it solved, and then by its geometric mean time.

    Those that solved equally many are compared on the instances that all of them solved.
    """
    solved = {each: {place for place in places if each.cells[place].times} for each in among}
    common: dict[int, set[int]] = {}
    for own in solved.values():
        common[len(own)] = own & common.get(len(own), own)

    def rank(setting: Setting) -> tuple[int, float]:
        times = (setting.cells[place].time for place in common[len(solved[setting])])
        return -len(solved[setting]), math.fsum(math.log(time.value) for time in times if time)

    return sorted(among, key=rank)


def leading(among: Sequence[Setting], most: int) -> list[Setting]:
    """So many of them, in their order: each solver's best setting, then each one's second best, and so on."""
    if len(among) <= most:
        return list(among)
    ranks: dict[Setting, int] = {}
    for solver in dict.fromkeys(each.solver for each in among):
        own = ranked([each for each in among if each.solver == solver], range(len(among[0].cases)))
        ranks |= {each: rank for rank, each in enumerate(own)}
    kept = sorted(among, key=ranks.__getitem__)[:most]
    return [each for each in among if each in kept]


def performance_ratios(among: Sequence[Setting]) -> list[list[float]]:
    """For each setting, in rising order: its time over the best, on each instance that it solved."""
    times = [[cell.time.value if cell.times and cell.time else None for cell in each.cells] for each in among]
    best = [min(filter(None, column), default=1.0) for column in zip(*times, strict=True)]
    return [sorted(time / least for time, least in zip(own, best, strict=True) if time) for own in times]
