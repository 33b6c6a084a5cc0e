"""What columns or attributes say of a link beside its ends: its capacities, its id, its direction and its service.

Tables, graph files and graphs in memory all come here, so one set of rules holds for them.
"""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cutnodes.networks.errors import BadId, InputError, counted, shown
from cutnodes.networks.links import number_pairs
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options, factors_of, is_word, spell, together
from cutnodes.networks.reading import names
from cutnodes.networks.reading.capacity_fields import choose_capacity, choose_reverse, read_capacity, unit_note
from cutnodes.networks.reading.tables.table import InputTable

_TRUTHS = {
    **dict.fromkeys(("1", "yes", "y", "true", "ja", "wahr"), True),
    **dict.fromkeys(("0", "no", "n", "false", "nein", "falsch"), False),
}
#: 1 is from the source to the target, and -1 the other way.
ARROWS = {
    **dict.fromkeys(("->", "-->", "=>", "→"), 1),
    **dict.fromkeys(("<-", "<--", "←"), -1),
    **dict.fromkeys(("-", "--", "<->", "<-->", "<=>", "↔"), 0),
}
_WAYS = {
    **ARROWS,
    **dict.fromkeys(("directed", "oneway", "forward", "unidirectional", "ft"), 1),
    **dict.fromkeys(("reverse", "backward", "tf"), -1),
    **dict.fromkeys(("", "none", "undirected", "mutual", "twoway", "both", "b", "bidirectional"), 0),
}
#: Under any name, these words state a direction.
_PLAIN_WAYS = {"oneway", "twoway", "directed", "undirected", "unidirectional", "bidirectional"}
_ON = (
    "on up in ok normal active enabled online inservice inoperation operating operational existing current built "
    "commissioned available"
)
_OFF = "off down out inactive disabled offline outofservice notinservice unavailable failed outage mothballed"
_NOT_THERE = (
    "planned proposed future construction underconstruction cancelled canceled shelved retired decommissioned abandoned"
)
_STATES = {**dict.fromkeys(("", *_ON.split()), True), **dict.fromkeys(f"{_OFF} {_NOT_THERE}".split(), False)}


#: The factors of the capacity, and those of the reverse capacity.
Capacities = tuple[tuple[int, ...], tuple[int, ...]]


class Columns(NamedTuple):
    """Positions from 0. A capacity is the product of its columns. Without any, each link counts 1."""

    capacity: tuple[int, ...]
    reverse: tuple[int, ...]
    id: int | None
    one_way: int | None
    in_service: int | None

    @property
    def used(self) -> list[int]:
        return [*self.capacity, *self.reverse, *(position for position in self[2:] if position is not None)]


def asked_columns(table: InputTable, options: Options) -> Columns:
    """Those that the options name."""

    def product(wanted: Hashable) -> tuple[int, ...]:
        is_one_name = wanted in (table.names or ()) and factors_of(wanted)
        return tuple(map(table.position, [wanted] if is_one_name else factors_of(wanted)))

    link_id = None if is_word(options.id, "row") and table.find("row") is None else options.id
    others = (link_id, options.one_way, options.in_service)
    positions = (None if name is None or is_word(name, "none") else table.position(name) for name in others)
    return Columns(product(options.capacity), product(options.reverse_capacity), *positions)


def choose_columns(
    table: InputTable, asked: Columns, options: Options, ends: Sequence[int] = (), spared: Sequence[int] = ()
) -> Columns:
    """The asked columns, and for the rest those that their names decide. None is among `ends` and `spared`."""
    capacity, reverse, link_id, one_way, in_service = asked
    free = [position for position in range(table.width) if position not in (*asked.used, *ends, *spared)]
    if options.capacity is None and (chosen := choose_capacity(table, free, ends)) is not None:
        capacity = (chosen,)
    if capacity and options.reverse_capacity is None:
        reverse = choose_reverse(table, capacity, free)
    if reverse and not capacity:
        raise table.question(f"beside a reverse capacity, name the forward one with {spell('capacity', 'NAME')}.")
    if options.one_way is None:
        one_way = _choose_one_way(table, free, options, (capacity, reverse))
    if options.in_service is None:
        in_service = choose_in_service(table, free)
    return Columns(capacity, reverse, link_id, one_way, in_service)


def _choose_one_way(table: InputTable, free: list[int], options: Options, capacities: Capacities) -> int | None:
    """The column that states the directions. One that only may state them is asked about."""
    if stated := table.matching(names.ONE_WAY, free):
        if len(stated) > 1 and len({_ways(table, position).tobytes() for position in stated}) > 1:
            choices = " or ".join(table.option("one_way", position) for position in stated)
            raise table.question(f"which {table.noun} says whether a link is one-way? Use {choices}.")
        return stated[0]
    doubtful = table.matching(names.DIRECTION, free)
    kinds = [each for each in free if names.simplified(table.name(each)).endswith(("type", "kind"))]
    kinds = [each for each in kinds if any(_word(cell) in _WAYS.keys() - {"b", "none"} for cell in table.sample(each))]
    kinds += [each for each in free if not _PLAIN_WAYS.isdisjoint(map(_word, table.rows[:1].texts(each)))]
    for position in dict.fromkeys(doubtful + kinds):
        words = _words(table, position)
        if words <= _WAYS.keys() and any(map(_WAYS.get, words)):
            return position
    has_reverse, is_table = bool(capacities[1]), table.noun == "column"
    if options.directions is not None and is_table and not has_reverse:
        return None
    as_arcs = f"If each row leads from its source to its target, use {spell('directions', 'keep')}. "
    as_arcs *= is_table and not has_reverse
    two_way = f"If {'it does not' if has_reverse else 'all links are two-way'}, use {spell('one_way', 'none')}."
    for position in dict.fromkeys(doubtful + kinds):
        ways = {_way(table.name(position), word) for word in _words(table, position)}
        if not ways <= {0} and (position in doubtful or ways & {1, -1}):
            # In GMNS, a `dir_flag` of -1 says only that the shape is drawn backward.
            can_heed = None not in ways and not (-1 in ways and names.simplified(table.name(position)) == "dirflag")
            if has_reverse and not (can_heed and _closes_a_way(table, position, capacities)):
                continue
            mark = "1 or yes" if _way(table.name(position), "1") else "0 or no"
            back = ", and -1 those from target to source" * (-1 in ways)
            heed = f"If {mark} marks the one-way links{back}, use {table.option('one_way', position)}. " * can_heed
            raise table.question(f"does {table.title(position)} make links one-way? {heed}{as_arcs}{two_way}")
    if has_reverse:
        return None
    known = {names.simplified(name): position for position, name in enumerate(table.names or ())}
    if {"bus0", "bus1", "pnom"} <= known.keys() and "pminpu" not in known:
        raise table.question(f"are these links one-way, as PyPSA's are without a p_min_pu? {as_arcs}{two_way}")
    if "reversecost" in known and any(word.startswith("-") for word in _words(table, known["reversecost"])):
        raise table.question(
            f"does a negative cost close a direction, as in pgRouting? Then add a {table.noun} oneway with yes or no, "
            f"or -1 for one way from target to source. {two_way}"
        )
    return None


def _closes_a_way(table: InputTable, position: int, capacities: Capacities) -> bool:
    """Whether a row that it would make one-way has anything but 0 as its capacity the other way."""
    ways = _ways(table, position)
    return any(
        all(cell.strip("0.,") or not cell for cell in cells)
        for way, factors in zip((-1, 1), capacities, strict=True)
        for cells in zip(*map(table.rows[ways == way].texts, factors), strict=True)
    )


def choose_in_service(table: InputTable, free: list[int]) -> int | None:
    """The column that marks some rows as out of service. One with the years in which they began marks none."""
    stated = table.matching(names.IN_SERVICE, free)
    stated = [each for each in stated if not all(map(names.MOMENT.fullmatch, table.sample(each)))]
    stated = [each for each in stated if not _states(table, each).all()]
    doubtful = [each for each in table.matching(names.STATUS, free) if not stated and _may_be_out(table, each)]
    if len(stated) > 1 or doubtful:
        choices = [
            f"{table.option('in_service', each)}, which leaves out those with {shown(table.rows.texts(each)[out[0]])}"
            for each in stated + doubtful
            if len(out := np.flatnonzero(~_states(table, each)))
        ]
        raise table.question(
            f"are some {'rows' if table.noun == 'column' else 'edges'} out of service? "
            f"Use {', or '.join(choices)}, or keep all with {spell('in_service', 'none')}."
        )
    return stated[0] if stated else None


def _may_be_out(table: InputTable, position: int) -> bool:
    """Of two words for a status, one that is not known may say so. A `state` is as likely to be Texas."""
    words = _words(table, position)
    states = {_state(table.name(position), word) for word in words}
    if None not in states:
        return False in states
    if names.simplified(table.name(position)).endswith("status"):
        return len(words) > 1
    return {"open", "closed"} <= words or False in map(_STATES.get, words)


def rows_in_service(table: InputTable, position: int, noun: str) -> tuple[np.ndarray, str]:
    """Their numbers, and a note on the others."""
    kept = np.flatnonzero(_states(table, position))
    return (
        kept,
        f"left out {counted(len(table.rows) - len(kept), noun)} that {table.title(position)} marks as out of service",
    )


def read_attributes(listing: Listing, table: InputTable, options: Options, is_ordered: bool = True) -> None:
    """Fill in a graph's listing from its edges' attributes. Unless `is_ordered`, either end may be the source."""
    if not len(listing.tails):
        listing.notes.append("no capacities")
        return
    # What a graph says of its edges counts before an attribute does.
    is_settled = np.any(listing.directed) and options.one_way is None
    told = replace(options, one_way="none") if is_settled else options
    columns = choose_columns(table, asked_columns(table, told), told)
    if is_settled:
        _refuse_lone_arcs(listing, table)
    if not is_ordered:
        one_way = columns.one_way if columns.one_way is not None and _ways(table, columns.one_way).any() else None
        for option, position in (("one_way", one_way), ("reverse_capacity", next(iter(columns.reverse), None))):
            if position is not None:
                raise table.question(
                    f"{table.title(position)} needs a direction, but an undirected graph does not know which end of "
                    f"an edge comes first. Give a directed graph, or ignore it with {spell(option, 'none')}."
                )
    if listing.directed is True and columns.one_way is not None:
        listing.repeats = Repeats.EDGE_LIST
    read_fields(listing, table, columns, options)


def _refuse_lone_arcs(listing: Listing, table: InputTable) -> None:
    """An arc that an attribute calls two-way needs its opposite, as in OSMnx, or the two statements disagree."""
    for position in table.matching(names.ONE_WAY, range(table.width)):
        cells = table.rows.texts(position)
        two_way = {cell for cell in set(cells) if _word(cell) and _way(table.name(position), _word(cell)) == 0}
        chosen = np.fromiter(map(two_way.__contains__, cells), bool, len(cells)) & listing.directed
        tails, heads, size = listing.tails.astype(np.int64), listing.heads.astype(np.int64), len(listing.labels)
        if not np.isin((heads * size + tails)[chosen], tails * size + heads).all():
            raise table.question(
                f"the graph is directed, but {table.title(position)} calls edges two-way that have no opposite. Use "
                f"{table.option('one_way', position)} to heed it, or {spell('one_way', 'none')} if all are one-way."
            )


def read_fields(listing: Listing, table: InputTable, columns: Columns, options: Options) -> None:
    """Fill in a listing that has only the ends of the table's rows."""
    remarks, in_use = [], table
    if columns.in_service is not None:
        kept, note = rows_in_service(table, columns.in_service, "link")
        listing.select(kept)
        remarks, in_use = [note], table._replace(rows=table.rows[kept])
    if columns.capacity:
        listing.amounts, note = read_capacity(in_use, columns.capacity, options)
    else:
        note = unit_note(options, "pair" if listing.counts_pairs_once else "edge")
    listing.notes += [note, *remarks]
    if columns.id is not None:
        read_ids(listing, table.title(columns.id), *table.rows.numbered(columns.id))
    ways = np.zeros(len(listing.tails), np.int8)
    if columns.one_way is not None:
        ways, tails, heads = _ways(in_use, columns.one_way), listing.tails, listing.heads
        listing.tails, listing.heads = np.where(ways < 0, heads, tails), np.where(ways < 0, tails, heads)
        listing.directed = ways != 0
        count = counted(int(np.count_nonzero(ways)), "link")
        listing.notes.append(f"{count} one-way, as {table.title(columns.one_way)} says")
    if columns.reverse:
        _read_reverse(listing, in_use, columns.reverse, ways, options)


def _read_reverse(
    listing: Listing, table: InputTable, factors: Sequence[int], ways: np.ndarray, options: Options
) -> None:
    """A row that is marked as one-way has only the capacity of that direction."""
    assert listing.amounts is not None
    if options.id is None and (listing.repeats is Repeats.EDGE_LIST or np.any(listing.directed) > ways.any()):
        first, numbers = number_pairs(listing.tails, listing.heads)
        for row in np.flatnonzero(listing.tails != listing.tails[first][numbers])[:1].tolist():
            raise InputError(
                f"{listing.where(row)}: this pair is also listed the other way round, and each row has a capacity in "
                f"each direction. If they are separate links, use {spell('id', 'row')}. If a row is one direction, "
                f"use {together(spell('reverse_capacity', 'none'), spell('directions', 'keep'))}."
            )
    has_back = ways <= 0
    given, note = read_capacity(table._replace(rows=table.rows[has_back]), factors, options, has_sign=True)
    count, place = len(ways), len(ways) + np.cumsum(has_back)
    # Behind the forward capacities come a 0, and then the reverse ones.
    both = listing.amounts.followed_by(given.whole(np.zeros(1))).followed_by(given)
    listing.amounts = both.take(np.where(ways < 0, place, np.arange(count)))
    listing.add_directions(both.take(np.where(ways == 0, place, count)), always=options.directions == "sum")
    listing.notes.append(f"reverse {note}")


def read_ids(listing: Listing, origin: str, values: list[Any], numbers: np.ndarray) -> None:
    """`numbers` has one for each row of the input, in service or not."""
    if "" in values:
        is_missing = (numbers if listing.rows is None else numbers[listing.rows]) == values.index("")
        for link in np.flatnonzero(is_missing)[:1].tolist():
            raise BadId(f"{listing.where(link)}: the id in {origin} is missing. Every link needs one of its own.")
    listing.ids = [values[number] for number in numbers.tolist()]
    listing.notes.append(f"ids from {origin}")


def _ways(table: InputTable, position: int) -> np.ndarray:
    as_arcs = f", and add {spell('directions', 'keep')} if each row is one direction" * (table.noun == "column")
    advice = (
        "whether the link is one-way. Write yes or no, or -1 for one way from target to source. "
        f"Or ignore it with {spell('one_way', 'none')}{as_arcs}."
    )
    ways = _meanings(table, position, _way, advice).astype(np.int8)
    if "n" in (words := _words(table, position)) and words & {"ft", "tf"}:
        raise table.question(
            f"beside FT or TF, the N in {table.title(position)} may close the link, as in ArcGIS. "
            "Then delete such rows. For a two-way link, write B."
        )
    return ways


def _states(table: InputTable, position: int) -> np.ndarray:
    advice = f"whether the link is in service. Write yes or no, or ignore it with {spell('in_service', 'none')}."
    return _meanings(table, position, _state, advice).astype(bool)


def _meanings(
    table: InputTable, position: int, meaning: Callable[[Hashable, str], int | None], advice: str
) -> np.ndarray:
    try:
        values, numbers = table.rows.numbered(position)
    except InputError as error:
        raise InputError(f"{error} {table.title(position).capitalize()} does not say {advice}") from None
    known = [meaning(table.name(position), _word(value)) for value in values]
    if None in known:
        row = int(np.argmax(numbers == known.index(None)))
        raise table.rows.error(row, f"{shown(values[numbers[row]])} in {table.title(position)} does not say {advice}")
    return np.array(known)[numbers]


def _words(table: InputTable, position: int) -> set[str]:
    return set(map(_word, table.distinct(position)))


def _word(value: Any) -> str:
    word = re.sub(r"\.0+$|(?<=[a-z])[-_ ]", "", str(value).strip().lower())
    return "" if word in ("nan", "na", "null") else word


def _way(name: Hashable, word: str) -> int | None:
    """-1 is the other way, as in OpenStreetMap."""
    if word in _TRUTHS:
        return int(_TRUTHS[word] != bool(names.TWO_WAY.fullmatch(names.simplified(name))))
    return -1 if word == "-1" else _WAYS.get(word)


def _state(name: Hashable, word: str) -> bool | None:
    """PostgreSQL writes t and f. Of a direction they may also mean "to" and "from", so only here are they known."""
    if (word := {"t": "true", "f": "false"}.get(word, word)) in _TRUTHS:
        return _TRUTHS[word] != bool(names.OUT_OF_SERVICE.fullmatch(names.simplified(name)))
    return _STATES.get(word)
