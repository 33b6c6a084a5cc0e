"""Generating a study's instances as DIMACS files, and reading them and users' files."""

import re
import traceback
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from cutnodes.config.loading import within
from cutnodes.experiments.plan.batches import Task
from cutnodes.experiments.plan.instances import Instance
from cutnodes.experiments.plan.plugins import describe_error
from cutnodes.generators.families import generate
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network
from cutnodes.networks.options import options_as
from cutnodes.networks.reading.formats.dimacs import write_cut
from cutnodes.networks.reading.reader import read
from cutnodes.networks.safe_writing import atomic_write

#: A file of up to about this many edges is read while the study is planned. A larger one waits for its job.
_SMALL = 200_000
#: So do those beyond this many files or edges of one experiment, to keep planning quick.
_MOST_FILES, _MOST_EDGES = 200, 2_000_000


class Problem(NamedTuple):
    """A network, and the two nodes that single flows join."""

    network: Network
    source: int
    sink: int


def store_instance(instance: Instance) -> None:
    assert instance.family is not None
    with within(instance.name):
        network = _generate(instance, instance.family)
    instance.path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(instance.path, "w") as stream:
        write_cut(network, stream)


def load_problem(instance: Instance) -> Problem:
    """Without terminals, flows run from the first node to the last, as in the paper."""
    network = read(instance.path) if instance.family else _read_file(instance)
    with within(instance.name):
        # A function that calls the library must solve the same problem as the other solvers.
        network = replace(network, listed=None, terminals=None)
        if network.node_count < 2:
            raise InputError("a study needs a network of at least two nodes.")
        if instance.terminals is None:
            return Problem(network, 0, network.node_count - 1)
        with within("terminals"):
            source, sink = map(network.index, instance.terminals)
            if source == sink:
                raise InputError("the source and the sink are the same node.")
    return Problem(network, source, sink)


def describe_file(task: Task) -> str:
    network, source, sink = load_problem(task.instance)
    flows = f"; flows from {network.labels[source]} to {network.labels[sink]}"
    return f"{task.instance.name}: {network.summary}{flows * any(cell.solver.kind == 'flow' for cell in task.cells)}"


def check_small_files(tasks: Iterable[Task]) -> None:
    """Refuse a wrong column or terminal before any job starts, and in a dry run too."""
    files = (task for task in tasks if not (task.instance.family or task.instance.missing))
    edges = 0
    for task in islice((task for task in files if task.instance.size <= _SMALL), _MOST_FILES):
        if (edges := edges + task.instance.size) > _MOST_EDGES:
            break
        with within(f"experiment {task.experiment!r}"):
            load_problem(task.instance)


def _read_file(instance: Instance) -> Network:
    try:
        with options_as("keys"):
            network = read(instance.path, **instance.arguments)
            network.undirected("A study needs an undirected network.")
        return network
    except InputError as error:
        if not re.search(r'\w: (?:"|True|False)', str(error)):
            raise
        hint = "In a study, an option is a key of the file's entry, as in {path: a.csv, capacity: none}."
        raise InputError(f"{error}\n{hint}") from None


def _generate(instance: Instance, family: str) -> Network:
    if instance.generator is None:
        return generate(family, **instance.arguments)
    try:
        made = instance.generator.load()(**instance.arguments)
    except Exception as error:
        traceback.print_exc()
        raise InputError(f"the generator failed: {describe_error(error)}") from None
    return as_network(made).undirected("A study needs an undirected network.")
