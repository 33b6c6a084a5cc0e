"""From a file's nodes and edges, in any order, to a listing."""

from collections.abc import Callable, Hashable
from functools import cache, partial

import numpy as np

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.attributed.naming import name_nodes
from cutnodes.networks.reading.attributed.records import DIRECTED, ID, SOURCE, TARGET, Records
from cutnodes.networks.reading.link_fields import read_attributes
from cutnodes.networks.reading.positions import node_positions
from cutnodes.networks.reading.tables.table import attribute_table
from cutnodes.networks.reading.tables.typed_rows import Unreadable, Values
from cutnodes.networks.spans import Cells


class FileGraph:
    """`place` names where an offset is in the file, and `id_of` gives the id that a text stands for."""

    def __init__(self, name: str, place: Where, id_of: Callable[[str], Hashable] = str) -> None:
        self.name = name
        self.nodes, self.edges = Records(place), Records(place)
        #: What the file says that an edge without the attribute has.
        self.defaults: dict[str, str] = {}
        #: What the format says. `missing` overrides it.
        self.implied: dict[str, str] = {}
        self._id_of = id_of

    def add_node(self, identifier: str | None, offset: int) -> int:
        node = self.nodes.add(offset)
        self.nodes.set(ID, node, identifier)
        return node

    def add_edge(self, source: str | None, target: str | None, offset: int, directed: bool = False) -> int:
        edge = self.edges.add(offset)
        self.edges.set(SOURCE, edge, source)
        self.edges.set(TARGET, edge, target)
        self.edges.set(DIRECTED, edge, "" if directed else None)
        return edge

    def listing(self, format_name: str, options: Options, all_directed: bool = False) -> Listing:
        ids, tails, heads = self._number_ends()
        labels, naming, aliases = name_nodes(ids, self.nodes.attributes, self._node_texts, options, self.name)
        directed = self.edges.column(DIRECTED)[1] | all_directed
        listing = Listing(labels, tails, heads, None, self.edges.where, directed, notes=[format_name, naming])
        listing.aliases, listing.positions = aliases, node_positions(self.nodes.fields, self._node_texts)
        names = list(dict.fromkeys([*self.defaults, *self.edges.attributes]))
        # The format's own id goes by the name `id`, unless an attribute does.
        fields = names + [ID] * (options.id is not None and ID in self.edges.fields and "id" not in names)
        column = cache(partial(self._column, options))

        def fetch(position: int, rows: np.ndarray) -> Values:
            return column(fields[position])[rows]

        table = attribute_table(self.name, [name.lstrip("\0") for name in fields], len(tails), fetch, self.edges.where)
        # OSMnx writes `from` and `to` where it has made a graph undirected, and the order of the ends is lost.
        read_attributes(listing, table, options, is_ordered=bool(directed.any()) or not {"from", "to"} <= set(names))
        for name, value in self.implied.items():
            is_used = any(f"from attribute {shown(name)}" in note for note in listing.notes)
            if is_used and name not in self.defaults and options.missing is None:
                bare = int((~self.edges.column(name, once=False)[1]).sum())
                listing.notes += [f"{shown(name)} is {value} for {counted(bare, 'edge')} without it"] * bool(bare)
        return listing

    def _node_texts(self, name: str) -> list[str]:
        return self.nodes.column(name, once=False)[0].texts()

    def _column(self, options: Options, name: str) -> Values:
        implied = self.implied.get(name, "") if options.missing is None else ""
        cells = self.edges.column(name, self.defaults.get(name, implied), once=False)[0]
        if not (is_repeated := self.edges.counts(name) > 1).any():
            return cells
        fault = Unreadable(f"{shown(name)} has several values here. Keep one.")
        return np.where(is_repeated, np.array(fault), np.array(cells.texts(), object))

    def _number_ends(self) -> tuple[list[Hashable], np.ndarray, np.ndarray]:
        ids, has_id = self.nodes.column(ID)
        if not has_id.all():
            raise InputError(f"{self.nodes.where(int(has_id.argmin()))}: this node has no id.")
        (sources, has_source), (targets, has_target) = self.edges.column(SOURCE), self.edges.column(TARGET)
        if not (is_whole := has_source & has_target).all():
            raise InputError(f"{self.edges.where(int(is_whole.argmin()))}: this edge needs a source and a target.")
        distinct, numbers = Cells.joined([ids, sources, targets]).distinct()
        known = list(map(self._id_of, distinct.texts()))
        for node in np.flatnonzero(numbers[: len(ids)] != np.arange(len(ids)))[:1].tolist():
            raise InputError(
                f"{self.nodes.where(node)}: another node has the id {shown(known[numbers[node]])} already."
            )
        tails, heads = numbers[len(ids) :].reshape(2, -1)
        for edge in np.flatnonzero(np.maximum(tails, heads) >= len(ids))[:1].tolist():
            raise InputError(
                f"{self.edges.where(edge)}: no node has the id {shown(known[max(tails[edge], heads[edge])])}."
            )
        return known, tails, heads
