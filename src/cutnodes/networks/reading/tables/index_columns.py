"""Whether the named index that pandas keeps beside a table's columns is one of them."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from cutnodes.networks.options import Options
from cutnodes.networks.reading.tables.capacity_names import is_capacity_name
from cutnodes.networks.reading.tables.columns import IDENTIFIER, find_name, simplified, usual_ends, which_ends
from cutnodes.networks.reading.tables.doubtful_ends import sample, shared
from cutnodes.networks.reading.tables.typed_rows import TypedRows

Column = TypeVar("Column")


def with_index(
    names: list[Hashable],
    columns: list[Column],
    levels: dict[Hashable, Column],
    rows_of: Callable[[list[Column]], TypedRows],
    options: Options,
) -> tuple[TypedRows, list[Hashable]]:
    """The rows and the names. A level that an option names comes last, so that the columns keep their positions."""
    asked = [name for name in options.columns if name is not None and find_name(name, names) is None]
    named = [level for level in levels if any(find_name(name, [level]) is not None for name in asked)]
    names, columns = [*names, *named], [*columns, *map(levels.__getitem__, named)]
    others = [level for level in levels if level not in named and level not in names]
    if not others or options.source is not None or options.target is not None or usual_ends(names):
        return rows_of(columns), names
    every_name, rows = [*others, *names], rows_of([*map(levels.__getitem__, others), *columns])
    if usual_ends(every_name) or len(names) < 2 or (len(every_name) == 3 and is_capacity_name(names[-1])):
        return rows, every_name
    index, first, second = sample(rows, range(3))
    if len(others) > 1 or (
        not IDENTIFIER.fullmatch(simplified(others[0])) and shared(index, first) > 2 * shared(first, second)
    ):
        raise which_ends(every_name, len(every_name), rows.name)
    return rows_of(columns), names
