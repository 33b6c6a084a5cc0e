"""The entries of an experiment's `solvers`. A plain name is short for a mapping with only that name."""

from collections.abc import Mapping
from typing import Any

from cutnodes.config.sweeps import values
from cutnodes.solvers.shared.interface import Settings

#: The parameters of our own solvers. A study or an experiment may give each for all solvers that read it.
SETTINGS = tuple(name for name in Settings._fields if name not in ("source", "sink"))


def solver_entries(experiment: Mapping[str, Any]) -> list[dict[str, Any]]:
    given = experiment["solvers"]
    listed = [given] if isinstance(given, Mapping) else values(given)
    return [dict(entry) if isinstance(entry, Mapping) else {"name": entry} for entry in listed]


def solver_names(experiment: Mapping[str, Any]) -> list[str]:
    return [entry["name"] for entry in solver_entries(experiment)]


def baseline_of(experiment: Mapping[str, Any]) -> tuple[str | None, dict[str, Any]]:
    """The solver that `baseline` names, if any, and the values that it holds its parameters at."""
    given = experiment.get("baseline")
    return (given["name"], dict(given.get("parameters", {}))) if isinstance(given, Mapping) else (given, {})
