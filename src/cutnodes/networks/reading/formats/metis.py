"""METIS: a line `NODES EDGES [FORMAT [WEIGHTS]]`, then for each node a line with its neighbours."""

import re

import numpy as np

from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.numbered import check_count, declared_count, node_numbers, read_capacities
from cutnodes.networks.reading.line_splitting import Rows, split_words

_HEADER = re.compile(
    rb"(?:[ \t]*+(?:%[^\n]*+)?\n)*+[ \t]*(?P<nodes>[0-9]+)[ \t]+(?P<edges>[0-9]+)"
    rb"(?:[ \t]+(?P<flags>[01]{1,3})(?:[ \t]+(?P<weights>[0-9]{1,4}))?)?[ \t]*\n"
)


def is_metis(text: Text, is_named_so: bool) -> bool:
    """METIS has no signature: its first line could be an edge. What follows has to bear it out."""
    header = _HEADER.match(text.data)
    if not header:
        return False
    nodes, edges = float(header["nodes"]), float(header["edges"])
    body = text.data[header.end() :].rstrip()
    lines = body.count(b"\n") - body.count(b"%") + bool(body)
    sample = split_words(text, header.start("nodes"), text.data.find(b"\n", header.end() + 10_000) + 1 or None)
    is_ragged = len(set(sample.without(b"%#").widths.tolist())) > 1
    # Three cells in every line cannot be pairs of a neighbour and a weight.
    is_cut_short = lines < nodes and lines <= edges and int(header["flags"] or 0) != 1
    if is_named_so and (is_ragged or is_cut_short or not body):
        return True
    if not edges or lines > 2 * nodes:
        return False
    try:
        listing = read(text, Options(directions="keep"))
    except InputError:
        return False
    is_symmetric = np.array_equal(np.sort(listing.tails), np.sort(listing.heads))
    return is_ragged or (is_symmetric and bool((listing.tails != listing.heads).all()))


def read(text: Text, options: Options) -> Listing:
    header = _HEADER.match(text.data)
    if not header:
        raise InputError(
            f"{text.name}: a METIS file starts with a line 'NODES EDGES', or 'NODES EDGES 1' if edges have weights."
        )
    place = text.place(header.start("nodes"))
    node_count = declared_count(header["nodes"].decode(), "node", place)
    edge_count = declared_count(header["edges"].decode(), "edge", place)
    has_size, has_node_weights, has_weights = (flag == ord("1") for flag in (header["flags"] or b"").zfill(3))
    skipped = has_size + has_node_weights * (int(header["weights"] or 1) or 1)

    rows = _node_lines(split_words(text, header.end()), node_count, place)
    step = 1 + has_weights
    faulty = (rows.widths < skipped) | ((rows.widths - skipped) % step != 0)
    if (faulty := faulty & (rows.widths > 0)).any():
        raise rows.error(np.argmax(faulty), "a weight is missing, or the header's format field is wrong.")
    cells, cell_rows = rows.flattened(skipped)
    tails = cell_rows[::step]
    # An editor may have stripped the empty lines of the last nodes, which is harmless if no edge is missing.
    if len(tails) != 2 * edge_count:
        check_count(len(rows), node_count, "node", place)
        raise InputError(
            f"{place}: the header promises {counted(edge_count, 'edge')}, each listed at both of its ends, "
            f"but the file lists {counted(len(tails), 'neighbour')}. It is truncated, "
            f"or the header is wrong, or it needs {spell('format', 'edgelist')}."
        )
    where = text.places(rows.offsets[tails])
    heads = node_numbers(cells[::step], node_count, where)
    amounts, note = read_capacities(cells[1::2] if has_weights else None, where, options, "edge weights as capacities")
    if options.directions is None:
        # If each edge is listed at both ends, a node's neighbours have the same weighted sum either way.
        weights = 1.0 if amounts is None else amounts.as_floats()
        out, back = (np.bincount(u, weights * v, node_count) for u, v in ((tails, heads), (heads, tails)))
        for node in np.flatnonzero(~np.isclose(out, back, 1e-11, 0))[:1].tolist():
            raise InputError(
                f"{rows.where(min(node, len(rows) - 1))}: the edges of node {node + 1} are not listed alike at their "
                f"other ends. Correct the file, or read arcs with {spell('directions', 'keep|min|max|sum')}."
            )
    return Listing(range(1, node_count + 1), tails, heads, amounts, where, True, Repeats.MATRIX, ["METIS", note])


def _node_lines(rows: Rows, node_count: int, place: str) -> Rows:
    """An empty line is a node without neighbours, unless the other lines are enough for all nodes."""
    rows = rows[~rows.column(0).start_with(b"%")]
    filled = np.flatnonzero(rows.widths)
    if len(filled) == node_count:
        return rows[filled]
    if len(filled) and filled[-1] >= node_count:
        check_count(filled[-1] + 1, node_count, "node", place)
    return rows[:node_count]
