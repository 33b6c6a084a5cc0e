"""A division of the nodes into several groups, in the caller's labels and units."""

from collections.abc import Hashable
from dataclasses import dataclass

from cutnodes.answers.cut import Edge


@dataclass(frozen=True)
class KCut:
    """A division of the nodes into k groups.

    Attributes
    ----------
    value : int or float
        The total capacity of the `edges`.
    groups : list of list
        The nodes of each group, the largest first.
    edges : list of (u, v, capacity)
        The edges between groups.
    """

    value: float
    groups: list[list[Hashable]]
    edges: list[Edge]
