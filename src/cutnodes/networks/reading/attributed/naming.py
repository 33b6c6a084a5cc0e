"""Whether ids or an attribute name the nodes."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.names import find_name

#: yEd numbers the nodes within a group as n0::n1.
_RUNNING_NUMBER = re.compile(r"n?-?[0-9]+(?:::n[0-9]+)*")


class Names(NamedTuple):
    """The nodes' labels, a note on where they come from, and the second names that find a node where ids name them."""

    labels: Sequence[Hashable]
    note: str = "nodes named by id"
    aliases: Sequence[str] = ()


def name_nodes(
    ids: Sequence[Hashable], attributes: list[str], values: Callable[[str], list[str]], options: Options, place: str
) -> Names:
    """Without an option, ids that are mere numbers give way to a label or a name. `values` gives each node's text."""
    name = _naming_attribute(attributes, options, place)
    if name is None:
        return Names(ids)
    labels = values(name)
    words = () if isinstance(ids, range) else (str(each) for each in ids if not isinstance(each, int))
    if not options.label and not all(map(_RUNNING_NUMBER.fullmatch, words)):
        return Names(ids, aliases=labels)
    if fault := _fault(labels, len(ids)):
        if options.label:
            raise InputError(f"{place}: {shown(name)} cannot name the nodes, as {fault}. Use {spell('label', 'id')}.")
        return Names(ids, f"nodes named by id, not by {shown(name)}, as {fault} (a unique one finds its node)", labels)
    if all(label == str(each) for label, each in zip(labels, ids, strict=True)):
        return Names(ids)
    return Names(labels, f"nodes named by {shown(name)}")


def _naming_attribute(names: list[str], options: Options, place: str) -> str | None:
    if not options.label:
        return next((names[found] for name in ("label", "name") if (found := find_name(name, names)) is not None), None)
    if options.label.lower() == "id":
        return None
    if (position := find_name(options.label, names)) is None:
        raise InputError(
            f"{place}: no node has the attribute {shown(options.label)}. "
            f"{spell('label', 'NAME')} can be {listed(dict.fromkeys(['id', *names]))}."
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
