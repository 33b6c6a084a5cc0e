"""An instance in the format that a program reads. Nodes count from 1, and capacities are whole numbers."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import IO

import numpy as np

from cutnodes.experiments.measure.problems import Problem
from cutnodes.experiments.peers.peer import both_directions
from cutnodes.networks.reading.formats.dimacs import write_cut

_LINES_AT_ONCE = 100_000


def write_instance(problem: Problem, form: str, folder: Path) -> Path:
    suffix, write = _FORMATS[form]
    with (folder / f"instance.{suffix}").open("w") as stream:
        write(problem, stream)
    return Path(stream.name)


def _write_max(problem: Problem, stream: IO[str]) -> None:
    network = problem.network
    stream.write(f"p max {network.node_count} {2 * network.edge_count}\n")
    stream.write(f"n {problem.source + 1} s\nn {problem.sink + 1} t\n")
    _write_lines("a ", *both_directions(network), stream)


def _write_metis(problem: Problem, stream: IO[str]) -> None:
    """The format allows no weight of 0, and such an edge changes no cut."""
    tails, heads, capacities = both_directions(problem.network)
    order = np.lexsort((heads, tails))
    order = order[capacities[order] > 0]
    arcs = np.column_stack([heads[order] + 1, capacities[order]])
    stream.write(f"{problem.network.node_count} {len(order) // 2} 1\n")
    for start, end in pairwise(np.searchsorted(tails[order], np.arange(problem.network.node_count + 1)).tolist()):
        stream.write(" ".join(map(str, arcs[start:end].ravel().tolist())) + "\n")


def _write_edges(problem: Problem, stream: IO[str]) -> None:
    """Only its edges show that a node exists, so an isolated one gets an edge of capacity 0."""
    network = problem.network
    _write_lines("", network.tails, network.heads, network.capacities, stream)
    isolated = np.setdiff1d(np.arange(network.node_count), np.concatenate([network.tails, network.heads]))
    isolated = isolated[1:] if not network.edge_count else isolated
    anchor = network.tails[0] if network.edge_count else 0
    _write_lines("", np.full_like(isolated, anchor), isolated, np.zeros_like(isolated), stream)


def _write_lines(start: str, tails: np.ndarray, heads: np.ndarray, capacities: np.ndarray, stream: IO[str]) -> None:
    for first in range(0, len(tails), _LINES_AT_ONCE):
        part = slice(first, first + _LINES_AT_ONCE)
        rows = np.column_stack([tails[part] + 1, heads[part] + 1, capacities[part]]).tolist()
        stream.write("".join([f"{start}{tail} {head} {capacity}\n" for tail, head, capacity in rows]))


#: By the values of `input`: the file's ending, and its writer.
_FORMATS: dict[str, tuple[str, Callable[[Problem, IO[str]], None]]] = {
    "cut": ("dimacs", lambda problem, stream: write_cut(problem.network, stream)),
    "max": ("max", _write_max),
    "metis": ("graph", _write_metis),
    "edges": ("txt", _write_edges),
}
