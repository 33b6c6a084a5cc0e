"""Whether the first two columns of a table without a header hold the nodes.

Most nodes stand at both ends of edges, so the two columns of nodes share many labels, and others share few.
"""

from collections.abc import Sequence
from itertools import combinations

from cutnodes.networks.capacities.from_text import looks_like_number

#: The kinds of interaction that Cytoscape's manual names.
_INTERACTIONS = frozenset(("pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"))

ARROWS = ("-", "--", "->", "<->", "→")

#: So many rows are compared, and so many columns.
SAMPLE_ROWS, SAMPLE_COLUMNS = 5_000, 30


def is_like_sif(columns: Sequence[set[str]]) -> bool:
    """Whether the second column tells how the first and the third are joined, as in `a pp b`."""
    if len(columns) < 3 or not columns[0].isdisjoint(columns[1]):
        return False
    first, middle, last = columns[:3]
    if middle <= {"", *ARROWS}:
        return False
    if middle <= _INTERACTIONS:
        return True
    last = last - {""}
    if not any(map(looks_like_number, last)):
        return not first.isdisjoint(last) or len(middle) < len(last)
    is_alike = all(map(looks_like_number, first)) and not any(map(looks_like_number, middle))
    return is_alike and _shared(first, last) >= 0.25 and len(middle) < len(first | last)


def are_in_doubt(columns: Sequence[set[str]], capacity: int | None) -> bool:
    """`columns` are the sets of their cells. `capacity` is the position of the one that the user chose."""
    others = [position for position in range(len(columns)) if position != capacity]
    shares = [_shared(columns[one], columns[other]) for one, other in combinations(others, 2)]
    first, rival = shares[0], max(shares[1:], default=0)
    if len(columns) == 3:
        # In `L1,1,2`, the third column would pass for the capacities.
        is_named = not any(map(looks_like_number, columns[0])) and all(map(looks_like_number, columns[1] | columns[2]))
        return (
            not first
            and rival >= (0.25 if is_named else 0.01)
            and (is_named or not any(map(looks_like_number, columns[2])))
        )
    if capacity == 2:
        return not first and rival > 0
    return first <= 2 * rival


def _shared(one: set[str], other: set[str]) -> float:
    """The share of their labels that both have. Two columns of 0 and 1 are flags, and no nodes."""
    both, either = (one & other) - {""}, (one | other) - {""}
    return len(both) / len(either) if len(either) > 2 else 0
