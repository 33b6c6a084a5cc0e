"""What columns or attributes say of a link beside its ends: its capacity, its id, and whether it is one-way."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.units import in_one_unit, unit_name
from cutnodes.networks.errors import BadId, InputError, counted, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.tables.capacity_names import capacity_guesses
from cutnodes.networks.reading.tables.columns import ONE_WAY, TWO_WAY, choose_attribute, find_attribute, simplified
from cutnodes.networks.reading.tables.typed_rows import UNREADABLE_TEXT

#: Gives the different values of a column, with "" for an empty cell, and each link's number among them.
Numbered = Callable[[Any], tuple[list[Any], np.ndarray]]

_YES, _NO = {"1", "yes", "y", "true", "ja", "wahr"}, {"0", "no", "n", "false", "nein", "falsch"}
#: 1 is from the source to the target, and -1 the other way, as in OpenStreetMap.
_WAYS = {
    **dict.fromkeys(("directed", "oneway", "forward", "unidirectional"), 1),
    **dict.fromkeys(("-1", "reverse", "backward"), -1),
    **dict.fromkeys(("", "none", "undirected", "mutual", "twoway", "both", "bidirectional"), 0),
}


def read_attributes(
    listing: Listing,
    names: Sequence[Hashable],
    column: Numbered,
    capacities: Callable[[Any], tuple[Amounts, str]],
    options: Options,
    place: str,
) -> None:
    """Fill in a graph's listing from its edge attributes. `capacities` reads one as amounts, with a remark on them."""
    if not len(listing.tails):
        listing.notes.append("no capacities")
        return
    name, note = choose_attribute(names, options, place)
    if name is not None:
        listing.amounts, remark = capacities(name)
        note += remark
        if (beside := unit_name(name, names)) is not None:
            listing.amounts, remark = in_one_unit(listing.amounts, beside, *column(beside), listing.where, options)
            note += remark
    listing.notes.append(note)
    listing.guesses += capacity_guesses(name, names, options, "attribute")
    if options.id is not None:
        name = find_attribute("id", options.id, names, listing.where(0))
        read_ids(listing, f"attribute {shown(name)}", *column(name))
    if options.one_way_column is not None:
        name = find_attribute("one_way", options.one_way, names, listing.where(0))
        read_one_way(listing, "attribute", name, *column(name))
    elif not np.any(listing.directed) and options.one_way is None:
        warn_of_one_way(listing, "attribute", {name: name for name in names}, column)


def read_ids(listing: Listing, origin: str, values: list[Any], numbers: np.ndarray) -> None:
    if "" in values:
        link = int(np.argmax(numbers == values.index("")))
        raise BadId(f"{listing.where(link)}: the id in {origin} is missing. Every link needs one of its own.")
    listing.ids = [values[number] for number in numbers.tolist()]
    listing.notes.append(f"ids from {origin}")


def read_one_way(listing: Listing, noun: str, name: Hashable, values: list[Any], numbers: np.ndarray) -> None:
    known = [_way(name, value) for value in values]
    if None in known:
        link = int(np.argmax(numbers == known.index(None)))
        raise InputError(
            f"{listing.where(link)}: {shown(values[numbers[link]])} in {noun} {shown(name)} does not say whether "
            "the link is one-way. Write yes or no, true or false, or 1 or 0; and -1 for one way from target to source."
        )
    ways, tails, heads = np.array(known)[numbers], listing.tails, listing.heads
    listing.tails, listing.heads = np.where(ways < 0, heads, tails), np.where(ways < 0, tails, heads)
    listing.directed = ways != 0
    listing.notes.append(f"{counted(int(np.count_nonzero(ways)), 'link')} one-way, as {noun} {shown(name)} says")


def warn_of_one_way(listing: Listing, noun: str, names: dict[Any, Hashable], column: Numbered, need: str = "") -> None:
    """Of links that are read as two-way, although one of these columns says otherwise.

    `column` takes the keys, and `need` is what else it takes to heed the column.
    """
    for key, name in names.items():
        is_type = is_kind(name)
        if not is_type and not ONE_WAY.fullmatch(simplified(name)):
            continue
        try:
            values = column(key)[0]
        except InputError:
            values = [UNREADABLE_TEXT]  # lists, as OSMnx has them, or formulas without a result
        ways = {_way(name, value) for value in values}
        if ways <= {0} or (is_type and {"directed", "oneway"}.isdisjoint(map(simplified, values))):
            continue
        heed = spell("one_way", str(name)) + need + " once it holds yes or no" * (None in ways)
        listing.guesses.append(
            f"Every link is read as two-way, but the {noun} {shown(name)} seems to mark some as one-way. "
            f"Heed it with {heed}, or ignore it with {spell('one_way', 'none')}."
        )
        return


def is_kind(name: Hashable) -> bool:
    """Such a column says which links are one-way only if it has words for that."""
    return simplified(name).endswith(("type", "kind")) and not ONE_WAY.fullmatch(simplified(name))


def is_way(word: str) -> bool:
    return simplified(word) in _WAYS


def arcs_guess(sign: str) -> str:
    return (
        f"Every link is read as two-way, but {sign}. Read the rows as arcs with "
        f"{spell('directions', 'keep|min|max|sum')}, or confirm it with {spell('one_way', 'none')}."
    )


def _way(name: Hashable, value: Any) -> int | None:
    word = re.sub(r"\.0+$|(?<=[a-z])[-_ ]", "", str(value).strip().lower())
    if word in _YES or word in _NO:
        return int((word in _YES) != bool(TWO_WAY.fullmatch(simplified(name))))
    return _WAYS.get(word)
