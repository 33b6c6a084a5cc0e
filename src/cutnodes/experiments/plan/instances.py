"""The networks of an experiment, described without generating or reading them."""

import inspect
import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cutnodes.config.loading import GENERATOR_KEYS, Config, within
from cutnodes.config.sweeps import combinations, multiple_of_n, values
from cutnodes.experiments.plan.digests import code_digest, digest, file_digest
from cutnodes.experiments.plan.paths import find_files, not_found
from cutnodes.experiments.plan.plugins import Plugin, find_plugin
from cutnodes.generators.families import FAMILIES, check_parameters
from cutnodes.networks.errors import InputError, unknown

_ENTRY_KEYS = ("path", "name", "terminals", "optional")  # the rest are reading options
#: What a folder of networks often holds beside them.
_DOCUMENTATION = re.compile(r"(readme|licen[cs]e|copying)(\..*)?|.*\.md", re.IGNORECASE)
_BYTES_AN_EDGE = 12
_UNKNOWN_SIZE = 10_000


@dataclass(frozen=True)
class Instance:
    name: str
    key: str  # changes whenever the network may
    columns: dict[str, Any]  # how measurements.csv describes it
    size: int  # roughly its nodes and edges
    path: Path  # a user's file, or where the generated one goes
    family: str | None = None
    generator: Plugin | None = None
    arguments: dict[str, Any] = field(default_factory=dict)  # of the generator, or else of the reader
    terminals: Sequence[str | int] | None = None
    missing: str | None = None  # why an optional file is not there
    checksum: str | None = None  # SHA-256 of a user's file


def plan_generated(experiment: Config, folders: Sequence[Path], destination: Path) -> list[Instance]:
    """Each combination of the experiment's parameters, refused here if it cannot be generated."""
    instances = []
    for entry in experiment.get("instances", [{}]):
        extra = experiment.get("parameters", {}) | entry.get("parameters", {})
        instances += _combined(experiment | entry | {"parameters": extra}, folders, destination)
    return _distinct(instances, "remove one of the equal values")


def _combined(experiment: Config, folders: Sequence[Path], destination: Path) -> list[Instance]:
    sweeps = {key: experiment[key] for key in GENERATOR_KEYS if key in experiment}
    extra = experiment.get("parameters", {})
    if repeated := sorted(set(extra) & set(GENERATOR_KEYS)):
        raise InputError(f"parameters: {repeated[0]} goes beside `family`, not under `parameters`.")
    instances = []
    for family in values(experiment["family"]):
        generator, version = _find_generator(family, folders, [*sweeps, *extra])
        for given in combinations(sweeps | extra):
            # What was typed is kept too, so that a table varies n alone where m and k follow it.
            multiples = {key: given[key] for key in ("m", "k") if isinstance(given.get(key), str)}
            further = multiples | {key: given[key] for key in extra}
            arguments = given | {key: _times_n(key, given) for key in multiples}
            size = _UNKNOWN_SIZE if generator else _checked_size(family, arguments)
            if generator is None:
                arguments |= {key: given.get(key, 1) for key in ("P", "seed")}
            name, key = _name(family, arguments), digest(family, arguments, version)
            plain = re.sub(r"[^A-Za-z0-9_.-]", "_", name)[:120]
            path = destination / (f"{name}.cut" if plain == name else f"{plain}.{digest(name)[:8]}.cut")
            columns = {key: arguments.get(key) for key in GENERATOR_KEYS}
            columns |= {"family": family, "parameters": json.dumps(further) if further else None}
            instances.append(Instance(name, key, columns, size, path, family, generator, arguments))
    return instances


def plan_files(experiment: Config, folders: Sequence[Path]) -> list[Instance]:
    entries = [entry if isinstance(entry, dict) else {"path": entry} for entry in values(experiment["files"])]
    instances = [instance for entry in entries for instance in _plan_entry(entry, folders)]
    return _distinct(instances, "list it once, or give each entry a `name`")


def _find_generator(family: str, folders: Sequence[Path], keys: list[str]) -> tuple[Plugin | None, str]:
    version = code_digest("generators", "networks")
    if not (plugin := find_plugin(family, folders)):
        if family not in FAMILIES:
            raise unknown("family", family, [*FAMILIES, "module:function"])
        if set(keys) - set(GENERATOR_KEYS):
            raise InputError(f"`parameters` is for your own generator, not for the family {family!r}.")
        return None, version
    with within(f"family {family!r}"):
        signature = inspect.signature(plugin.load())
        try:
            signature.bind(**dict.fromkeys(keys))
        except TypeError as error:
            raise InputError(f"{error}. It takes {signature}.") from None
        return plugin, digest(version, plugin.version())


def _times_n(key: str, given: dict[str, Any]) -> int:
    if "n" not in given:
        raise InputError(f"{key} = {given[key]} needs an n.")
    return multiple_of_n(given[key], given["n"])


def _name(family: str, arguments: dict[str, Any]) -> str:
    shown = [
        f"{key}={value}" if isinstance(value, str) else f"{key}{value}"
        for key, value in arguments.items()
        if (key, value) != ("P", 1)
    ]
    return "-".join([family, *shown])


def _checked_size(family: str, given: dict[str, Any]) -> int:
    try:
        shape = check_parameters(family, **given)
    except InputError as error:
        choice = ", ".join(f"{key}={value}" for key, value in given.items())
        raise InputError(f"cannot generate {choice}: {error}" if choice else str(error)) from None
    return shape.n + shape.m


def _plan_entry(entry: Config, folders: Sequence[Path]) -> list[Instance]:
    given, terminals = entry["path"], entry.get("terminals")
    files = find_files(given, folders)
    files = {file: path for file, path in files.items() if file == given or not _DOCUMENTATION.fullmatch(path.name)}
    if not files:
        if not entry.get("optional"):
            raise not_found(given, folders)
        reason = "the file is absent; name its folder with --config folder=FOLDER"
        return [Instance(str(entry.get("name", given)), digest(given), {"file": given}, 0, Path(given), missing=reason)]
    if "name" in entry and len(files) > 1:
        raise InputError(f"{given} stands for {len(files):,} files, which cannot share the `name`; leave it out.")
    options = {key: value for key, value in entry.items() if key not in _ENTRY_KEYS}
    instances = []
    for file, path in files.items():
        checksum, size = file_digest(path), path.stat().st_size // _BYTES_AN_EDGE
        key = digest(checksum, path.suffixes, options, terminals, code_digest("networks"))
        described = entry.get("name", file), key, {"file": file}, size, path
        instances.append(Instance(*described, arguments=options, terminals=terminals, checksum=checksum))
    return instances


def _distinct(instances: list[Instance], hint: str) -> list[Instance]:
    name, count = Counter(instance.name for instance in instances).most_common(1)[0]
    if count > 1:
        raise InputError(f"the instance {name!r} is listed twice; {hint}.")
    return instances
