"""What the name of a column or an attribute says about whether it holds capacities."""

import re
from collections.abc import Hashable, Sequence

from cutnodes.networks.errors import listed, shown
from cutnodes.networks.options import Options, spell

_CAPACITY = r"capacit(?:y|ies|é|à|eit)|capacidad|kapazit(?:ä|ae)t"
#: With one of these, a name tells something about a capacity, as `capacity_utilisation` does.
_DERIVED = re.compile(
    rf"(?:{_CAPACITY})(?:unit|type|class|source|year|id$|use$|ratio|share|loss|rank|margin|index)"
    r"|(?<!un)used|usage|loading|factor|cost|price|utili[sz]|auslastung|percent|pct|(?:^has|over|loadof)capacit"
)
_USUAL = ("capacity", f".*(?:{_CAPACITY}).*", "cap", "weights?")

_AMOUNT = re.compile(
    rf"{_CAPACITY}|caps?|weights?|[cw]|wt|gewicht|val(?:ue)?|rat(?:e|ing)|limit|bandwidth|bw|throughput|ampacity"
    r"|[sp]?nom|[sp]max|ntc|[kmg](?:w|va|bps|bits?)|vph|pcu|veh"
)
_QUALIFIER = re.compile(
    r"\d+|[absph]|max(?:imum)?|nominal|rated|thermal|total|installed|summer|winter|link|line|edge|branch|pipe|in|per|hr?"
)
_REVERSE = re.compile(r"rev(?:erse)?|back(?:ward)?", re.IGNORECASE)


def usual_capacities(simplified_names: Sequence[str]) -> list[int]:
    """The positions of the names that most clearly mean a capacity."""
    for pattern in _USUAL:
        found = [position for position, name in enumerate(simplified_names) if re.fullmatch(pattern, name)]
        if found := [position for position in found if not _DERIVED.search(simplified_names[position])]:
            return found
    return []


def is_capacity_name(name: Hashable) -> bool:
    """Whether all its words are those of a capacity, as in `Rating (MVA)` and `s_nom`, but not in `speed_limit`."""
    words = _words(name)
    amounts = [word for word in words if _AMOUNT.fullmatch(word)]
    return bool(amounts) and "%" not in str(name) and all(w in amounts or _QUALIFIER.fullmatch(w) for w in words)


def mentions_capacity(name: Hashable) -> bool:
    return any(len(word) > 1 and _AMOUNT.fullmatch(word) for word in _words(name))


def is_derived(name: Hashable) -> bool:
    return "%" in str(name) or bool(_DERIVED.search("".join(_words(name))))


def _words(name: Hashable) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", str(name)).casefold())


def capacity_guesses(chosen: Hashable, others: Sequence[Hashable], options: Options, noun: str) -> list[str]:
    """The warning, if any, that the choice of this name among the `others` deserves. None stands for no choice."""
    if options.capacity is not None:
        return []
    rivals = [name for name in others if name != chosen and len(str(name)) > 1 and is_capacity_name(name)]
    choice = spell("capacity", f"{noun.upper()}|none")
    if chosen is None:
        counts = f"Each edge counts {options.faults.missing or 1}"
        return [f"{counts}, although the edges have {listed(rivals, 5)}. Choose with {choice}."] * bool(rivals)
    for name in others:
        if name != chosen and _REVERSE.search(str(name)) and is_capacity_name(_REVERSE.sub(" ", str(name))):
            return [
                f"The capacities of the {noun} {shown(chosen)} hold both ways, whatever {shown(name)} says. Confirm it "
                f"with {spell('capacity', str(chosen))}, or list each direction and use {spell('directions', 'keep')}."
            ]
    text = str(chosen).casefold()
    says_capacity = re.search(_CAPACITY, text) and not is_derived(text)
    is_known = is_capacity_name(chosen) and not re.fullmatch(r"[a-z][\W_]val(?:ue)?", text)  # as `p_value`
    is_unnamed = re.fullmatch(r"(?:unnamed: |v|x|col(?:umn)?[ _]?)?\d+|", text)
    if is_unnamed or (says_capacity and is_known) or ((says_capacity or is_known) and not rivals):
        return []
    doubt = f"and not from {listed(rivals, 5)}" if rivals else "whose name does not say that it holds any"
    return [
        f"The capacities are read from the {noun} {shown(chosen)}, {doubt}. "
        f"Confirm it with {spell('capacity', str(chosen))}, or choose with {choice}."
    ]
