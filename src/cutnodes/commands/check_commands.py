"""The commands that look a network or a tree over."""

import json
from argparse import Namespace

import numpy as np

from cutnodes import library
from cutnodes.analysis.answer_formats import json_array, json_lines, json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, stop_tidily
from cutnodes.networks.errors import InputError
from cutnodes.solvers.answers.cut import runs


def blocks(options: Namespace) -> None:
    subject = Subject(options)
    style, found = subject.style, library.blocks(subject.whole_network())
    if not options.json:
        write(options, style.links(found.single_link_table()) if options.links else [found.summary, "\n"])
        return
    members = runs(style.nodes(found.nodes_by_block()), found.sizes)
    numbers = ("count", "largest", "work_share", "splitting_pays")
    lists = {
        "cut_nodes": json_array(style.nodes(np.flatnonzero(found.is_cut_node))),
        "bridges": style.edges(found.bridge_arcs()),
        "members": json_lines([list(map(json_array, members))]),
    }
    if options.links:
        lists["links"] = style.links(found.single_link_table())
    write(options, json_object({name: json.dumps(getattr(found, name)) for name in numbers} | lists))


def draw(options: Namespace) -> None:
    # Matplotlib is slow to import, and only this command needs it.
    from cutnodes.analysis.own_positions import own_positions
    from cutnodes.analysis.picture_style import picture_format
    from cutnodes.analysis.pictures import fits_beside_tree

    picture_format(options.output)
    subject = Subject(options)
    network, shown, cut, table = subject.whole_network(), None, None, None
    if subject.solver and (options.sources or options.outages):
        raise InputError("--solver names a cut tree solver, and this picture needs no tree. Leave it out.")
    # A faulty table of positions is refused before anything is solved.
    positions = own_positions(network, options.pos)
    has_no_tree = bool(options.sources) or (network.is_directed and bool(options.ends or network.terminals))
    if options.outages:
        with progress_bar("solving") as progress:
            ends = sides_of(options, network)
            table = library.outages(network, *ends, options.outages, threads=subject.threads, progress=progress)
    elif has_no_tree or (options.ends and not subject.solver and not (positions is None and fits_beside_tree(network))):
        cut = library.max_flow(network, *sides_of(options, network))
    else:
        cut, shown = subject.cut(options.ends) if options.ends else None, subject.tree
    with stop_tidily():
        pos = None if options.pos is None or positions is None else dict(zip(network.labels, positions, strict=True))
        library.draw(network if shown is None else shown, options.output, cut=cut, outages=table, pos=pos)


def verify(options: Namespace) -> int:
    subject = Subject(options)
    with progress_bar("verifying") as progress:
        verdict = library.verify(
            subject.whole_network(),
            options.tree,
            thorough=options.thorough,
            threads=subject.threads,
            progress=progress,
        )
    fields = {
        "ok": json.dumps(verdict.ok),
        "message": json.dumps(verdict.message, ensure_ascii=False),
        "edge": json_array(map(subject.style.label, verdict.edge)) if verdict.edge else "null",
        "flows": str(verdict.flows),
    }
    write(options, json_object(fields) if options.json else [verdict.message, "\n"])
    return 0 if verdict else 1
