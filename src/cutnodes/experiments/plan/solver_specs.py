"""From an entry of `solvers` to what it names: one of ours, a peer, a user's function or a user's program."""

import inspect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from cutnodes.config.loading import DEFAULTS, Config, within
from cutnodes.config.schema import check_settings
from cutnodes.config.solver_entries import SETTINGS
from cutnodes.config.sweeps import values
from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.plan.digests import builtin_version, digest, file_digest
from cutnodes.experiments.plan.paths import find_files, not_found
from cutnodes.experiments.plan.plugins import Plugin, find_plugin
from cutnodes.experiments.plan.programs import Program, find_program, named_files
from cutnodes.networks.errors import InputError, unknown
from cutnodes.solvers.jit.version import solver_version
from cutnodes.solvers.registry import SOLVERS

_SIGNATURES = "it must take (network) for a cut tree or a global cut, or (network, source, sink) for one flow"


@dataclass(frozen=True)
class SolverSpec:
    """A solver that takes part in a study. It has one of `builtin`, `plugin` and `program`."""

    name: str
    kind: str
    reads: tuple[str, ...]  # the experiment's settings that it takes
    version: str
    builtin: str | None = None  # a key of SOLVERS or PEERS
    plugin: Plugin | None = None
    program: Program | None = None
    missing: str | None = None  # why it cannot run here

    @property
    def is_ours(self) -> bool:
        return self.builtin in SOLVERS

    def version_with(self, parameters: Mapping[str, Any], folders: Sequence[Path]) -> str:
        """Also covers the files that these values name."""
        if self.program:
            return digest(self.version, self.program.version(parameters))
        texts = [value for value in parameters.values() if self.plugin and isinstance(value, str)]
        return digest(self.version, [file_digest(file) for folder in folders for file in named_files(texts, folder)])


def find_solver(entry: Config, folders: Sequence[Path]) -> SolverSpec:
    name, parameters = entry["name"], entry.get("parameters", {})
    sources = [key for key in ("command", "function", "solver") if key in entry]
    if not sources and name not in SOLVERS and name not in PEERS and ":" not in name:
        hint = " For a solver of your own, give its `command` or `function`." * (len(entry) > 1)
        raise InputError(f"{unknown('solver', name, [*SOLVERS, *PEERS, 'module:function'])}{hint}")
    with within(f"solver {name!r}"):
        if len(sources) > 1:
            raise InputError(f"give either `{sources[0]}` or `{sources[1]}`.")
        if sources and (name in SOLVERS or name in PEERS) and entry.get("solver") != name:
            raise InputError("a built-in solver has that name; choose another.")
        if "command" not in entry and (misplaced := [key for key in ("input", "stdin", "parse") if key in entry]):
            raise InputError(f"`{misplaced[0]}` is for a solver with a `command`.")
        if "command" in entry:
            solver = _program(entry, folders)
        elif "function" in entry or (":" in name and not sources):
            solver = _function(entry, folders)
        else:
            solver = _builtin(entry)
        with within("parameters"):
            if "runs" in parameters:
                raise InputError("`runs` is the study's own key. Give the parameter another name.")
            check_settings({key: parameters[key] for key in parameters if solver.builtin or key == "threads"})
        if entry.get("kind", solver.kind) != solver.kind:
            hint = f"; {_SIGNATURES}" if solver.plugin else ""
            raise InputError(f"its kind is {solver.kind}, not {entry['kind']}{hint}.")
        with within("depends"):
            hashes = [_content(given, folders) for given in values(entry.get("depends", []))]
        return replace(solver, version=digest(solver.version, hashes)[:12]) if hashes else solver


def _builtin(entry: Config) -> SolverSpec:
    name, builtin = entry["name"], entry.get("solver", entry["name"])
    if builtin in SOLVERS:
        ours = SOLVERS[builtin]
        solver = SolverSpec(name, ours.kind, tuple(ours.reads), builtin_version(builtin), builtin)
    elif builtin in PEERS:
        peer = PEERS[builtin]
        missing = peer.missing()
        solver = SolverSpec(name, peer.kind, (), "" if missing else peer.version(), builtin, missing=missing)
    else:
        raise unknown("solver", builtin, [*SOLVERS, *PEERS])
    for key in entry.get("parameters", {}):
        if key not in solver.reads:
            raise unknown("parameter", key, solver.reads) if solver.reads else InputError("it has no parameters.")
    return solver


def _function(entry: Config, folders: Sequence[Path]) -> SolverSpec:
    """A function shows by its signature what it computes and which settings it reads."""
    reference, given = entry.get("function") or entry["name"], entry.get("parameters", {})
    if not (plugin := find_plugin(reference, folders)):
        raise InputError(f"{reference!r} must be module:function, such as mine:solve for solve() in mine.py.")
    signature = inspect.signature(plugin.load())
    reads = tuple(name for name in SETTINGS if name in signature.parameters and name in DEFAULTS)
    required = [
        name
        for name, parameter in signature.parameters.items()
        if parameter.default is parameter.empty
        and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        and name not in (*reads, *given)
    ]
    try:
        signature.bind_partial(**dict.fromkeys(given))
        if len(required) not in (1, 3):
            raise InputError(f"{_SIGNATURES}. Any other argument needs a value under `parameters`.")
        signature.bind(*required, **dict.fromkeys((*reads, *given)))
    except TypeError as error:
        raise InputError(f"{error}. It takes {signature}.") from None
    kind = "flow" if len(required) == 3 else "global" if entry.get("kind") == "global" else "tree"
    # Users build on the library, so its solvers count as part of theirs.
    version = digest(reference, plugin.version(), solver_version())[:12]
    return SolverSpec(entry["name"], kind, reads, version, plugin=plugin)


def _program(entry: Config, folders: Sequence[Path]) -> SolverSpec:
    kind, given = entry.get("kind", "tree"), entry.get("parameters", {})
    program = find_program(entry, {key: values(sweep)[0] for key, sweep in given.items()}, folders)
    provided = ["instance", *["source", "sink"] * (kind == "flow")]
    reads = tuple(name for name in SETTINGS if name in program.placeholders and name in DEFAULTS)
    for name in program.placeholders:
        if name in ("source", "sink") and name not in (*provided, *given):
            raise InputError(f"only a solver with `kind: flow` gets a {{{name}}}.")
        if name not in (*provided, "run", *given, *reads):
            hint = f"Give it values under `parameters`, or write {{{{{name}}}}} for the braces themselves."
            raise InputError(f"{unknown('placeholder', name, [*provided, 'run', *given])} {hint}")
    if "instance" not in program.placeholders and not program.stdin:
        raise InputError("the command lacks {instance}. If the program reads standard input, add `stdin: true`.")
    for name in given:
        if name not in program.placeholders:
            raise InputError(f"the command lacks {{{name}}}, so the program would not get it.")
    if taken := sorted(set(provided) & set(given)):
        raise InputError(f"the study fills in {{{taken[0]}}}. Give the parameter another name.")
    return SolverSpec(entry["name"], kind, reads, digest(kind, program.version({}))[:12], program=program)


def _content(given: str, folders: Sequence[Path]) -> list[str]:
    if not (files := find_files(given, folders)):
        raise not_found(given, folders)
    return [file_digest(file) for file in files.values() if "__pycache__" not in file.parts]
