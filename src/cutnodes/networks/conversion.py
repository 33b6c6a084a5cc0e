"""Networks from other libraries' objects. None of those libraries is imported here."""

import os
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np

from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.network import Network, build_network, list_edges
from cutnodes.networks.node_numbering import other_spelling
from cutnodes.networks.reading.limits import MAX_NODES
from cutnodes.networks.reading.options import Options
from cutnodes.networks.reading.reader import read
from cutnodes.networks.reading.tables.columns import (
    choose_attribute,
    choose_columns,
    describe_columns,
    ignoring_cure,
    refuse_matrix,
    unit_note,
)


def as_network(
    graph: Any,
    *,
    source: Any = None,
    target: Any = None,
    capacity: Any = None,
    directions: str | None = None,
    **others: Any,
) -> Network:
    """The Network for a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame or a path.

    The options are those of `read`. `others` are what is left of a caller's keywords, and are refused.
    """
    if others:
        raise TypeError(
            f"unexpected keyword {listed(others)}. Beside a network go source, target, capacity and "
            "directions. For a file's other options, pass cutnodes.read(path, ...) as the network."
        )
    if isinstance(graph, str | os.PathLike):
        return read(graph, source=source, target=target, capacity=capacity, directions=directions)
    options = Options(source, target, capacity, directions, in_memory=True)
    if isinstance(graph, Network):
        options.refuse_all_but((), "a Network, whose edges are settled")
        return (
            replace(graph, capacities=np.ones_like(graph.capacities), decimals=0, unlimited=None)
            if options.ignores_capacities
            else graph
        )
    kinds = {f"{kind.__module__.partition('.')[0]}.{kind.__name__}" for kind in type(graph).__mro__}
    if "networkx.Graph" in kinds:
        listing = _from_networkx(graph, options)
    elif "igraph.Graph" in kinds:
        listing = _from_igraph(graph, options)
    elif "pandas.DataFrame" in kinds:
        listing = _from_frame(graph, options)
    elif hasattr(graph, "tocoo"):
        listing = _from_sparse(graph, options)
    else:
        raise InputError(
            f"cannot make a network of this {type(graph).__name__}. Give a NetworkX or igraph graph, "
            "a SciPy sparse matrix, a DataFrame of edges or a path, "
            "or use Network.from_edges(sources, targets, capacities)."
        )
    return build_network(listing, options)


def _capacities(
    attributes: Sequence[Mapping[Hashable, Any]], options: Options, what: str
) -> tuple[list[Any] | None, str]:
    """Each edge's capacity from among its attributes, and a note on the choice."""
    options.refuse_all_but(("capacity",), what)
    if not attributes:
        return None, unit_note(options)
    name, note = choose_attribute(list(dict.fromkeys(chain.from_iterable(attributes))), options, what)
    if name is not None:
        return [values.get(name) for values in attributes], note
    numeric = [name for name, value in attributes[0].items() if isinstance(value, Number)]
    if numeric and not options.ignores_capacities:
        # No one prints the summary of a graph in memory, so this guess would go unseen.
        warnings.warn(
            f"each edge counts 1, since none has a 'capacity' or 'weight'. They have {listed(numeric, 5)}. "
            f"Choose with {options.spell('capacity', 'ATTRIBUTE|none')}.",
            stacklevel=5,
        )
    return None, note


def _from_networkx(graph: Any, options: Options) -> Listing:
    edges = list(graph.edges(data=True))
    sources, targets, attributes = ([edge[part] for edge in edges] for part in range(3))
    capacities, note = _capacities(attributes, options, "a NetworkX graph")
    listing = list_edges(sources, targets, capacities, graph, ignoring_cure(options))
    return replace(listing, directed=graph.is_directed(), notes=["NetworkX graph", note])


def _from_igraph(graph: Any, options: Options) -> Listing:
    capacities, note = _capacities([edge.attributes() for edge in graph.es], options, "an igraph graph")
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    is_named = None not in labels and len(set(labels)) == graph.vcount()
    labels = labels if is_named else range(graph.vcount())
    edges = graph.get_edgelist()
    sources, targets = ([labels[edge[end]] for edge in edges] for end in range(2))
    listing = list_edges(sources, targets, capacities, labels, ignoring_cure(options))
    notes = ["igraph graph", f"nodes named by {'name' if is_named else 'index'}", note]
    return replace(listing, directed=graph.is_directed(), notes=notes)


def _from_frame(frame: Any, options: Options) -> Listing:
    names = list(frame.columns)
    if len(frame) == len(names) and options.source is None and type(frame.columns).__name__ != "RangeIndex":
        refuse_matrix(list(frame.index), names, "a DataFrame")
    columns = choose_columns(names, len(names), options, "a DataFrame")
    sources, targets = frame.iloc[:, columns.source], frame.iloc[:, columns.target]
    for what, ends in (("source", sources), ("target", targets)):
        if ends.isna().any():
            row = frame.index[ends.isna().argmax()]
            raise InputError(f"row {shown(row)}: the {what} is missing. Every row needs two nodes.")

    def where(row: int) -> str:
        return f"row {shown(frame.index[row])} ({shown(sources.iloc[row])}, {shown(targets.iloc[row])})"

    amounts = None
    if columns.capacity is not None:
        amounts = amounts_of(frame.iloc[:, columns.capacity], where, ignoring_cure(options))
    notes = ["DataFrame", *describe_columns(columns, names, options)]
    listing = list_edges(sources, targets, None)
    _refuse_twins(listing.labels)
    return replace(listing, amounts=amounts, where=where, repeats=Repeats.EDGE_LIST, notes=notes)


def _refuse_twins(labels: Sequence[Hashable]) -> None:
    """pandas reads a column of numerals as numbers, and the same numerals as text in a mixed column."""
    texts = {label for label in labels if isinstance(label, str)}
    if 0 < len(texts) < len(labels):
        for label in labels:
            if label not in texts and other_spelling(label) in texts:
                raise InputError(
                    f"a DataFrame: the number {label} and the text '{label}' would be two nodes. "
                    "Give both columns one type, as read_csv(..., dtype=str) does."
                )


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

    amounts = None if options.ignores_capacities else amounts_of(entries.data[present], where, ignoring_cure(options))
    notes = ["sparse matrix", "entries as capacities" if amounts else unit_note(options)]
    return Listing(range(matrix.shape[0]), tails, heads, amounts, where, directed=True, notes=notes)
