"""Whether the cells of a table speak against the two columns that would be taken for the nodes.

Most nodes stand at both ends of edges, so the two columns of nodes share many labels, and others share few.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import InputError
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.formats import sif
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.tables.body import AnyRows, Table
from cutnodes.networks.reading.tables.capacity_names import is_capacity_name
from cutnodes.networks.reading.tables.columns import (
    INDEX_NAMES,
    Columns,
    has_telling_names,
    simplified,
    usual_ends,
    which_ends,
)
from cutnodes.networks.spans import Cells

#: The kinds of interaction that Cytoscape's manual names.
_INTERACTIONS = frozenset(("pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"))

ARROWS = ("-", "--", "->", "<->", "→")

#: So many rows are compared, and so many columns.
_SAMPLE_ROWS, _SAMPLE_COLUMNS = 5_000, 30

_MOMENT = re.compile(r"(?:19|20)\d\d(?:\.0)?|\d+[-/.]\d+[-/.]\d+(?:[ T].*)?|\d{4}-\d\d|\d+:\d\d.*|")


def sample(rows: AnyRows, positions: Iterable[int]) -> list[set[str]]:
    """The set of cells in each of these columns, from rows all over the table."""
    some = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    return [set(some.texts(position)) for position in positions]


def has_node_columns(table: Table) -> bool:
    """Whether two columns share labels, so that naming them would work."""
    return any(shared(*pair) for pair in combinations(sample(table.rows, range(table.width)[:_SAMPLE_COLUMNS]), 2))


def check_first_columns(table: Table, positions: list[int], options: Options) -> None:
    """Without names, the first two of these columns are taken for the nodes only if nothing speaks against it."""
    rows, is_told = table.rows, options.format == "edgelist"
    # A DataFrame's columns have the names 0, 1 and so on. Positions count from 1.
    others = {str(column) for column in options.columns[3:]}
    positions = [position for position in positions if str(position + (not table.names)) not in others]
    titles = [str(position + (not table.names)) for position in positions]
    capacity = titles.index(str(options.capacity)) if str(options.capacity) in titles else None
    question = which_ends(table.names, table.width, rows.where(0))
    if len(positions) > 2 and set(options.columns) == {None} and not is_told and _seems_sif(rows):
        raise InputError(f"{question}{sif_advice(table)}")
    # Of three columns, to choose one is to choose all. Of more, the question of the capacity comes first.
    is_open = len(positions) > 3 and options.capacity is not None
    if not is_open and (len(positions) != 3 or capacity is not None or is_told):
        return
    # The last row shows at little cost whether the first column may count the rows.
    is_counted = len(positions) == 3 and rows[-1:].texts(positions[0])[0] in (str(len(rows) - 1), str(len(rows)))
    if _are_in_doubt(sample(rows, positions[:_SAMPLE_COLUMNS]), capacity) or (
        is_counted and _follow_row_numbers(*(_whole_numbers(rows, position) for position in positions))
    ):
        raise question


def sif_advice(table: Table) -> str:
    """A sentence that names SIF, if a trial reading as that gives a network."""
    rows = table.rows
    if not isinstance(rows, Rows) or not table.delimiter.isspace() or not _seems_sif(rows):
        return ""
    try:
        listing = sif.read(rows.text, Options())
    except InputError:
        return ""
    # A script has a command and its arguments in a line, so all its lines would start at the same few nodes.
    is_script = len(rows) > 3 and len(np.unique(listing.tails)) < 3 and rows.widths.max() > 3
    if is_script or all(map(looks_like_number, sample(rows, [1])[0] - {"1", "-1"} or {""})):
        return ""
    return f" If the second cell tells how the others are joined, use {spell('format', 'sif')}."


def _seems_sif(rows: AnyRows) -> bool:
    if rows.widths.max() < 3 or 2 in rows.widths:
        return False
    edges = rows[rows.widths > 2]
    # The full stop that ends a line of N-Triples, say, would be a node.
    return any(map(str.isalnum, edges.words(0)[-1])) and _is_like_sif(sample(edges, range(3)))


def _whole_numbers(rows: AnyRows, position: int) -> np.ndarray:
    values = rows.values(position)
    if isinstance(values, np.ndarray) and values.dtype.kind == "i":
        return values
    return (values if isinstance(values, Cells) else Cells.of(rows.texts(position))).whole_numbers()


def contradict_header(rows: AnyRows, names: Sequence[Any], columns: Columns, options: Options) -> bool:
    """The columns that a header leads to, without an option, may hold something else than nodes."""
    ends, word = columns[:2], simplified(names[columns.source])
    if word in ("from", "von", "start") and usual_ends([name for at, name in enumerate(names) if at not in ends]):
        # Beside another pair, `from` and `to` may be a period, and `start` and `end` any range.
        cells = set().union(*sample(rows, ends))
        return all(_MOMENT.fullmatch(cell) or (word == "start" and looks_like_number(cell)) for cell in cells)
    is_told = options.format == "edgelist" or not (options.capacity is None or options.ignores_capacities)
    target = str(names[columns.target])
    if not is_told and len(target) > 1 and is_capacity_name(target) and not is_capacity_name(names[columns.source]):
        return all(map(looks_like_number, sample(rows, [columns.target])[0]))
    if is_told or has_telling_names(names):
        return False
    if ends == (1, 2) and simplified(names[0]) in INDEX_NAMES:
        # Names on the left of numbers are those of a matrix's rows, or of edges. Or they are nodes.
        titles, first, second = sample(rows, range(3))
        if any(map(looks_like_number, titles)):
            return False
        is_matrix = all(map(looks_like_number, first | second)) and shared(first, second) < 0.25
        return is_matrix or shared(titles, first) > 2 * shared(first, second)
    return (
        ends == (0, 1)
        and len(names) == 3
        and (_is_like_sif(three := sample(rows, range(3))) or _are_in_doubt(three, None))
    )


def _follow_row_numbers(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> bool:
    """Whether the first of three columns of whole numbers counts the rows, and the others are the likelier nodes."""
    if len(first) < 3 or first[0] > 1 or (np.diff(first) != 1).any() or min(map(np.min, (first, second, third))) < 0:
        return False
    # A path or a tree may list its nodes in order too. But it has no loops, and more nodes than edges.
    recurs = ((first[0] <= second) & (second <= first[-1])).any()
    labels = 1 + np.count_nonzero(np.diff(np.sort(np.concatenate([second, third]))))
    if recurs and (first != second).all() and labels >= len(first):
        return False
    counted, one, other = (set(column.tolist()) for column in (first, second, third))
    return shared(one, other) > max(shared(counted, one), 0.5)


def _is_like_sif(columns: Sequence[set[str]]) -> bool:
    """Whether the second column tells how the first and the third are joined, as in `a pp b`."""
    first, middle, last = columns
    if not first.isdisjoint(middle) or middle <= {"", *ARROWS}:
        return False
    if middle <= _INTERACTIONS:
        return True
    last = last - {""}
    if not any(map(looks_like_number, last)):
        return not first.isdisjoint(last) or len(middle) < len(last)
    is_alike = all(map(looks_like_number, first)) and not any(map(looks_like_number, middle))
    return is_alike and shared(first, last) >= 0.25 and len(middle) < len(first | last)


def _are_in_doubt(columns: Sequence[set[str]], capacity: int | None) -> bool:
    """`columns` are the sets of their cells. `capacity` is the position of the one that the user chose."""
    others = [position for position in range(len(columns)) if position != capacity]
    shares = [shared(columns[one], columns[other]) for one, other in combinations(others, 2)]
    first, rival = shares[0], max(shares[1:], default=0)
    if len(columns) == 3:
        ends_in_words = not any(map(looks_like_number, columns[2]))
        # In `a,b,c`, the third is a further neighbour.
        if capacity is None and ends_in_words and rival >= 0.5:
            return True
        # In `L1,1,2`, the third column would pass for the capacities.
        is_named = not any(map(looks_like_number, columns[0])) and all(map(looks_like_number, columns[1] | columns[2]))
        return not first and rival >= (0.25 if is_named else 0.01) and (is_named or ends_in_words)
    if capacity == 2:
        return not first and rival > 0
    return first <= 2 * rival


def shared(one: set[Any], other: set[Any]) -> float:
    """The share of their labels that both have. Two columns of 0 and 1 are flags, and no nodes."""
    both, either = (one & other) - {""}, (one | other) - {""}
    return len(both) / len(either) if len(either) > 2 else 0
