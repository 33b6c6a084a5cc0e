"""TNTP road networks: metadata in angle brackets, then a line for each one-way link."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.numbered import check_count, declared_count, edge_ends
from cutnodes.networks.reading.line_splitting import Rows, split_words
from cutnodes.networks.reading.link_fields import asked_columns, read_fields
from cutnodes.networks.reading.names import says_capacity
from cutnodes.networks.reading.tables.table import InputTable

#: The format fixes the columns. Files spell the comment that names them in many ways.
_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type".split()  # noqa: SIM905


def read(text: Text, options: Options) -> Listing:
    node_count, nodes_place = _stated(text, "NODES", "node")
    link_count, place = _stated(text, "LINKS", "link")
    links = split_words(replace(text, data=text.data.replace(b";", b" "))).without(b"<~")
    check_count(len(links), link_count, "link", place)
    labels, tails, heads = _nodes(links, node_count, nodes_place)
    names = _names(text, int(links.widths[0]) if len(links) else 0)
    table = InputTable(links, list(names), len(names))
    capacity = next((position for position, name in enumerate(names) if says_capacity(name)), 2)
    listing = Listing(labels, tails, heads, None, links.where, directed=True, notes=["TNTP"])
    columns = asked_columns(table, options)
    if options.capacity is None:
        columns = columns._replace(capacity=(capacity,))
    read_fields(listing, table, columns, options)
    if first_through := re.search(rb"(?i)<FIRST THRU NODE>[ \t]*([0-9]{1,18})", text.data):
        # The 1 that says "no zones" also stands in files whose nodes count from 0.
        zone_count = bisect_left(labels, int(first_through[1])) * (int(first_through[1]) > 1)
        listing.zones = np.arange(zone_count) if zone_count else None
    return listing


def _nodes(links: Rows, node_count: int, place: str) -> tuple[Sequence[int], np.ndarray, np.ndarray]:
    """The nodes are 1 to n, or else any n numbers."""
    ids = np.stack([links.column(position).whole_numbers() for position in (0, 1)])
    if (ids < 0).any():
        raise links.error(np.argmax((ids < 0).any(axis=0)), "a link starts with the numbers of its two nodes.")
    if ((ids >= 1) & (ids <= node_count)).all():
        return range(1, node_count + 1), *edge_ends(links, 0, node_count)
    labels = np.unique(ids)
    if len(labels) != node_count:
        raise InputError(
            f"{place}: the header promises {counted(node_count, 'node')}, but the links name {len(labels):,}, "
            f"from {labels[0]} to {labels[-1]}. Correct a mistyped node, or the header."
        )
    tails, heads = np.searchsorted(labels, ids)
    return labels.tolist(), tails, heads


def _stated(text: Text, what: str, noun: str) -> tuple[int, str]:
    """A count from the metadata, and its place."""
    match = re.search(rf"(?i)<NUMBER OF {what}>[ \t]*(\S*)".encode(), text.data)
    if not match:
        raise InputError(
            f"{text.name}: there is no line <NUMBER OF {what}>. Of a TNTP data set, read the file named *_net.tntp."
        )
    place = text.place(match.start())
    return declared_count(match[1].decode(), noun, place), place


def _names(text: Text, width: int) -> list[str]:
    """The file's own column names if they are tab-separated and complete, and otherwise the format's."""
    for comment in re.finditer(rb"(?m)^[ \t]*~(.*)", text.data):
        names = [name.strip() for name in comment[1].decode().split("\t") if name.strip(" ;")]
        if len(names) == width > 2:
            return names
    return _COLUMNS
