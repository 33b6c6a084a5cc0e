"""The commands that count nodes and paths."""

from argparse import Namespace

import numpy as np

from cutnodes.analysis.node_cuts import disjoint_node_lists
from cutnodes.analysis.node_cuts import node_cut as find_node_cut
from cutnodes.answers.text_formats import json_array, json_lines, json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import remark
from cutnodes.networks.errors import counted


def node_cut(options: Namespace) -> None:
    subject = Subject(options)
    network, style = subject.whole_network(), subject.style
    nodes, side = (style.nodes(np.flatnonzero(part)) for part in find_node_cut(network, *sides_of(options, network)))
    if options.json:
        write(options, json_object({"value": str(len(nodes)), "nodes": json_array(nodes), "side": json_array(side)}))
        return
    remark(f"a minimum node cut of {counted(len(nodes), 'node')}, with {counted(len(side), 'node')} on its side")
    write(options, style.table(("node",), [(nodes,)]))


def paths(options: Namespace) -> None:
    subject = Subject(options)
    network, style = subject.whole_network(), subject.style
    found = disjoint_node_lists(network, *sides_of(options, network), options.of)
    names = [style.nodes(np.array(path)) for path in found]
    if options.json:
        write(options, json_object({"paths": json_lines([list(map(json_array, names))])}))
        return
    remark(f"{counted(len(names), 'path')} with no {options.of[:-1]} in common")
    rows = (([str(number)] * len(path), path) for number, path in enumerate(names, 1))
    write(options, style.table(("path", "node"), rows))
