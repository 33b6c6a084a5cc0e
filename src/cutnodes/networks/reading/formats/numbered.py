"""What the formats that number their nodes from 1 have in common."""

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts, Where
from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.limits import MAX_EDGES, MAX_NODES
from cutnodes.networks.options import Options
from cutnodes.networks.reading.capacity_fields import unit_note
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.spans import Cells


def declared_count(word: str, noun: str, place: str) -> int:
    """A header's number of nodes or of edges, checked before anything of that size is made."""
    limit = MAX_NODES if noun == "node" else MAX_EDGES
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{place}: the number of {noun}s must be a whole number, not {shown(word)}.")
    if len(word) > 30 or int(word) > limit:
        raise InputError(f"{place}: the header claims {word[:30]} {noun}s, and the limit is {limit:,}.")
    return int(word)


def check_count(found: int, declared: int, noun: str, place: str) -> None:
    if found != declared:
        cause = "The file is truncated, or the header is wrong." if found < declared else "Correct the header."
        raise InputError(f"{place}: the header promises {counted(declared, noun)}, but the file has {found:,}. {cause}")


def node_numbers(cells: Cells, node_count: int, where: Where) -> np.ndarray:
    """The nodes that the cells name, numbered from 0."""
    numbers = cells.whole_numbers()
    faulty = (numbers < 1) | (numbers > node_count)
    if faulty.any():
        cell = int(np.argmax(faulty))
        text = cells.text(cell)
        if not text:
            raise InputError(f"{where(cell)}: a node is missing. The line or the file is truncated.")
        raise InputError(f"{where(cell)}: {shown(text)} is not a node. The nodes are 1 to {node_count}.")
    return (numbers - 1).astype(np.int32)


def edge_ends(rows: Rows, position: int, node_count: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes in the cell at this position and in the next."""
    return (
        node_numbers(rows.column(position), node_count, rows.where),
        node_numbers(rows.column(position + 1), node_count, rows.where),
    )


def check_widths(rows: Rows, most: int, form: str) -> None:
    if (rows.widths > most).any():
        raise rows.error(np.argmax(rows.widths > most), f"too many values. The line should read '{form}'.")


def read_capacities(cells: Cells | None, where: Where, options: Options, note: str) -> tuple[Amounts | None, str]:
    """The capacities, unless the file has none or the user wants none, and a note that says which."""
    if cells is None or options.ignores_capacities:
        return None, unit_note(options)
    return parse_amounts(cells, where, options.decimal_mark, options.faults), note
