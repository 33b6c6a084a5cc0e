"""From the rows of an input to its links, and to one edge for each pair of nodes."""

from collections.abc import Callable, Hashable
from decimal import ROUND_UP, Context
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.common_scale import on_common_scale
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import BadId, counted, shown
from cutnodes.networks.links import Links, number_pairs, totals
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import as_list
from cutnodes.networks.options import Options, spell
from cutnodes.networks.scale import INFINITE, Scale

_RULES: dict[str | None, tuple[Callable[[np.ndarray, np.ndarray], np.ndarray], str]] = {
    "min": (np.minimum, "the smaller"),
    "max": (np.maximum, "the larger"),
    "sum": (lambda one, other: np.minimum(one, INFINITE - other) + other, "the sum"),
}


class Directions(NamedTuple):
    """What a directed network has beside an undirected one.

    `backward` is each edge's capacity from its head to its tail. `evidence` names a pair of nodes whose directions
    differ, and `hint` tells how to combine them.
    """

    backward: np.ndarray
    evidence: str = "The network is directed."
    hint: str = ""


class Merged(NamedTuple):
    """The fields of a `Network` after its labels. A pair keeps the place and direction of its first row."""

    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    scale: Scale
    notes: tuple[str, ...]
    listed: Links | None
    directions: Directions | None
    zones: np.ndarray | None
    terminals: tuple[Hashable, Hashable] | None


class _Rows(NamedTuple):
    """Row i joins pair `numbers[i]`, whose first row is `first[numbers[i]]`.

    The steps of `merge` change the last three arrays in place. A row that only repeats another is no link.
    """

    first: np.ndarray
    numbers: np.ndarray
    is_forward: np.ndarray
    units: np.ndarray
    is_arc: np.ndarray
    is_link: np.ndarray

    def totals(self, chosen: np.ndarray) -> np.ndarray:
        """For each pair, the capacity of its chosen links."""
        units = self.units * (chosen & self.is_link)
        return units if len(self.first) == len(units) else totals(len(self.first), self.numbers, units)

    def are_mirrored(self, chosen: np.ndarray) -> bool:
        """Whether each chosen row has a twin of its own in the other direction, of equal capacity."""
        forward, backward = chosen & self.is_forward, chosen & ~self.is_forward
        if not 0 < forward.sum() == backward.sum():
            return False
        if forward.sum() == len(self.first) and not _count_repeats(self.numbers[backward]):
            return np.array_equal(self.totals(forward), self.totals(backward))
        return np.array_equal(self._sorted(forward), self._sorted(backward))

    def keep_first(self, chosen: np.ndarray) -> None:
        """Of each pair's chosen rows, only the first stays a link."""
        rows, first = np.flatnonzero(chosen), np.full(len(self.first), len(chosen))
        np.minimum.at(first, self.numbers[rows], rows)
        self.is_link[rows] = first[self.numbers[rows]] == rows

    def _sorted(self, chosen: np.ndarray) -> np.ndarray:
        edges = np.stack((self.units[chosen], self.numbers[chosen]))
        return edges[:, np.lexsort(edges)]


def merge(listing: Listing, options: Options) -> Merged:
    """Drop loops, scale the capacities, and settle repeats and directions."""
    _refuse_repeated_ids(listing)
    no_loop = _rows_where(listing.tails != listing.heads)
    kept = np.arange(len(listing.tails), dtype=np.int32)[no_loop]
    tails, heads = (np.ascontiguousarray(ends[no_loop], np.int32) for ends in (listing.tails, listing.heads))
    if listing.amounts is None:
        amounts = amounts_of([options.faults.missing or 1], listing.where).take(np.zeros_like(kept))
        filled = len(kept)
    else:
        amounts, filled = listing.amounts.take(no_loop), listing.amounts.filled
    units, decimals, error = on_common_scale(amounts, lambda edge: listing.where(int(kept[edge])))
    units[amounts.infinite] = INFINITE
    del amounts

    first, numbers = number_pairs(tails, heads)
    is_arc = np.broadcast_to(listing.directed, len(listing.tails))[no_loop].copy()
    if listing.repeats is Repeats.EDGE_LIST and options.directions and listing.directed is False:
        is_arc[:] = True
    ends = (tails, heads) if len(first) == len(tails) else (tails.take(first), heads.take(first))
    is_forward = np.ones(len(kept), bool) if len(first) == len(tails) else tails == ends[0].take(numbers)
    rows = _Rows(first, numbers, is_forward, units, is_arc, np.ones(len(kept), bool))
    notes = list(listing.notes)
    if options.missing is not None:
        notes.append(f"{counted(filled, 'edge')} without a capacity got {options.faults.missing}")
    _settle_edges(rows, listing, options, notes)
    if is_arc.any():
        _settle_arcs(rows, listing, options, notes)
    elif options.directions not in (None, "sum"):
        notes.append("the edges are undirected, so there were no directions to choose from")
    if len(kept) < len(listing.tails):
        notes.append(f"dropped {counted(len(listing.tails) - len(kept), 'loop')}")
    if error:
        notes.append(rounding_note(error))

    capacities, directions = rows.totals(~is_arc | rows.is_forward), None
    if is_arc.any() and not np.array_equal(capacities, backward := rows.totals(~is_arc | ~rows.is_forward)):
        directions = _directions(capacities, backward, kept.take(first), decimals, listing, options)
    is_infinite = units == INFINITE
    unlimited = int(units[rows.is_link & ~is_infinite].sum()) + 1 if is_infinite[rows.is_link].any() else None
    for column in (units, capacities, *(directions or ())[:1]):
        column[column == INFINITE] = unlimited or 0
    links = None
    if len(first) < len(listing.tails) or is_arc.any() or listing.ids is not None:
        links = Links(tails, heads, units, is_arc, kept, listing.ids).take(_rows_where(rows.is_link))
    zones, terminals = _zones(listing, options, notes), _terminals(listing, notes)
    return Merged(*ends, capacities, Scale(decimals, unlimited), tuple(notes), links, directions, zones, terminals)


def _rows_where(chosen: np.ndarray) -> np.ndarray | slice:
    """An index that copies nothing if it takes all."""
    return slice(None) if chosen.all() else chosen


@lru_cache
def rounding_note(error: float) -> str:
    return f"rounded capacities, each by at most {Context(2, ROUND_UP).create_decimal(f'{error:.9g}'):g}"


def parallel_note(count: int) -> str:
    return f"merged {counted(count, 'parallel edge')} by adding capacities"


def _refuse_repeated_ids(listing: Listing) -> None:
    if listing.ids is None or len(set(ids := as_list(listing.ids))) == len(ids):
        return
    first_with: dict[Hashable, int] = {}
    for row, name in enumerate(ids):
        if (earlier := first_with.setdefault(name, row)) != row:
            raise BadId(
                f"{listing.where(row)}: the id {shown(name)} is repeated from {listing.where(earlier)}. "
                "Give each link an id of its own, or leave the ids out to name links by their position."
            )


def _counts_pairs_once(listing: Listing) -> bool:
    """A bare list of pairs says which nodes are joined, and not by how many links."""
    return listing.repeats is Repeats.EDGE_LIST and listing.amounts is None and listing.ids is None


def _settle_edges(rows: _Rows, listing: Listing, options: Options, notes: list[str]) -> None:
    """Decide which of the two-way rows are links."""
    if len(rows.first) == len(rows.numbers):
        return
    is_edge = ~rows.is_arc
    if _counts_pairs_once(listing):
        if repeats := _count_repeats(rows.numbers[is_edge]):
            notes.append(f"merged {counted(repeats, 'repeat')} of a pair")
            rows.keep_first(is_edge)
        return
    if listing.repeats is not Repeats.ADD and options.directions != "sum" and rows.are_mirrored(is_edge):
        notes.append("every edge is listed in both directions and counts once")
        rows.is_link[is_edge & ~rows.is_forward] = False
        is_edge &= rows.is_forward
    if parallel := _count_repeats(rows.numbers[is_edge]):
        notes.append(parallel_note(parallel))
        if listing.repeats is Repeats.EDGE_LIST and listing.directed is False and (is_edge & ~rows.is_forward).any():
            notes[-1] += f" (if rows are one-way, use {spell('directions', 'min|max|sum|keep')})"
        if listing.repeats is Repeats.EDGE_LIST and options.directions != "sum":
            listing.guesses += _both_ways_guess(rows, is_edge, listing)


def _both_ways_guess(rows: _Rows, is_edge: np.ndarray, listing: Listing) -> list[str]:
    """A few circuits of a grid are listed from the other end. Where many rows are, they are more likely directions."""
    forward, backward = (
        np.bincount(rows.numbers[is_edge & way], minlength=len(rows.first))
        for way in (rows.is_forward, ~rows.is_forward)
    )
    paired, total = 2 * int(np.minimum(forward, backward).sum()), int(is_edge.sum())
    if 4 * paired < total:
        return []
    hint = f"If a row is one direction, use {spell('directions', 'keep|min|max')}"
    if listing.directed is not False:
        hint += f" in place of {spell('one_way', 'COLUMN')}"
    return [
        f"{paired:,} of {total:,} rows are also listed the other way round, and their capacities are added. "
        f"{hint}; to add them, use {spell('directions', 'sum')}."
    ]


def _settle_arcs(rows: _Rows, listing: Listing, options: Options, notes: list[str]) -> None:
    """Keep the arcs, or combine them into two-way links. Parallel arcs add first, and a missing direction is 0."""
    ways = rows.is_arc & rows.is_forward, rows.is_arc & ~rows.is_forward
    if parallel := _count_repeats((2 * rows.numbers + rows.is_forward)[rows.is_arc]):
        if _counts_pairs_once(listing):
            notes.append(f"merged {counted(parallel, 'repeat')} of an arc")
            for way in ways:
                rows.keep_first(way)
        else:
            notes.append(f"merged {counted(parallel, 'parallel arc')} by adding capacities")
    forward, backward = map(rows.totals, ways)
    differing = counted(int(np.count_nonzero(forward != backward)), "pair")
    if options.directions in _RULES:
        rule, name = _RULES[options.directions]
        notes.append(f"took {name} of the two directions, which differ for {differing}")
        if options.directions != "sum":
            rows.keep_first(rows.is_arc)
            rows.units[rows.is_arc] = rule(forward, backward)[rows.numbers[rows.is_arc]]
        rows.is_arc[:] = False
    elif not np.array_equal(forward, backward):
        notes.append(f"directed: the two directions differ for {differing}")
        is_triangular = (listing.tails <= listing.heads).all() or (listing.tails >= listing.heads).all()
        if listing.repeats is Repeats.MATRIX and options.directions is None and is_triangular:
            listing.guesses.append(
                f"The matrix is triangular, and is read as arcs. Confirm it with {spell('directions', 'keep')}, "
                f"or use {spell('directions', 'max')} if it is one half of a symmetric matrix."
            )
    else:
        notes.append("both directions agree, and each pair counts once")
        if listing.repeats is Repeats.MATRIX and options.directions is None:
            rows.is_link[ways[1]] = rows.is_arc[:] = False


def _directions(
    forward: np.ndarray, backward: np.ndarray, first: np.ndarray, decimals: int, listing: Listing, options: Options
) -> Directions:
    differing = np.flatnonzero(forward != backward)
    there, back = (Scale(decimals, INFINITE).text(way[differing[0]]) for way in (forward, backward))
    row = int(first[differing[0]])
    tail, head = (shown(listing.labels[ends[row]]) for ends in (listing.tails, listing.heads))
    return Directions(
        backward,
        f"{listing.where(row)}: the capacity from {tail} to {head} is {there}, but {back} the other way. "
        f"The two directions differ for {counted(len(differing), 'pair')}.",
        f"Say how to combine them with {spell('directions', 'min|max|sum')}.",
    )


def _zones(listing: Listing, options: Options, notes: list[str]) -> np.ndarray | None:
    if listing.zones is None or not len(listing.zones):
        return None
    if options.directions in _RULES:
        notes.append("flow may pass through zones, whatever <FIRST THRU NODE> says")
        return None
    notes.append(f"flow does not pass through the {counted(len(listing.zones), 'zone')} below <FIRST THRU NODE>")
    return listing.zones


def _terminals(listing: Listing, notes: list[str]) -> tuple[Hashable, Hashable] | None:
    if listing.terminals is None:
        return None
    source, sink = (listing.labels[node] for node in listing.terminals)
    notes.append(f"source {shown(source)} and sink {shown(sink)}")
    return source, sink


def _count_repeats(numbers: np.ndarray) -> int:
    is_used = np.zeros(int(numbers.max(initial=0)) + 1, bool)
    is_used[numbers] = True
    return len(numbers) - int(np.count_nonzero(is_used))
