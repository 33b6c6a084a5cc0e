"""What every reader gives: the edges as its input lists them."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts, Where


class Repeats(Enum):
    """What it means when a pair of nodes is listed again, arcs apart."""

    #: Parallel edges, always: a multigraph in memory.
    ADD = auto()
    #: Parallel edges, unless all of them are listed in both directions: an undirected file format.
    UNDIRECTED = auto()
    #: The same, but the rows may be arcs if the user says so, and without capacities a pair counts once.
    EDGE_LIST = auto()
    #: The entries of a matrix. They are arcs, but if the matrix is symmetric, two opposite ones are one link.
    MATRIX = auto()


@dataclass
class Listing:
    """Edge i joins `labels[tails[i]]` and `labels[heads[i]]`. Loops and repeats are still there.

    `amounts` is None where there are no capacities. `directed` says which edges are arcs. `notes` are the
    reader's choices, for the summary, and `guesses` those that deserve a warning. `ids` has the user's name for
    each edge. `zones` are the numbers of the nodes that flow may not pass through, and `terminals` those of the
    file's own source and sink. `aliases` has a second name for each node, which need not be unique.
    `positions` has each node's x and y, or NaN.
    """

    labels: Sequence[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    amounts: Amounts | None
    where: Where
    directed: bool | np.ndarray = False
    repeats: Repeats = Repeats.UNDIRECTED
    notes: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    ids: Sequence[Hashable] | None = None
    zones: np.ndarray | None = None
    terminals: tuple[int, int] | None = None
    aliases: Sequence[str] = ()
    positions: np.ndarray | None = None
