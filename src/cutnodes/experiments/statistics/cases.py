"""A stored study, arranged by experiment and by what each experiment varies."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.config.loading import within
from cutnodes.experiments.report.contents import NUMBERED, Config, Design, Layout, lay_out
from cutnodes.experiments.statistics.estimates import Estimate, geometric_mean
from cutnodes.experiments.statistics.timings import ABSENT, SETTINGS, Cell, Instance, Key, gather
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.wording import KNOWN_SOLVERS, number, solver_title
from cutnodes.networks.errors import InputError, shown

KINDS = {"tree": "Cut tree", "flow": "Single flow"}


@dataclass(frozen=True)
class Case:
    """One instance under one choice of settings: a row of a table."""

    instance: Instance
    values: dict[str, Any]  # the instance's parameters and the settings
    cells: dict[str, Cell]  # by solver

    def cell(self, solver: str) -> Cell:
        return self.cells.get(solver, ABSENT)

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
    reads: dict[str, set[str]]  # the settings that each solver heeds
    design: Design | None  # if it is one of the paper's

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
        ordered = sorted(names, key=lambda name: (name in SETTINGS, name == "seed"))
        return {name: list(grouped(self.cases, name)) for name in ordered}

    @property
    def variables(self) -> list[str]:
        """What it varies. If nothing, what names its one network."""
        varied = [name for name, values in self.choices.items() if len(values) > 1]
        return varied or list(self.choices)[:1]

    def solvers(self, kind: str) -> list[str]:
        return [solver for solver, its_kind in self.kinds.items() if its_kind == kind]

    def comparisons(self, kind: str) -> list[Comparison]:
        """The paper's own pairs, or else each solver against the baseline."""
        solvers = self.solvers(kind)
        if self.design:
            return [Comparison(*pair) for pair in self.design.pairs if pair.split in solvers]
        if not solvers:
            return []
        baseline = self.config["baseline"] if self.config.get("baseline") in solvers else self._first_timed(solvers)
        swept = [name for name in self.variables if name in self.reads[baseline]]
        held = tuple((name, self.choices[name][0]) for name in swept)
        itself = [Comparison(baseline, baseline, held)] if held else []
        return itself + [Comparison(solver, baseline) for solver in solvers if solver != baseline]

    def speedup(self, case: Case, comparison: Comparison) -> Estimate | None:
        reference = self._by_place[_place(case.instance, case.values | dict(comparison.held))]
        baseline, cell = reference.cell(comparison.baseline), case.cell(comparison.solver)
        return Estimate(1, 0, 0) if baseline is cell and cell.status == "ok" else baseline.over(cell)

    def _first_timed(self, solvers: list[str]) -> str:
        """A library that is not installed would leave every speed-up empty."""
        timed = (solver for solver in solvers if any(case.cell(solver).time for case in self.cases))
        return next(timed, solvers[0])

    @cached_property
    def _by_place(self) -> dict[tuple[Any, ...], Case]:
        return {_place(case.instance, case.values): case for case in self.cases}


@dataclass(frozen=True)
class Study:
    record: dict[str, Any]
    layout: Layout
    experiments: dict[str, Experiment]
    cells: dict[Key, Cell]

    @property
    def solvers(self) -> list[str]:
        return list(dict.fromkeys(solver for each in self.experiments.values() for solver in each.kinds))

    @property
    def numbered(self) -> list[Experiment]:
        """Those of the paper's six tables that it has."""
        return [self.experiments[name] for name in NUMBERED if name in self.layout.paper]

    def paper_cases(self, *names: str) -> list[Case]:
        return [case for name in names if name in self.layout.paper for case in self.experiments[name].cases]


def load_study_results(folder: Path) -> Study:
    table, record = measurements.load(folder), measurements.load_record(folder)
    experiments = record["config"].get("experiments")
    with within(str(folder / measurements.RECORD_FILE)):
        if not experiments or not all(isinstance(each, dict) and each.get("solvers") for each in experiments):
            raise InputError("its config lists no experiments with solvers.")
        for name in (each.get("name") for each in experiments):
            if not isinstance(name, str) or set(name) & set("/\\\0"):
                raise InputError(f"the experiment {shown(name)} has a name that no file can have.")
    return arrange(table, record)


def arrange(table: pd.DataFrame, record: dict[str, Any]) -> Study:
    cells, instances = gather(table)
    layout = lay_out(record["config"])
    by_experiment: dict[str, dict[Key, Cell]] = defaultdict(dict)
    for key, cell in cells.items():
        by_experiment[key.experiment][key] = cell
    experiments = {}
    for config in record["config"]["experiments"]:
        name = config["name"]
        own = [instance for (experiment, _), instance in instances.items() if experiment == name]
        experiments[name] = _experiment(config, own, by_experiment[name], layout.paper.get(name))
    return Study(record, layout, experiments, cells)


def grouped(cases: Iterable[Case], name: str) -> dict[Any, list[Case]]:
    """The cases by their value of a parameter or setting, in order of appearance."""
    groups = defaultdict(list)
    for case in cases:
        groups[case.values.get(name)].append(case)
    return dict(groups)


def mean_speedup(cases: Iterable[Case], solver: str, baseline: str) -> Estimate | None:
    return geometric_mean(case.speedup(solver, baseline) for case in cases)


def mean_time(cases: Iterable[Case], solver: str) -> Estimate | None:
    return geometric_mean(case.cell(solver).time for case in cases)


def mean_share(cases: Sequence[Case]) -> float | None:
    shares = [case.instance.share for case in cases if case.instance.share is not None]
    return sum(shares) / len(shares) if shares else None


def _experiment(config: Config, instances: list[Instance], cells: dict[Key, Cell], design: Design | None) -> Experiment:
    solvers = list(dict.fromkeys([*config["solvers"], *(key.solver for key in cells)]))
    kinds = {name: KNOWN_SOLVERS[name].kind if name in KNOWN_SOLVERS else "tree" for name in solvers}
    kinds |= {key.solver: cell.kind for key, cell in cells.items() if cell.kind and cell.kind in KINDS}
    used: dict[str, dict[Any, None]] = {setting: {} for setting in SETTINGS}
    heeds: dict[str, set[str]] = {solver: set() for solver in solvers}
    for key, setting in itertools.product(cells, SETTINGS):
        if (value := getattr(key, setting)) is not None:
            used[setting][value] = None
            heeds[key.solver].add(setting)
    given = [setting for setting in SETTINGS if used[setting]]
    cases = []
    for instance, *picked in itertools.product(instances, *(used[setting] for setting in given)):
        settings = dict(zip(given, picked, strict=True))
        found = {}
        for solver in solvers:
            # A solver that ignores a setting was timed once, and that cell serves every value.
            own = (settings[setting] if setting in heeds[solver] else None for setting in SETTINGS)
            found[solver] = cells.get(Key(config["name"], instance.name, solver, *own), ABSENT)
        cases.append(Case(instance, instance.parameters | settings, found))
    reads = {solver: settings - {"runs"} for solver, settings in heeds.items()}
    return Experiment(config, cases, kinds, reads, design)


def _place(instance: Instance, values: dict[str, Any]) -> tuple[Any, ...]:
    return (instance.name, *(values.get(setting) for setting in SETTINGS))
