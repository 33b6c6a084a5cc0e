"""What an experiment times on each of its instances: solvers, their parameters and their limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from cutnodes.config.loading import Config, within
from cutnodes.config.solver_entries import SETTINGS, baseline_of, solver_entries
from cutnodes.config.sweeps import combinations, values
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.plan.digests import code_digest, digest
from cutnodes.experiments.plan.solver_specs import SolverSpec, find_solver
from cutnodes.networks.errors import InputError, listed, shown, unknown
from cutnodes.solvers.registry import SOLVERS

_LIMITS = ("patience", "time_limit", "memory_limit")


@dataclass(frozen=True)
class Cell:
    """One solver with one value for each of its parameters. On one instance it fills one cell of a table."""

    solver: SolverSpec
    parameters: tuple[tuple[str, Any], ...]
    version: str  # of the solver, and of the files that its parameters name
    runs: int  # the experiment's value
    rounds: int  # the runs that this solver really makes
    turns: int  # the least calls in a run, unless it is slow
    patience: float  # the seconds in a run that may go to turns that are taken again
    time_limit: float
    memory_limit: float
    twin: bool = False  # a second copy of a cell, for a control

    @property
    def threads(self) -> int:
        return dict(self.parameters).get("threads", 1)

    @property
    def title(self) -> str:
        return " ".join([self.solver.name, *(f"{name}={value}" for name, value in self.parameters)])

    @cached_property
    def key(self) -> str:
        """Names what is measured. The limits are not part of that."""
        code = code_digest("experiments/measure", *(["experiments/peers"] * (self.solver.builtin in PEERS)))
        solver = self.solver.name, self.solver.builtin, self.solver.kind, self.version, code
        return digest(solver, dict(self.parameters), self.runs, self.rounds, self.turns, self.patience, self.twin)


def plan_cells(experiment: Config, folders: Sequence[Path]) -> tuple[Cell, ...]:
    """A solver is timed once for each combination of its own parameters and the settings that it reads."""
    cells = []
    for entry in solver_entries(experiment):
        solver = find_solver(entry, folders)
        own = experiment.get("per_solver", {}).get(solver.name, {})
        patience, seconds, megabytes = (float(own.get(key, experiment[key])) for key in _LIMITS)
        sweeps = {key: experiment[key] for key in ("runs", *solver.reads) if key in experiment}
        with within(f"solver {solver.name!r}"):
            for chosen in combinations(sweeps | entry.get("parameters", {})):
                runs = chosen.pop("runs")
                if solver.builtin and "threshold" in chosen:
                    chosen["threshold"] = float(chosen["threshold"])
                counts = runs, int(own.get("runs", runs)), int(own.get("turns", experiment["turns"]))
                version = solver.version_with(chosen, folders)
                cells.append(Cell(solver, tuple(chosen.items()), version, *counts, patience, seconds, megabytes))
    for setting in SETTINGS:
        if len(values(experiment.get(setting))) > 1 and not any(setting in cell.solver.reads for cell in cells):
            readers = ", ".join(name for name, solver in SOLVERS.items() if setting in solver.reads)
            raise InputError(f"{setting} is swept, but none of the solvers reads it. These do: {readers}.")
    with within("baseline"):
        _check_baseline(*baseline_of(experiment), cells)
    return tuple(cells)


def _check_baseline(solver: str | None, setting: dict[str, Any], cells: Sequence[Cell]) -> None:
    timed = [dict(cell.parameters) for cell in cells if cell.solver.name == solver]
    for name, value in setting.items():
        if name not in timed[0]:
            raise unknown("parameter", name, timed[0]) if timed[0] else InputError(f"{solver} has no parameters.")
        if value not in (choices := dict.fromkeys(each[name] for each in timed)):
            raise InputError(f"{solver} is not timed with {name} = {shown(value)}, but with {listed(choices)}.")
