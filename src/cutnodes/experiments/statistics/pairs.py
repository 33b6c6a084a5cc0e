"""Which solvers are compared with which."""

from typing import NamedTuple

KINDS = {"tree": "Cut tree", "flow": "Single flow", "global": "Global minimum cut"}


class Pair(NamedTuple):
    """A solver that splits the network at its cut nodes, and the one that it is meant to beat."""

    split: str
    whole: str


class Design(NamedTuple):
    """An experiment that compares fixed pairs, and not each solver with a baseline."""

    family: str
    pairs: tuple[Pair, ...]
    columns: tuple[str, ...]  # the solvers that it shows, in their order


TREES, FLOWS = Pair("cn", "gus"), Pair("maxflow_cn", "maxflow")
FORCED_TREES, FORCED_FLOWS = Pair("cn_1", "cn_0"), Pair("maxflow_cn_1", "maxflow_cn_0")
CONTRACTED_TREES, FULL_FLOWS = Pair("cn_gh", "gh"), Pair("maxflow_cn_full", "maxflow_full")

#: For each problem, the pairs that show whether splitting pays, the most telling first.
_SPLITTING = (
    (FORCED_TREES, Pair("cn_1", "gus"), TREES, CONTRACTED_TREES),
    (FORCED_FLOWS, Pair("maxflow_cn_1", "maxflow"), FLOWS, FULL_FLOWS),
)


def splitting_pairs(solvers: list[str]) -> list[Pair]:
    """For each problem, the best pair among these solvers, if there is one."""
    found = ([pair for pair in pairs if set(pair) <= set(solvers)] for pairs in _SPLITTING)
    return [pairs[0] for pairs in found if pairs]
