"""Which columns or attributes hold an edge's ends and its capacity."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Hashable, Sequence
from numbers import Integral
from typing import NamedTuple

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.tables import capacity_names

# A pair of end columns is named by one of these pairs of words, alone or with one of the nouns.
_END_WORDS = [
    (source, target)
    for sources, targets in [
        ("source src origin", "target tgt destination dest dst sink"),
        ("from", "to"),
        ("tail", "head"),
        ("init", "term"),
        ("start", "end"),
        ("von", "nach"),
        ("origen origem origine", "destino destination destinazione"),
    ]
    for source in sources.split()
    for target in targets.split()
]
_NODE_NOUNS = ("", "id", "node", "nodeid", "vertex", "bus", "name", "label", "site", "station", "city")
_END_NAMES = [
    pair
    for noun in _NODE_NOUNS
    for source, target in _END_WORDS
    for pair in [(source + noun, target + noun), (noun + source, noun + target)]
] + [("fbus", "tbus"), ("aend", "zend"), ("aend", "bend")]

# These could be the labels of two nodes as well.
_SHORT_END_NAMES = [("u", "v"), ("i", "j")] + [
    (noun + source, noun + target) for noun in _NODE_NOUNS[1:] for source, target in ("01", "12", "ab")
]

TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt):?", re.IGNORECASE)

_MOMENT = re.compile("date|time|year")

_AMOUNT = re.compile("^[kmg](w|va)|[kmg](w|va|bps)$|value|rat(e|ing)|limit|bandwidth|speed|flow|nom$|max|cap")

# Columns that tell which edge a row is, or of what kind. Their numbers are never amounts.
INDEX_NAMES = ("", "unnamed0")
_EDGE_NOUN = "(edge|line|link|branch|pipe|road|circuit)"
IDENTIFIER = re.compile(f"{_EDGE_NOUN}?(id|index|row|key|no|nr|name|label)|{_EDGE_NOUN}(number)?")
TWO_WAY = re.compile("(is)?(twoway|bothways|bidir(ected|ectional)?|undirected)")
ONE_WAY = re.compile(
    f"(is|{_EDGE_NOUN}|flow|travel|traf(fic)?|driving)?(oneway|(uni)?dir(ected|ection(al(ity)?)?)?)"
    f"(flag|yn|code|type|street|road|(of)?(travel|flow))?|einbahn.*|(fahrt)?richtung|sensunique|{TWO_WAY.pattern}"
)
_DESCRIPTION = re.compile(f"{_EDGE_NOUN}?type|date|year|timestamp|comments?|notes?|description|{ONE_WAY.pattern}")


class Columns(NamedTuple):
    """Positions from 0. `capacity` is None where every edge counts 1."""

    source: int
    target: int
    capacity: int | None
    id: int | None = None
    one_way: int | None = None


def simplified(name: object) -> str:
    """A name without what people vary: letter case, blanks and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(name)).casefold())


def usual_ends(names: Sequence[Hashable], *, short: bool = True) -> tuple[int, int] | None:
    """The positions of a pair of names such as `from` and `to`, or, if `short`, `u` and `v`."""
    positions = {simplified(name): position for position, name in reversed(list(enumerate(names)))}
    for source, target in _END_NAMES + _SHORT_END_NAMES * short:
        if source in positions and target in positions:
            return positions[source], positions[target]
    # Any other noun will do if just one pair shares it, as in `from_substation` and `to_substation`.
    pairs = [
        (position, positions[target + name.removeprefix(source)])
        for name, position in positions.items()
        for source, target in _END_WORDS * short
        if name.startswith(source) and target + name.removeprefix(source) in positions and not _MOMENT.search(name)
    ]
    return pairs[0] if len(pairs) == 1 else None


def usual_capacities(names: Sequence[Hashable]) -> list[int]:
    """The positions of the names that most clearly mean a capacity."""
    return capacity_names.usual_capacities([simplified(str(name).replace("%", "pct")) for name in names])


def find_name(wanted: Hashable, names: Sequence[Hashable]) -> int | None:
    """The position of this name, as it is spelled or nearly."""
    if wanted in names:
        return names.index(wanted)
    key = simplified(wanted)
    return next((position for position, name in enumerate(names) if key and simplified(name) == key), None)


def choose_columns(
    names: Sequence[Hashable] | None,
    width: int,
    options: Options,
    place: str,
    fillers: Collection[int] = (),
    empty: Collection[int] = (),
) -> Columns:
    """The user's columns, and for the rest the only reasonable ones.

    `names` is None without a header. `fillers` are unnamed columns that hold no data, and `empty` are named ones.
    """
    asked = [None if wanted is None else _position(wanted, names, width, place) for wanted in options.columns]
    source, target, capacity, link_id, one_way = asked
    given = [position for position in asked if position is not None]
    if len(set(given)) < len(given):
        raise InputError(f"{place}: two options name the same column. They need a different column each.")
    if width < 2:
        raise InputError(f"{place}: an edge list needs two columns, for the nodes at the ends of each edge.")
    free = [position for position in range(width) if position not in given and position not in fillers]
    if names and (usual := usual_ends(names)):
        source = usual[0] if source is None and usual[0] in free else source
        target = usual[1] if target is None and usual[1] in free else target
        free = [position for position in free if position not in (source, target)]
    missing_ends = (source is None) + (target is None)
    named = usual_capacities([names[position] for position in free]) if names and capacity is None else []
    if len(named) == 1:
        capacity = free.pop(named[0])
    is_unclear = False
    if names and len(free) > missing_ends:
        first = simplified(names[free[0]])
        free = _candidates(free, empty, names, missing_ends)
        # In `id,x,y`, the id may number the rows or be a node.
        is_unclear = len(free) == missing_ends and capacity is None and bool(IDENTIFIER.fullmatch(first))
        is_unclear |= len(free) > missing_ends + (capacity is None)
    if missing_ends and (len(free) < missing_ends or is_unclear):
        raise which_ends(names, width, place)
    source = free.pop(0) if source is None else source
    target = free.pop(0) if target is None else target
    if options.ignores_capacities:
        return Columns(source, target, None, link_id, one_way)
    if capacity is None and len(free) > 1:
        choice = spell("capacity", "COLUMN|none")
        raise InputError(f"{place}: which column holds the capacities? Use {choice}. {_offer(names, width)}")
    return Columns(source, target, free[0] if capacity is None and free else capacity, link_id, one_way)


def _candidates(free: list[int], empty: Collection[int], names: Sequence[Hashable], missing_ends: int) -> list[int]:
    """The columns that may hold the nodes, if those are still missing, or the capacity."""
    first = simplified(names[free[0]])
    # Further right, a column without a name may well hold the capacities.
    if (first in INDEX_NAMES and (missing_ends or free[0] == 0)) or IDENTIFIER.fullmatch(first):
        free = free[1:]
    kinds = {position: simplified(names[position]) for position in free[missing_ends:]}
    rest = [each for each, kind in kinds.items() if not IDENTIFIER.fullmatch(kind) and not _DESCRIPTION.fullmatch(kind)]
    amounts = [position for position in rest if _AMOUNT.search(kinds[position])]
    # Empty columns are passed over only if the name of each filled one says that it holds amounts.
    return free[:missing_ends] + (amounts if set(rest) <= {*amounts, *empty} else rest)


def has_telling_names(names: Sequence[Hashable]) -> bool:
    """Whether the names say where the nodes or the capacities are."""
    return bool(usual_ends(names) or usual_capacities(names) or _AMOUNT.search(simplified(names[-1])))


def which_ends(names: Sequence[Hashable] | None, width: int, place: str) -> InputError:
    choice = f"{spell('source', 'COLUMN')} and {spell('target', 'COLUMN')}"
    return InputError(f"{place}: which columns hold the two nodes? Use {choice}. {_offer(names, width)}")


def _position(wanted: Hashable, names: Sequence[Hashable] | None, width: int, place: str) -> int:
    if names and (position := find_name(wanted, names)) is not None:
        if list(names).count(names[position]) > 1:
            raise InputError(f"{place}: several columns are named {shown(wanted)}. Give a position, from 1.")
        return position
    if is_position(wanted) and 1 <= int(str(wanted)) <= width:
        return int(str(wanted)) - 1
    hint = "Positions count from 1. " if is_position(wanted) else _nearest(wanted, names or ())
    raise InputError(f"{place}: there is no column {shown(wanted)}. {hint}{_offer(names, width)}")


def is_position(wanted: Hashable) -> bool:
    return isinstance(wanted, str | Integral) and bool(re.fullmatch(r"[0-9]{1,9}", str(wanted)))


def _offer(names: Sequence[Hashable] | None, width: int) -> str:
    return f"The columns are {listed(names)}." if names else f"There is no header; the columns are 1 to {width}."


def _nearest(wanted: Hashable, names: Sequence[Hashable]) -> str:
    near = difflib.get_close_matches(str(wanted), map(str, names), n=1)
    return f"Did you mean {shown(near[0])}? " if near else ""


def find_attribute(option: str, wanted: Hashable, names: Sequence[Hashable], place: str) -> Hashable:
    """The edge attribute that an option names."""
    if (position := find_name(wanted, names)) is None:
        choice = spell(option, "ATTRIBUTE" if option == "id" else "ATTRIBUTE|none")
        raise InputError(
            f"{place}: no edge has the attribute {shown(wanted)}. {_nearest(wanted, names)}"
            f"The edges have {listed(names) or 'no attributes'}. Use {choice}."
        )
    return names[position]


def choose_attribute(names: Sequence[Hashable], options: Options, place: str) -> tuple[Hashable, str]:
    """Which of the edges' attributes is the capacity, if any, and a note that says so."""
    if options.ignores_capacities:
        return None, unit_note(options)
    if options.capacity is not None:
        name = find_attribute("capacity", options.capacity, names, place)
        return name, f"capacity from attribute {shown(name)}"
    found = usual_capacities(names) or [position for position, name in enumerate(names) if name == "value"]
    if not found:
        names = [name for name in names if name not in options.columns]
        others = f" ({spell('capacity', 'NAME')} can choose {listed(names, 5)})" if names else ""
        return None, unit_note(options) + others
    if len(found) > 1:
        choice = spell("capacity", "ATTRIBUTE|none")
        raise InputError(
            f"{place}: which attribute holds the capacities? Use {choice}. The edges have {listed(names)}."
        )
    return names[found[0]], f"capacity from attribute {shown(names[found[0]])}"


def unit_note(options: Options, thing: str = "edge") -> str:
    if options.missing is not None:
        return "no capacities"
    return f"{'capacities ignored' if options.ignores_capacities else 'no capacities'}, so each {thing} counts 1"
