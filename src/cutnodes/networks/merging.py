"""From the rows of an input to its links, and to one edge for each pair of nodes."""

from collections.abc import Callable, Hashable
from decimal import ROUND_UP, Context
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.common_scale import on_common_scale
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import BadId, InputError, counted, shown
from cutnodes.networks.links import Links, number_pairs, totals
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import as_list, number_by_appearance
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

    def listed_both_ways(self, chosen: np.ndarray) -> np.ndarray:
        """Which of the chosen rows join a pair that another of them lists in the other direction."""
        has_way = np.zeros((2, len(self.first)), bool)
        has_way[self.is_forward[chosen].astype(np.intp), self.numbers[chosen]] = True
        return chosen & (has_way[0] & has_way[1])[self.numbers]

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
    ends = (tails, heads) if len(first) == len(tails) else (tails.take(first), heads.take(first))
    is_forward = np.ones(len(kept), bool) if len(first) == len(tails) else tails == ends[0].take(numbers)
    rows = _Rows(first, numbers, is_forward, units, is_arc, np.ones(len(kept), bool))
    notes = list(listing.notes)
    if options.missing is not None:
        notes.append(f"{counted(filled, 'edge')} without a capacity got {options.faults.missing}")
    _settle_edges(rows, listing, options, notes, kept)
    if is_arc.any():
        _settle_arcs(rows, listing, options, notes, kept)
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
    if len(first) < len(listing.tails) or is_arc.any() or listing.ids is not None or listing.rows is not None:
        positions = kept if listing.rows is None else listing.rows[kept].astype(np.int32)
        links = Links(tails, heads, units, is_arc, positions, listing.ids).take(_rows_where(rows.is_link))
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
    rows = range(len(ids)) if listing.rows is None else listing.rows.tolist()
    for edge, row in enumerate(rows):
        if rows[earlier := first_with.setdefault(ids[row], edge)] != row:
            raise BadId(
                f"{listing.where(edge)}: the id {shown(ids[row])} is repeated from {listing.where(earlier)}. "
                "Give each link an id of its own, or leave the ids out to name links by their position."
            )


def _settle_edges(rows: _Rows, listing: Listing, options: Options, notes: list[str], kept: np.ndarray) -> None:
    """Decide which of the two-way rows are links. `kept` has each row's number in the listing."""
    if len(rows.first) == len(rows.numbers) or rows.is_arc.all():
        return
    is_edge = ~rows.is_arc
    is_open = listing.repeats is Repeats.EDGE_LIST
    if listing.counts_pairs_once and (repeats := _count_repeats((2 * rows.numbers + rows.is_forward)[is_edge])):
        notes.append(f"merged {counted(repeats, 'repeat')} of a row")
        for way in (rows.is_forward, ~rows.is_forward):
            rows.keep_first(is_edge & way)
        is_edge &= rows.is_link
    if is_open and options.directions:
        rows.is_arc[rows.listed_both_ways(is_edge)] = True
        is_edge &= ~rows.is_arc
    elif listing.repeats is not Repeats.ADD and options.directions != "sum" and rows.are_mirrored(is_edge):
        notes.append(f"every {'two-way ' * bool(rows.is_arc.any())}edge is listed in both directions and counts once")
        rows.is_link[is_edge & ~rows.is_forward] = False
        is_edge &= rows.is_forward
    elif is_open and (is_both := rows.listed_both_ways(is_edge)).any():
        raise _both_ways_question(listing, int(kept[(is_both & ~rows.is_forward).argmax()]), int(is_both.sum()))
    if (parallel := _count_repeats(rows.numbers[is_edge])) and listing.counts_pairs_once:
        notes.append(f"merged {counted(parallel, 'repeat')} of a pair")
        rows.keep_first(is_edge)
    elif parallel:
        _ask_about_repeats(listing, rows.numbers[is_edge], kept[is_edge])
        notes.append(parallel_note(parallel))


def _both_ways_question(listing: Listing, edge: int, count: int) -> InputError:
    once = f"{spell('directions', 'max')} for two-way links with the larger of a pair's capacities"
    if listing.amounts is None:
        once = f"{spell('directions', 'max')} if all links are two-way and a pair counts once"
    return InputError(
        f"{listing.where(edge)}: the pair {_pair(listing, edge)} is also listed the other way round, as "
        f"{count:,} of {len(listing.tails):,} rows are. Use {spell('directions', 'keep')} if a row is one direction, "
        f"{spell('directions', 'sum')} if each row is a two-way link of its own, or {once}."
    )


def _ask_about_repeats(listing: Listing, keys: np.ndarray, edges: np.ndarray) -> None:
    if listing.repeat_question:
        first, numbers = number_by_appearance(keys)
        edge = int(edges[np.argmax(first[numbers] != np.arange(len(keys)))])
        raise InputError(
            f"{listing.where(edge)}: the pair {_pair(listing, edge)} is listed again, and there are no capacities. "
            + listing.repeat_question
        )


def _pair(listing: Listing, edge: int) -> str:
    return f"{shown(listing.labels[listing.tails[edge]])}, {shown(listing.labels[listing.heads[edge]])}"


def _settle_arcs(rows: _Rows, listing: Listing, options: Options, notes: list[str], kept: np.ndarray) -> None:
    """Keep the arcs, or combine them into two-way links. Parallel arcs add first, and a missing direction is 0."""
    ways = rows.is_arc & rows.is_forward, rows.is_arc & ~rows.is_forward
    if parallel := _count_repeats(keys := (2 * rows.numbers + rows.is_forward)[rows.is_arc]):
        if listing.counts_pairs_once:
            notes.append(f"merged {counted(parallel, 'repeat')} of an arc")
            for way in ways:
                rows.keep_first(way)
        else:
            _ask_about_repeats(listing, keys, kept[rows.is_arc])
            notes.append(f"merged {counted(parallel, 'parallel arc')} by adding capacities")
    forward, backward = map(rows.totals, ways)
    differing = counted(int(np.count_nonzero(forward != backward)), "pair")
    if options.directions in _RULES:
        rule, name = _RULES[options.directions]
        notes.append(f"took {name} of the two directions, which differ for {differing}")
        if options.directions != "sum":
            rows.keep_first(rows.is_arc)
            rows.units[rows.is_arc] = rule(forward, backward)[rows.numbers[rows.is_arc]]
        elif listing.rows is not None:
            # The two arcs of one row are one link again.
            back = np.flatnonzero(np.diff(listing.rows[kept]) == 0) + 1
            rows.units[back - 1], rows.is_link[back] = rule(rows.units[back - 1], rows.units[back]), False
        rows.is_arc[:] = False
    elif not np.array_equal(forward, backward):
        notes.append(f"directed: the two directions differ for {differing}")
        is_triangular = (listing.tails <= listing.heads).all() or (listing.tails >= listing.heads).all()
        if listing.repeats is Repeats.MATRIX and options.directions is None and is_triangular:
            raise InputError(
                f"{listing.where(int(kept[0]))}: the matrix is triangular. Use {spell('directions', 'max')} if it is "
                f"one half of a symmetric matrix, or {spell('directions', 'keep')} if its entries are one-way."
            )
    else:
        notes.append("both directions agree, and each pair counts once")
        if listing.repeats in (Repeats.ARCS, Repeats.MATRIX) and options.directions is None:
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
