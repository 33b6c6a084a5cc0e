"""The arguments of a question, from the caller's labels and units to node numbers and exact values."""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.limits import MAX_DECIMALS
from cutnodes.networks.network import Network

#: Several labels. No label is a list or an array, since neither is hashable, whereas a tuple may be one.
Many: TypeAlias = list[Any] | np.ndarray

#: A finite capacity, or `math.inf`.
Exact: TypeAlias = Fraction | float


class Pairs(NamedTuple):
    sources: np.ndarray
    targets: np.ndarray
    is_single: bool = False


def labels_of(network: Network, nodes: np.ndarray) -> list[Hashable]:
    return list(map(network.labels.__getitem__, nodes.tolist()))


def pair_of(network: Network, s: Hashable, t: Hashable) -> tuple[int, int]:
    source, target = network.index(s), network.index(t)
    if source == target:
        raise InputError(f"both nodes are {shown(s)}. Name two different nodes.")
    return source, target


def pairs_of(network: Network, s: Any, t: Any) -> Pairs:
    """One pair of labels, two equally long lists of them, or one label and a list."""
    if not is_many(s) and not is_many(t):
        source, target = pair_of(network, s, t)
        return Pairs(np.array([source]), np.array([target]), is_single=True)
    sources, targets = (network.indices(ends) if is_many(ends) else network.index(ends) for ends in (s, t))
    if is_many(s) and is_many(t) and np.size(sources) != np.size(targets):
        raise InputError(f"the two lists of nodes differ in length: {len(s):,} and {len(t):,}")
    sources, targets = np.broadcast_arrays(sources, targets)
    if (same := sources == targets).any():
        pair = int(np.argmax(same))
        node = shown(network.labels[sources[pair]])
        raise InputError(f"pair {pair}: both nodes are {node}. A flow needs two different nodes.")
    return Pairs(sources, targets)


def is_many(labels: object) -> bool:
    if isinstance(labels, np.ndarray) and labels.ndim != 1:
        raise InputError(f"an array of nodes must have one dimension, not the shape {labels.shape}")
    return isinstance(labels, range) or not isinstance(labels, Hashable)


def exact_capacity(value: object, place: str) -> Exact:
    """A number or numeral as a network would take it, so that 0.1 is one tenth."""
    try:
        amounts = amounts_of([value], lambda _: place)
    except InputError:
        amounts = None
    if amounts is None or abs(amounts.places[0]) > MAX_DECIMALS:
        raise InputError(f"{place}: {shown(value)} is no capacity. Give a number from 0 up, such as 2.5, or inf.")
    if amounts.infinite[0]:
        return math.inf
    return int(amounts.digits[0]) * Fraction(10) ** -int(amounts.places[0])


def listed_nodes(network: Network, labels: Iterable[Hashable], taker: str) -> np.ndarray:
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InputError(f"{taker} takes a list of nodes, not {shown(labels)}. Put them in brackets.")
    return network.indices(labels)


def matrix_nodes(network: Network, labels: Iterable[Hashable] | None) -> np.ndarray:
    """The nodes of a matrix of flows, if it would take at most half of the free memory."""
    nodes = np.arange(network.node_count) if labels is None else listed_nodes(network, labels, "a matrix")
    check_memory(
        8 * len(nodes) ** 2,
        f"a matrix of {len(nodes):,} by {len(nodes):,} flows",
        "Name fewer nodes, or ask for the pairs that you need.",
    )
    return nodes


def check_memory(size: int, what: str, hint: str) -> None:
    import psutil

    free = psutil.virtual_memory().available
    if 2 * size > free:
        raise InputError(
            f"{what} would take {size / 1e9:,.1f} GB, over half of the {free / 1e9:,.1f} GB that are free. {hint}"
        )
