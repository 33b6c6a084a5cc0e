"""Which column or attribute holds the capacities, and what its cells mean."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from numbers import Number
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import NO_VALUE, Amounts, Where
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.capacities.from_text import find_decimal_mark, looks_like_number, parse_amounts
from cutnodes.networks.capacities.units import in_one_unit, is_unit, unit_name, without_unit
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.options import Faults, Options, spell, together
from cutnodes.networks.reading import names
from cutnodes.networks.reading.tables.table import InputTable
from cutnodes.networks.reading.tables.typed_rows import Numerals, Values, as_text
from cutnodes.networks.spans import Cells

_MINUS_SIGNS = "-\u2212"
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
    # Left of the nodes, a column without a name numbers the rows.
    others = [each for each in free if not (each < min(ends, default=0) and table.names and _is_bare(table, each))]
    others = [each for each in others if not names.describes_link(name(each))]
    if len(known) == 1 and names.is_partial(name(known[0])):
        rivals = [each for each in others if _may_be_capacity(table, each) or names.says_reverse(name(each))]
        known = list(dict.fromkeys([*known, *filter(table.holds_numbers, rivals)]))
    if len(known) == 1:
        _refuse_rivals(table, known[0], [each for each in free if each != known[0]])
        return known[0]
    numeric = known or list(filter(table.holds_numbers, others))
    weights = [each for each in others if names.is_weight(name(each))]
    if ends:
        weights += [each for each in others if _is_bare(table, each) and each > max(ends) and table.sample(each)]
    if len(weights) == 1 and set(numeric) <= set(weights):
        return weights[0]
    if numeric or weights:
        raise _which_capacity(table, numeric or weights, ends)
    return None


def _may_be_capacity(table: InputTable, position: int) -> bool:
    return names.mentions_capacity(table.name(position)) or "max" in table.words(position)


def _is_bare(table: InputTable, position: int) -> bool:
    return names.is_unnamed(table.name(position))


def _which_capacity(table: InputTable, numeric: list[int], ends: Sequence[int]) -> InputError:
    back = [each for each in numeric if len(numeric) > 1 and _may_be_reverse(table, each)]
    likely = [each for each in numeric if [each] != back]
    likely.sort(key=lambda each: not _may_be_capacity(table, each))
    choices = " or ".join(table.option("capacity", each) for each in likely[:_MOST_CHOICES])
    text = f"which {table.noun} holds the capacities? Use {choices}{' or another' * (len(likely) > _MOST_CHOICES)}"
    text += f", or {spell('capacity', 'none')} if none does, so that each link counts 1."
    for factor in _factors(table, likely[0], range(table.width))[: _may_be_capacity(table, likely[0])]:
        text += f" If it is to be multiplied, write a product such as {table.option('capacity', likely[0], factor)}."
    if len(numeric) > 1:
        option = table.option("reverse_capacity", *back) if len(back) == 1 else spell("reverse_capacity", "NAME")
        text += f" If one has the capacities from target to source, add {option}."
        text += _forced_flow(table, *back) if len(back) == 1 else ""
    if ends and table.names and not names.usual_ends([table.name(each) for each in ends]):
        text += f" The nodes are taken from {' and '.join(map(table.title, ends))}."
    return table.question(text)


def _may_be_reverse(table: InputTable, position: int) -> bool:
    """By its name, or as a limit below zero. PyPSA's `p_min_pu` is 0 for a one-way link."""
    name, words = table.name(position), table.words(position)
    if names.says_reverse(name):
        is_mark = not names.mentions_capacity(name) and set(table.sample(position)) <= {"0", "1"}
        return table.holds_numbers(position) and not is_mark
    if words == ["p", "min", "pu"]:
        return not table.distinct(position) <= {"-1", "-1.0"} or bool(_factors(table, position, range(table.width)))
    if names.is_lower_bound(name):
        return True in _signs(table.distinct(position))
    return (names.names_amounts(name) or "limit" in words) and _signs(table.sample(position)) == {True}


def _forced_flow(table: InputTable, back: int) -> str:
    is_forced = names.is_lower_bound(table.name(back)) and False in _signs(table.distinct(back))
    return " Signs are ignored, so first write 0 for each minimum above 0." * is_forced


def _signs(cells: Iterable[str]) -> set[bool]:
    """For each number but 0, whether it is negative."""
    return {cell[0] in _MINUS_SIGNS for cell in cells if cell.strip("-0.,")}


def _factors(table: InputTable, capacity: int, others: Sequence[int]) -> list[int]:
    """The counts and shares that may multiply a capacity. PyPSA's `s_nom` is for all circuits."""
    counts = table.matching(names.COUNTS, others) * (names.simplified(table.name(capacity)) != "snom")
    factors = [each for each in counts + table.matching(names.SHARES, others) if each != capacity]
    return [each for each in factors if table.holds_numbers(each) and not table.distinct(each) <= {"", "1", "1.0"}]


def _refuse_rivals(table: InputTable, capacity: int, others: list[int]) -> None:
    """Beside these columns, a capacity may hold for one lane, or for one direction."""
    plain, title = table.option("capacity", capacity), table.title(capacity)
    factors = _factors(table, capacity, others)
    backs = [each for each in others if not names.is_reverse_of(table.name(each), table.name(capacity))]
    back = next((each for each in backs if _may_be_reverse(table, each)), None)
    questions, options = [], [table.option("capacity", capacity, *factors)]
    if factors:
        questions.append(f"is {title} to be multiplied by {' and '.join(map(table.title, factors))}")
    if back is not None:
        questions.append(f"does {table.title(back)} give the capacities from target to source")
        shared = [capacity] * (table.words(back)[-1] == "pu")
        options.append(table.option("reverse_capacity", *shared, back, *table.matching(names.COUNTS, factors)))
    if questions:
        forced = "" if back is None else _forced_flow(table, back)
        raise table.question(
            f"{', and '.join(questions)}? If so, use {together(*options)}.{forced} "
            f"If {title} is the whole capacity{' both ways' * (back is not None)}, use {plain} alone."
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
        has_gap |= _gaps(table, position)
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


def _gaps(table: InputTable, position: int) -> np.ndarray:
    values, numbers = table.rows.numbered(position)
    return np.array([as_text(value).strip().lower() in NO_VALUE for value in values], bool)[numbers]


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
    if table.matching(names.RATINGS, [position]) and (is_free := amounts.are_zero()).any():
        if amounts.filled and not float(faults.missing or 1):
            is_free &= ~_gaps(table, position)
        amounts = amounts._replace(infinite=amounts.infinite | is_free)
        remark += f", which is 0, and so no limit, for {counted(int(is_free.sum()), 'link')}"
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
