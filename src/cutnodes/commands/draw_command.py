"""The command that draws."""

from argparse import Namespace

import cutnodes
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, stop_tidily
from cutnodes.networks.errors import InputError


def draw(options: Namespace) -> None:
    # Matplotlib is slow to import, and only this command needs it.
    from cutnodes.drawing.own_positions import own_positions
    from cutnodes.drawing.picture_style import picture_format
    from cutnodes.drawing.pictures import fits_beside_tree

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
            table = cutnodes.outages(network, *ends, options.outages, threads=subject.threads, progress=progress)
    elif has_no_tree or (options.ends and not subject.solver and not (positions is None and fits_beside_tree(network))):
        cut = cutnodes.max_flow(network, *sides_of(options, network))
    else:
        cut, shown = subject.cut(options.ends) if options.ends else None, subject.tree
    with stop_tidily():
        pos = None if options.pos is None or positions is None else dict(zip(network.labels, positions, strict=True))
        cutnodes.draw(network if shown is None else shown, options.output, cut=cut, outages=table, pos=pos)
