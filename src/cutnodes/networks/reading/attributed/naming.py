"""Whether ids or an attribute name the nodes."""

import re
from collections.abc import Callable, Hashable, Sequence

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.options import Options
from cutnodes.networks.reading.tables.columns import find_name

#: yEd numbers the nodes within a group as n0::n1.
_RUNNING_NUMBER = re.compile(r"n?-?[0-9]+(?:::n[0-9]+)*")


def name_nodes(
    ids: Sequence[Hashable], attributes: list[str], values: Callable[[str], list[str]], options: Options, place: str
) -> tuple[Sequence[Hashable], str]:
    """The nodes' labels, and a note on where they come from. `values` gives an attribute's text on each node."""
    name = _naming_attribute(ids, attributes, options, place)
    if name is None:
        return ids, "nodes named by id"
    labels = values(name)
    if fault := _fault(labels, len(ids)):
        if options.label:
            raise InputError(f"{place}: {shown(name)} cannot name the nodes, as {fault}. Use --label id.")
        return ids, f"nodes named by id, not by {shown(name)}, as {fault}"
    if all(label == str(each) for label, each in zip(labels, ids, strict=True)):
        return ids, "nodes named by id"
    return labels, f"nodes named by {shown(name)}"


def _naming_attribute(ids: Sequence[Hashable], names: list[str], options: Options, place: str) -> str | None:
    """The user's choice. Without one, ids that are mere numbers give way to a label or a name."""
    if not options.label:
        found = [position for name in ("label", "name") if (position := find_name(name, names)) is not None]
        words = () if isinstance(ids, range) else (str(each) for each in ids if not isinstance(each, int))
        return names[found[0]] if found and all(map(_RUNNING_NUMBER.fullmatch, words)) else None
    if options.label.lower() == "id":
        return None
    if (position := find_name(options.label, names)) is None:
        raise InputError(
            f"{place}: no node has the attribute {shown(options.label)}. "
            f"--label can be {listed(dict.fromkeys(['id', *names]))}."
        )
    return names[position]


def _fault(values: list[str], node_count: int) -> str | None:
    """Why these values cannot name the nodes."""
    if len(distinct := set(values)) == node_count and "" not in distinct:
        return None
    seen = set()
    for value in values:
        if value in seen and value:
            return f"{shown(value)} is used twice"
        seen.add(value)
    return "some nodes have none"
