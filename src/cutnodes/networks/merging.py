"""From the edges as listed to one undirected edge for each pair of nodes."""

from collections.abc import Callable
from decimal import ROUND_UP, Context
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.common_scale import decimal_text, scale
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.limits import CAPACITY_LIMIT
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import number_by_appearance
from cutnodes.networks.options import Options

#: Stands for infinity while edges are merged. It exceeds every finite total.
_INFINITE = CAPACITY_LIMIT

_RULES: dict[str, tuple[Callable[[np.ndarray, np.ndarray], np.ndarray], str]] = {
    "min": (np.minimum, "the smaller"),
    "max": (np.maximum, "the larger"),
    "sum": (lambda one, other: np.minimum(one, _INFINITE - other) + other, "the sum"),
}
_add = _RULES["sum"][0]


class Merged(NamedTuple):
    """The fields of a `Network` after its labels. A pair keeps the place and direction of its first edge."""

    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    decimals: int
    unlimited: int | None
    notes: tuple[str, ...]


class _Pairs(NamedTuple):
    """Edge i joins pair `numbers[i]`, whose first edge is `first[numbers[i]]`."""

    first: np.ndarray
    numbers: np.ndarray
    is_forward: np.ndarray
    units: np.ndarray

    def totals(self, chosen: np.ndarray) -> np.ndarray:
        """For each pair, the capacity of its chosen edges."""
        numbers, units = self.numbers[chosen], self.units[chosen]
        totals = np.zeros(len(self.first), np.int64)
        np.add.at(totals, numbers, np.where(units == _INFINITE, 0, units))
        totals[numbers[units == _INFINITE]] = _INFINITE
        return totals

    def are_mirrored(self, chosen: np.ndarray) -> bool:
        """Whether each chosen edge has a match of its own in the other direction, of equal capacity."""
        forward, backward = chosen & self.is_forward, chosen & ~self.is_forward
        if not 0 < forward.sum() == backward.sum():
            return False
        if forward.sum() == len(self.first) and not _count_repeats(self.numbers[backward]):
            return np.array_equal(self.totals(forward), self.totals(backward))
        return np.array_equal(self._sorted(forward), self._sorted(backward))

    def _sorted(self, chosen: np.ndarray) -> np.ndarray:
        edges = np.stack((self.units[chosen], self.numbers[chosen]))
        return edges[:, np.lexsort(edges)]


def merge(listing: Listing, options: Options) -> Merged:
    """Drop loops, scale the capacities, and settle repeats and directions."""
    kept = np.flatnonzero(listing.tails != listing.heads)
    tails, heads = listing.tails[kept].astype(np.int32), listing.heads[kept].astype(np.int32)
    if listing.amounts is None:
        amounts = amounts_of([options.faults.missing or 1], listing.where).take(np.zeros_like(kept))
        filled = len(kept)
    else:
        amounts, filled = listing.amounts.take(kept), listing.amounts.filled
    units, decimals, error = scale(amounts, lambda edge: listing.where(int(kept[edge])))
    units[amounts.infinite] = _INFINITE
    del amounts

    first, numbers = _number_pairs(tails, heads)
    pairs = _Pairs(first, numbers, tails == tails[first][numbers], units)
    is_arc = np.broadcast_to(listing.directed, len(listing.tails))[kept]
    if listing.repeats is Repeats.EDGE_LIST and options.directions:
        is_arc = np.ones_like(is_arc)
    notes = list(listing.notes)
    if options.missing is not None:
        notes.append(f"{counted(filled, 'edge')} without a capacity got {options.faults.missing}")
    capacities = _merge_edges(pairs, ~is_arc, listing, options, notes)
    if is_arc.any():
        capacities = _add(capacities, _merge_arcs(pairs, is_arc, listing, options, notes, kept, decimals))
    elif options.directions in ("min", "max"):
        notes.append("the edges are undirected, so there were no directions to choose from")
    if len(kept) < len(listing.tails):
        notes.append(f"dropped {counted(len(listing.tails) - len(kept), 'loop')}")
    if error:
        notes.append(rounding_note(error))

    is_infinite = capacities == _INFINITE
    unlimited = int(capacities[~is_infinite].sum()) + 1 if is_infinite.any() else None
    capacities[is_infinite] = unlimited or 0
    return Merged(tails[first], heads[first], capacities, decimals, unlimited, tuple(notes))


@lru_cache
def rounding_note(error: float) -> str:
    return f"rounded capacities, each by at most {Context(2, ROUND_UP).create_decimal(f'{error:.9g}'):g}"


def parallel_note(count: int) -> str:
    return f"merged {counted(count, 'parallel edge')} by adding capacities"


def _number_pairs(tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    # Sorting the keys alone is much quicker than finding their order, and many inputs have no repeat.
    if np.diff(np.sort(keys)).all():
        return np.arange(len(keys)), np.arange(len(keys))
    return number_by_appearance(keys)


def _merge_edges(
    pairs: _Pairs, is_edge: np.ndarray, listing: Listing, options: Options, notes: list[str]
) -> np.ndarray:
    """Each pair's capacity from its undirected edges."""
    if listing.repeats is Repeats.EDGE_LIST and listing.amounts is None:
        if is_edge.any() and len(is_edge) > len(pairs.first):
            notes.append(f"merged {counted(len(is_edge) - len(pairs.first), 'repeat')} of a pair")
        return np.minimum(pairs.totals(is_edge), pairs.units.max(initial=0))
    if listing.repeats is not Repeats.ADD and options.directions != "sum" and pairs.are_mirrored(is_edge):
        notes.append("every edge is listed in both directions and counts once")
        is_edge = is_edge & pairs.is_forward
    if parallel := _count_repeats(pairs.numbers[is_edge]):
        notes.append(parallel_note(parallel))
        if listing.repeats is Repeats.EDGE_LIST and (is_edge & ~pairs.is_forward).any():
            notes[-1] += f" (if rows are one-way, use {options.spell('directions', 'min|max|sum')})"
    return pairs.totals(is_edge)


def _merge_arcs(
    pairs: _Pairs,
    is_arc: np.ndarray,
    listing: Listing,
    options: Options,
    notes: list[str],
    kept: np.ndarray,
    decimals: int,
) -> np.ndarray:
    """Each pair's capacity from its arcs. Parallel arcs add first, and a missing direction is 0."""
    forward, backward = pairs.totals(is_arc & pairs.is_forward), pairs.totals(is_arc & ~pairs.is_forward)
    parallel = _count_repeats((2 * pairs.numbers + pairs.is_forward)[is_arc])
    if listing.repeats is Repeats.EDGE_LIST and listing.amounts is None:
        forward, backward = np.minimum(forward, pairs.units[0]), np.minimum(backward, pairs.units[0])
        notes += [f"merged {counted(parallel, 'repeat')} of an arc"] * bool(parallel)
    elif parallel:
        notes.append(f"merged {counted(parallel, 'parallel arc')} by adding capacities")
    differing = np.flatnonzero(forward != backward)
    if options.directions:
        rule, name = _RULES[options.directions]
        notes.append(f"took {name} of the two directions, which differ for {counted(len(differing), 'pair')}")
        return rule(forward, backward)
    if len(differing):
        pair = differing[0]
        there, back = (decimal_text(int(way[pair]), decimals, _INFINITE) for way in (forward, backward))
        edge = int(kept[pairs.first[pair]])
        tail, head = (shown(listing.labels[ends[edge]]) for ends in (listing.tails, listing.heads))
        raise InputError(
            f"{listing.where(edge)}: the capacity from {tail} to {head} is {there}, but {back} the other "
            f"way. The two directions differ for {counted(len(differing), 'pair')}, "
            f"and cuts here are undirected. "
            f"Say how to combine them with {options.spell('directions', 'min|max|sum')}."
        )
    notes.append("both directions agree, and each pair counts once")
    return forward


def _count_repeats(numbers: np.ndarray) -> int:
    return len(numbers) - int(np.count_nonzero(np.bincount(numbers)))
