"""What an experiment times on each of its instances: solvers, their settings and their limits."""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from cutnodes.config.loading import Config, within
from cutnodes.config.sweeps import combinations
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.plan.digests import code_digest, digest
from cutnodes.experiments.plan.plugins import Plugin, find_plugin
from cutnodes.networks.errors import InputError, unknown
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.version import solver_version

SETTINGS = ("threshold", "threads")
_ALLOWANCES = ("patience", "time_limit", "memory_limit")


@dataclass(frozen=True)
class Entrant:
    """A solver that takes part in a study: one of ours, a peer or a user's own."""

    name: str
    kind: str
    reads: tuple[str, ...]
    version: str
    plugin: Plugin | None = None
    missing: str | None = None  # why it cannot run here


@dataclass(frozen=True)
class Cell:
    """One solver with its settings. On one instance it fills one cell of a table."""

    entrant: Entrant
    threshold: float | None
    threads: int | None
    runs: int  # the experiment's value
    rounds: int  # the runs that this solver really makes
    turns: int  # the least calls in a run, unless it is slow
    patience: float  # the seconds in a run that may go to turns that are taken again
    time_limit: float
    memory_limit: float
    twin: bool = False  # a second copy of a cell, for a control

    @cached_property
    def key(self) -> str:
        """Names what is measured. The limits are not part of that."""
        code = code_digest("experiments/measure", *(["experiments/peers"] * (self.entrant.name in PEERS)))
        settings = self.threshold, self.threads, self.runs, self.rounds, self.turns, self.patience, self.twin
        return digest((self.entrant.name, self.entrant.version, code), *settings)


def plan_cells(experiment: Config, folders: Sequence[Path]) -> tuple[Cell, ...]:
    """A solver is timed once for each value of the settings that it reads."""
    cells = []
    for name in experiment["solvers"]:
        entrant = _find_entrant(name, folders)
        own = experiment.get("per_solver", {}).get(name, {})
        patience, seconds, megabytes = (float(own.get(key, experiment[key])) for key in _ALLOWANCES)
        for chosen in combinations({key: experiment[key] for key in ("runs", *entrant.reads)}):
            threshold = float(chosen["threshold"]) if "threshold" in chosen else None
            counts = int(own.get("runs", chosen["runs"])), int(own.get("turns", experiment["turns"]))
            settings = threshold, chosen.get("threads"), chosen["runs"]
            cells.append(Cell(entrant, *settings, *counts, patience, seconds, megabytes))
    for setting in SETTINGS:
        is_read = any(setting in cell.entrant.reads for cell in cells)
        if not is_read and len(combinations({setting: experiment[setting]})) > 1:
            readers = ", ".join(name for name, solver in SOLVERS.items() if setting in solver.reads)
            raise InputError(f"{setting} is swept, but none of the solvers reads it. These do: {readers}.")
    return tuple(cells)


def _find_entrant(name: str, folders: Sequence[Path]) -> Entrant:
    if name in SOLVERS:
        return Entrant(name, SOLVERS[name].kind, tuple(SOLVERS[name].reads), solver_version())
    if name in PEERS:
        peer = PEERS[name]
        missing = peer.missing()
        return Entrant(name, peer.kind, (), "" if missing else peer.version(), missing=missing)
    if not (plugin := find_plugin(name, folders)):
        raise unknown("solver", name, [*SOLVERS, *PEERS, "module:function"])
    with within(f"solver {name!r}"):
        # Users build on the library, so its solvers count as part of theirs.
        version = digest(plugin.version(), solver_version())[:12]
        return Entrant(name, *_read_signature(plugin), version, plugin)


def _read_signature(plugin: Plugin) -> tuple[str, tuple[str, ...]]:
    """A user's solver shows by its parameters what it computes and which settings it reads."""
    parameters = inspect.signature(plugin.load()).parameters
    required = [
        name
        for name, parameter in parameters.items()
        if parameter.default is parameter.empty
        and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        and name not in SETTINGS
    ]
    if len(required) not in (1, 3):
        raise InputError("it must take (network) for a cut tree, or (network, source, sink) for one flow.")
    return "tree" if len(required) == 1 else "flow", tuple(name for name in SETTINGS if name in parameters)
