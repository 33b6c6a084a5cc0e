"""The kinds of instance on which maximum flow codes are usually compared."""

from typing import NamedTuple

import numpy as np
from matplotlib import cbook, image

from cutnodes import Network


class Problem(NamedTuple):
    """A flow between these node numbers, which are also the labels."""

    network: Network
    sources: list[int]
    sinks: list[int]


def with_ends(ends: np.ndarray, capacities: np.ndarray, balance: np.ndarray, directed: bool) -> Problem:
    """Add a source and a sink. A node's `balance` is its capacity from the one, or if negative to the other."""
    source, sink, tied = len(balance), len(balance) + 1, np.flatnonzero(balance)
    ties = np.where(balance[tied] > 0, [np.full_like(tied, source), tied], [tied, np.full_like(tied, sink)])
    tails, heads = np.hstack([ends, ties])
    whole = np.append(capacities, abs(balance[tied])).astype(np.int64)
    return Problem(Network.from_edges(tails, heads, whole, nodes=range(sink + 1), directed=directed), [source], [sink])


def neighbours(numbers: np.ndarray, *axes: int) -> np.ndarray:
    """The pairs of cells that lie side by side along these axes, as two rows."""
    pairs = [[numbers.take(np.arange(numbers.shape[axis] - 1) + step, axis) for step in (0, 1)] for axis in axes]
    return np.hstack([np.reshape(pair, (2, -1)) for pair in pairs])


def segmentation(picture: np.ndarray, tones: tuple[int, int], smoothing: int, contrast: int) -> Problem:
    """Give each cell the nearer of two tones, at a price for parting like neighbours (Boykov and Jolly, 2001)."""
    shade, ends = picture.ravel(), neighbours(np.arange(picture.size).reshape(picture.shape), *range(picture.ndim))
    likeness = np.exp(-0.5 * ((shade[ends[0]] - shade[ends[1]]) / contrast) ** 2)
    to_first, to_second = (abs(shade - tone).astype(np.int64) for tone in tones)
    return with_ends(ends, 1 + smoothing * likeness, to_first - to_second, directed=False)


def photo(smoothing: int, side: int = 512) -> Problem:
    """The portrait among Matplotlib's samples."""
    colours = image.imread(cbook.get_sample_data("grace_hopper.jpg", asfileobj=False))[:side, :side]
    return segmentation((colours @ [0.299, 0.587, 0.114]).round(), (40, 170), smoothing, 20)


def volume(smoothing: int, side: int = 64, seed: int = 1) -> Problem:
    """Eight bright balls in a noisy cube."""
    rng, cube, axes = np.random.default_rng(seed), np.full((side,) * 3, 90.0), np.ogrid[:side, :side, :side]
    for centre in rng.uniform(0.15 * side, 0.85 * side, (8, 3)):
        cube[sum((axis - at) ** 2 for axis, at in zip(axes, centre, strict=True)) < (3 * side / 16) ** 2] = 160
    return segmentation(rng.normal(cube, 45), (90, 160), smoothing, 80)


def matching(degree: int, half: int = 100_000, seed: int = 1) -> Problem:
    """Random arcs from one half of the nodes to the other."""
    ends = np.unique(np.random.default_rng(seed).integers(half, size=(2, degree * half)), axis=1)
    ends[1] += half
    return with_ends(ends, np.ones(ends.shape[1]), np.repeat([1, -1], half), directed=True)


def genrmf(side: int, frames: int, seed: int = 1) -> Problem:
    """Grids of wide links, with narrow arcs at random from each to the next (Goldfarb and Grigoriadis, 1988)."""
    rng, numbers, wide = np.random.default_rng(seed), np.arange(frames * side**2).reshape(frames, -1), 10_000 * side**2
    within = neighbours(numbers.reshape(frames, side, side), 1, 2)
    between = [numbers[:-1].ravel(), rng.permuted(numbers[1:], axis=1).ravel()]
    capacities = np.append(np.full(2 * within.shape[1], wide), 1 + rng.integers(10_000, size=len(between[0])))
    balance = np.zeros(numbers.size, np.int64)
    balance[[0, -1]] = 3 * wide, -3 * wide
    return with_ends(np.hstack([within, within[::-1], between]), capacities, balance, directed=True)


def random_levels(width: int, levels: int, seed: int = 1) -> Problem:
    """The random level graph of the first DIMACS challenge: each node has three arcs into the next level."""
    rng, balance = np.random.default_rng(seed), np.zeros((levels, width), np.int64)
    level, place, _ = np.indices((levels - 1, width, 3)).reshape(3, -1)
    ends = np.array([level * width + place, (level + 1) * width + rng.integers(width, size=len(level))])
    balance[0], balance[-1] = 30_000, -30_000
    return with_ends(ends, 1 + rng.integers(10_000, size=len(level)), balance.ravel(), directed=True)


def scattered(network: Network, seed: int, sources: int = 100, sinks: int = 25) -> Problem:
    nodes = np.random.default_rng(seed).choice(network.node_count, sources + sinks, replace=False).tolist()
    numbered = Network.from_edges(network.tails, network.heads, network.capacities, nodes=range(network.node_count))
    return Problem(numbered, nodes[:sources], nodes[sources:])
