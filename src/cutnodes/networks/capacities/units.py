"""Units that people write behind a capacity, beside it, or in a row below the header."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Amounts, Where
from cutnodes.networks.capacities.from_text import is_infinity
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.options import Options, spell
from cutnodes.networks.spans import Cells

_UNIT = r"[kKMGT]?(?:W|VA|A|bps|bit/s|[bB]/s)|(?:veh|pcu|m3|m³|[lLt])/(?:s|min|h|d)"
_WITH_UNIT = re.compile(rf".*[0-9]\s?({_UNIT})")
_UNIT_CELL = re.compile(rf"{_UNIT}|k[mV]|\[[^\W\d][^]]{{0,9}}\]|\((?:{_UNIT})\)")
_ANY_UNIT = re.compile(
    rf"{_UNIT}|[kMGT](?:bits?|b|Wh|J|var)?|(?:kilo|mega|giga|tera)\w+|[^\W\d]\w*/(?:s|sec|min|hr?|d|day|a|yr?|year)"
    r"|kg|ton(?:ne)?s?|m[3³]|[bm]c[mf]|cfs|mgd|gpm|lps|[bv]p[dh]",
    re.IGNORECASE,
)
# A small m is mega only before bits, of which there are no thousandths.
_PREFIXED = re.compile(r"([kKMGT]|[mgt](?=b))?([WJ]h?(?:/[shda])?|VA|A|(?i:bps|bit/s|bits?)|[bB](?:/s)?|)")
_EXPONENTS = {"": 0, "k": 3, "m": 6, "g": 9, "t": 12}
_NO_UNIT_CELL = re.compile(r"\[?-?\]?|[-+:=]{3,}")


def is_unit(text: str) -> bool:
    return len(text) > 1 and bool(_ANY_UNIT.fullmatch(text))


def is_row_of_units(row: list[str]) -> bool:
    """Whether the row is like `,,MW`, with nothing for the two nodes, or is a rule of dashes."""
    units = [cell for cell in row if not _NO_UNIT_CELL.fullmatch(cell)]
    return len(row) - len(units) >= min(2, len(row)) and all(map(_UNIT_CELL.fullmatch, units))


def without_unit(cells: Cells, where: Where) -> tuple[Cells, str]:
    """The bare numbers, and the unit that the first has. Units are not converted, so all need the same."""
    match = _WITH_UNIT.fullmatch(next(filter(_is_finite, map(cells.text, range(len(cells)))), ""))
    if not match:
        return cells, ""
    unit = match[1]
    starts = np.maximum(cells.ends - len(unit.encode()), cells.starts)
    has_unit = np.zeros(len(cells), bool)
    has_unit[Cells(cells.data, starts, cells.ends).equal(unit)] = True
    # Behind a letter, the W of kW would pass for the unit W.
    before = np.frombuffer(cells.data, np.uint8)[starts - 1]
    has_unit &= ~np.isin(before, list(b"kKMGT"))
    for cell in np.flatnonzero(~has_unit).tolist():
        if _is_finite(cells.text(cell)):
            raise InputError(
                f"{where(cell)}: the capacity {shown(cells.text(cell))} is not in {unit}, "
                f"as {shown(match[0])} is. Write all capacities in one unit."
            )
    ends = np.where(has_unit, starts - (before == ord(" ")), cells.ends)
    return Cells(cells.data, cells.starts, np.maximum(ends, cells.starts)), unit


def _is_finite(text: str) -> bool:
    return text.strip().lower() not in NO_VALUE and not is_infinity(text.strip())


def unit_name(capacity: Hashable, names: Sequence[Hashable]) -> Hashable:
    """The column or attribute that holds the unit of each capacity, as `SpeedUnits` does for `Speed`, if any."""
    words = re.findall(r"[a-z0-9]+", str(capacity).lower())
    stem, unit = "".join(words), "(?:units?(?:ofmeasure(?:ment)?)?|uom|einheit)"
    patterns = [f"{stem}{unit}|{unit}(?:of)?{stem}"]
    # In `capacity_mw`, the name has said it, and a `unit` is that of something else.
    if not any(map(is_unit, words)) and not stem.endswith("raw"):
        patterns.append(f"(?:cap|capacity|speed|rate|rating|flow|bw|bandwidth)?{unit}")
    for pattern in patterns:
        for name in names:
            if name != capacity and re.fullmatch(pattern, re.sub(r"[\W_]", "", str(name).lower())):
                return name
    return None


def in_one_unit(
    amounts: Amounts, name: Hashable, units: Sequence[object], numbers: np.ndarray, where: Where, options: Options
) -> tuple[Amounts, str]:
    """The capacities in the smallest of their units, which may differ by a prefix, and what to add to their note.

    Capacity i is in `units[numbers[i]]`.
    """
    texts = [str(unit).strip() for unit in units]
    stated = list(dict.fromkeys(text for text in texts if text.lower() not in NO_VALUE))
    # A bare `unit` may as well be a department or a generator.
    if str(name).lower() in ("unit", "units") and not any(is_unit(text) or text in [*"kKMGT"] for text in stated):
        return amounts, f", whatever {shown(name)} says" * (len(stated) > 1)
    if len(stated) < 2:
        return amounts, "".join(f", in {shown(text)}" for text in stated)
    parts = {text: match for text in stated if (match := _PREFIXED.fullmatch(text))}
    bases = {
        re.sub(r"(?i:bps|bit/s|bits?)|b(?:/s)?", "bit", match[2]) if match[2] != "Bps" else "B"
        for match in parts.values()
    }
    problem = f"the capacities have different units in {shown(name)}: {listed(stated, 5)}"
    if len(parts) < len(stated) or len(bases) > 1:
        raise InputError(
            f"{where(int(np.argmax(numbers == texts.index(stated[1]))))}: {problem}. Write all in one unit."
        )
    is_bare = np.array([text not in parts for text in texts])[numbers]
    # Those that `missing` has filled are 0 or infinite, or else they have no unit either.
    if (unknown := is_bare & (amounts.digits > 0)).any() or (
        amounts.filled and options.faults.missing not in ("0", "inf")
    ):
        hint = f", or use {spell('missing', '0|inf')}" * bool(amounts.filled)
        raise InputError(
            f"{where(int(np.argmax(unknown)))}: {problem}, and some have none. Write all in one unit{hint}."
        )
    exponents = {text: _EXPONENTS[(match[1] or "").lower()] for text, match in parts.items()}
    smallest = min(exponents, key=exponents.__getitem__)
    shifts = np.array([exponents.get(text, exponents[smallest]) - exponents[smallest] for text in texts], np.int32)
    converted = amounts._replace(places=amounts.places - shifts[numbers], error=amounts.error * 10 ** int(shifts.max()))
    return converted, f", converted to {shown(smallest)} as {shown(name)} says"
