"""PATHGEN and TREEGEN as Goldberg and Tsioutsiouliklis published them, draw for draw.

A spanning tree has capacities up to 100P, and the random edges on top of it up to 100.
"""

from functools import partial

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.family import CAPACITY_SPAN, Shape, WeightedFamily

#: Park and Miller's generator multiplies its state by MULTIPLIER, modulo a prime. A state of 0 would stay 0.
MULTIPLIER, MODULUS = 16807, 2**31 - 1


def _states(seed: int, start: int, count: int) -> np.ndarray:
    """The states of `count` draws, after the first `start`."""
    states = np.array([seed * pow(MULTIPLIER, start + 1, MODULUS) % MODULUS], np.int64)
    while len(states) < count:
        states = np.concatenate([states, states * pow(MULTIPLIER, len(states), MODULUS) % MODULUS])
    return states[:count]


def _random_edges(n: int, count: int, seed: int, drawn: int) -> list[np.ndarray]:
    """An edge takes three draws. A loop takes two and is dropped, so each batch ends at its first loop."""
    batches = []
    while count:
        draws = _states(seed, drawn, 3 * min(count, n)).reshape(-1, 3)
        batch = draws % [n, n, CAPACITY_SPAN] + [0, 0, 1]
        loops = np.flatnonzero(batch[:, 0] == batch[:, 1])
        kept = int(loops[0]) if loops.size else len(batch)
        batches.append(batch[:kept])
        count, drawn = count - kept, drawn + 3 * kept + 2 * bool(loops.size)
    return batches


def _edges(is_path: bool, shape: Shape, scale: int, seed: int) -> np.ndarray:
    n, m, k = shape
    children = np.arange(1, n)
    on_path = min(k, n - 1) if is_path else 0
    tree_draws = 2 * (n - 1) - on_path
    draws = _states(seed, n, tree_draws)
    choices = k if is_path else (children - 1) % k + 1
    parents = np.concatenate([np.arange(on_path), draws[on_path::2] % choices])
    capacities = 1 + np.concatenate([draws[:on_path], draws[on_path + 1 :: 2]]) % (CAPACITY_SPAN * scale)
    tree = np.column_stack([parents, children, capacities])
    return np.concatenate([tree, *_random_edges(n, m - len(tree), seed, n + tree_draws)])


def _family(is_path: bool, k_meaning: str) -> WeightedFamily:
    return WeightedFamily(
        partial(_edges, is_path),
        pieces.any_connected,
        heaviest=lambda n: CAPACITY_SPAN,
        k_meaning=k_meaning,
        seeds=(1, MODULUS - 1),
        k_counts_nodes=True,
    )


PATH_FAMILY = _family(True, "the number of edges on the path")
TREE_FAMILY = _family(False, "the number of nodes that others may hang on")
