"""The commands that one cut tree answers."""

from argparse import Namespace
from itertools import chain

import numpy as np

from cutnodes.answers.cut import runs
from cutnodes.answers.table import FLOW_HEADER, NodeColumn, ResultTable, ValueColumn, edge_table
from cutnodes.answers.text_formats import json_array, json_lines, json_object
from cutnodes.answers.tree_files import save_tree
from cutnodes.commands.output import write
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import stop_tidily
from cutnodes.networks.errors import InputError
from cutnodes.networks.queries import exact_capacity, matrix_nodes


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
    edges = solved.table().to_text(style)
    if options.json:
        edges = json_object({"nodes": json_array(style.nodes(np.arange(len(solved.parent)))), "edges": edges})
    write(options, edges)


def pairs(options: Namespace) -> None:
    subject = Subject(options)
    sources, targets, _ = subject.read_pairs(options.pairs)
    units = subject.tree.bottlenecks.flows(sources, targets)
    flows = edge_table(subject.network, sources, targets, units, FLOW_HEADER).to_text(subject.style)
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
    if options.json:
        names = subject.style.nodes(nodes)
        write(options, json_object({"groups": json_lines([list(map(json_array, runs(names, sizes)))])}))
    else:
        numbers = np.repeat(np.arange(1, len(sizes) + 1), sizes)
        table = ResultTable({"node": NodeColumn(nodes, subject.network), "group": ValueColumn(numbers)})
        write(options, table.to_text(subject.style))
