"""What a solver is asked and what it answers, in node numbers and integer capacities."""

from typing import NamedTuple

import numpy as np

from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network

#: The paper splits a network unless a block has more than this share of the nodes.
PAPER_THRESHOLD = 0.8

#: The flow kernels of the paper's solvers. The first is the default.
KERNELS = ("tuned", "plain")

#: The entries of an answer's `work` array. They are the same on every machine.
WORK_COUNTERS = ("flows", "pushes", "relabels", "arcs_scanned")
FLOWS, PUSHES, RELABELS, ARCS_SCANNED = range(len(WORK_COUNTERS))

#: The entries of an answer's `laps` array, in nanoseconds. A last entry is the stopwatch's own.
PHASES = ("blocks", "subgraphs", "flows", "joining")
FINDING_BLOCKS, BUILDING, FLOWING, JOINING = range(len(PHASES))


class Settings(NamedTuple):
    """A solver reads the settings that apply to it."""

    source: int = 0
    sink: int = -1
    threshold: float = PAPER_THRESHOLD
    threads: int = 1
    kernel: str = KERNELS[0]

    def terminals(self, network: Network) -> tuple[int, int]:
        """The source and the sink as two different node numbers. Negative ones count from the end."""
        nodes = range(network.node_count)
        if len(nodes) < 2:
            raise InputError(f"a flow needs two different nodes, and the network has {len(nodes)}")
        source, sink = nodes[self.source], nodes[self.sink]
        if source == sink:
            raise InputError(f"source and sink are both {network.labels[source]!r}. Name two different nodes.")
        return source, sink


class TreeAnswer(NamedTuple):
    """A rooted cut tree: node v hangs on `parent[v]` by an edge of `weight[v]`. The root has -1 and 0."""

    parent: np.ndarray
    weight: np.ndarray
    work: np.ndarray | None = None
    laps: np.ndarray | None = None


class FlowAnswer(NamedTuple):
    """A maximum flow's value and a minimum cut, whose `side` is True for the nodes with the source.

    `edge_flow`, where a solver gives it, runs from each edge's tail to its head, or back if negative.
    """

    value: int
    side: np.ndarray
    work: np.ndarray | None = None
    edge_flow: np.ndarray | None = None
    laps: np.ndarray | None = None


#: The entries of a `control` array, through which another thread watches a kernel and asks it to stop.
DONE, STOP = range(2)


def new_control() -> np.ndarray:
    return np.zeros(2, np.int64)


def new_work() -> np.ndarray:
    return np.zeros(len(WORK_COUNTERS), np.int64)


def new_laps() -> np.ndarray:
    return np.zeros(len(PHASES) + 1, np.int64)
