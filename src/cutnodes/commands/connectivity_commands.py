"""The commands that count nodes and paths."""

from argparse import Namespace

import numpy as np

from cutnodes.analysis.node_cuts import node_cut as find_node_cut
from cutnodes.analysis.short_paths import capacities_as_lengths, disjoint_routes
from cutnodes.answers.table import NodeColumn, ResultTable, ValueColumn
from cutnodes.answers.text_formats import json_array, json_lines, json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import remark
from cutnodes.networks.errors import counted
from cutnodes.networks.scale import WHOLE


def node_cut(options: Namespace) -> None:
    subject = Subject(options, needs_capacities=False)
    network, style = subject.whole_network(), subject.style
    nodes, side = map(np.flatnonzero, find_node_cut(network, *sides_of(options, network)))
    if options.json:
        parts = {"nodes": json_array(style.nodes(nodes)), "side": json_array(style.nodes(side))}
        write(options, json_object({"value": str(len(nodes)), **parts}))
        return
    remark(f"a minimum node cut of {counted(len(nodes), 'node')}, with {counted(len(side), 'node')} on its side")
    write(options, ResultTable({"node": NodeColumn(nodes, network)}).to_text(style))


def paths(options: Namespace) -> None:
    subject = Subject(options, needs_capacities=False)
    network, style = subject.whole_network(), subject.style
    lengths = capacities_as_lengths(network) if options.length else None
    routes = disjoint_routes(network, *sides_of(options, network), options.of, lengths)
    scale = lengths.scale if lengths else WHOLE
    if options.json:
        names = [json_array(style.nodes(np.array(route.nodes))) for route in routes]
        each = json_array(style.amount(route.length, scale) for route in routes)
        write(options, json_object({"paths": json_lines([names]), "lengths": each}))
        return
    total = sum(route.length for route in routes)
    size = f"a length of {scale.text(total)}" if lengths else counted(total, "hop")
    remark(f"{counted(len(routes), 'path')} with no {options.of[:-1]} in common, and {size} in all")
    numbers = np.repeat(np.arange(1, len(routes) + 1), [len(route.nodes) for route in routes])
    nodes = np.array([node for route in routes for node in route.nodes], np.int64)
    write(options, ResultTable({"path": ValueColumn(numbers), "node": NodeColumn(nodes, network)}).to_text(style))
