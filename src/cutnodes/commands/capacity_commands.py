"""The commands that ask what other capacities would buy."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from itertools import product, starmap

import numpy as np

from cutnodes.analysis.upgrade import Upgrade
from cutnodes.analysis.variation import Assignment, Variation, check_edge_count, edge_name
from cutnodes.answers.table import AmountColumn, NodeColumn, ResultTable, text_of_parts
from cutnodes.answers.text_formats import json_array, json_object, slices
from cutnodes.commands.output import write
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar
from cutnodes.networks.errors import InputError
from cutnodes.networks.queries import exact_capacity, pair_of

#: Gives pairs of node numbers in batches, anew at each call.
Batches = Callable[[], Iterable[tuple[np.ndarray, np.ndarray]]]

_NONE = np.zeros(0, np.int64)


def upgrade(options: Namespace) -> None:
    subject = Subject(options)
    style = subject.style
    with progress_bar("solving") as progress:
        found = Upgrade(subject.whole_network(), options.u, options.v, subject.solver, subject.threads, progress)
    gains = text_of_parts(style, found.table(*[_NONE] * 5), starmap(found.table, found.gains()))
    if not options.json:
        write(options, gains if options.list else [found.summary, "\n"])
        return
    fields = {
        "edge": json_array(map(style.label, found.edge)),
        "capacity": style.amount(found.capacity_units),
        "pair_count": str(found.pair_count),
        "limit": style.amount(found.limit_units),
    }
    write(options, json_object({**fields, "pairs": gains} if options.list else fields))


def vary(options: Namespace) -> None:
    _check_edges(options.edge)
    subject = Subject(options)
    asked, edges = _asked_pairs(subject, options), [edge[:2] for edge in options.edge]
    with progress_bar("solving") as progress:
        variation = Variation(subject.whole_network(), edges, subject.solver, subject.threads, progress)
    capacities = [edge[2:] for edge in options.edge]
    parts = (
        _varied_rows(variation, assignment, *pairs)
        for assignment in map(variation.assignment, product(*capacities))
        for pairs in asked()
    )
    flows = text_of_parts(
        subject.style, _varied_rows(variation, variation.assignment([0] * len(edges)), _NONE, _NONE), parts
    )
    if options.json:
        ends = json_array(json_array(map(subject.style.label, edge)) for edge in variation.edges)
        flows = json_object({"edges": ends, "pairs": flows})
    write(options, flows)


def _check_edges(edges: list[list[str]]) -> None:
    check_edge_count(len(edges))
    for edge in edges:
        if len(edge) < 3:
            raise InputError(f"--edge {' '.join(edge)}: give two nodes and then one or more capacities")
        for capacity in edge[2:]:
            exact_capacity(capacity, edge_name(*edge[:2]))


def _asked_pairs(subject: Subject, options: Namespace) -> Batches:
    if options.pairs is not None:
        sources, targets, _ = subject.read_pairs(options.pairs)
    elif options.pair:
        sources, targets = np.array([pair_of(subject.network, *pair) for pair in options.pair]).T
    else:
        nodes = np.arange(subject.network.node_count)
        return lambda: ((np.full_like(nodes[node + 1 :], node), nodes[node + 1 :]) for node in nodes)
    return lambda: ((sources[rows], targets[rows]) for rows in slices(len(sources)))


def _varied_rows(variation: Variation, assignment: Assignment, sources: np.ndarray, targets: np.ndarray) -> ResultTable:
    network, scale = variation.network, assignment.scale
    given = {
        f"capacity_{number}": AmountColumn(np.full(len(sources), units), scale)
        for number, units in enumerate(assignment.capacities, 1)
    }
    return ResultTable(given).with_columns(
        source=NodeColumn(sources, network),
        target=NodeColumn(targets, network),
        flow=AmountColumn(assignment.flows(sources, targets), scale),
    )
