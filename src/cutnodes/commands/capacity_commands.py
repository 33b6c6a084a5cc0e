"""The commands that ask what other capacities would buy."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from itertools import product

import numpy as np

from cutnodes.analysis.upgrade import Gain, Upgrade
from cutnodes.analysis.variation import Variation, check_edge_count, edge_name
from cutnodes.answers.table import FLOW_HEADER
from cutnodes.answers.text_formats import Columns, Style, json_array, json_object, slices
from cutnodes.commands.output import write
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar
from cutnodes.networks.errors import InputError
from cutnodes.networks.queries import exact_capacity, pair_of

#: Gives pairs of node numbers in batches, anew at each call.
Batches = Callable[[], Iterable[tuple[np.ndarray, np.ndarray]]]


def upgrade(options: Namespace) -> None:
    subject = Subject(options)
    style = subject.style
    with progress_bar("solving") as progress:
        found = Upgrade(subject.whole_network(), options.u, options.v, subject.solver, subject.threads, progress)
    batches = (
        (
            style.nodes(sources),
            style.nodes(targets),
            *(style.amounts(units, found.scale) for units in amounts),
        )
        for sources, targets, *amounts in found.gains()
    )
    gains = style.table(Gain._fields, batches)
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
    header = [*(f"capacity_{number}" for number in range(1, len(edges) + 1)), *FLOW_HEADER]
    combinations = product(*(edge[2:] for edge in options.edge))
    flows = subject.style.table(header, _varied_rows(subject.style, variation, combinations, asked))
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


def _varied_rows(
    style: Style, variation: Variation, combinations: Iterable[tuple[str, ...]], asked: Batches
) -> Iterator[Columns]:
    for capacities in combinations:
        assignment = variation.assignment(capacities)
        given = [style.amount(units, assignment.scale) for units in assignment.capacities]
        for sources, targets in asked():
            flows = style.amounts(assignment.flows(sources, targets), assignment.scale)
            yield (
                *([text] * len(flows) for text in given),
                style.nodes(sources),
                style.nodes(targets),
                flows,
            )
