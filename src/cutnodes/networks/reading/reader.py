"""Reading a network from a file in any of the formats, or from another library's object."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, UnknownFormat, unknown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network, build_network
from cutnodes.networks.node_numbering import number_by_appearance
from cutnodes.networks.options import LengthOptions, Options, spell
from cutnodes.networks.reading.containers import parquet, workbooks
from cutnodes.networks.reading.containers.opening import Content, is_parquet, is_workbook, open_content
from cutnodes.networks.reading.decoding import text_of
from cutnodes.networks.reading.detection import detect_format
from cutnodes.networks.reading.format_table import FORMATS
from cutnodes.networks.reading.objects import list_object
from cutnodes.networks.reading.tables.table_files import read_typed

_OTHER_NAMES = {"edges": "edgelist", "matrixmarket": "mtx"}
#: These say that the file is a table, which may hold an edge list or a matrix.
_TABLES = ("csv", "tsv", "xlsx", "excel", "parquet")


def read(
    path: Any,
    *,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    capacity: str | int | None = None,
    reverse_capacity: str | int | None = None,
    directions: str | None = None,
    label: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: float | str | None = None,
    sheet: str | int | None = None,
    relation: str | int | None = None,
    id: str | int | None = None,
    one_way: str | int | None = None,
    in_service: str | int | None = None,
    look_alikes: str | None = None,
) -> Network:
    """Read a network from a file, a table or a graph.

    What is left at None is read as the input states it, or by the conventions in the manual, and the network's
    `summary` says how. Nothing is guessed: an input that can mean two things is refused with the keyword to give.

    Parameters
    ----------
    path : path, open file, DataFrame, graph or sparse matrix
        A file may be compressed, and "-" is standard input. A graph is one of NetworkX or igraph.
    format : str, optional
        edgelist, matrix, dimacs, metis, mtx, graphml, gml, gexf, json, pajek, sif, tntp, matpower or sndlib.
    source, target, capacity : str or int, optional
        A column's name, or its position from 1. `capacity` may also name an edge attribute, be a product such as
        "capacity*lanes", or be "none" to ignore the input's values.
    reverse_capacity : str or int, optional
        The same for the capacity from target to source, whose sign is ignored.
    directions : {"keep", "min", "max", "sum"}, optional
        Each makes the rows of an edge list arcs. The last three combine the two directions between a pair of nodes.
    label : str, optional
        The node attribute that names the nodes, or "id".
    header : bool, optional
        Whether a table has a header.
    delimiter : str, optional
        What separates its cells: "comma", "semicolon", "tab", "space" or one character.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    encoding : str, optional
        The name of the file's encoding, such as "cp1251".
    missing : number, optional
        The capacity of the edges that have none: a number, 0 or infinity.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 1.
    relation : str or int, optional
        A Pajek file's relation, by name or number, or "all".
    id : str or int, optional
        The column or edge attribute that names each link. By default a link's id is its position, from 0. Where a pair
        of nodes is listed again without capacities, "row" makes each row a link, and "none" counts the pair once.
    one_way : str or int, optional
        The column or edge attribute that says which links are one-way, or "none" to ignore it.
    in_service : str or int, optional
        The column or edge attribute that says which links are in service, or "none" to keep all.
    look_alikes : {"keep", "merge"}, optional
        Whether labels such as Bonn and BONN are two nodes or one.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If the input is damaged, is in no known format, or can be read in two ways.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("From;To;MW\\nBonn;Köln;2,5\\n")).edges()
    [('Bonn', 'Köln', 2.5)]
    """
    options = Options(
        *(source, target, capacity, directions, label, header, delimiter, decimal, missing, sheet, relation),
        *(format, encoding, id, one_way, look_alikes, reverse_capacity, in_service),
    )
    return read_network(path, options)


def read_network(source: Any, options: Options, needs_capacities: bool = True, length: str | None = None) -> Network:
    if isinstance(source, Network):
        options.refuse_all_but((), "a Network, whose edges are settled")
        return _without_capacities(source) if options.ignores_capacities else source
    is_file = isinstance(source, str | os.PathLike) or (hasattr(source, "read") and not hasattr(source, "columns"))
    lister = partial(list_content, open_content(source)) if is_file else partial(list_object, source)
    if length is not None:
        return build_network(_with_lengths(lister, options, length), options)
    try:
        return build_network(lister(options), options)
    except InputError:
        if needs_capacities or options.capacity is not None:
            raise
    options = replace(options, capacity="none", reverse_capacity=None, missing=None)
    return build_network(lister(options), options)


def _with_lengths(lister: Callable[[Options], Listing], options: Options, column: str) -> Listing:
    """The lengths in place of the capacities. A capacity for each direction still says which ways a link leads."""
    listing = lister(LengthOptions(**vars(replace(options, capacity=column, reverse_capacity="none"))))
    if listing.amounts is None:
        return listing
    try:
        stated = lister(options)
    except InputError:
        if options.reverse_capacity is not None:
            raise
        return listing
    if stated.rows is None or (len(stated.tails) == len(listing.tails) and np.all(stated.directed == listing.directed)):
        return listing
    rows = stated.rows if listing.rows is None else np.searchsorted(listing.rows, stated.rows)
    return replace(stated, amounts=listing.amounts.take(rows))


def list_content(content: Content, options: Options) -> Listing:
    name = options.format and _OTHER_NAMES.get(options.format.lower(), options.format.lower())
    if name and name not in (*FORMATS, *_TABLES):
        raise unknown("format", options.format, FORMATS)
    options = replace(options, format=name)
    if is_workbook(content) or is_parquet(content):
        return _list_typed(content, options)
    try:
        text = text_of(content, options.encoding)
        name = "edgelist" if name in _TABLES else name or detect_format(text)
        options.refuse_all_but(FORMATS[name].options, f"{text.name}, which is in the format {name}")
        return resolve_name(f"{__package__}.{FORMATS[name].reader}")(text, options)
    except UnknownFormat as error:
        edge_lists, matrices, *others, last = (known.title for known in FORMATS.values())
        raise InputError(
            f"{error} cutnodes reads {edge_lists} and {matrices} (CSV, Excel, Parquet), {', '.join(others)} "
            f"and {last}. From any other format, export a table with a row for each link "
            "and the header from,to,capacity."
        ) from None


def _list_typed(content: Content, options: Options) -> Listing:
    is_sheet = is_workbook(content)
    what = f"{content.name}, which is {'a workbook' if is_sheet else 'a Parquet file'}"
    if options.encoding or options.format not in (None, "edgelist", "matrix", *_TABLES):
        option = "encoding" if options.encoding else "format"
        raise InputError(f"{spell(option, getattr(options, option))} does not apply to {what}.")
    allowed = {*FORMATS["matrix" if options.format == "matrix" else "edgelist"].options, "sheet"} - {"delimiter"}
    options.refuse_all_but(tuple(allowed if is_sheet else allowed - {"sheet", "header"}), what)
    rows, names, title = (workbooks if is_sheet else parquet).read_rows(content, options)
    listing = read_typed(rows, names, replace(options, sheet=None, header=options.header if is_sheet else True))
    listing.notes[0] = f"{title}, {listing.notes[0]}"
    return listing


def _without_capacities(network: Network) -> Network:
    """Each pair of nodes counts 1 in each direction that it has, as in a bare list of pairs."""
    links, (_, is_backward) = network.links, network.link_ways()
    if network.is_directed:
        keys = 3 * network.link_edges.astype(np.int64) + links.is_arc * (1 + is_backward)
    else:
        keys, links = network.link_edges, links._replace(is_arc=np.zeros_like(links.is_arc))
    first, _ = number_by_appearance(keys)
    return replace(network, listed=links.take(first)).with_link_units(np.ones(len(first), np.int64))
