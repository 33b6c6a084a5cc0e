"""The function that draws."""

import os
from typing import TYPE_CHECKING, Any, Unpack

from cutnodes.answers.cut import Cut
from cutnodes.library.reading import Reading

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def draw(
    subject: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    cut: Cut | None = None,
    outages: "DataFrame | None" = None,
    pos: Any = None,
    **reading: Unpack[Reading],
) -> "Figure":
    """A map of a cut or of outages on the network, or a picture of a cut tree.

    Parameters
    ----------
    subject : Cut, DataFrame of outages, network or CutTree
        A network needs `cut` or `outages`. A tree is drawn beside its network; of a large one, the distribution of
        its flows is. With `pos`, or with a `cut` of a network that is large or has coordinates, a tree gives a map too.
    path : path, optional
        A name that ends in .png, .pdf or .svg, to save the figure as well as return it.
    cut : Cut, optional
        For a tree, it is the global minimum cut by default.
    outages : pandas.DataFrame, optional
        What `outages` or `best_upgrades` gave, or some of its rows.
    pos : mapping, DataFrame or path, optional
        The nodes' positions: a mapping from nodes to (x, y), or a table with the columns node, x and y. By default
        they are the coordinates in the network's file, or else a schematic layout.
    **reading
        The options of `read`.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    InputError
        If the cut or the table belongs to another network, or `pos` has none of the nodes.

    Examples
    --------
    >>> import cutnodes
    >>> network = cutnodes.Network.from_edges("aab", "bcc", [5, 1, 2])
    >>> figure = draw(cutnodes.max_flow(network, "a", "c"), pos={"a": (0, 0), "b": (1, 1), "c": (2, 0)})
    >>> figure.texts[0].get_text()
    'The maximum flow from a to c is 3'
    """
    # Matplotlib takes longer to import than most networks take to solve.
    from cutnodes.drawing.picture_style import picture_format, save_picture
    from cutnodes.drawing.pictures import draw_subject

    if path is not None:
        picture_format(path)
    figure = draw_subject(subject, cut, outages, pos, dict(reading))
    if path is not None:
        save_picture(figure, path)
    return figure
