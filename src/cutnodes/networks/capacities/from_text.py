"""Reading capacities from text, digit by digit, so that no float ever stands between."""

import re

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Amounts, Where, bad_capacity
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.limits import MAX_NUMERAL_LENGTH
from cutnodes.networks.options import NO_HINTS, Faults, spell
from cutnodes.networks.spans import Cells, append_digits

#: One more digit can follow a smaller number without passing 2**63.
_ROOM_FOR_A_DIGIT = 9 * 10**17

_INFINITY = re.compile(r"\+?(?:inf|infinity|∞)", re.IGNORECASE)
_NUMBER_LIKE = re.compile(r"[-+\u2212]?(?:[.,]?[0-9][0-9.,'\u2019\s]*(?:e[-+]?[0-9]+)?|inf|infinity|∞)", re.I)
_HEXADECIMAL = re.compile(r"0x[0-9a-f](?:\.[0-9a-f]{0,30})?p[-+]?[0-9]{1,3}", re.I)
_EITHER_WAY = re.compile(r"\+?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    mark: re.compile(rf"[1-9][0-9]{{0,2}}([{other}'\u2019\s])[0-9]{{3}}(?:\1[0-9]{{3}})*(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


def looks_like_number(text: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(text))


def is_infinity(text: str) -> bool:
    return bool(_INFINITY.fullmatch(text))


def find_decimal_mark(cells: Cells, where: Where, delimiter: str) -> str:
    """The point or the comma, from the first value that can be read in only one way.

    Where all are like 1,500 or 900, they are refused. So are those like 1.500, where a point may group thousands.
    """
    has_point, has_comma = cells.contain("."), cells.contain(",")
    # Spreadsheets of every country write tabs, and no one format of decimals gives both 1.500 and 900.
    may_be_grouped = delimiter == "\t" and has_point.any() and (cells[~has_point].whole_numbers() > 0).any()
    if not (has_comma.any() or may_be_grouped or delimiter == ";"):
        return "."
    doubtful = []
    for cell in np.flatnonzero(has_point | has_comma).tolist():
        text = cells.text(cell).strip()
        if _EITHER_WAY.fullmatch(text):
            doubtful.append(cell)
        elif looks_like_number(text):
            return _only_possible_mark(text)
    for cell in doubtful:
        text = cells.text(cell).strip()
        if "," in text or delimiter == ";" or (may_be_grouped and text.endswith("0")):
            whole, fraction = ("point", "comma") if "," in text else ("comma", "point")
            raise InputError(
                f"{where(cell)}: is {shown(text)} the number {re.sub('[.,]', '', text)}, or has it three decimals? "
                f"Use {spell('decimal', whole)} for the first, or {spell('decimal', fraction)} for the second."
            )
    return "."


def _only_possible_mark(text: str) -> str:
    last, other = (".", ",") if text.rfind(".") > text.rfind(",") else (",", ".")
    return last if text.count(last) == 1 else other


def parse_amounts(cells: Cells, where: Where, mark: str | None = None, faults: Faults = NO_HINTS) -> Amounts:
    """The cells' exact values, to 18 significant digits. Refuses the first that is no capacity.

    Thousands separators are allowed only where the decimal `mark` is known. Without it, the mark is a point.
    """
    digits, places, valid, inexact = _scan_in_blocks(cells, mark)
    infinite = np.zeros(len(cells), bool)
    unusual = np.flatnonzero(~valid)
    filled = 0
    if len(unusual):
        distinct, numbers = cells[unusual].distinct()
        texts = [text.strip() for text in distinct.texts()]
        if faults.missing:
            is_gap = np.array([text.lower() in NO_VALUE for text in texts])
            filled, filling = int(is_gap[numbers].sum()), faults.missing.replace(".", mark or ".")
            texts = [filling if gap else text for gap, text in zip(is_gap, texts, strict=True)]
        infinite[unusual] = np.array(list(map(is_infinity, texts)))[numbers]
        scanned = _scan_in_blocks(Cells.of([_plain_spelling(text, mark) for text in texts]), mark)
        digits[unusual], places[unusual], valid[unusual], inexact[unusual] = (part[numbers] for part in scanned)
    if not valid.all():
        cell = int(np.argmin(valid))
        text = cells.text(cell).strip()
        negative = text.startswith(("-", "\u2212")) and looks_like_number(text)
        fault = "negative" if negative else "missing" if text in ("", "None") else "not a number"
        if fault == "not a number" and looks_like_number(text) and len(text) > MAX_NUMERAL_LENGTH:
            fault = f"longer than the limit of {MAX_NUMERAL_LENGTH} characters"
        elif fault == "not a number" and looks_like_number(text):
            fault += f" with a decimal {'comma' if mark == ',' else 'point'}"
        raise bad_capacity(where(cell), text, fault, faults)
    error = 10.0 ** -max(int(places[inexact].min()), 0) if inexact.any() else 0.0
    return Amounts(digits, places, infinite, error, filled)


def _plain_spelling(text: str, mark: str | None) -> str:
    """Without a plus sign or thousands separators; 0 for a negative zero and for infinity."""
    if is_infinity(text) or re.fullmatch(r"-0+(?:[.,]0*)?(?:[eE][-+]?[0-9]+)?", text):
        return "0"
    text = text.removeprefix("+")
    if _HEXADECIMAL.fullmatch(text):
        return repr(float.fromhex(text)).replace(".", mark or ".")
    grouped = mark and _GROUPED[mark].fullmatch(text)
    return text.replace(grouped[1], "") if grouped else text


def _scan_in_blocks(cells: Cells, mark: str | None) -> list[np.ndarray]:
    blocks = [_scan(block, mark or ".") for _, block in cells.blocks()]
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]


def _scan(cells: Cells, mark: str) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Digits, places, which cells are numerals such as 12, 1.5 or 2e-3, and which had digits to spare."""
    size = len(cells)
    digits, places = np.zeros(size, np.int64), np.zeros(size, np.int32)
    has_digit, past_mark, inexact = (np.zeros(size, bool) for _ in range(3))
    reading = cells.lengths <= MAX_NUMERAL_LENGTH
    stops = cells.starts.copy()
    for position in range(cells.lengths.max(initial=0, where=reading)):
        byte = cells.bytes_at(position)
        digit = byte - np.uint8(ord("0"))
        is_digit = reading & (digit < 10)
        is_mark = reading & (byte == ord(mark)) & ~past_mark
        kept = is_digit & (digits < _ROOM_FOR_A_DIGIT)
        append_digits(digits, digit, kept)
        places += kept & past_mark
        dropped = is_digit & ~kept
        places -= dropped & ~past_mark
        inexact |= dropped & (digit > 0)
        has_digit |= is_digit
        past_mark |= is_mark
        reading = is_digit | is_mark
        stops += reading
    valid = has_digit
    longer = np.flatnonzero(stops < cells.ends)
    exponents, is_exponent = _exponents(Cells(cells.data, stops[longer], cells.ends[longer]))
    places[longer] -= exponents
    valid[longer] &= is_exponent
    return digits, places, valid, inexact


def _exponents(cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """The values of cells such as `e-3`, and which cells are of that form."""
    sign = cells.bytes_at(1)
    signed = (sign == ord("-")) | (sign == ord("+"))
    sizes = Cells(cells.data, cells.starts + 1 + signed, cells.ends).whole_numbers()
    valid = cells.start_with(b"eE") & (sizes >= 0)
    sizes = np.minimum(sizes, 10**6).astype(np.int32)
    return np.where(sign == ord("-"), -sizes, sizes), valid
