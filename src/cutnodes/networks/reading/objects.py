"""Networks from other libraries' objects. None of those libraries is imported here."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError
from cutnodes.networks.limits import MAX_NODES
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.network import list_edges
from cutnodes.networks.options import Options
from cutnodes.networks.reading.capacity_fields import unit_note
from cutnodes.networks.reading.containers.data_frames import list_frame
from cutnodes.networks.reading.format_table import LINK_OPTIONS
from cutnodes.networks.reading.link_fields import read_attributes
from cutnodes.networks.reading.positions import attribute_positions
from cutnodes.networks.reading.tables.table import attribute_table

Attributes = Sequence[Mapping[Hashable, Any]]


def list_object(graph: Any, options: Options) -> Listing:
    kinds = {f"{kind.__module__.partition('.')[0]}.{kind.__name__}" for kind in type(graph).__mro__}
    if "networkx.Graph" in kinds:
        return _from_networkx(graph, options)
    if "igraph.Graph" in kinds:
        return _from_igraph(graph, options)
    if "pandas.DataFrame" in kinds:
        return list_frame(graph, options)
    if hasattr(graph, "tocoo"):
        return _from_sparse(graph, options)
    raise InputError(
        f"cannot make a network of this {type(graph).__name__}. Give a path, an open file, a DataFrame of edges, "
        "a NetworkX or igraph graph or a SciPy sparse matrix, or use Network.from_edges(sources, targets, capacities)."
    )


def _with_attributes(listing: Listing, nodes: Attributes, edges: Attributes, options: Options, what: str) -> Listing:
    options.refuse_all_but(LINK_OPTIONS, what)
    names = list(dict.fromkeys(chain.from_iterable(edges)))

    def fetch(position: int, rows: np.ndarray) -> np.ndarray:
        name = names[position]
        cells = (values.get(name) for values in (edges if len(rows) == len(edges) else [edges[row] for row in rows]))
        return np.fromiter((None if isinstance(c, float) and c != c else c for c in cells), object, len(rows))

    table = attribute_table(what, names, len(edges), fetch, listing.where, keeps_objects=True)
    read_attributes(listing, table, options, is_ordered=bool(listing.directed))
    listing.positions = attribute_positions(nodes)
    return listing


def _from_networkx(graph: Any, options: Options) -> Listing:
    edges = list(graph.edges(data=True))
    sources, targets, attributes = ([edge[part] for edge in edges] for part in range(3))
    listing = replace(list_edges(sources, targets, None, graph), directed=graph.is_directed(), notes=["NetworkX graph"])
    return _with_attributes(
        listing, [data for _, data in graph.nodes(data=True)], attributes, options, "a NetworkX graph"
    )


def _from_igraph(graph: Any, options: Options) -> Listing:
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    is_named = None not in labels and len(set(labels)) == graph.vcount()
    labels = labels if is_named else range(graph.vcount())
    edges = graph.get_edgelist()
    sources, targets = ([labels[edge[end]] for edge in edges] for end in range(2))
    notes = ["igraph graph", f"nodes named by {'name' if is_named else 'index'}"]
    listing = replace(list_edges(sources, targets, None, labels), directed=graph.is_directed(), notes=notes)
    nodes = [node.attributes() for node in graph.vs] if set(graph.vs.attributes()) - {"name"} else []
    return _with_attributes(listing, nodes, [edge.attributes() for edge in graph.es], options, "an igraph graph")


def _from_sparse(matrix: Any, options: Options) -> Listing:
    options.refuse_all_but((), "a sparse matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or matrix.shape[0] > MAX_NODES:
        raise InputError(
            f"the matrix has the shape {matrix.shape}. It must be square, with at most {MAX_NODES:,} rows."
        )
    entries = matrix.tocoo()
    # A stored zero is no edge: some sparse layouts pad their blocks with zeros.
    present = entries.data != 0
    tails, heads = entries.row[present], entries.col[present]

    def where(entry: int) -> str:
        return f"entry ({tails[entry]}, {heads[entry]})"

    amounts = None if options.ignores_capacities else amounts_of(entries.data[present], where, options.faults)
    notes = ["sparse matrix", "entries as capacities" if amounts else unit_note(options)]
    return Listing(range(matrix.shape[0]), tails, heads, amounts, where, True, Repeats.MATRIX, notes)
