"""An experiment by solver rather than by instance. A setting is a solver with a value for each swept parameter."""

from dataclasses import dataclass

from cutnodes.experiments.statistics.cases import Case, Experiment
from cutnodes.experiments.statistics.timings import UNUSED, CellRuns
from cutnodes.experiments.wording import group_title, solver_title


@dataclass(frozen=True)
class Setting:
    solver: str
    values: dict[str, object]
    cases: list[Case]  # one for each instance, in the same order for all settings_of

    @property
    def cells(self) -> list[CellRuns]:
        return [case.cell(self.solver) for case in self.cases]

    @property
    def solved(self) -> int:
        return sum(cell.status == "ok" for cell in self.cells)

    @property
    def title(self) -> str:
        values = group_title((name.removesuffix(" (solver)"), value) for name, value in self.values.items())
        return solver_title(self.solver) + (f" ({values})" if values else "")


def settings_of(experiment: Experiment, kind: str) -> list[Setting]:
    """An instance that every solver skipped, such as an optional file that is absent, is left out."""
    found = []
    cases = [case for case in experiment.cases if not case.is_skipped]
    for solver in experiment.solvers(kind):
        names = [name for name in experiment.variables if name in (*experiment.reads[solver], "runs")]
        by_values: dict[tuple[object, ...], dict[str, Case]] = {}
        for case in cases:
            if case.cell(solver) is not UNUSED:
                by_values.setdefault(tuple(map(case.values.get, names)), {}).setdefault(case.instance.name, case)
        found += [
            Setting(solver, dict(zip(names, key, strict=True)), [*own.values()]) for key, own in by_values.items()
        ]
    return found


def baseline_for(experiment: Experiment, setting: Setting, among: list[Setting]) -> Setting:
    """The baseline's first setting, or for another solver the first that agrees in the parameters that they share."""
    baseline = experiment.baseline(experiment.kinds[setting.solver])
    own = [each for each in among if each.solver == baseline]
    agreeing = (
        each for each in own if all(setting.values.get(key, value) == value for key, value in each.values.items())
    )
    return own[0] if setting.solver == baseline else next(agreeing, own[0])


def performance_ratios(among: list[Setting]) -> list[list[float]]:
    """For each setting, in rising order: its time over the best, on each instance that it solved."""
    times = [[cell.time.value if cell.times and cell.time else None for cell in each.cells] for each in among]
    best = [min(filter(None, column), default=1.0) for column in zip(*times, strict=True)]
    return [sorted(time / least for time, least in zip(own, best, strict=True) if time) for own in times]
