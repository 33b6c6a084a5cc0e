"""MATPOWER and PGLib cases: the matrices `bus` and `branch` of a MATLAB function, which is never run."""

import re
from dataclasses import replace

import numpy as np

from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.numbered import read_capacities
from cutnodes.networks.reading.line_splitting import Rows, split_words
from cutnodes.networks.reading.tables.columns import find_name

# Positions from 0, as `help caseformat` gives them.
_BUS_TYPE, _STATUS = 1, 10
_RATINGS = {"RATE_A": 5, "RATE_B": 6, "RATE_C": 7}
_ISOLATED = 4

_LEFT_OUT = {"dcline": "DC line", "branchdc": "DC line", "ne_branch": "candidate line", "switch": "switched line"}

_NO_CODE = re.compile(rb"(?m)^[ \t]*%\{[ \t]*$(?s:.*?)(?:^[ \t]*%\}[ \t]*$|\Z)|[%#][^\n]*+|\.\.\.[^\n]*+\n")
_SEPARATORS = bytes.maketrans(b";,", b"\n ")
#: Beside a blank, it joins two cells into one value.
_OPERATOR = re.compile(rb"[-+*/^](?:[ \t]|(?<=[ \t][*/^]))")
#: Distribution cases end by converting impedances and loads, which have no bearing on a cut.
_HARMLESS = re.compile(
    rb"\(\s*:\s*,[\s,\[]*(?:(?:BR_[RXB]|[PQ]D|[GB]S|V[MA]|VMAX|VMIN|BASE_KV|TAP|SHIFT)\b[\s,\]]*)+\)"
)


def read(text: Text, options: Options) -> Listing:
    code = _NO_CODE.sub(lambda match: b" " * len(match[0]), text.data)
    buses, branches = _required(text, code, "bus", _BUS_TYPE + 1), _required(text, code, "branch", _STATUS + 1)
    numbers: dict[int, int] = {}
    for row, bus in enumerate(_integers(buses, 0).tolist()):
        if numbers.setdefault(bus, row) != row:
            raise buses.error(row, f"another bus has the number {bus} already.")
    tails, heads = (_ends(branches, position, numbers) for position in (0, 1))
    is_isolated = _integers(buses, _BUS_TYPE) == _ISOLATED
    is_on = _integers(branches, _STATUS) > 0
    in_service = is_on & ~is_isolated[tails] & ~is_isolated[heads]
    branches = branches[in_service]

    rating = _rating(options, text.name)
    cells = branches.column(_RATINGS[rating])
    amounts, note = read_capacities(cells, branches.where, options, f"capacity from {rating}")
    if amounts is not None and (is_zero := (amounts.digits == 0) & cells.start_with(b"0.-+")).any():
        amounts = amounts._replace(infinite=amounts.infinite | is_zero)
        note += f", which is 0 and so no limit for {int(is_zero.sum()):,} of the branches"
    left_out = [
        (int((~is_on).sum()), "out-of-service line", ""),
        (int((is_on & ~in_service).sum()), "line", " at an isolated bus"),
        *((len(_matrix(text, code, name) or ()), noun, f" (mpc.{name})") for name, noun in _LEFT_OUT.items()),
    ]
    notes = [
        "MATPOWER case",
        note,
        *(f"left out {counted(count, noun)}{more}" for count, noun, more in left_out if count),
    ]
    return Listing(
        list(numbers), tails[in_service], heads[in_service], amounts, branches.where, repeats=Repeats.ADD, notes=notes
    )


def _rating(options: Options, place: str) -> str:
    position = (
        0 if options.capacity is None or options.ignores_capacities else find_name(options.capacity, list(_RATINGS))
    )
    if position is None:
        raise InputError(f"{place}: there is no rating {shown(options.capacity)}. Use --capacity {'|'.join(_RATINGS)}.")
    return list(_RATINGS)[position]


def _matrix(text: Text, code: bytes, name: str) -> Rows | None:
    opening = re.search(rb"%b(?<!\w%b)\s*=\s*\[" % (name.encode(), name.encode()), code)
    if not opening:
        return None
    end = code.find(b"]", opening.end())
    if end < 0 or code.find(b"=", opening.end(), end) >= 0:
        raise text.error(opening.start(), f"the matrix {name} that starts here has no ']'. The file is truncated.")
    if not re.match(rb"\][ \t]*[;,\n]", code[end : end + 100]):
        raise _computed(text, end, name)
    if name == "branch" and (operator := _OPERATOR.search(code, opening.end(), end)):
        raise _computed(text, operator.start(), name)
    # The offsets stay those of the text, whose lines a message counts.
    rows = split_words(replace(text, data=code[:end].translate(_SEPARATORS) + b"\n"), opening.end())
    return replace(rows.without(), text=text)


def _required(text: Text, code: bytes, name: str, width: int) -> Rows:
    pattern = rb"%b(?<!\w%b)\s*+(\((?:[^()\n]|\([^()\n]*+\))*+\))?\s*+=(?!=)" % (name.encode(), name.encode())
    assignments = [each for each in re.finditer(pattern, code) if not _HARMLESS.fullmatch(each[1] or b"")]
    rows = _matrix(text, code, name)
    if len(assignments) > (rows is not None):
        raise _computed(text, assignments[-1].start(), name)
    if rows is None:
        raise InputError(f"{text.name}: there is no matrix mpc.{name}. The file is truncated, or is no MATPOWER case.")
    if (faulty := (rows.widths != rows.widths[:1]) | (rows.widths < width)).any():
        raise rows.error(faulty.argmax(), f"all rows of {name} need the same number of values, and at least {width}.")
    return rows


def _computed(text: Text, offset: int, name: str) -> InputError:
    return text.error(
        offset,
        f"code changes the matrix {name} here, and no code is run. "
        "In MATPOWER, write the result with savecase('plain.m', loadcase(FILE)).",
    )


def _integers(rows: Rows, position: int) -> np.ndarray:
    cells = rows.column(position)
    values = cells.whole_numbers()
    for row in np.flatnonzero(values < 0).tolist():
        if (
            not re.fullmatch(r"[0-9]{1,15}(?:\.[0-9]*)?(?:[eE]\+?0?[0-9])?", word := cells.text(row))
            or float(word) % 1
            or float(word) > 1e15
        ):
            raise rows.error(row, f"column {position + 1} needs a whole number, not {shown(word)}.")
        values[row] = float(word)
    return values


def _ends(branches: Rows, position: int, numbers: dict[int, int]) -> np.ndarray:
    buses = _integers(branches, position).tolist()
    nodes = np.array([numbers.get(bus, -1) for bus in buses], np.int32)
    if (nodes < 0).any():
        raise branches.error(nodes.argmin(), f"no bus has the number {buses[nodes.argmin()]}.")
    return nodes
