"""MATPOWER and PGLib cases: the matrices `bus`, `branch`, `switch` and `dcline` of a function that is never run."""

import re

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError, UnknownFormat, counted, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.matlab import code_of, matrix_rows, statements
from cutnodes.networks.reading.formats.numbered import read_capacities
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.names import find_name
from cutnodes.networks.spans import Cells

# Positions from 0, as `help caseformat` gives them. Those of a switch are PowerModels'.
_BUS_TYPE, _STATUS = 1, 10
_RATINGS = {"RATE_A": 5, "RATE_B": 6, "RATE_C": 7}
_SWITCH_STATE, _SWITCH_RATING, _SWITCH_STATUS = 4, 5, 6
_DC_STATUS, _DC_LEAST, _DC_MOST = 2, 9, 10
_LEAST_WIDTHS = {"bus": _BUS_TYPE + 1, "branch": _STATUS + 1, "switch": _SWITCH_STATUS + 1, "dcline": _DC_MOST + 1}
_ISOLATED = 4

#: MATPOWER enforces no rating from here up.
_NO_LIMIT = 1e10

_DC_GRID = ("branchdc", "dcbranch")
_NO_LINKS = ("gen", "gencost", "dclinecost", "areas")

#: Distribution cases end by converting impedances and loads, which have no bearing on a cut.
_OTHER_COLUMN = rb"BR_[RXB]|[PQ]D|[GB]S|V[MA]|VMAX|VMIN|BASE_KV|BUS_AREA|ZONE|TAP|SHIFT|ANGM(?:IN|AX)"
_OTHER_COLUMNS = re.compile(rb"\(.*,\s*(?:(?:%b)|\[(?:[\s,]*(?:%b)\b)+\s*\])\s*\)" % ((_OTHER_COLUMN,) * 2), re.S)
_ASSIGNMENT = re.compile(rb"(\w+)(?:\.(\w+))?\s*+((?:[({.](?:[^=]|[=~<>!]=)*?)?)\s*+([-+*/.^]*=)(?!=)\s*+")
_EQUALS_SIGN = re.compile(rb"(?<![=~<>!])=(?!=)")
_LITERAL = re.compile(rb"\[[^][(){}]*+\]")
_NO_EFFECT = re.compile(
    rb"define_constants|clc|tic|toc|close all|format(?: \w+)*|else|return|(?:if|elseif|disp|fprintf|warning)\b.*"
    rb"|\[[\w\s,~]*\]\s*=\s*idx_\w+",
    re.S,
)
#: Beside a blank, it joins two cells into one value.
_OPERATOR = re.compile(rb"[-+*/^](?:[ \t]|(?<=[ \t][*/^]))")


def read(text: Text, options: Options) -> Listing:
    tables = _tables(text)
    for name, width in _LEAST_WIDTHS.items():
        if name not in tables and name in ("bus", "branch"):
            raise UnknownFormat(f"{text.name}: there is no matrix mpc.{name}. The file is truncated, or is no case.")
        rows = tables[name] if name in tables else tables.setdefault(name, tables["bus"][:0])
        if (faulty := (rows.widths != rows.widths[:1]) | (rows.widths < width)).any():
            raise rows.error(faulty.argmax(), f"all rows of {name} need the same number of values, {width} or more.")
    buses, *parts = (tables.pop(name) for name in _LEAST_WIDTHS)
    branches, switches, dc_lines = parts
    numbers: dict[int, int] = {}
    for row, bus in enumerate(_integers(buses, 0).tolist()):
        if numbers.setdefault(bus, row) != row:
            raise buses.error(row, f"another bus has the number {bus} already.")
    tails, heads = (np.concatenate([_ends(rows, end, numbers) for rows in parts]) for end in (0, 1))
    is_isolated = _integers(buses, _BUS_TYPE) == _ISOLATED
    is_on, is_dc_on = _integers(branches, _STATUS) > 0, _integers(dc_lines, _DC_STATUS) > 0
    is_closed = (_integers(switches, _SWITCH_STATE) > 0) & (_integers(switches, _SWITCH_STATUS) > 0)
    is_used = np.concatenate((is_on, is_closed, is_dc_on))
    kept = np.flatnonzero(is_used & ~is_isolated[tails] & ~is_isolated[heads])
    where = text.places(np.concatenate([rows.offsets for rows in parts]))
    listing = Listing(list(numbers), tails, heads, None, where, False, Repeats.ADD)
    if len(kept) < len(tails):
        listing.select(kept)

    first_dc = len(branches) + len(switches)
    rating, dc_lines = _rating(options, text.name), dc_lines[kept[kept >= first_dc] - first_dc]
    cells = Cells.joined([branches.column(_RATINGS[rating]), switches.column(_SWITCH_RATING)])[kept[kept < first_dc]]
    amounts, note = read_capacities(cells, listing.where, options, f"capacity from {rating}")
    if amounts is not None:
        is_free = ((amounts.digits == 0) & cells.start_with(b"0.-+")) | (amounts.as_floats() >= _NO_LIMIT)
        listing.amounts = amounts._replace(digits=amounts.digits * ~is_free, infinite=amounts.infinite | is_free)
        if is_free.any():
            note += f", which is 0 or from 1e10 up, and so no limit for {is_free.sum():,} of the branches"
        if len(dc_lines):
            backward = listing.amounts.followed_by(_dc_limits(dc_lines, _DC_LEAST))
            listing.amounts = listing.amounts.followed_by(_dc_limits(dc_lines, _DC_MOST))
            listing.add_directions(backward)
    left_out = [
        (int((~is_on).sum() + (~is_dc_on).sum()), "out-of-service line", ""),
        (int((~is_closed).sum()), "row", " of mpc.switch, open or out of service"),
        (int(is_used.sum()) - len(kept), "line", " at an isolated bus"),
        *(
            (len(rows), "candidate line" if name == "ne_branch" else "row", f" of mpc.{name}")
            for name, rows in tables.items()
        ),
    ]
    listing.notes = ["MATPOWER case", note, *[f"closed switches as links: {is_closed.sum():,}"] * bool(is_closed.any())]
    listing.notes += [f"DC lines as links, from PMIN to PMAX: {len(dc_lines):,}"] * bool(len(dc_lines))
    listing.notes += [f"left out {counted(count, noun)}{more}" for count, noun, more in left_out if count]
    return listing


def _dc_limits(dc_lines: Rows, position: int) -> Amounts:
    """A positive PMAX is what can flow forward, and a negative PMIN what can flow back."""
    cells = dc_lines.column(position)
    is_negative = cells.start_with(b"-")
    sizes = parse_amounts(Cells(cells.data, cells.starts + is_negative, cells.ends), dc_lines.where)
    counts = is_negative == (position == _DC_LEAST)
    return sizes._replace(digits=sizes.digits * counts, infinite=sizes.infinite & counts)


def _rating(options: Options, place: str) -> str:
    position = (
        0 if options.capacity is None or options.ignores_capacities else find_name(options.capacity, list(_RATINGS))
    )
    if position is None:
        choice = spell("capacity", "|".join(_RATINGS))
        raise InputError(f"{place}: there is no rating {shown(options.capacity)}. Use {choice}.")
    return list(_RATINGS)[position]


def _tables(text: Text) -> dict[str, Rows]:
    """The matrices that may hold nodes or links. Any statement is refused unless it is known to leave them alone."""
    code, tables = code_of(text), dict[str, Rows]()
    cases, depth = {b"mpc"}, 0
    for count, (offset, statement) in enumerate(statements(text, code)):
        keyword = re.match(rb"\w*", statement)[0]  # type: ignore[index]
        depth += (keyword in (b"if", b"for")) - (keyword in (b"end", b"endif", b"endfor") and depth > 0)
        if keyword == b"function" and not count:
            cases.update(re.findall(rb"^function\s+(\w+)\s*=", statement))
            continue
        assignment = _ASSIGNMENT.match(statement.removeprefix(b"for ").lstrip())
        if b"eval" in statement or (keyword == b"return" and not {"bus", "branch"} <= set(tables)):
            raise _refusal(text, offset)
        # A statement may follow a condition or a loop's range without a comma.
        if keyword in (b"if", b"elseif", b"for") and len(_EQUALS_SIGN.findall(statement)) > (keyword == b"for"):
            raise _refusal(text, offset)
        if _NO_EFFECT.fullmatch(statement) or re.fullmatch(rb"end(?:if|for|function)?", statement):
            continue
        if not assignment:
            raise _refusal(text, offset)
        variable, field, index, operator = assignment.groups()
        name, value = (field or variable).decode(), statement[assignment.end() :]
        if name in _DC_GRID and not re.fullmatch(rb"[\[{]\s*[\]}]", value):
            raise text.error(
                offset,
                f"this case has a DC grid ({name}), which cutnodes does not read, and without it flows would be too "
                "small. List its branches and converters with the AC lines in a table, or delete the DC grid.",
            )
        is_new = not (index or depth or name in tables)
        is_table = is_new and operator == b"=" and _LITERAL.fullmatch(value)
        if is_table and (name in _LEAST_WIDTHS or (field and name not in _NO_LINKS)):
            start, end = offset + assignment.end() + 1, offset + len(statement) - 1
            if name in ("branch", "switch", "dcline") and (sign := _OPERATOR.search(code, start, end)):
                raise _refusal(text, sign.start(), name)
            tables[name] = matrix_rows(text, code, start, end)
            cases.update([variable] * (name in _LEAST_WIDTHS))
        elif name in _LEAST_WIDTHS:
            if not _OTHER_COLUMNS.fullmatch(index) or re.fullmatch(rb"\[\s*\]", value):
                raise _refusal(text, offset, name)
        elif not field and ((variable in cases and (tables or index)) or re.fullmatch(_OTHER_COLUMN, variable)):
            raise _refusal(text, offset)
    return tables


def _refusal(text: Text, offset: int, name: str = "") -> InputError:
    effect = f"changes the matrix {name}" if name else "may change the case"
    return text.error(
        offset,
        f"code {effect} here, and no code is run. "
        "In MATPOWER, write the result with savecase('plain.m', loadcase(FILE)).",
    )


def _integers(rows: Rows, position: int) -> np.ndarray:
    if not len(rows):
        return np.zeros(0, np.int64)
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
