"""Networks from a seed: a shape, a law for its capacities, something laid over it, and a numbering."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from cutnodes.generators import pieces
from cutnodes.generators.families import generate
from cutnodes.generators.stream import Stream
from cutnodes.networks.network import Network

#: Makes the rows of tail, head and capacity for so many nodes.
Shape = Callable[[int, Stream], np.ndarray]

HARD_FAMILIES = (
    *("road", "road_zones", "mesh_log", "cubic_log", "clusters", "path_heavy", "tree_heavy"),
    *("even_wheel", "bicycle_wheel", "ring_noise", "tours"),
)


def family(name: str, **shares: float) -> Shape:
    """The shape of a family, with its own capacities. `shares` are parameters as multiples of n."""

    def shape(n: int, stream: Stream) -> np.ndarray:
        sizes: dict[str, Any] = {key: int(share * n) for key, share in shares.items()}
        network = generate(name, n=n, seed=1 + int(stream.below(10**6, 1)[0]), **sizes)
        return np.column_stack([network.tails, network.heads, network.capacities])

    return shape


def unit(*edges: np.ndarray) -> np.ndarray:
    return pieces.weighted(np.concatenate(edges), 1)


def strides(n: int, *steps: int) -> np.ndarray:
    return unit(*(pieces.ring(n, step) for step in steps))


def cliques(n: int, size: int) -> np.ndarray:
    """A chain of cliques, each tied to the next by two edges."""
    pairs = np.column_stack(np.triu_indices(size, 1))
    starts = np.arange(0, n - size + 1, size)
    return unit((starts[:, None, None] + pairs).reshape(-1, 2), *(pieces.path_through(starts + end) for end in (0, 1)))


def hierarchy(n: int, stream: Stream) -> np.ndarray:
    """Each node has three edges, whose lengths in the numbering are spread over all scales."""
    nodes = np.repeat(np.arange(n), 3)
    reach = 2 << stream.below(1 + stream.below(n.bit_length(), len(nodes)), len(nodes))
    return unit(np.column_stack([nodes, (nodes ^ stream.below(reach, len(nodes))) % n]))


def skewed(n: int, stream: Stream) -> np.ndarray:
    """Each node picks two earlier ones, and prefers the earliest."""
    nodes = np.repeat(np.arange(1, n), 2)
    return unit(np.column_stack([nodes, stream.below(1 + stream.below(nodes, len(nodes)), len(nodes))]))


def halin(n: int, stream: Stream) -> np.ndarray:
    """A binary tree with a ring through its leaves."""
    nodes = np.arange(1, n)
    return unit(np.column_stack([nodes, (nodes - 1) // 2]), n // 2 + pieces.ring(n - n // 2))


SHAPES: dict[str, Shape] = {
    name: family(name) for name in (*HARD_FAMILIES, "grid", "ladder", "wheel", "double_cycle")
} | {
    "random": family("random", m=3),
    "path": family("path", m=1.4, k=0.25),
    "strip": lambda n, stream: unit(pieces.lattice(n, 6)),
    "band": lambda n, stream: strides(n, 1, 20),
    "torus": lambda n, stream: strides(n, 1, math.isqrt(n)),
    "cube": lambda n, stream: strides(n, 1, round(n ** (1 / 3)), round(n ** (2 / 3))),
    "cliques": lambda n, stream: cliques(n, 6),
    "bipartite": lambda n, stream: unit(np.column_stack([np.arange(3 * n) // 3, np.arange(3 * n) % 3])),
    "hierarchy": hierarchy,
    "skewed": skewed,
    "halin": halin,
}

LAWS = {
    "own": lambda rows, stream: rows[:, 2],
    "unit": lambda rows, stream: 1,
    "uniform": lambda rows, stream: 1 + stream.below(1000, len(rows)),
    "nearly_equal": lambda rows, stream: 1000 + stream.below(10, len(rows)),
    "classes": lambda rows, stream: 600 << stream.below(1 + stream.below(5, len(rows)), len(rows)),
    "spread": lambda rows, stream: (8 + stream.below(8, len(rows))) << stream.below(30, len(rows)),
    "half_heavy": lambda rows, stream: 1 + 9999 * stream.below(2, len(rows)),
    "rising": lambda rows, stream: 1 + rows[:, :2].min(axis=1),
    "by_node": lambda rows, stream: (1 << stream.below(10, rows[:, :2].max() + 1))[rows[:, :2]].prod(axis=1),
}

#: Edges of capacity 1, beside capacities that are multiplied by 100.
OVERLAYS = {
    "plain": lambda n, stream: np.empty((0, 2), np.int64),
    "chords": lambda n, stream: pieces.random_pairs(n, n // 4, stream),
    "hub": lambda n, stream: np.column_stack([np.arange(n), np.full(n, n)]),
}

NUMBERINGS = {
    "in_order": lambda n, stream: np.arange(n),
    "reversed": lambda n, stream: np.arange(n)[::-1],
    "shuffled": lambda n, stream: stream.permutation(n),
}


def build(
    n: int, shape: str, law: str = "own", overlay: str = "plain", numbering: str = "in_order", seed: int = 1
) -> Network:
    stream = Stream(seed)
    rows = SHAPES[shape](n, stream)
    rows[:, 2] = LAWS[law](rows, stream) * (1 if overlay == "plain" else 100)
    rows = np.concatenate([rows, pieces.weighted(OVERLAYS[overlay](n, stream), 1)])
    nodes = int(rows[:, :2].max()) + 1
    ends = NUMBERINGS[numbering](nodes, stream)[rows[:, :2]]
    return Network.from_edges(ends[:, 0], ends[:, 1], rows[:, 2], nodes=range(nodes))


def recipe(seed: int) -> tuple[str, str, str, str, int]:
    """The arguments of `build` after n. Every other one has no overlay."""
    stream = Stream(seed)
    shape, law, overlay, numbering = (
        list(table)[stream.below(len(table), 1)[0]] for table in (SHAPES, LAWS, OVERLAYS, NUMBERINGS)
    )
    return shape, law, overlay if seed % 2 else "plain", numbering, seed
