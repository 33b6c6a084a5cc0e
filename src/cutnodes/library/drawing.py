"""The function that draws."""

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.analysis.node_cuts import NodeCut
from cutnodes.answers.cut import Cut
from cutnodes.library.reading import Reading

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def draw(
    subject: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    cut: Cut | NodeCut | Iterable[Cut] | None = None,
    outages: "DataFrame | None" = None,
    plan: "DataFrame | None" = None,
    paths: Iterable[Sequence[Hashable]] | None = None,
    pos: Any = None,
    title: str | None = None,
    unit: str | None = None,
    **reading: Unpack[Reading],
) -> "Figure":
    """A map of cuts, outages, a plan or paths on the network, or a picture of a cut tree.

    Parameters
    ----------
    subject : Cut, several of them, NodeCut, CutTree, or network
        A network needs one of `cut`, `outages`, `plan` and `paths`. A DataFrame of the outages of all links may stand
        for its network. A tree is drawn beside its network; of a large one, the distribution of its flows is. With
        `pos`, or with a `cut` of a network that is large or has coordinates, a tree gives a map too.
    path : path, optional
        A name that ends in .png, .pdf or .svg, to save the figure as well as return it.
    cut : Cut, several of them, or NodeCut, optional
        A list is drawn whole, and of an iterator such as `min_cuts` the first twelve. For a tree, it is the global
        minimum cut by default.
    outages : pandas.DataFrame, optional
        What `outages`, `worst_outages` or `best_upgrades` gave, or some of its rows.
    plan : pandas.DataFrame, optional
        What `reinforce` gave.
    paths : list of list, optional
        What `disjoint_paths` gave.
    pos : mapping, DataFrame or path, optional
        The nodes' positions: a mapping from nodes to (x, y), or a table with the columns node, x and y. By default
        they are the coordinates of the nodes in the network's file or graph, or else a schematic layout.
    title : str, optional
        The heading, as plain text. A map's own then stands below it.
    unit : str, optional
        That of the capacities, such as "MW".
    **reading
        The options of `read`.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    InputError
        If the answer belongs to another network, or `pos` has none of the nodes.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("aab", "bcc", [5, 1, 2])
    >>> figure = draw(cutnodes.max_flow(network, "a", "c"), pos={"a": (0, 0), "b": (1, 1), "c": (2, 0)}, unit="MW")
    >>> figure.texts[0].get_text()
    'The maximum flow from a to c is 3 MW'
    """
    # Matplotlib takes longer to import than most networks take to solve.
    from cutnodes.drawing.picture_style import picture_format, printable, save_picture
    from cutnodes.drawing.pictures import draw_subject

    if path is not None:
        picture_format(path)
    answers = {"cut": cut, "outages": outages, "plan": plan, "paths": paths}
    given = {keyword: answer for keyword, answer in answers.items() if answer is not None}
    heading = None if title is None else str(title)
    figure = draw_subject(subject, given, pos, heading, printable(unit or ""), dict(reading))
    if path is not None:
        save_picture(figure, path)
    return figure
