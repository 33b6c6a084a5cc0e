"""Units that people write behind a capacity, or in a row below the header."""

import re

import numpy as np

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.capacities.from_text import is_infinity
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.reading.spans import Cells

_UNIT = r"[kKMGT]?(?:W|VA|A|bps|bit/s|[bB]/s)|(?:veh|pcu|m3|m³|[lLt])/(?:s|min|h|d)"
_WITH_UNIT = re.compile(rf".*[0-9]\s?({_UNIT})")
_UNIT_CELL = re.compile(rf"{_UNIT}|k[mV]|\[[^\W\d][^]]{{0,9}}\]|\((?:{_UNIT})\)")
_NO_UNIT_CELL = re.compile(r"\[?-?\]?|[-+:=]{3,}")


def is_row_of_units(row: list[str]) -> bool:
    """Whether the row is like `,,MW`, with nothing for the two nodes, or is a rule of dashes."""
    units = [cell for cell in row if not _NO_UNIT_CELL.fullmatch(cell)]
    return len(row) - len(units) >= min(2, len(row)) and all(map(_UNIT_CELL.fullmatch, units))


def without_unit(cells: Cells, where: Where) -> tuple[Cells, str]:
    """The bare numbers, and the unit that the first has. Units are not converted, so all need the same."""
    first = next((cell for cell in range(len(cells)) if not is_infinity(cells.text(cell))), 0)
    match = _WITH_UNIT.fullmatch(cells.text(first))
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
        if cells.text(cell) and not is_infinity(cells.text(cell)):
            raise InputError(
                f"{where(cell)}: the capacity {shown(cells.text(cell))} is not in {unit}, "
                f"as {shown(match[0])} is. Write all capacities in one unit."
            )
    ends = np.where(has_unit, starts - (before == ord(" ")), cells.ends)
    return Cells(cells.data, cells.starts, np.maximum(ends, cells.starts)), unit
