"""The closed lists of names by which a column or an attribute is known."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from numbers import Integral

# The two ends are named by one of these pairs of words, alone or with one of the nouns.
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
_NODE_NOUNS = ("id", "node", "nodeid", "vertex", "bus", "name", "label", "site", "station", "city")
_NUMBER_NOUNS = [noun + number for noun in ("", "node", "bus") for number in ("id", "no", "num", "number")]
_OTHER_NOUNS = "substation junction router terminal stop airport zone area region country gene protein".split()  # noqa: SIM905
_ENDS = [
    pair
    for noun in ("", *_NODE_NOUNS)
    for source, target in _END_WORDS
    for pair in [(source + noun, target + noun), (noun + source, noun + target)]
] + [("fbus", "tbus"), ("aend", "zend"), ("aend", "bend"), ("hvbus", "lvbus"), ("anode", "bnode")]
_NUMBERED_ENDS = [
    (noun + source, noun + target) for noun in (*_NODE_NOUNS, *_OTHER_NOUNS) for source, target in ("01", "12", "ab")
]
#: These could be the labels of two nodes as well.
_SHORT_ENDS = [("u", "v"), ("i", "j"), *_NUMBERED_ENDS]

_NUMBERS_OF_ENDS = [(source + noun, target + noun) for noun in _NUMBER_NOUNS for source, target in _END_WORDS]

_CAPACITY = r"capacit(?:y|ies|é|à|eit)|capacidad|kapazit(?:ä|ae)t"
#: With one of these, a name tells something about a capacity, as `capacity_utilisation` does.
_DERIVED = re.compile(
    rf"(?:{_CAPACITY})(?:unit|type|class|source|year|id$|use$|ratio|share|loss|rank|margin|index)"
    r"|(?<!un)used|usage|loading|factor|cost|price|utili[sz]|auslastung|percent|pct|(?:^has|over|loadof)capacit"
)
#: With one of these words, it may be a bound, an addition, a node's own, or that of one direction.
_PARTIAL = re.compile(
    "min(?:imum)?|lower|new|add(?:ed|itional)|extra|expansion|planned|storage|node|bus|from|to|source|target|export|ab"
)
_AMOUNT = re.compile(
    rf"{_CAPACITY}|caps?|rat(?:e[abc]?|ing)|limit|bandwidth|bw|throughput|ampacity"
    r"|[sp]nom|[sp]max|ntc|[kmg](?:w|va|bps|bits?)|vph|pcu|veh"
)
_QUALIFIER = re.compile(
    r"\d+|[abcsph]|sn|max(?:imum)?|nom(?:inal)?|rated|thermal|total|installed|summer|winter|link|line|edge|branch|pipe"
    r"|in|per|hr?|forward|fwd"
)
_WEIGHT = re.compile(r"(?:edge|link)?(?:weights?|val(?:ue)?)|[cw]|wt|gewicht")
_REVERSE = re.compile("reversed?|rev|backwards?|back|bwd")
_FORWARD = re.compile("forwards?|fwd")
_LOWER_BOUND = re.compile("p?min|minimum|lower")
_NO_FLOW = re.compile("ang(?:le)?|lat|lon|[xyzqv]|mvar|elev(?:ation)?|height|depth|temp(?:erature)?")
_OTHER_WAY = re.compile(f"{_REVERSE.pattern}|return|opposite|counter(?:flow)?|import|inbound|neg(?:ative)?|ba")

_LINK = "(?:edge|line|link|branch|pipe|road|circuit)"
_IDENTIFIER = re.compile(
    f"{_LINK}?(?:id|index|row|key|no|nr|name|label)|{_LINK}(?:number)?|(?:osm|f|g|uu|object)id|level0"
)
_DESCRIPTION = re.compile(f"{_LINK}?(?:type|status)|date|year|timestamp|start|end|comments?|notes?|description|units?")
_UNNAMED = re.compile(r"(?:unnamed|v|x|col(?:umn)?)?\d*")

#: A capacity may be for one of these.
COUNTS = re.compile("(?:n|num|no|number)?(?:of)?(?:(?:perm)?lanes|circuits|parallel)|(?:lane|circuit)count")
#: The share of a rating that may be used, in PyPSA and in pandapower.
SHARES = re.compile("[sp]maxpu|df|derating(?:factor)?")
#: MATPOWER's and PSS/E's ratings, of which 0 is no limit.
RATINGS = re.compile("rate[abc]")
_BOTH_WAYS = "(?:is)?(?:twoway|both(?:ways|directions?)|bidir(?:ected|ectional)?|undirected)"
TWO_WAY = re.compile(f"{_BOTH_WAYS}|(?:is)?reversible")
#: A yes or a 1 under these names can mean only one thing.
ONE_WAY = re.compile(
    f"(?:is|{_LINK})?(?:oneway|directed|unidirectional)(?:flag|yn|street|road)?|einbahn.*|sensunique|checkvalve"
    f"|{_BOTH_WAYS}"
)
#: Under these, it may tell how a shape is drawn, or which of two directions a row is.
DIRECTION = re.compile(
    f"(?:is|{_LINK}|flow|travel|traf(?:fic)?|driving)?(?:oneway|dir(?:ection(?:al(?:ity)?)?)?)"
    "(?:flag|code|type|(?:of)?(?:travel|flow))?|(?:fahrt)?richtung|(?:is)?reversible"
)
IN_SERVICE = re.compile(
    "(?:is)?(?:(?:in|outof)service|inoperation|operational|inbetrieb|(?:in)?active|(?:en|dis)abled|o(?:n|ff)line)"
    "|brstatus|outserv"
)
#: These may tell of the service, or of something else.
_NOT_IN_USE = "underconstruction|planned|failed|outage|retired|decommissioned"
STATUS = re.compile(rf"\w*status|{_LINK}?state|st|(?:is)?(?:available|existing|built|open|closed|{_NOT_IN_USE})")
#: Of both kinds, those under which a yes takes the link out.
OUT_OF_SERVICE = re.compile(f"(?:is)?(?:outofservice|outserv|inactive|disabled|offline|{_NOT_IN_USE})")
#: A table may list each link once for each of these.
CASES = re.compile("scenario|case|snapshot|period|season|year|month|day|hour|date(?:time)?|time(?:stamp|step)?")

MOMENT = re.compile(r"(?:19|20)\d\d(?:\.0)?|\d+[-/.]\d+[-/.]\d+(?:[ T].*)?|\d{4}-\d\d|\d+:\d\d.*")
TOTAL = re.compile(r"(?:grand |sub ?)?(?:totals?|summe|gesamt):?", re.IGNORECASE)


def simplified(name: object) -> str:
    """A name without what people vary: letter case, blanks and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(name)).casefold())


def words_of(name: Hashable) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", str(name)).casefold())


def find_name(wanted: Hashable, names: Sequence[Hashable]) -> int | None:
    """The position of this name, as it is spelled or nearly."""
    if wanted in names:
        return names.index(wanted)
    key = simplified(wanted)
    return next((position for position, name in enumerate(names) if key and simplified(name) == key), None)


def is_position(wanted: Hashable) -> bool:
    return isinstance(wanted, str | Integral) and bool(re.fullmatch(r"[0-9]{1,9}", str(wanted)))


def _positions(names: Sequence[Hashable]) -> dict[str, int]:
    return {simplified(name): position for position, name in reversed(list(enumerate(names)))}


def all_ends(names: Sequence[Hashable]) -> list[tuple[int, int]]:
    """The positions of each pair of names that is known as that of nodes."""
    at = _positions(names)
    return [(at[one], at[other]) for one, other in _ENDS + _SHORT_ENDS + _NUMBERS_OF_ENDS if one in at and other in at]


def usual_ends(names: Sequence[Hashable], *, short: bool = True) -> tuple[int, int] | None:
    """The positions of a pair of names such as `from` and `to`, or, if `short`, `u` and `v`."""
    positions = _positions(names)
    for source, target in _ENDS + _SHORT_ENDS * short:
        if source in positions and target in positions:
            return positions[source], positions[target]
    # Any other noun will do if just one pair shares it, as in `from_substation` and `to_substation`.
    pairs = [
        (position, positions[target + name.removeprefix(source)])
        for name, position in positions.items()
        for source, target in _END_WORDS * short
        if name.startswith(source) and target + name.removeprefix(source) in positions
        if not re.search("date|time|year", name)
    ]
    return pairs[0] if len(pairs) == 1 else None


def name_no_direction(source: Hashable, target: Hashable) -> bool:
    """Whether the order of two ends means nothing, as with `node1` and `node2`, and with the buses of a line."""
    pair = simplified(source), simplified(target)
    return all("bus" in name for name in pair) or (pair[0] == "aend") or (pair in _NUMBERED_ENDS)


def is_derived(name: Hashable) -> bool:
    return "%" in str(name) or bool(_DERIVED.search(simplified(name)))


def says_capacity(name: Hashable) -> bool:
    """As `Capacity (m3/h)` does, but not `capacity_factor`."""
    return bool(re.search(_CAPACITY, simplified(name))) and not is_derived(name)


def is_capacity_name(name: Hashable) -> bool:
    """Whether all its words are those of a capacity, as in `Rating (MVA)` and `s_nom`, but not in `speed_limit`."""
    words = words_of(re.sub(r"(?i)\b([sp])[\W_](nom|max)", r"\1\2", str(name)))
    amounts = [word for word in words if _AMOUNT.fullmatch(word)]
    if not amounts or words == ["rate"] or words[-1] == "in" or "%" in str(name):
        return False
    if amounts[0] in ("snom", "pnom") and "max" in words:
        return False  # `s_nom_max` bounds a planned expansion.
    return all(word in amounts or _QUALIFIER.fullmatch(word) for word in words)


def is_weight(name: Hashable) -> bool:
    return bool(_WEIGHT.fullmatch(simplified(name)))


def names_amounts(name: Hashable) -> bool:
    """Whether it is known as that of capacities or weights. One letter is as likely to stand for nodes."""
    return len(str(name)) > 1 and (says_capacity(name) or is_capacity_name(name) or is_weight(name))


def mentions_capacity(name: Hashable) -> bool:
    return names_amounts(name) or any(map(_AMOUNT.fullmatch, words_of(name)))


def says_reverse(name: Hashable) -> bool:
    """As `Reverse` and `import_limit` do, but not `reverse_cost`."""
    rest = [word for word in words_of(name) if not _OTHER_WAY.fullmatch(word)]
    return rest != words_of(name) and (mentions_capacity(name) or set(rest) <= {"max", "flow", "direction"})


def is_lower_bound(name: Hashable) -> bool:
    """As `Min Flow` and `pmin` are, but not `v_ang_min`."""
    words = words_of(name)
    return any(map(_LOWER_BOUND.fullmatch, words)) and not any(map(_NO_FLOW.fullmatch, words))


def is_partial(name: Hashable) -> bool:
    """Whether a name with `capacity` in it may stand for less than the link's whole capacity."""
    words = words_of(re.sub(r"[(\[/].*", "", str(name)))
    return says_reverse(name) or any(map(_PARTIAL.fullmatch, words))


def is_reverse_of(name: Hashable, capacity: Hashable) -> bool:
    """As `reverse_capacity` is of `capacity`, and `mw_back` of `mw_forward`."""
    rest, count = _REVERSE.subn("", simplified(name), 1)
    return count == 1 and rest == _FORWARD.sub("", simplified(capacity))


def is_identifier(name: Hashable) -> bool:
    """Whether it tells which link a row is. Its numbers are no amounts."""
    last = words_of(name)[-1:]
    return bool(_IDENTIFIER.fullmatch(simplified(name))) or last in (["id"], ["key"], ["index"], ["code"], ["ref"])


def describes_link(name: Hashable) -> bool:
    """Whether it is known to hold neither nodes nor capacities."""
    kinds = (_DESCRIPTION, ONE_WAY, DIRECTION, IN_SERVICE)
    return is_identifier(name) or any(kind.fullmatch(simplified(name)) for kind in kinds)


def is_unnamed(name: Hashable) -> bool:
    """Whether it is empty, or a number as pandas and R give one. Larger numbers are years."""
    text = simplified(name)
    return bool(_UNNAMED.fullmatch(text)) and text not in ("v", "x") and not re.search(r"\d{3}", text)
