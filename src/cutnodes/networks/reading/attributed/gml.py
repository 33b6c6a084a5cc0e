"""GML: nested lists of keys and values, as in `graph [ node [ id 1 ] edge [ source 1 target 2 ] ]`."""

import html
import re
from typing import NamedTuple

import numpy as np

from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.node_numbering import other_spelling
from cutnodes.networks.options import Options
from cutnodes.networks.reading.attributed.collecting import FileGraph
from cutnodes.networks.reading.attributed.records import ID, SOURCE, TARGET
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import unquoted
from cutnodes.networks.reading.positions import DRAWN_DOWN, DRAWN_X
from cutnodes.networks.spans import Cells

_OPEN, _CLOSE, _QUOTE, _SPACE = b'[]" '
_SMALL_LETTER = 0x20
_UP_TO_A_COMMENT = re.compile(rb'(?:[^"#]++|"[^"]*+"|(?<=[^\s\[\]"])#)*+(#[^\n]*+)')
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z0-9]{1,30});")


class _Items(NamedTuple):
    """Each key with its value, which may open a list, and the number of lists around it."""

    keys: Cells
    values: Cells
    opens: np.ndarray
    depths: np.ndarray

    def lists(self, depth: int, among: slice) -> np.ndarray:
        return np.flatnonzero(self.opens[among] & (self.depths[among] == depth)) + among.start

    def are_named(self, chosen: np.ndarray, name: str) -> np.ndarray:
        """Which of these items have this key, in any letter case."""
        keys = self.keys[chosen]
        matches = keys.lengths == len(name)
        for position, letter in enumerate(name.encode()):
            matches &= (keys.bytes_at(position) | _SMALL_LETTER) == letter
        return matches

    def fields(self, depth: int, among: slice) -> np.ndarray:
        return np.flatnonzero(~self.opens[among] & (self.depths[among] == depth)) + among.start


def read(text: Text, options: Options) -> Listing:
    items = _items(text)
    body = _graph(items, text)
    graph = FileGraph(text.name, text.place, other_spelling)
    lists = items.lists(1, body)
    fields = items.fields(2, body)
    owners = np.repeat(np.arange(len(lists)), np.diff(np.searchsorted(fields, lists), append=len(fields)))
    for kind, records, meanings in (
        ("node", graph.nodes, {"id": ID}),
        ("edge", graph.edges, {"source": SOURCE, "target": TARGET}),
    ):
        is_kind = items.are_named(lists, kind)
        records.add_many(items.keys.starts[lists[is_kind]])
        is_own = is_kind[owners]
        own, numbers = fields[is_own], (np.cumsum(is_kind) - 1)[owners[is_own]]
        values = items.values[own]
        is_escaped = values.contain("&") if b"&" in text.data else np.zeros(len(own), bool)
        values = unquoted(values)
        for key, chosen in items.keys[own].groups():
            name, plain, escaped = meanings.get(key, key), chosen[~is_escaped[chosen]], chosen[is_escaped[chosen]]
            records.set_many(name, numbers[plain], values[plain])
            for number, value in zip(numbers[escaped].tolist(), values[escaped].texts(), strict=True):
                # Only whole entities count: html.unescape alone would also change the label 'R&copy'.
                records.set(name, number, _ENTITY.sub(lambda entity: html.unescape(entity[0]), value))
    _read_graphics(items, body, lists, graph)
    settings = items.fields(1, body)
    stated = unquoted(items.values[settings[items.keys[settings].equal("directed")]]).texts()
    notes = _number_nodes_without_id(graph)
    listing = graph.listing("GML", options, bool(stated) and stated[-1].lower() in ("1", "true"))
    listing.notes += notes
    return listing


def _read_graphics(items: _Items, body: slice, lists: np.ndarray, graph: FileGraph) -> None:
    """`graphics [ x 1 y 2 ]` in a node. yEd, OGDF and Cytoscape draw y downward."""
    inner = items.lists(2, body)
    if not len(inner):
        return
    is_node, fields = items.are_named(lists, "node"), items.fields(3, body)
    owners = np.searchsorted(lists, fields) - 1
    is_drawn = items.are_named(inner, "graphics")[np.searchsorted(inner, fields) - 1] & is_node[owners]
    for key, name in (("x", DRAWN_X), ("y", DRAWN_DOWN)):
        chosen = is_drawn & items.are_named(fields, key)
        graph.nodes.set_many(name, (np.cumsum(is_node) - 1)[owners[chosen]], unquoted(items.values[fields[chosen]]))


def _graph(items: _Items, text: Text) -> slice:
    """The items within the list `graph`."""
    lists = items.lists(0, slice(0, None))
    graphs = np.flatnonzero(items.are_named(lists, "graph"))
    if not len(graphs):
        raise InputError(f"{text.name}: a GML file needs a list 'graph [ ... ]'.")
    if len(graphs) > 1:
        raise text.error(items.keys.starts[lists[graphs[1]]], "a second graph starts here. Keep one graph in a file.")
    return slice(*np.append(lists, len(items.keys))[graphs[0] : graphs[0] + 2])


def _number_nodes_without_id(graph: FileGraph) -> list[str]:
    """GML asks for an id only where an edge needs it. The others get numbers that nothing in the file uses."""
    lacking = np.flatnonzero(~graph.nodes.column(ID)[1]).tolist()
    if not lacking:
        return []
    columns = (graph.nodes.column(ID), graph.edges.column(SOURCE), graph.edges.column(TARGET))
    highest = max(int(cells.whole_numbers().max(initial=-1)) for cells, _ in columns)
    for number, node in enumerate(lacking, highest + 1):
        graph.nodes.set(ID, node, str(number))
    return [f"numbered {counted(len(lacking), 'node')} without an id from {highest + 1}"]


def _items(text: Text) -> _Items:
    tokens = _tokens(text)
    initials = np.frombuffer(text.data, np.uint8)[tokens.starts]
    is_open, is_close = initials == _OPEN, initials == _CLOSE
    depths = np.cumsum(is_open.view(np.int8) - is_close.view(np.int8), dtype=np.int32)
    # Apart from the closing brackets, keys and values take turns.
    awaits_value = np.logical_xor.accumulate(~is_close)
    is_wrong = (awaits_value & (is_open | is_close | (initials == _QUOTE))) | (depths < 0)
    is_wrong[-1:] |= awaits_value[-1:]
    if is_wrong.any():
        raise _unexpected(text, tokens.starts[is_wrong.argmax()], tokens.text(int(is_wrong.argmax())))
    if len(depths) and depths[-1]:
        key = int(np.flatnonzero(is_open & (depths == depths[-1]))[-1]) - 1
        raise text.error(
            tokens.starts[key],
            f"the list {shown(tokens.text(key))} that starts here has no ']'. The file is truncated.",
        )
    keys = np.flatnonzero(awaits_value)
    return _Items(tokens[keys], tokens[keys + 1], is_open[keys + 1], depths[keys])


def _tokens(text: Text) -> Cells:
    """Words, brackets and quoted texts."""
    data, offset = np.frombuffer(text.data, np.uint8), 0
    is_plain = data > _SPACE
    has_marks = b"#" in text.data
    while has_marks and (comment := _UP_TO_A_COMMENT.match(text.data, offset)):
        is_plain[comment.start(1) : (offset := comment.end())] = False
    quotes = np.flatnonzero((data == _QUOTE) & is_plain)
    if len(quotes) % 2:
        raise _unexpected(text, quotes[-1], '"')
    if len(quotes):
        lengths = np.diff(quotes + np.arange(len(quotes)) % 2, prepend=0, append=len(data))
        is_plain &= np.repeat(np.arange(len(lengths)) % 2 == 0, lengths)
    is_bracket = ((data == _OPEN) | (data == _CLOSE)) & is_plain
    is_plain ^= is_bracket
    is_first, is_last = is_plain.copy(), is_plain.copy()
    is_first[1:] &= ~is_plain[:-1]
    is_last[:-1] &= ~is_plain[1:]
    is_first[quotes[0::2]] = is_last[quotes[1::2]] = True
    starts, lasts = (np.flatnonzero(mask | is_bracket).astype(np.int32) for mask in (is_first, is_last))
    return Cells(text.data, starts, lasts + 1)


def _unexpected(text: Text, offset: int, token: str) -> InputError:
    return text.error(
        offset,
        f"expected a key and its value, not {shown(token)}. The file is truncated, or a quote or bracket is unmatched.",
    )
