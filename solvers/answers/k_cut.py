"""A division of the nodes into several groups, in the caller's labels and units."""

from collections.abc import Hashable
from dataclasses import dataclass

from cutnodes.solvers.answers.cut import Edge


@dataclass(frozen=True)
class KCut:
    """The `groups`, largest first, the `edges` between them as (u, v, capacity), and the total `value` of those."""

    value: float
    groups: list[list[Hashable]]
    edges: list[Edge]
