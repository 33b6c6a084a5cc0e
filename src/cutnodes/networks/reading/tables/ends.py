"""Which two columns of a table hold the nodes."""

from collections.abc import Callable, Hashable, Sequence
from itertools import combinations
from typing import TypeVar

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.capacities.units import is_unit
from cutnodes.networks.errors import InputError
from cutnodes.networks.options import Options, spell, together
from cutnodes.networks.reading import names
from cutnodes.networks.reading.link_fields import Columns
from cutnodes.networks.reading.tables.table import InputTable
from cutnodes.networks.reading.tables.typed_rows import TypedRows

Column = TypeVar("Column")

#: So many rows and columns are compared for the labels that they share.
_COMPARED_ROWS, _COMPARED_COLUMNS = 2_000, 30


def choose_ends(table: InputTable, asked: Columns, spared: Sequence[int], options: Options) -> tuple[int, int]:
    """The columns that the options name; else a known pair; else the first two, if there is room for no others."""
    ends = [None if name is None else table.position(name) for name in (options.source, options.target)]
    used = [*asked.used, *(position for position in ends if position is not None)]
    # A factor, such as the lanes, may count in both directions.
    if len(set(used)) + len(set(asked.capacity) & set(asked.reverse)) < len(used):
        raise InputError(f"{table.rows.name}: two options name the same column. They need a different column each.")
    if known := names.usual_ends(table.names or ()):
        if ends == [None, None]:
            _refuse_other_ends(table, known)
        ends = [
            usual if given is None and usual not in used else given for given, usual in zip(ends, known, strict=True)
        ]
    if None in ends:
        free = [position for position in range(table.width) if position not in (*used, *ends, *spared)]
        first = iter(_first_columns(table, free, ends.count(None), asked, options))
        ends = [next(first) if position is None else position for position in ends]
    source, target = ends
    assert source is not None and target is not None
    return source, target


def _refuse_other_ends(table: InputTable, ends: tuple[int, int]) -> None:
    """Of several known pairs, the first counts unless it is a period, or another tells more nodes apart."""
    pairs = dict.fromkeys(names.all_ends(table.names or ()))
    others = [pair for pair in pairs if set(pair).isdisjoint(ends) and not _is_period(table, pair)]

    def node_count(pair: tuple[int, int]) -> int:
        return len(table.distinct(pair[0]) | table.distinct(pair[1]))

    if others and (_is_period(table, ends) or max(map(node_count, others)) > node_count(ends)):
        choices = (together(*map(table.option, ("source", "target"), pair)) for pair in (*others, ends))
        raise table.question(f"which columns hold the two nodes? Use {', or '.join(choices)}.")


def _is_period(table: InputTable, ends: tuple[int, int]) -> bool:
    """`from` and `to` may be a period, and `start` and `end` any range."""
    word = names.simplified(table.name(ends[0]))
    return word in ("from", "von", "start") and all(
        names.MOMENT.fullmatch(cell) or (word == "start" and looks_like_number(cell))
        for position in ends
        for cell in table.sample(position)
    )


def _first_columns(table: InputTable, free: list[int], count: int, asked: Columns, options: Options) -> list[int]:
    """The first `count` columns, if only a capacity and known columns stand beside them."""
    free = [each for each in free if table.width < 4 or table.sample(each) or table.name(each) != ""]
    amounts = [each for each in free if names.names_amounts(table.name(each))]
    free, has_capacity = [each for each in free if each not in amounts], bool(amounts or asked.capacity)
    if len(free) > count and table.names:
        is_index = names.simplified(table.name(free[0])) in ("", "unnamed0")
        # In `id,x,y`, the id may number the rows or be a node.
        is_clear = has_capacity or (table.holds_numbers(free[0]) if is_index else len(free) > count + 1)
        if is_index or names.is_identifier(table.name(free[0])):
            free = free[1:] if is_clear else free[:0] if is_index or not table.holds_numbers(free[-1]) else free
    first, rest = free[:count], [each for each in free[count:] if not _describes_link(table, each)]
    if len(first) < count or any(names.mentions_capacity(table.name(at)) and table.holds_numbers(at) for at in first):
        raise which_ends(table)
    if not rest or (len(asked.capacity) == 1 and first[-1] < asked.capacity[0] < rest[0]):
        return first
    if len(rest) > 1 or has_capacity or (table.sample(rest[0]) and not table.holds_numbers(rest[0])):
        raise which_ends(table)
    if count == 2 and options.format != "edgelist" and _may_be_shifted(table, *first, *rest):
        raise which_ends(table)
    return first


def _describes_link(table: InputTable, position: int) -> bool:
    if table.names:
        return names.describes_link(table.name(position)) or (table.width > 3 and not table.sample(position))
    return position > 2 and all(map(is_unit, table.sample(position)))


def _may_be_shifted(table: InputTable, first: int, second: int, third: int) -> bool:
    """Whether the third column, of numbers, may hold nodes: as in `11 pp 12` or `L1,1,2`, or behind row numbers."""
    left, middle, right = (table.rows[:_COMPARED_ROWS].texts(position) for position in (first, second, third))
    if table.holds_numbers(first) != table.holds_numbers(second):
        return set(left).isdisjoint(middle) and not set(right).isdisjoint(left + middle)
    if names.is_identifier(table.name(first)):
        return True
    if len(left) < 3 or not any(left == list(map(str, range(start, start + len(left)))) for start in (0, 1)):
        return False
    # A path or a tree lists its nodes in order too. But it has no loops, and no fewer nodes than edges.
    is_tree = not set(left).isdisjoint(middle) and all(map(str.__ne__, left, middle))
    return not (is_tree and len({*middle, *right}) >= len(left)) and 2 * len({*middle} & {*right}) > len(
        {*middle, *right}
    )


def which_ends(table: InputTable, problem: str = "which columns hold the two nodes?") -> InputError:
    """Most nodes stand at both ends of links, so the two columns that share the most labels are offered."""
    rows = table.rows[:_COMPARED_ROWS]
    labels = [set(rows.texts(position)) - {"", "0", "1"} for position in range(min(table.width, _COMPARED_COLUMNS))]
    for position, name in enumerate((table.names or [])[:_COMPARED_COLUMNS]):
        if names.names_amounts(name) or names.COUNTS.fullmatch(names.simplified(name)):
            labels[position].clear()
    shares = sorted(((len(labels[a] & labels[b]), a, b) for a, b in combinations(range(len(labels)), 2)), reverse=True)
    choice = f"{spell('source', 'COLUMN')} and {spell('target', 'COLUMN')}"
    if shares and shares[0][0] > 2 * sum(share for share, *_ in shares[1:2]):
        choice += f", perhaps {together(*map(table.option, ('source', 'target'), shares[0][1:]))}"
    if not table.names and (names.usual_ends(first := rows.words(0)) or not any(map(looks_like_number, first))):
        choice += f". If the first row names them, add {spell('header', 'yes')}"
    return table.question(f"{problem} Use {choice}.")


def with_index(
    titles: list[Hashable],
    columns: list[Column],
    levels: dict[Hashable, Column],
    rows_of: Callable[[list[Column]], TypedRows],
    options: Options,
) -> tuple[TypedRows, list[Hashable]]:
    """The rows and the names of a table beside which pandas keeps an index. That comes first, if it may hold nodes.

    A level that an option names, or one of years or scenarios, comes last, so that the columns keep their positions.
    """
    cases = [level for level in levels if names.CASES.fullmatch(names.simplified(level)) and names.usual_ends(titles)]
    asked = [name for name in (*options.columns, *cases) if names.find_name(name, titles) is None]
    named = [level for level in levels if any(names.find_name(name, [level]) is not None for name in asked)]
    titles, columns = [*titles, *named], [*columns, *map(levels.__getitem__, named)]
    is_open = options.source is None and options.target is None and not names.usual_ends(titles)
    others = [level for level in levels if level not in titles and is_open]
    return rows_of([*map(levels.__getitem__, others), *columns]), [*others, *titles]
