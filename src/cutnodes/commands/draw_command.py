"""The command that draws."""

from argparse import Namespace
from typing import TYPE_CHECKING

import cutnodes
from cutnodes.analysis.short_paths import capacities_as_lengths, disjoint_routes
from cutnodes.commands.outage_commands import groups_of
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, stop_tidily
from cutnodes.networks.errors import InputError
from cutnodes.networks.options import Options

if TYPE_CHECKING:
    from cutnodes.drawing.highlights import Highlights

#: The options that each choose what a map shows.
_CHOICES = ("min_cuts", "outages", "best_upgrades", "reach", "node_cut", "paths")
#: The options that need one of some others.
_NEEDS = {
    "below": ("min_cuts",),
    "groups": ("outages",),
    "group_by": ("groups",),
    "worst": ("outages",),
    "candidates": ("best_upgrades", "reach"),
    "survive": ("reach",),
    "time_limit": ("worst", "reach"),
    "length": ("paths",),
}


def draw(options: Namespace) -> None:
    # Matplotlib is slow to import, and only this command needs it.
    from cutnodes.drawing.maps import draw_map
    from cutnodes.drawing.node_placement import own_positions
    from cutnodes.drawing.picture_style import picture_format, printable, save_picture
    from cutnodes.drawing.pictures import draw_cut_tree
    from cutnodes.drawing.table_highlights import table_highlights
    from cutnodes.drawing.tree_pictures import fits_beside_tree

    picture_format(options.output)
    choice, unit = _checked_choice(options), printable(options.unit or "")
    subject = Subject(options, needs_capacities=choice not in ("node_cut", "paths"))
    network = subject.whole_network()
    if subject.solver and (options.sources or choice):
        raise InputError("--solver names a cut tree solver, and this picture needs no tree. Leave it out.")
    # A faulty table of positions is refused before anything is solved.
    positions = own_positions(network, options.pos)
    pair = options.ends or list(network.terminals or ())
    suits_tree = positions is None and fits_beside_tree(network) and not network.is_directed and network.zones is None
    unproven = None
    if choice or options.sources or (pair and not subject.solver and not suits_tree):
        try:
            marked = _highlights(options, subject, choice, unit)
        except cutnodes.TimeLimitError as error:
            if error.best is None:
                raise
            marked, unproven = table_highlights(network, error.best, unit), error
        figure = draw_map(network, positions, marked, options.title)
    else:
        cut = subject.cut(pair) if pair else None
        figure = draw_cut_tree(subject.tree, cut, positions if options.pos else None, options.title, unit)
    with stop_tidily():
        save_picture(figure, options.output)
    if unproven:
        raise unproven


def _checked_choice(options: Namespace) -> str | None:
    def flags(names: list[str] | tuple[str, ...], joint: str) -> str:
        return joint.join(f"--{name.replace('_', '-')}" for name in names)

    given = {name for name, value in vars(options).items() if value is not None and value is not False}
    for names in (_CHOICES, ("groups", "worst")):
        if len(both := [name for name in names if name in given]) > 1:
            raise InputError(f"a picture shows either {flags(both, ' or ')}. Draw one for each.")
    if "groups" in given and given.isdisjoint(_CHOICES):
        options.outages = "links"
        given.add("outages")
    for name, needed in _NEEDS.items():
        if name in given and given.isdisjoint(needed):
            raise InputError(f"{flags([name], '')} goes with {flags(needed, ' or ')}")
    if options.min_cuts is not None and options.min_cuts < 1:
        raise InputError(f"--min-cuts is {options.min_cuts}. Give the most cuts to draw, from 1 up.")
    return next((name for name in _CHOICES if name in given), None)


def _highlights(options: Namespace, subject: Subject, choice: str | None, unit: str) -> "Highlights":
    from cutnodes.analysis.planning.reinforce import find_plan
    from cutnodes.analysis.planning.time_limit import Watch
    from cutnodes.drawing import highlights
    from cutnodes.drawing.table_highlights import table_highlights

    network = subject.whole_network()
    s, t = sides_of(options, network)
    if choice is None:
        return highlights.cut_highlights(cutnodes.max_flow(network, s, t), unit)
    if choice == "min_cuts":
        cuts = cutnodes.min_cuts(network, s, t, below=options.below)
        return highlights.cuts_highlights(cuts, options.min_cuts, unit)
    if choice == "node_cut":
        return highlights.node_cut_highlights(cutnodes.min_node_cut(network, s, t))
    if choice == "paths":
        lengths = capacities_as_lengths(network) if options.length else None
        routes = disjoint_routes(network, s, t, options.paths, lengths)
        amounts = None if lengths is None else [lengths.scale.amount(route.length) for route in routes]
        return highlights.path_highlights(network, [route.nodes for route in routes], amounts, unit)
    of, limit = options.outages, options.time_limit
    groups = groups_of(options, network, of)
    with progress_bar("solving") as progress:
        if choice == "best_upgrades":
            table = cutnodes.best_upgrades(network, s, t, options.candidates, progress=progress)
        elif choice == "reach":
            counts_links = Options(capacity=options.capacity).ignores_capacities
            question = options.reach, options.candidates, options.survive or 0
            table = find_plan(network, s, t, *question, counts_links, Watch(limit, progress)).proven()
        elif options.worst is not None:
            table = cutnodes.worst_outages(network, s, t, options.worst, of, time_limit=limit, progress=progress)
        else:
            table = cutnodes.outages(network, s, t, of, groups=groups, threads=subject.threads, progress=progress)
    return table_highlights(network, table, unit)
