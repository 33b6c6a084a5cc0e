"""Reading a network from a file in any of the formats."""

from dataclasses import replace
from pkgutil import resolve_name
from typing import Any

from cutnodes.networks.errors import InputError, UnknownFormat, unknown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network, build_network
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.containers import parquet, workbooks
from cutnodes.networks.reading.containers.opening import Content, Source, is_parquet, is_workbook, open_content
from cutnodes.networks.reading.decoding import text_of
from cutnodes.networks.reading.detection import detect_format
from cutnodes.networks.reading.format_table import FORMATS
from cutnodes.networks.reading.tables.body import Table
from cutnodes.networks.reading.tables.row_widths import check_widths
from cutnodes.networks.reading.tables.table_files import read_typed, typed_table
from cutnodes.networks.reading.tables.text_shape import split_text
from cutnodes.networks.reading.tables.text_tables import find_table

_OTHER_NAMES = {"edges": "edgelist", "matrixmarket": "mtx"}
#: These say that the file is a table, which may hold an edge list or a matrix.
_TABLES = ("csv", "tsv", "xlsx", "excel", "parquet")


def read(
    path: Source,
    *,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    capacity: str | int | None = None,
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
    look_alikes: str | None = None,
) -> Network:
    """Read a network from a file, compressed or not.

    What is left at None is found from the content, and the network's `summary` says what was found.

    Parameters
    ----------
    path : path or open file
        "-" is standard input.
    format : str, optional
        edgelist, matrix, dimacs, metis, mtx, graphml, gml, gexf, json, pajek, sif, tntp, matpower or sndlib.
    source, target, capacity : str or int, optional
        A column's name, or its position from 1. `capacity` may also name an edge attribute, or be "none" to ignore
        the file's values.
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
        The column or edge attribute that names each link. By default a link's id is its position, from 0.
    one_way : str or int, optional
        The column or edge attribute that says which links are one-way, or "none" to ignore it.
    look_alikes : {"keep", "merge"}, optional
        Whether labels such as Bonn and BONN are two nodes or one.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If the file is damaged, is in no known format, or can be read in two ways.

    Warns
    -----
    ReadingWarning
        If it was read by a guess that may be wrong. The message names the option that settles it.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("From;To;MW\\nBonn;Köln;2,5\\n")).edges()
    [('Bonn', 'Köln', 2.5)]
    """
    options = Options(
        *(source, target, capacity, directions, label, header, delimiter, decimal, missing, sheet, relation),
        *(format, encoding, id, one_way, look_alikes),
    )
    name, listing = _list_edges(path, options)
    return build_network(listing, options, name)


def read_listing(path: Source, **options: Any) -> Listing:
    """The edges as the file lists them, neither merged nor scaled. The options are those of `read`."""
    return _list_edges(path, Options(**options))[1]


def read_table(path: Source) -> Table:
    """A table of anything, from text, a workbook or a Parquet file."""
    content, options = open_content(path), Options()
    if is_workbook(content) or is_parquet(content):
        rows, names, *_ = (workbooks if is_workbook(content) else parquet).read_rows(content, options)
        return typed_table(rows, names, options)
    table = find_table(split_text(text_of(content), options), options)
    check_widths(table)
    return table


def _list_edges(path: Source, options: Options) -> tuple[str, Listing]:
    """The file's name in messages, and its listing."""
    name = options.format and _OTHER_NAMES.get(options.format.lower(), options.format.lower())
    if name and name not in (*FORMATS, *_TABLES):
        raise unknown("format", options.format, FORMATS)
    options, content = replace(options, format=name), open_content(path)
    if is_workbook(content) or is_parquet(content):
        return content.name, _list_typed(content, options)
    try:
        text = text_of(content, options.encoding)
        del content
        name = "edgelist" if name in _TABLES else name or detect_format(text)
        options.refuse_all_but(FORMATS[name].options, f"{text.name}, which is in the format {name}")
        listing = resolve_name(f"{__package__}.{FORMATS[name].reader}")(text, options)
    except UnknownFormat as error:
        edge_lists, matrices, *others, last = (known.title for known in FORMATS.values())
        raise InputError(
            f"{error} cutnodes reads {edge_lists} and {matrices} (CSV, Excel, Parquet), {', '.join(others)} "
            f"and {last}. From any other format, export a table with a row for each link "
            "and the header from,to,capacity."
        ) from None
    listing.notes += text.notes
    return text.name, listing


def _list_typed(content: Content, options: Options) -> Listing:
    is_sheet = is_workbook(content)
    what = f"{content.name}, which is {'a workbook' if is_sheet else 'a Parquet file'}"
    if options.encoding or options.format not in (None, "edgelist", "matrix", *_TABLES):
        option = "encoding" if options.encoding else "format"
        raise InputError(f"{spell(option, getattr(options, option))} does not apply to {what}.")
    allowed = {*FORMATS["matrix" if options.format == "matrix" else "edgelist"].options, "sheet"} - {"delimiter"}
    options.refuse_all_but(tuple(allowed if is_sheet else allowed - {"sheet", "header"}), what)
    rows, names, title, guesses = (workbooks if is_sheet else parquet).read_rows(content, options)
    listing = read_typed(rows, names, replace(options, sheet=None, header=options.header if is_sheet else True))
    listing.notes[0] = f"{title}, {listing.notes[0]}"
    listing.guesses += guesses
    return listing
