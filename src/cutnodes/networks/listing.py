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
    #: The same, but if only some are listed in both directions, the user must say what that means.
    EDGE_LIST = auto()
    #: Arcs. If each has its opposite, the two are one link.
    ARCS = auto()
    #: The same for the entries of a matrix, which may also be half of a symmetric one.
    MATRIX = auto()


@dataclass
class Listing:
    """Edge i joins `labels[tails[i]]` and `labels[heads[i]]`. Loops and repeats are still there.

    `amounts` is None where there are no capacities. Then a pair that is listed again may count once, or be refused
    with the `repeat_question`. `directed` says which edges are arcs. `notes` are the reader's choices, for the summary.
    `rows` has each edge's position in the input, unless that is its own, and `ids` the user's name for each such
    position. `zones` are the numbers of the nodes that flow may not pass through, and `terminals` those of the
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
    counts_pairs_once: bool = False
    repeat_question: str = ""
    rows: np.ndarray | None = None
    ids: Sequence[Hashable] | None = None
    zones: np.ndarray | None = None
    terminals: tuple[int, int] | None = None
    aliases: Sequence[str] = ()
    positions: np.ndarray | None = None

    def select(self, edges: np.ndarray) -> None:
        """Keep the edges with these numbers."""
        where = self.where
        self.tails, self.heads, self.where = self.tails[edges], self.heads[edges], lambda edge: where(int(edges[edge]))
        self.amounts = self.amounts and self.amounts.take(edges)
        self.directed = self.directed if isinstance(self.directed, bool) else self.directed[edges]
        self.rows = edges if self.rows is None else self.rows[edges]

    def add_directions(self, backward: Amounts, always: bool = False) -> None:
        """Give each edge a capacity from head to tail. Where that differs, or `always`, it becomes an arc each way."""
        assert self.amounts is not None
        there, back, count = self.amounts.shortened(), backward.shortened(), len(self.tails)
        differs = np.any([one != other for one, other in zip(there[:3], back[:3], strict=True)], axis=0) | always
        has_back = differs & ~back.are_zero()
        has_forward = ~(has_back & there.are_zero())
        edges, is_back = np.divmod(np.flatnonzero(np.column_stack((has_forward, has_back))), 2)
        self.select(edges)
        self.tails, self.heads = np.where(is_back, self.heads, self.tails), np.where(is_back, self.tails, self.heads)
        self.amounts = there.followed_by(back).take(edges + count * is_back)._replace(filled=there.filled)
        self.directed, self.repeats = differs[edges], Repeats.ADD
