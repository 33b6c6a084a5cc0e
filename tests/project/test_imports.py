"""Imports run one way, and reach only for what the project declares."""

import ast
import sys
from collections import defaultdict
from graphlib import TopologicalSorter

from packaging.requirements import Requirement
from project_files import FOLDERS, PACKAGE, PYPROJECT, modules

LAYERS = [*(f"cutnodes.{folder}" for folder in FOLDERS), "cutnodes"]

#: Modules that are installed by a dependency of another name.
PROVIDED_BY = {"PIL": "pillow", "yaml": "pyyaml", "llvmlite": "numba", "markupsafe": "jinja2"}

#: The only modules that may import an extra's libraries.
EXTRAS = {"peers": "cutnodes.experiments.peers", "parquet": "cutnodes.networks.reading.containers.parquet"}


def imports():
    """(module, what it imports) for every import statement, also inside functions."""
    for module, file in modules().items():
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from ((module, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{module} has a relative import"
                yield from ((module, f"{node.module}.{alias.name}") for alias in node.names)


def layer(name):
    return next(rank for rank, package in enumerate(LAYERS) if f"{name}.".startswith(f"{package}."))


def test_a_folder_imports_only_from_those_above_it():
    ours = [(module, name) for module, name in imports() if name.split(".")[0] == "cutnodes"]
    assert len(ours) > 100
    assert [(module, name) for module, name in ours if layer(name) > layer(module)] == []


def test_networks_and_solvers_do_without_the_readers():
    readers = ("cutnodes.networks.reading", "cutnodes.networks.conversion")
    below = ("cutnodes.networks", "cutnodes.generators", "cutnodes.solvers")
    assert [
        (module, name)
        for module, name in imports()
        if module.startswith(below) and not module.startswith(readers) and name.startswith(readers)
    ] == []


def test_the_folders_of_experiments_import_each_other_in_no_cycle():
    needs = defaultdict(set)
    for ends in imports():
        if all(end.startswith("cutnodes.experiments.") for end in ends):
            user, used = (end.split(".")[2] for end in ends)
            if user != used and (PACKAGE / "experiments" / used).is_dir():
                needs[user].add(used)
    order = list(TopologicalSorter(needs).static_order())  # raises CycleError
    assert order.index("statistics") < order.index("tables") < order.index("report")


def test_every_imported_library_is_declared():
    def names(requirements):
        return {Requirement(requirement).name for requirement in requirements}

    required = names(PYPROJECT["project"]["dependencies"]) | sys.stdlib_module_names | {"cutnodes"}
    extras = PYPROJECT["project"]["optional-dependencies"]
    undeclared = []
    for module, name in imports():
        library = name.split(".")[0]
        allowed = required.union(*(names(extras[extra]) for extra, user in EXTRAS.items() if module.startswith(user)))
        if PROVIDED_BY.get(library, library) not in allowed:
            undeclared.append((module, library))
    assert undeclared == []


def test_a_class_name_has_one_meaning():
    homes = defaultdict(list)
    for module, file in modules().items():
        for node in ast.parse(file.read_bytes()).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(module)
    assert {name: found for name, found in homes.items() if len(found) > 1} == {}
