"""Networks from other libraries' objects. None of those libraries is imported here."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import fields, replace
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.data_frames import list_frame
from cutnodes.networks.errors import InputError, listed
from cutnodes.networks.limits import MAX_NODES
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.network import Network, build_network, list_edges
from cutnodes.networks.node_numbering import number_by_appearance
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.link_fields import read_attributes, warn_of_one_way
from cutnodes.networks.reading.reader import read
from cutnodes.networks.reading.tables.columns import unit_note
from cutnodes.networks.reading.tables.typed_rows import number_objects

_KEYWORDS = [field.name for field in fields(Options)]


def as_network(graph: Any, **reading: Any) -> Network:
    """The Network for a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame or a path.

    `reading` is what is left of a caller's keywords. All but the options of `read` are refused.
    """
    if isinstance(graph, Network) and not reading:
        return graph
    if others := [keyword for keyword in reading if keyword not in _KEYWORDS]:
        raise TypeError(f"unexpected keyword {listed(others)}. Beside a network go the options of cutnodes.read.")
    if isinstance(graph, str | os.PathLike):
        return read(graph, **reading)
    options = Options(**reading)
    if isinstance(graph, Network):
        options.refuse_all_but((), "a Network, whose edges are settled")
        return _without_capacities(graph) if options.ignores_capacities else graph
    kinds = {f"{kind.__module__.partition('.')[0]}.{kind.__name__}" for kind in type(graph).__mro__}
    if "networkx.Graph" in kinds:
        listing = _from_networkx(graph, options)
    elif "igraph.Graph" in kinds:
        listing = _from_igraph(graph, options)
    elif "pandas.DataFrame" in kinds:
        listing = list_frame(graph, options)
    elif hasattr(graph, "tocoo"):
        listing = _from_sparse(graph, options)
    else:
        raise InputError(
            f"cannot make a network of this {type(graph).__name__}. Give a NetworkX or igraph graph, "
            "a SciPy sparse matrix, a DataFrame of edges or a path, "
            "or use Network.from_edges(sources, targets, capacities)."
        )
    return build_network(listing, options)


def _without_capacities(network: Network) -> Network:
    """Each pair of nodes counts 1 in each direction that it has, as in a bare list of pairs."""
    links, (_, is_backward) = network.links, network.link_ways()
    if network.is_directed:
        keys = 3 * network.link_edges.astype(np.int64) + links.is_arc * (1 + is_backward)
    else:
        keys, links = network.link_edges, links._replace(is_arc=np.zeros_like(links.is_arc))
    first, _ = number_by_appearance(keys)
    return replace(network, listed=links.take(first)).with_link_units(np.ones(len(first), np.int64))


def _with_capacities(
    listing: Listing, attributes: Sequence[Mapping[Hashable, Any]], options: Options, what: str
) -> Listing:
    """The listing with each edge's capacity from among its attributes, and a note on the choice."""
    # An undirected graph does not know which end of an edge came first.
    options.refuse_all_but(
        ("capacity", "id", *["one_way"] * bool(listing.directed or not options.one_way_column)), what
    )
    names = list(dict.fromkeys(chain.from_iterable(attributes)))

    def numbered(key: Hashable) -> tuple[list[Any], np.ndarray]:
        cells = (values.get(key) for values in attributes)
        return number_objects([None if isinstance(c, float) and c != c else c for c in cells], listing.where)

    def capacities(key: Hashable) -> tuple[Amounts, str]:
        return amounts_of([values.get(key) for values in attributes], listing.where, options.faults), ""

    read_attributes(listing, names, numbered, capacities, replace(options, one_way=options.one_way or "none"), what)
    numeric = [key for values in attributes[:1] for key, value in values.items() if isinstance(value, Number)]
    numeric = [key for key in numeric if key not in options.columns]
    if listing.amounts is None and options.capacity is None and numeric:
        # No one prints the summary of a graph in memory, so any numbers that are passed over deserve a word.
        listing.guesses = [
            f"No edge has a 'capacity' or 'weight', so each edge counts {options.faults.missing or 1}. "
            f"They have {listed(numeric, 5)}. Choose with {spell('capacity', 'ATTRIBUTE|none')}."
        ]
    if listing.directed is False and options.one_way is None:
        warn_of_one_way(listing, "attribute", {name: name for name in names}, numbered, " in a directed graph")
    return listing


def _from_networkx(graph: Any, options: Options) -> Listing:
    edges = list(graph.edges(data=True))
    sources, targets, attributes = ([edge[part] for edge in edges] for part in range(3))
    listing = replace(list_edges(sources, targets, None, graph), directed=graph.is_directed(), notes=["NetworkX graph"])
    return _with_capacities(listing, attributes, options, "a NetworkX graph")


def _from_igraph(graph: Any, options: Options) -> Listing:
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    is_named = None not in labels and len(set(labels)) == graph.vcount()
    labels = labels if is_named else range(graph.vcount())
    edges = graph.get_edgelist()
    sources, targets = ([labels[edge[end]] for edge in edges] for end in range(2))
    notes = ["igraph graph", f"nodes named by {'name' if is_named else 'index'}"]
    listing = replace(list_edges(sources, targets, None, labels), directed=graph.is_directed(), notes=notes)
    return _with_capacities(listing, [edge.attributes() for edge in graph.es], options, "an igraph graph")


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
