"""Which picture suits the arguments of `draw`."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from cutnodes.analysis.node_cuts import NodeCut
from cutnodes.answers.cut import Cut
from cutnodes.answers.cut_tree import CutTree
from cutnodes.drawing.highlights import (
    MOST_NAMED,
    Highlights,
    cut_highlights,
    cuts_highlights,
    node_cut_highlights,
    path_highlights,
    path_nodes,
)
from cutnodes.drawing.maps import draw_map
from cutnodes.drawing.node_placement import own_positions
from cutnodes.drawing.table_highlights import table_highlights
from cutnodes.drawing.tree_pictures import draw_tree, fits_beside_tree
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network


def draw_subject(
    subject: Any, answers: dict[str, Any], pos: Any, title: str | None, unit: str, reading: dict[str, Any]
) -> Figure:
    """`answers` has those of the keywords cut, outages, plan and paths that were given."""
    if len(answers) > 1:
        raise InputError(f"a picture shows either {' or '.join(answers)}. Draw one for each.")
    kind, answer = next(iter(answers.items()), (None, None))
    if isinstance(subject, CutTree) and (kind is None or isinstance(answer, Cut)):
        network = as_network(subject.whole_network(), **reading)
        return draw_cut_tree(subject, answer, None if pos is None else own_positions(network, pos), title, unit)
    if kind is None and isinstance(subject, Cut | NodeCut | list | tuple | Iterator):
        network, marked = _of_cuts(None, subject, unit)
        network = as_network(network, **reading)
    elif kind is None:
        network = as_network(_network_of_table(subject), **reading)
        marked = table_highlights(network, subject, unit)
    else:
        whole = subject.whole_network() if isinstance(subject, CutTree) else subject
        whole = whole.network if isinstance(whole, Cut | NodeCut) else whole
        network = as_network(whole, needs_capacities=False, **reading)
        if kind == "cut":
            marked = _of_cuts(network, answer, unit)[1]
        elif kind == "paths":
            marked = path_highlights(network, path_nodes(network, answer))
        else:
            marked = table_highlights(network, answer, unit)
    return draw_map(network, own_positions(network, pos), marked, title)


def draw_cut_tree(tree: CutTree, cut: Cut | None, given: np.ndarray | None, title: str | None, unit: str) -> Figure:
    """A map if positions are `given`, or if a cut is and the network has its own or is large."""
    network = tree.whole_network()
    suits_map = network.positions is not None or not fits_beside_tree(network)
    wants_map = given is not None or (cut is not None and suits_map)
    if cut is not None:
        _check_network(network, cut)
    elif network.node_count > 1:
        cut = tree.global_min_cut()
    if cut is None or not wants_map:
        return draw_tree(tree, cut, title, unit)
    return draw_map(network, network.positions if given is None else given, cut_highlights(cut, unit), title)


def _of_cuts(network: Network | None, given: Any, unit: str) -> tuple[Network, Highlights]:
    """Of one cut or several, with their network. An iterator may have very many."""
    if isinstance(given, Cut | NodeCut):
        _check_network(network or given.network, given)
        return given.network, cut_highlights(given, unit) if isinstance(given, Cut) else node_cut_highlights(given)
    is_lazy = isinstance(given, Iterator)
    cuts = list(islice(given, MOST_NAMED + 1)) if is_lazy else given if isinstance(given, list | tuple) else [given]
    for cut in cuts:
        if not isinstance(cut, Cut):
            raise InputError(
                f"a cut must be a Cut, as max_flow and min_cuts give, not a {type(cut).__name__}."
                + " For paths, use draw(network, paths=paths)." * isinstance(cut, list)
            )
        _check_network(network or cuts[0].network, cut)
    marked = cuts_highlights(cuts, MOST_NAMED if is_lazy else len(cuts), unit)
    return cuts[0].network, marked


def _check_network(network: Network, cut: Cut | NodeCut) -> None:
    if cut.network.labels is not network.labels and list(cut.network.labels) != list(network.labels):
        raise InputError("the cut belongs to another network than the one to draw")


def _network_of_table(table: Any) -> Network:
    """A ranking of all links lists the network."""
    columns = set(getattr(table, "columns", ()))
    if columns & {"loss", "gain"} and {"source", "target"} <= columns:
        ends = (table.attrs.get(end, []) for end in ("source", "target"))
        return Network.from_edges(table["source"], table["target"], nodes=[node for end in ends for node in end])
    if "loss" in columns or ("cost" in columns and "goal" in table.attrs):
        keyword = "outages" if "loss" in columns else "plan"
        raise InputError(f"this table does not list the network's links. Use draw(network, {keyword}=table).")
    raise InputError(
        f"draw takes a CutTree, a Cut or a table of outages, not a {type(table).__name__} alone. "
        "Use draw(cut_tree(network)), draw(max_flow(network, s, t)) or draw(network, outages=table)."
    )
