"""The commands that one cut tree answers."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from cutnodes.analysis.answer_formats import json_array, json_lines, json_object
from cutnodes.analysis.tree_files import save_tree
from cutnodes.commands.output import write
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, remark, stop_tidily
from cutnodes.library import global_min_cut, max_flow
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.solvers.answers.cut import Arcs, Cut, runs
from cutnodes.solvers.answers.queries import exact_capacity, matrix_nodes

FLOW_HEADER = ("source", "target", "flow")


def tree(options: Namespace) -> None:
    if options.save == "-":
        raise InputError("--save needs the name of a file")
    if (options.output or "").lower().endswith(".cuttree"):
        # Read again, that CSV would pass for the network, and its cuts would list the tree's edges.
        raise InputError(f"-o writes CSV or JSON. For a tree that loads again, use --save {options.output}")
    if (options.save or "").lower().endswith(".csv"):
        raise InputError(
            f"CSV cannot keep the network. Use --save NAME.cuttree, or -o {options.save} for the tree alone"
        )
    subject = Subject(options)
    style, solved = subject.style, subject.tree
    if options.save is not None:
        with stop_tidily():
            save_tree(solved, options.save)
    edges = style.edges(solved.arcs())
    if options.json:
        edges = json_object({"nodes": json_array(style.nodes(np.arange(len(solved.parent)))), "edges": edges})
    write(options, edges)


def flow(options: Namespace) -> None:
    subject = Subject(options, "flow")
    if subject.saved_tree:
        found = subject.saved_tree.min_cut(options.s, options.t)
    else:
        found = max_flow(subject.whole_network(), options.s, options.t, subject.solver, threshold=subject.threshold)
    write(
        options,
        _cut_as_json(subject, found) if options.json else [subject.style.amount(found.answer.value), "\n"],
    )


def cut(options: Namespace) -> None:
    subject = Subject(options)
    if options.ends or subject.solver or subject.saved_tree:
        found = subject.cut(options.ends)
    else:
        with progress_bar("solving") as progress:
            found = global_min_cut(subject.network, threads=subject.threads, progress=progress)
    if options.json:
        write(options, _cut_as_json(subject, found))
        return
    edges, side = subject.style.edges(found.crossing()), counted(int(found.answer.side.sum()), "node")
    remark(
        f"a minimum cut of {subject.style.amount(found.answer.value)} between {shown(found.source)} "
        f"and {shown(found.target)}, with {side} on the side of {shown(found.source)}"
    )
    write(options, edges)


def pairs(options: Namespace) -> None:
    subject = Subject(options)
    sources, targets, _ = subject.read_pairs(options.pairs)
    flows = subject.style.edges(Arcs(sources, targets, subject.tree.bottlenecks.flows(sources, targets)), FLOW_HEADER)
    write(options, json_object({"pairs": flows}) if options.json else flows)


def matrix(options: Namespace) -> None:
    subject = Subject(options)
    style, nodes = subject.style, matrix_nodes(subject.network, options.nodes)
    names, weights = style.nodes(nodes), np.array(style.amounts(subject.tree.weight), object)
    rows = (weights[edges].tolist() for edges in subject.tree.bottlenecks.rows(nodes))
    if options.json:
        write(
            options,
            json_object({"nodes": json_array(names), "flows": json_lines([json_array(row)] for row in rows)}),
        )
    else:
        lines = chain([["node", *names]], ([name, *row] for name, row in zip(names, rows, strict=True)))
        write(options, (",".join(cells) + "\n" for cells in lines))


def groups(options: Namespace) -> None:
    exact_capacity(options.level, "groups")  # A bad capacity is refused before the file is read.
    subject = Subject(options)
    nodes, sizes = subject.tree.grouped(options.level)
    names = subject.style.nodes(nodes)
    if options.json:
        write(options, json_object({"groups": json_lines([list(map(json_array, runs(names, sizes)))])}))
    else:
        numbers = np.repeat(np.arange(1, len(sizes) + 1), sizes).astype(str).tolist()
        write(options, subject.style.table(("node", "group"), [(names, numbers)]))


def _cut_as_json(subject: Subject, found: Cut) -> Iterator[str]:
    style = subject.style
    fields: dict[str, str | Iterable[str]] = {
        "source": style.label(found.source),
        "target": style.label(found.target),
        "value": style.amount(found.answer.value),
        "side": json_array(style.nodes(np.flatnonzero(found.answer.side))),
        "edges": style.edges(found.crossing()) if found.knows_edges else "null",
    }
    if (arcs := found.carrying()) is not None:
        fields["flows"] = style.edges(arcs, FLOW_HEADER)
    return json_object(fields)
