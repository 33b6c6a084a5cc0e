"""Which solvers are compared with which."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cutnodes.config.loading import DEFAULTS
from cutnodes.config.solver_entries import solver_entries
from cutnodes.config.sweeps import values
from cutnodes.solvers.registry import SOLVERS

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
    (FORCED_TREES, Pair("cn_1", "gus"), TREES, Pair("cn", "cn_0"), CONTRACTED_TREES),
    (FORCED_FLOWS, Pair("maxflow_cn_1", "maxflow"), FLOWS, Pair("maxflow_cn", "maxflow_cn_0"), FULL_FLOWS),
)


def splitting_pairs(experiment: Mapping[str, Any]) -> dict[Pair, float]:
    """For each problem, the best pair among the experiment's solvers, under the names that it gives them.

    With each comes the largest threshold of the solver that splits: up to that share, a largest block is split off.
    """
    entries = [entry for entry in solver_entries(experiment) if not {"command", "function"} & set(entry)]
    best: dict[Pair, float] = {}
    for pairs in _SPLITTING:
        found = {
            Pair(one["name"], other["name"]): threshold
            for pair in pairs
            for one in entries
            for other in entries
            if tuple(entry.get("solver", entry["name"]) for entry in (one, other)) == pair
            and (threshold := _largest_threshold(experiment, one, pair.split))
        }
        best |= dict(sorted(found.items(), key=lambda item: -item[1])[:1])
    return best


def _largest_threshold(experiment: Mapping[str, Any], entry: Mapping[str, Any], solver: str) -> float:
    given = {**DEFAULTS, **experiment, **entry.get("parameters", {})}["threshold"]
    return SOLVERS[solver].fixed_threshold or max(values(given))
