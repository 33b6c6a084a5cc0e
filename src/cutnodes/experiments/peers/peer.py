"""What another library's solver must offer to be timed beside ours."""

import importlib.metadata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, Settings, TreeAnswer


@dataclass(frozen=True)
class Call:
    """A solve on a graph that is already built. Calling it is what a clock times."""

    solve: Callable[[], Any]
    #: Turns the latest result of `solve` into our form, off the clock.
    answer: Callable[[Any], TreeAnswer | FlowAnswer]

    def __call__(self) -> Any:
        return self.solve()


@dataclass(frozen=True)
class Peer:
    """Like a solver of ours, but it may be absent, or unable to take a network."""

    name: str
    kind: str
    title: str
    prepare: Callable[[Network, Settings], Call]
    #: Raises PeerMissing if the library cannot be used here.
    version: Callable[[], str]
    #: Why the library cannot solve this network exactly, or None.
    refuses: Callable[[Network], str | None] = lambda network: None
    #: The settings that it reads, beyond source and sink.
    reads: tuple[str, ...] = ()

    def missing(self) -> str | None:
        """Why the library cannot be used here, or None."""
        try:
            self.version()
        except PeerMissing as error:
            return str(error)
        return None


class PeerMissing(Exception):
    """The message says what to install."""


def package_version(package: str) -> str:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        raise PeerMissing(f"not installed (pip install {package})") from None


def refuses_empty(network: Network) -> str | None:
    return None if network.node_count else "it needs at least one node"


def both_directions(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Tails, heads and capacities of two opposite arcs for each edge."""
    return (
        np.concatenate([network.tails, network.heads]),
        np.concatenate([network.heads, network.tails]),
        np.tile(network.capacities, 2),
    )


def side_of(network: Network, nodes: Any) -> np.ndarray:
    side = np.zeros(network.node_count, dtype=bool)
    side[nodes] = True
    return side


def rooted_tree(node_count: int, edges: Iterable[tuple[int, int, float]]) -> TreeAnswer:
    """Hang a tree, given as weighted edges, on node 0."""
    # Listing the peers must not load Numba.
    from cutnodes.solvers.shared.rooting import root_tree

    tails, heads, weights = np.array(list(edges), dtype=np.int64).reshape(-1, 3).T.copy()
    answer = TreeAnswer(np.empty(node_count, dtype=np.int32), np.empty(node_count, dtype=np.int64))
    root_tree(tails.astype(np.int32), heads.astype(np.int32), weights, answer.parent, answer.weight)
    return answer
