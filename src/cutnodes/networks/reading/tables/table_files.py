"""Whether a file's table is an edge list or an adjacency matrix, and reading it as that."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import interleave, number_by_appearance
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.tables import adjacency, attribute_lists
from cutnodes.networks.reading.tables.delimiters import find_delimiter, preamble_end
from cutnodes.networks.reading.tables.edge_list import list_table
from cutnodes.networks.reading.tables.headers import below_header, find_top, first_rows
from cutnodes.networks.reading.tables.table import InputTable
from cutnodes.networks.reading.tables.text_rows import split_text
from cutnodes.networks.reading.tables.text_tables import check_widths, find_table
from cutnodes.networks.reading.tables.typed_rows import TypedRows

_KONECT = re.compile(rb"\s*+%[ \t]*(sym|asym|bip)(?:[ \t]+[\w-]+)*[ \t]*[,;(\n]", re.IGNORECASE)
_SAYS_DIRECTED = re.compile(rb'(?im)^[ \t]*+"?[#%] *+directed(?: graph\b| network\b|[ \t,;]*$)')


def read_text(text: Text, options: Options) -> Listing:
    if options.format != "matrix" and (listing := attribute_lists.read(text, options)):
        return listing
    if options.format != "matrix" and (konect := _KONECT.match(text.data)):
        return _read_konect(text, konect[1].decode().lower(), options)
    split = split_text(text, find_delimiter(text, options))
    rows = split.rows.joined(split.doubtful) if options.format == "matrix" and split.delimiter != " " else split.rows
    if matrix := adjacency.read_if_matrix(rows, None, split.delimiter, options):
        return matrix
    listing = list_table(find_table(split, options), options)
    if (
        _SAYS_DIRECTED.search(text.data, 0, preamble_end(text))
        and options.one_way is None
        and listing.directed is False
    ):
        # SNAP says so of undirected networks too, whose edges it lists both ways.
        listing.directed, listing.repeats = True, Repeats.ARCS
        listing.notes.append("the rows are arcs, as a comment says")
    return listing


def read_typed(rows: TypedRows, names: list[str] | None, options: Options) -> Listing:
    return adjacency.read_if_matrix(rows, names, "", options) or list_table(typed_table(rows, names, options), options)


def typed_table(rows: TypedRows, names: list[str] | None, options: Options) -> InputTable:
    if names is not None or not len(rows):
        return InputTable(rows, list[Hashable](names or ()), len(names or ()), "edge list")
    table = below_header(rows, find_top(first_rows(rows), options), options)
    if table.names:
        table.names.extend([""] * (table.width - len(table.names)))
    check_widths(table)
    return table


def _read_konect(text: Text, kind: str, options: Options) -> Listing:
    """KONECT's columns are the two nodes, a weight and a time. Its first line says what kind of network it is."""
    options = replace(options, source=options.source or 1, target=options.target or 2, header=bool(options.header))
    table = find_table(split_text(text, find_delimiter(text, options)), options)
    if table.width > 2 and options.capacity is None:
        options = replace(options, capacity=3)
    listing = list_table(table, options)
    listing.repeats, listing.repeat_question = Repeats.UNDIRECTED, ""
    listing.counts_pairs_once = listing.amounts is None and options.id is None
    if kind == "asym" and options.one_way is None:
        listing.directed = True
        listing.notes.append("the rows are arcs, as '% asym' says")
    if kind == "bip" and len(np.intersect1d(listing.tails, listing.heads)):
        keys = interleave(2 * listing.tails, 2 * listing.heads + 1)
        first, numbers = number_by_appearance(keys)
        listing.labels = [f"{'LR'[key % 2]}{listing.labels[key // 2]}" for key in keys[first].tolist()]
        listing.tails, listing.heads = numbers[0::2], numbers[1::2]
        listing.notes.append("two sets of nodes, as '% bip' says: L before those of the first column, R of the second")
    return listing
