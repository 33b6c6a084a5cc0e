"""A stored study, arranged by experiment and by what each experiment varies."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.config.loading import GENERATOR_KEYS
from cutnodes.config.solver_entries import baseline_of, solver_names
from cutnodes.experiments.statistics.estimates import Estimate, geometric_mean, mean_over_seeds
from cutnodes.experiments.statistics.pairs import KINDS, Design
from cutnodes.experiments.statistics.timings import ABSENT, UNUSED, CellRuns, Key, MeasuredInstance, gather
from cutnodes.experiments.wording import KNOWN_SOLVERS, number, solver_title

Config = Mapping[str, Any]

#: Follows the name of a solver's parameter where the instances have one of that name.
SOLVERS_OWN = " (solver)"


@dataclass(frozen=True)
class Case:
    """One instance with one value for each swept parameter: a row of a CSV table."""

    instance: MeasuredInstance
    values: dict[str, Any]  # the instance's parameters and the settings
    cells: dict[str, CellRuns]  # by solver

    def cell(self, solver: str) -> CellRuns:
        return self.cells.get(solver, ABSENT)

    @property
    def is_skipped(self) -> bool:
        return all(cell.status == "skipped" for cell in self.cells.values() if cell is not UNUSED)

    def speedup(self, solver: str, baseline: str) -> Estimate | None:
        return self.cell(baseline).over(self.cell(solver))


class Comparison(NamedTuple):
    """A solver against a baseline, which may be held at settings of its own."""

    solver: str
    baseline: str
    held: tuple[tuple[str, Any], ...] = ()

    @property
    def against(self) -> str:
        held = ", ".join(f"{name} = {number(value)}" for name, value in self.held)
        return solver_title(self.baseline) + (f" at {held}" if held else "")


@dataclass(frozen=True)
class Experiment:
    config: Config
    cases: list[Case]
    kinds: dict[str, str]  # of its solvers, in their order
    reads: dict[str, set[str]]  # the parameters that each solver sweeps
    design: Design | None
    #: Each solver's parameters of one value, where other solvers have other values.
    fixed: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.config["name"]

    @property
    def title(self) -> str:
        return self.config.get("title") or self.name

    @cached_property
    def choices(self) -> dict[str, list[Any]]:
        """The values that each parameter and setting takes."""
        names = dict.fromkeys(name for case in self.cases for name in case.values)
        ordered = sorted(names, key=lambda name: (name not in self.instance_variables, name == "seed"))
        return {name: list(grouped(self.cases, name)) for name in ordered}

    @property
    def variables(self) -> list[str]:
        """What it varies. If nothing, what names its one network."""
        varied = [name for name, values in self.choices.items() if len(values) > 1]
        return varied or list(self.choices)[:1]

    @cached_property
    def instance_variables(self) -> set[str]:
        """The names that describe the instances. The others are solvers' parameters, and the runs."""
        return {name for case in self.cases for name in case.instance.parameters}

    @cached_property
    def independent_variables(self) -> list[str]:
        """Without those that follow from the others, as m may from n in a list of `instances`."""
        names = self.variables
        for name in sorted(reversed(names), key=lambda name: name == "n"):
            others = [other for other in names if other != name]
            if others and len({tuple(map(case.values.get, others)) for case in self.cases}) == len(self.cases):
                names = others
        return names

    def baseline(self, kind: str) -> str:
        solvers, (named, _) = self.solvers(kind), baseline_of(self.config)
        return named if named and named in solvers else self._first_timed(solvers)

    def baseline_values(self, kind: str) -> dict[str, Any]:
        """The values at which the config holds the baseline's swept parameters."""
        named, given = baseline_of(self.config)
        if not given or named != self.baseline(kind):
            return {}
        own = [case for case in self.cases if case.cell(named) is not UNUSED]
        values = {name: given.get(name.removesuffix(SOLVERS_OWN)) for name in self.choices if name in self.reads[named]}
        return {name: value for name, value in values.items() if value in grouped(own, name)}

    def solvers(self, kind: str) -> list[str]:
        return [solver for solver, its_kind in self.kinds.items() if its_kind == kind]

    def comparisons(self, kind: str) -> list[Comparison]:
        """The design's pairs, or else each solver against the baseline."""
        solvers = self.solvers(kind)
        if self.design:
            return [Comparison(*pair) for pair in self.design.pairs if pair.split in solvers]
        if not solvers:
            return []
        baseline = self.baseline(kind)
        swept = [name for name in self.variables if name in self.reads[baseline]]
        first = next((case for case in self.cases if case.cell(baseline) is not UNUSED), None)
        named = self.baseline_values(kind)
        held = tuple((name, named.get(name, first.values[name])) for name in swept if first)
        itself = [Comparison(baseline, baseline, held)] if held else []
        return itself + [Comparison(solver, baseline, tuple(named.items())) for solver in solvers if solver != baseline]

    def speedup(self, case: Case, comparison: Comparison) -> Estimate | None:
        reference = self._by_place[_place(case, comparison.held)]
        baseline, cell = reference.cell(comparison.baseline), case.cell(comparison.solver)
        return Estimate(1, 0, 0) if baseline is cell and cell.status == "ok" else baseline.over(cell)

    def _first_timed(self, solvers: list[str]) -> str:
        """A library that is not installed would leave every speed-up empty."""
        timed = (solver for solver in solvers if any(case.cell(solver).time for case in self.cases))
        return next(timed, solvers[0])

    @cached_property
    def _by_place(self) -> dict[tuple[Any, ...], Case]:
        return {_place(case): case for case in self.cases}


@dataclass(frozen=True)
class Study:
    record: dict[str, Any]
    experiments: dict[str, Experiment]
    cells: dict[Key, CellRuns]

    @property
    def solvers(self) -> list[str]:
        return list(dict.fromkeys(solver for each in self.experiments.values() for solver in each.kinds))


def arrange(table: pd.DataFrame, record: dict[str, Any], designs: Mapping[str, Design]) -> Study:
    cells, instances = gather(table)
    by_experiment: dict[str, dict[Key, CellRuns]] = defaultdict(dict)
    for key, cell in cells.items():
        by_experiment[key.experiment][key] = cell
    experiments = {}
    for config in record["config"]["experiments"]:
        name = config["name"]
        own = [instance for (experiment, _), instance in instances.items() if experiment == name]
        experiments[name] = _experiment(config, own, by_experiment[name], designs.get(name))
    return Study(record, experiments, cells)


def grouped(cases: Iterable[Case], name: str) -> dict[Any, list[Case]]:
    """The cases by their value of a parameter or setting, in order of appearance."""
    groups = defaultdict(list)
    for case in cases:
        groups[case.values.get(name)].append(case)
    return dict(groups)


def across_seeds(cases: Iterable[Case]) -> list[list[Case]]:
    """The cases that differ in their seed alone."""
    groups = defaultdict(list)
    for case in cases:
        groups[tuple(item for item in case.values.items() if item[0] != "seed")].append(case)
    return list(groups.values())


def mean_of(cases: Iterable[Case], estimate: Callable[[Case], Estimate | None]) -> Estimate | None:
    """The geometric mean. Wherever the seed varies, its interval covers the spread between the seeds."""
    return geometric_mean(
        mean_over_seeds([(case.values.get("seed"), estimate(case)) for case in group]) for group in across_seeds(cases)
    )


def mean_speedup(cases: Iterable[Case], solver: str, baseline: str) -> Estimate | None:
    return mean_of(cases, lambda case: case.speedup(solver, baseline))


def mean_time(cases: Iterable[Case], solver: str) -> Estimate | None:
    return mean_of(cases, lambda case: case.cell(solver).time)


def mean_share(cases: Sequence[Case]) -> float | None:
    shares = [case.instance.share for case in cases if case.instance.share is not None]
    return sum(shares) / len(shares) if shares else None


def _experiment(
    config: Config, instances: list[MeasuredInstance], cells: dict[Key, CellRuns], design: Design | None
) -> Experiment:
    """A case for each instance and combination of the swept parameters. A cell serves every value of the others'."""
    solvers = list(dict.fromkeys([*solver_names(config), *(key.solver for key in cells)]))
    kinds = {name: KNOWN_SOLVERS[name].kind if name in KNOWN_SOLVERS else "tree" for name in solvers}
    kinds |= {key.solver: cell.kind for key, cell in cells.items() if cell.kind and cell.kind in KINDS}
    taken = {"family", "network", *GENERATOR_KEYS, *(name for each in instances for name in each.parameters)}
    settings = {
        key: {name + SOLVERS_OWN if name in taken else name: value for name, value in key.settings} for key in cells
    }
    if len({(key.instance, key.solver, key.settings[:-1]) for key in cells}) == len(cells):
        # Merged studies may differ in their runs, and yet sweep none.
        settings = _without_uneven_runs(settings)
    own = {solver: _values(found for key, found in settings.items() if key.solver == solver) for solver in solvers}
    swept = {solver: [name for name, values in own[solver].items() if len(values) > 1] for solver in solvers}
    axes: dict[str, list[Any]] = {}
    for name, values in sorted(_values(settings.values()).items(), key=lambda item: item[0] == "runs"):
        in_sweeps = dict.fromkeys(value for solver in solvers if name in swept[solver] for value in own[solver][name])
        if in_sweeps or len(values) == 1:
            axes[name] = list(in_sweeps) or values
    by_values = {
        (key.instance, key.solver, *map(settings[key].get, swept[key.solver])): cell for key, cell in cells.items()
    }
    cases = []
    for instance, *picked in itertools.product(instances, *axes.values()):
        chosen, found = dict(zip(axes, picked, strict=True)), {}
        for solver, names in swept.items():
            lacking = ABSENT if all(chosen[name] in own[solver][name] for name in names) else UNUSED
            found[solver] = by_values.get((instance.name, solver, *map(chosen.get, names)), lacking)
        cases.append(Case(instance, instance.parameters | chosen, found))
    fixed = {
        solver: {
            name: values[0] for name, values in own[solver].items() if len(values) == 1 and values != axes.get(name)
        }
        for solver in solvers
    }
    reads = {solver: set(names) - {"runs"} for solver, names in swept.items()}
    return Experiment(config, cases, kinds, reads, design, fixed)


def _without_uneven_runs(settings: dict[Key, dict[str, Any]]) -> dict[Key, dict[str, Any]]:
    if len({found.get("runs") for found in settings.values()}) == 1:
        return settings
    return {key: {name: value for name, value in found.items() if name != "runs"} for key, found in settings.items()}


def _values(settings: Iterable[dict[str, Any]]) -> dict[str, list[Any]]:
    """The values of each name, in order of appearance."""
    values: dict[str, dict[Any, None]] = defaultdict(dict)
    for found in settings:
        for name, value in found.items():
            values[name][value] = None
    return {name: list(found) for name, found in values.items()}


def _place(case: Case, held: Iterable[tuple[str, Any]] = ()) -> tuple[Any, ...]:
    return (case.instance.name, *(case.values | dict(held)).values())
