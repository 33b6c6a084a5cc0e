"""Rings whose weighted degrees are equal or nearly so. A flow on one may have to go all the way round."""

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import fixed_size_family
from cutnodes.generators.stream import Stream

RING_CAPACITY = 1000
TOURS, HEAVIEST_TOUR, NODES_FOR_A_REVERSAL = 4, 999, 20


def _even_wheel(n: int, stream: Stream) -> np.ndarray:
    hub = n - 1
    spokes = np.column_stack([np.arange(hub), np.full(hub, hub)])
    return np.concatenate([pieces.weighted(pieces.ring(hub), n - 2), pieces.weighted(spokes, 2)])


def _bicycle_wheel(n: int, stream: Stream) -> np.ndarray:
    rim = np.arange(n - 2)
    spokes = pieces.weighted(np.column_stack([rim, n - 2 + rim % 2]), 4)
    return np.concatenate([pieces.weighted(pieces.ring(n - 2), n - 3), spokes, [[n - 2, n - 1, 2]]])


def _noisy_ring(n: int, stream: Stream) -> np.ndarray:
    chords = pieces.random_pairs(n, n // 2, stream)
    return np.concatenate([pieces.weighted(pieces.ring(n), RING_CAPACITY), pieces.weighted(chords, 1)])


def _tour(n: int, stream: Stream) -> np.ndarray:
    """The nodes in order, but for stretches that are reversed. Gaps between rare draws give their lengths."""
    lengths = 2 + np.diff(np.flatnonzero(stream.below(NODES_FOR_A_REVERSAL, n) == 0), prepend=-1)
    stops = np.arange(n)
    for start, length in zip(stream.below(n, len(lengths)).tolist(), lengths.tolist(), strict=True):
        stops[start : start + length] = np.flip(stops[start : start + length]).copy()
    return pieces.weighted(stops[pieces.ring(n)], 1 + stream.below(HEAVIEST_TOUR, 1))


def _tours(n: int, stream: Stream) -> np.ndarray:
    return np.concatenate([_tour(n, stream) for _ in range(TOURS)])


WHEEL_FAMILY = fixed_size_family(_even_wheel, lambda n: 2 * (n - 1), lambda n: n, fewest_nodes=4)
BICYCLE_FAMILY = fixed_size_family(_bicycle_wheel, lambda n: 2 * n - 3, lambda n: n, fewest_nodes=5)
RING_FAMILY = fixed_size_family(_noisy_ring, lambda n: n + n // 2, lambda n: RING_CAPACITY, fewest_nodes=3)
TOURS_FAMILY = fixed_size_family(_tours, lambda n: TOURS * n, lambda n: HEAVIEST_TOUR, fewest_nodes=3)
