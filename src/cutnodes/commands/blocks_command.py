"""The command that reports a network's blocks."""

import json
from argparse import Namespace

import numpy as np

import cutnodes
from cutnodes.answers.cut import runs
from cutnodes.answers.text_formats import json_array, json_lines, json_object
from cutnodes.commands.output import write
from cutnodes.commands.subject import Subject


def blocks(options: Namespace) -> None:
    subject = Subject(options, needs_capacities=False)
    style, found = subject.style, cutnodes.blocks(subject.whole_network())
    if not options.json:
        write(options, found.single_link_table().to_text(style) if options.links else [found.summary, "\n"])
        return
    members = runs(style.nodes(found.nodes_by_block()), found.sizes)
    numbers = ("count", "largest", "work_share", "splitting_pays")
    lists = {
        "cut_nodes": json_array(style.nodes(np.flatnonzero(found.is_cut_node))),
        "bridges": found.bridge_table().to_text(style),
        "members": json_lines([list(map(json_array, members))]),
    }
    if options.links:
        lists["links"] = found.single_link_table().to_text(style)
    write(options, json_object({name: json.dumps(getattr(found, name)) for name in numbers} | lists))
