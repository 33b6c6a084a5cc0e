"""What the formats have in common whose nodes have ids, and whose nodes and edges have named attributes."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import repeat

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts, Where
from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.options import Options
from cutnodes.networks.reading.spans import Cells
from cutnodes.networks.reading.tables.columns import choose_attribute, find_name, ignoring_cure

#: For each attribute, its text on each node or edge that has it.
Attributes = Mapping[str, Mapping[int, str]]

_RUNNING_NUMBER = re.compile(r"n?-?[0-9]+")


class Graph:
    """Collects the nodes and edges of a file, in any order."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.nodes: dict[Hashable, int] = {}
        self.node_attributes: defaultdict[str, dict[int, str]] = defaultdict(dict)
        self.edge_attributes: defaultdict[str, dict[int, str]] = defaultdict(dict)
        #: What an edge without the attribute has.
        self.defaults: dict[str, str] = {}
        self._ends: list[Hashable] = []
        self._offsets: list[int] = []
        self._directed: list[bool] = []

    def add_node(self, identifier: Hashable, offset: int) -> int:
        if identifier is None:
            raise self.text.error(offset, "this node has no id.")
        if identifier in self.nodes:
            raise self.text.error(offset, f"another node has the id {shown(identifier)} already.")
        return self.nodes.setdefault(identifier, len(self.nodes))

    def add_edge(self, source: Hashable, target: Hashable, offset: int, directed: bool = False) -> int:
        if source is None or target is None:
            raise self.text.error(offset, "this edge needs a source and a target.")
        self._ends += source, target
        self._offsets.append(offset)
        self._directed.append(directed)
        return len(self._offsets) - 1

    def listing(self, format_name: str, options: Options, all_directed: bool = False) -> Listing:
        where = self.text.places(np.array(self._offsets))
        ends = np.fromiter(map(self.nodes.get, self._ends, repeat(-1)), np.int32, len(self._ends))
        if (ends < 0).any():
            end = int(ends.argmin())
            raise InputError(f"{where(end // 2)}: no node has the id {shown(self._ends[end])}.")
        labels, naming = name_nodes(list(self.nodes), self.node_attributes, options, self.text.name)
        amounts, note = self._capacities(options, where)
        directed = np.array(self._directed, bool) | all_directed
        return Listing(labels, ends[0::2], ends[1::2], amounts, where, directed, notes=[format_name, naming, note])

    def _capacities(self, options: Options, where: Where) -> tuple[Amounts | None, str]:
        if not self._offsets:
            return None, "no capacities"
        name, note = choose_attribute(list(self.defaults | self.edge_attributes), options, self.text.name)
        if name is None:
            return None, note
        values, default = self.edge_attributes[str(name)], self.defaults.get(str(name), "")
        cells = Cells.of([values.get(edge, default).strip() for edge in range(len(self._offsets))])
        return parse_amounts(cells, where, options.decimal_mark, ignoring_cure(options)), note


def name_nodes(
    ids: Sequence[Hashable], attributes: Attributes, options: Options, place: str
) -> tuple[Sequence[Hashable], str]:
    """The nodes' labels, and a note on where they come from."""
    name = _naming_attribute(ids, list(attributes), options, place)
    if name is None:
        return ids, "nodes named by id"
    if fault := _fault(attributes[name], len(ids)):
        if options.label:
            raise InputError(f"{place}: {shown(name)} cannot name the nodes, as {fault}. Use --label id.")
        return ids, f"nodes named by id, not by {shown(name)}, as {fault}"
    labels = [attributes[name][node] for node in range(len(ids))]
    if all(label == str(each) for label, each in zip(labels, ids, strict=True)):
        return ids, "nodes named by id"
    return labels, f"nodes named by {shown(name)}"


def _naming_attribute(ids: Sequence[Hashable], names: list[str], options: Options, place: str) -> str | None:
    """The user's choice. Without one, ids that are mere numbers give way to a label or a name."""
    if not options.label:
        found = [position for name in ("label", "name") if (position := find_name(name, names)) is not None]
        is_numbered = isinstance(ids, range) or all(_RUNNING_NUMBER.fullmatch(str(each)) for each in ids)
        return names[found[0]] if found and is_numbered else None
    if options.label.lower() == "id":
        return None
    if (position := find_name(options.label, names)) is None:
        raise InputError(
            f"{place}: no node has the attribute {shown(options.label)}. "
            f"--label can be {listed(dict.fromkeys(['id', *names]))}."
        )
    return names[position]


def _fault(values: Mapping[int, str], node_count: int) -> str | None:
    """Why these values cannot name the nodes."""
    seen = set()
    for value in values.values():
        if value in seen and value:
            return f"{shown(value)} is used twice"
        seen.add(value)
    return "some nodes have none" if len(values) < node_count or "" in seen else None
