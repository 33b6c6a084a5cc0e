"""The names of the columns below a header of several rows."""

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.capacities.units import is_unit
from cutnodes.networks.options import Options
from cutnodes.networks.reading.tables.capacity_names import is_derived, mentions_capacity
from cutnodes.networks.reading.tables.columns import ONE_WAY, simplified, usual_capacities, usual_ends
from cutnodes.networks.reading.tables.headers import Row
from cutnodes.networks.reading.tables.typed_rows import UNREADABLE_TEXT


def stacked_names(header: list[Row], edges: list[Row], options: Options) -> Row:
    """A column goes by its upper cell, unless an option uses the lower or both, or the upper alone would mislead."""
    upper, lower = header[0], [next(filter(None, cells[::-1]), "") for cells in zip(*header[1:], strict=True)]
    names = [above or below for above, below in zip(upper, lower, strict=True)]
    asked, ends = {simplified(name) for name in options.columns if name is not None}, usual_ends(names) or ()
    unknown = asked - set(map(simplified, names))
    amounts = {at for row in edges for at, cell in enumerate(row) if looks_like_number(cell) or cell == UNREADABLE_TEXT}
    # A merged cell, such as `Capacity` above `Used` and `Total`, is written in its first column only.
    parts = {at for at in amounts if lower[at] and at not in ends}
    covered = {at for at in parts if not upper[at] and at - 1 in parts and not is_unit(lower[at - 1].strip("[]()"))}
    above = ""
    for position, (name, below) in enumerate(zip(names, lower, strict=True)):
        above = above if position in covered else upper[position]
        if simplified(name) not in asked:
            used = [each for each in (f"{above} {below}".strip(), below) if simplified(each) in unknown]
            is_merged = bool(covered & {position, position + 1})
            telling = None if position in ends else _telling_name(above, below, is_merged)
            names[position] = used[0] if used else telling or name
    return names


def _telling_name(above: str, below: str, is_merged: bool) -> str | None:
    """The name that tells whether the column marks one-way links or holds capacities, if the lower cell bears on it."""
    whole = f"{above} {below}".strip()
    if one_way := [name for name in (above, below, whole) if ONE_WAY.fullmatch(simplified(name))]:
        return one_way[0] if not mentions_capacity(above) or is_merged else None
    if is_merged and usual_capacities([below]):
        return below
    if mentions_capacity(above):
        return whole if is_merged or is_derived(whole) else None
    return (below if is_merged else whole) if mentions_capacity(below) else None
