"""Which column or attribute holds the capacities, and what its cells mean."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from numbers import Number
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Amounts, Where
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.capacities.from_text import find_decimal_mark, looks_like_number, parse_amounts
from cutnodes.networks.capacities.units import in_one_unit, is_unit, unit_name, without_unit
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.options import Faults, Options, spell, together
from cutnodes.networks.reading import names
from cutnodes.networks.reading.tables.table import InputTable
from cutnodes.networks.reading.tables.typed_rows import Numerals, Values, as_text
from cutnodes.networks.spans import Cells

_MINUS_SIGNS = "-\u2212"
_LOWER_BOUND = frozenset(("min", "pmin", "minimum", "lower", "neg", "negative", "limit"))
_MOST_CHOICES = 6


def choose_capacity(table: InputTable, free: list[int], ends: Sequence[int]) -> int | None:
    """The one of the `free` columns that its name makes the capacity, or None if they have no numbers."""
    name = table.name
    known = [each for each in free if names.says_capacity(name(each)) or names.is_capacity_name(name(each))]
    known = [each for each in known if not any(names.is_reverse_of(name(each), name(other)) for other in known)]
    if len(known) > 1:
        known = list(filter(table.holds_numbers, known)) or known
        plain = [each for each in known if names.says_capacity(name(each))]
        known = plain if len(plain) == 1 and names.is_capacity_name(name(plain[0])) else known
    if len(known) == 1:
        _refuse_rivals(table, known[0], [each for each in free if each != known[0]])
        return known[0]
    # Left of the nodes, a column without a name numbers the rows.
    others = [each for each in free if not (each < min(ends, default=0) and table.names and _is_bare(table, each))]
    others = [each for each in others if not names.describes_link(name(each))]
    numeric = known or list(filter(table.holds_numbers, others))
    weights = [each for each in others if names.is_weight(name(each))]
    if ends:
        weights += [each for each in others if _is_bare(table, each) and each > max(ends) and table.sample(each)]
    if len(weights) == 1 and set(numeric) <= set(weights):
        return weights[0]
    if numeric or weights:
        raise _which_capacity(table, numeric or weights, ends)
    return None


def _is_bare(table: InputTable, position: int) -> bool:
    return names.is_unnamed(table.name(position))


def _which_capacity(table: InputTable, numeric: list[int], ends: Sequence[int]) -> InputError:
    back = [each for each in numeric if len(numeric) > 1 and _may_be_reverse(table, each)]
    likely = [each for each in numeric if [each] != back]
    likely.sort(key=lambda each: not names.mentions_capacity(table.name(each)))
    choices = " or ".join(table.option("capacity", each) for each in likely[:_MOST_CHOICES])
    text = f"which {table.noun} holds the capacities? Use {choices}{' or another' * (len(likely) > _MOST_CHOICES)}"
    text += f", or {spell('capacity', 'none')} if none does, so that each link counts 1."
    if len(numeric) > 1:
        option = table.option("reverse_capacity", *back) if len(back) == 1 else spell("reverse_capacity", "NAME")
        text += f" If one has the capacities from target to source, add {option}."
    if ends and table.names and not names.usual_ends([table.name(each) for each in ends]):
        text += f" The nodes are taken from {' and '.join(map(table.title, ends))}."
    return table.question(text)


def _may_be_reverse(table: InputTable, position: int) -> bool:
    """By its name, or as a limit that is never positive."""
    name, words = table.name(position), names.words_of(table.name(position))
    if names.says_reverse(name) and names.mentions_capacity(name):
        return table.holds_numbers(position)
    if not names.names_amounts(name) and _LOWER_BOUND.isdisjoint(words):
        return False
    signs = {cell[0] in _MINUS_SIGNS for cell in table.sample(position) if cell.strip("0.,")}
    # PyPSA's `p_min_pu` is 0 for a one-way link.
    return signs == {True} or (words == ["p", "min", "pu"] and not signs)


def _refuse_rivals(table: InputTable, capacity: int, others: list[int]) -> None:
    """Beside these columns, a capacity may hold for one lane, or for one direction."""
    plain, title = table.option("capacity", capacity), table.title(capacity)
    for lanes in table.matching(names.LANES, others):
        if not table.distinct(lanes) <= {"", "1", "1.0"}:
            raise table.question(
                f"is {title} for one lane, or for all? "
                f"Use {table.option('capacity', capacity, lanes)} if it is for one, or else {plain}."
            )
    for back in others:
        if not names.is_reverse_of(table.name(back), table.name(capacity)) and _may_be_reverse(table, back):
            is_share = names.words_of(table.name(back))[-1] == "pu"
            raise table.question(
                f"does {table.title(back)} give the capacities from target to source? If so, use "
                f"{together(plain, table.option('reverse_capacity', *[capacity] * is_share, back))}. "
                f"If {title} holds both ways, use {plain} alone."
            )


def choose_reverse(table: InputTable, capacity: tuple[int, ...], free: list[int]) -> tuple[int, ...]:
    """The columns that are named as the reverse of the capacity's. A factor without one holds both ways."""
    back = tuple(
        next((each for each in free if names.is_reverse_of(table.name(each), table.name(factor))), factor)
        for factor in capacity
    )
    for position in set(back) - set(capacity):
        if {"-1", "-1.0"} & table.distinct(position):
            raise table.question(
                f"the -1 in {table.title(position)} may mean that there is no way back, as in pgRouting: then write 0. "
                f"If it is a capacity of 1, use {table.option('reverse_capacity', *back)}, which ignores the sign."
            )
    return () if back == capacity else back


def read_capacity(
    table: InputTable, factors: Sequence[int], options: Options, has_sign: bool = False
) -> tuple[Amounts, str]:
    """The product of these columns, and a note on it. `missing` stands for a whole product."""
    note = f"{options.faults.noun} from {' times '.join(map(table.title, factors))}"
    if len(factors) == 1:
        amounts, remark = read_column(table, factors[0], options, has_sign=has_sign)
        return amounts, note + remark
    has_gap = np.zeros(len(table.rows), bool)
    for position in factors if options.missing is not None else ():
        values, numbers = table.rows.numbered(position)
        has_gap |= np.array([as_text(value).strip().lower() in NO_VALUE for value in values], bool)[numbers]
    whole = table._replace(rows=table.rows[~has_gap])
    parts = [
        read_column(whole, position, options, has_unit=position == factors[0], has_sign=has_sign)
        for position in factors
    ]
    product = reduce(Amounts.times, (amounts for amounts, _ in parts))
    if has_gap.any():
        product = product.followed_by(amounts_of([options.faults.missing], table.rows.where))
        product = product.take(np.where(has_gap, -1, np.cumsum(~has_gap) - 1))._replace(filled=int(has_gap.sum()))
    return product, note + parts[0][1]


def read_column(
    table: InputTable, position: int, options: Options, *, has_unit: bool = True, has_sign: bool = False
) -> tuple[Amounts, str]:
    """A column's exact values, and what to add to their note. A unit may stand in a column beside it."""
    rows, faults = table.rows, options.faults
    if has_sign or not has_unit:
        faults = faults._replace(noun=f"value in {table.title(position)}")
    first = [*(rows.words(0) if len(rows) and not table.names else ()), *[""] * (table.width + 1)]
    if not table.names and not looks_like_number(first[position]) and first[position].lower() not in NO_VALUE - {""}:
        advice = f"If this line is a header, use {spell('header', 'yes')}; if it is a title, start it with #."
        faults = faults._replace(hint=f"{faults.hint} {advice}")
    values = _without_sign(rows.values(position)) if has_sign else rows.values(position)
    amounts, remark = read_amounts(values, rows.where, table.delimiter, options, faults)
    if table.names:
        name = unit_name(table.name(position), table.names)
        beside = None if name is None else table.names.index(name)
    else:
        # Between blanks, `10 Gbps` is two cells.
        name, beside = table.title(position + 1), position + 1 if is_unit(first[position + 1]) else None
    if beside is None or not has_unit:
        return amounts, remark
    units, numbers = rows.numbered(beside)
    amounts, converted = in_one_unit(amounts, name, units, numbers, rows.where, options)
    return amounts, remark + converted


def read_amounts(values: Values, where: Where, delimiter: str, options: Options, faults: Faults) -> tuple[Amounts, str]:
    """The same for any cells. Only text has a unit, or a decimal mark to be found."""
    if isinstance(values, Numerals):
        return parse_amounts(values, where, faults=faults), ""
    if isinstance(values, Cells):
        cells, unit = without_unit(values, where)
        mark = options.decimal_mark or find_decimal_mark(cells, where, delimiter)
    elif values.dtype == object and str in set(map(type, values)):
        texts = Cells.of([value if isinstance(value, str) else "" for value in values])
        mark = options.decimal_mark or find_decimal_mark(without_unit(texts, where)[0], where, delimiter)
        numerals = [value if isinstance(value, str) else as_text(value).replace(".", mark) for value in values]
        cells, unit = without_unit(Cells.of(numerals), where)
    else:
        return amounts_of(values, where, faults), ""
    remark = f", in {unit}" * bool(unit) + ", with decimal commas" * (mark == ",")
    if cells.contain(separator := "." if mark == "," else ",").any():
        remark += f", where {shown(separator)} separates thousands"
    return parse_amounts(cells, where, mark, faults), remark


def _without_sign(values: Values) -> Values:
    if isinstance(values, Cells):
        has_long_minus = np.all([values.bytes_at(at) == byte for at, byte in enumerate("\u2212".encode())], axis=0)
        return replace(values, starts=values.starts + values.start_with(b"-") + 3 * has_long_minus)
    if values.dtype != object:
        return np.abs(values)
    return np.fromiter(map(_size, values), object, len(values))


def _size(value: Any) -> Any:
    if isinstance(value, str):
        return value.lstrip(_MINUS_SIGNS)
    return abs(value) if isinstance(value, Number) else value  # type: ignore[arg-type]


def unit_note(options: Options, thing: str = "edge") -> str:
    if options.missing is not None:
        return "no capacities"
    return f"{'capacities ignored' if options.ignores_capacities else 'no capacities'}, so each {thing} counts 1"
