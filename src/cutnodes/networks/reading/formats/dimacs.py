"""DIMACS: a line `p PROBLEM NODES EDGES`, then a line `a U V CAPACITY` or `e U V` for each edge."""

from typing import IO

import numpy as np

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network
from cutnodes.networks.options import Options, is_word, spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.numbered import (
    check_count,
    check_widths,
    declared_count,
    edge_ends,
    node_numbers,
    read_capacities,
)
from cutnodes.networks.reading.line_splitting import Rows, split_words

_UNDIRECTED = ("cut", "edge", "edges", "col")
_LINES_AT_ONCE = 1 << 16


def read(text: Text, options: Options) -> Listing:
    rows = split_words(text).without(b"cC#%")
    if not len(rows):
        raise InputError(f"{text.name}: a DIMACS file needs a line such as 'p cut NODES EDGES'.")
    header, place = rows.words(0), rows.where(0)
    if len(header) != 4 or header[0].lower() != "p":
        raise rows.error(0, "expected the problem line, such as 'p cut NODES EDGES'.")
    problem = header[1].lower()
    node_count, edge_count = (
        declared_count(header[2], "node", place),
        declared_count(header[3], "edge", place),
    )
    edges, position = _edge_lines(rows[1:])
    tails, heads = edge_ends(edges, position, node_count)
    # Files that list both directions differ on whether the header counts them both.
    if len(edges) != 2 * edge_count or not np.array_equal(np.sort(tails), np.sort(heads)):
        check_count(len(edges), edge_count, "edge", place)

    form = "a U V LOWER CAPACITY COST" if problem == "min" else "a U V CAPACITY"
    check_widths(edges, position + len(form.split()) - 1, form)
    capacity = position + form.split().index("CAPACITY") - 1
    has_capacities = problem in ("max", "sp", "min") or (edges.widths > capacity).any() or not len(edges)
    if not options.ignores_capacities and (options.capacity is not None or problem == "sp"):
        _ask_about_lengths(problem, place, options)
    note = "arc lengths as capacities" if problem == "sp" else "capacities as listed"
    cells = edges.column(capacity) if has_capacities else None
    amounts, note = read_capacities(cells, edges.where, options, note)
    is_arc = problem not in _UNDIRECTED and edges.column(0).start_with(b"aA")
    notes = [f"DIMACS {shown('p ' + problem)}", note]
    listing = Listing(range(1, node_count + 1), tails, heads, amounts, edges.where, is_arc, notes=notes)
    if problem == "max":
        listing.terminals = _terminals(rows[rows.column(0).start_with(b"nN")], node_count)
    return listing


def _ask_about_lengths(problem: str, place: str, options: Options) -> None:
    if problem != "sp":
        options.refuse_all_but((), f"{place}, a DIMACS file with one capacity for each edge")
    if not is_word(options.capacity, "length"):
        raise InputError(
            f"{place}: the numbers of a 'p sp' file are lengths, and no capacities. Count each link as 1 with "
            f"{spell('capacity', 'none')}, or take the lengths as capacities with {spell('capacity', 'length')}."
        )


def _terminals(rows: Rows, node_count: int) -> tuple[int, int] | None:
    """From the lines `n ID s` and `n ID t`, if there is just one of each."""
    is_sink = rows.column(2).start_with(b"tT")
    is_known = (rows.widths == 3) & (rows.column(2).lengths == 1) & (is_sink | rows.column(2).start_with(b"sS"))
    if not is_known.all():
        raise rows.error(is_known.argmin(), "expected 'n NODE s' for the source, or 'n NODE t' for the sink.")
    nodes = node_numbers(rows.column(1), node_count, rows.where)
    if (is_both := is_sink & np.isin(nodes, nodes[~is_sink])).any():
        raise rows.error(is_both.argmax(), f"node {nodes[is_both.argmax()] + 1} is both the source and the sink.")
    sources, sinks = (np.unique(nodes[chosen]).tolist() for chosen in (~is_sink, is_sink))
    return (sources[0], sinks[0]) if len(sources) == len(sinks) == 1 else None


def _edge_lines(rows: Rows) -> tuple[Rows, int]:
    """The lines that hold edges, and the position of their first node."""
    kinds = rows.column(0)
    if kinds.start_with(b"0123456789").all():
        # The PACE challenges' files, which also end in .gr, leave out the letter.
        return rows, 0
    is_known = kinds.start_with(b"aeAEnvdxNVDX") & (kinds.lengths == 1)
    if not is_known.all():
        row = int(np.argmin(is_known))
        raise rows.error(row, f"after the problem line, a line starts with a, e, n or c, not {shown(kinds.text(row))}.")
    return rows[kinds.start_with(b"aeAE")], 1


def write_cut(network: Network, stream: IO[str]) -> None:
    """Write the network as `p cut`, with exact capacities. The format has no labels: nodes count from 1."""
    stream.write(f"p cut {network.node_count} {network.edge_count}\n")
    for start in range(0, network.edge_count, _LINES_AT_ONCE):
        part = slice(start, start + _LINES_AT_ONCE)
        capacities = network.capacities[part].tolist()
        if network.scale.decimals or network.scale.unlimited:
            capacities = map(network.scale.text, capacities)
        edges = zip((network.tails[part] + 1).tolist(), (network.heads[part] + 1).tolist(), capacities, strict=True)
        stream.write("".join([f"a {tail} {head} {capacity}\n" for tail, head, capacity in edges]))
