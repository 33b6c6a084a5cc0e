"""Reading a network from a file in any of the formats."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from cutnodes.networks.errors import InputError, unknown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network, build_network
from cutnodes.networks.options import FORMATS, Options
from cutnodes.networks.reading.attributed import gexf, gml, graphml, node_link, sndlib
from cutnodes.networks.reading.containers.opening import Source, is_workbook, open_content
from cutnodes.networks.reading.containers.parquet import NO_TEXT, is_parquet, parquet_as_csv
from cutnodes.networks.reading.containers.workbooks import sheet_as_csv
from cutnodes.networks.reading.decoding import Text, text_of
from cutnodes.networks.reading.detection import detect_format
from cutnodes.networks.reading.formats import dimacs, matpower, matrix_market, metis, pajek, sif, tntp
from cutnodes.networks.reading.tables import adjacency, edge_list


class _Format(NamedTuple):
    """A reader, and which options it takes besides `directions`, `decimal`, `missing` and `capacity="none"`."""

    read: Callable[[Text, Options], Listing]
    options: tuple[str, ...] = ()


_FORMATS = {
    "edgelist": _Format(edge_list.read, ("source", "target", "capacity", "header", "delimiter")),
    "matrix": _Format(adjacency.read, ("header", "delimiter")),
    "dimacs": _Format(dimacs.read),
    "metis": _Format(metis.read),
    "mtx": _Format(matrix_market.read),
    "graphml": _Format(graphml.read, ("capacity", "label")),
    "gml": _Format(gml.read, ("capacity", "label")),
    "gexf": _Format(gexf.read, ("capacity", "label")),
    "json": _Format(node_link.read, ("capacity", "label")),
    "pajek": _Format(pajek.read, ("label", "relation")),
    "sif": _Format(sif.read),
    "matpower": _Format(matpower.read, ("capacity",)),
    "sndlib": _Format(sndlib.read),
    "tntp": _Format(tntp.read, ("capacity",)),
}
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
) -> Network:
    """Read a network from a path, an open file, or standard input ("-"), compressed or not.

    What is left at None is found from the content, and the network's `summary` says what was found.
    An input that is damaged, or can be read in two ways, raises `InputError`.

    format: edgelist, matrix, dimacs, metis, mtx, graphml, gml, gexf, json, pajek, sif, tntp, matpower or sndlib.
    source, target, capacity: a column's name, or its position from 1. `capacity` may also name an edge
        attribute, or be "none" to ignore the file's values.
    directions: "min", "max" or "sum", to combine the two directions between a pair of nodes.
    label: the node attribute that names the nodes, or "id".
    header, delimiter, decimal: whether an edge list has a header, what separates its cells, and whether
        its decimal mark is the "point" or the "comma".
    encoding: the name of the file's encoding, such as "cp1251".
    missing: the capacity of the edges that have none: a number, 0 or infinity.
    sheet: a workbook's sheet, by name or by position from 1.
    relation: a Pajek file's relation, by name or number, or "all".

    >>> import io
    >>> read(io.StringIO("From;To;MW\\nBonn;Köln;2,5\\n")).edges()
    [('Bonn', 'Köln', 2.5)]
    """
    options = Options(source, target, capacity, directions, label, header, delimiter, decimal, missing, sheet, relation)
    return build_network(_list_edges(path, format, encoding, options), options)


def read_listing(path: Source, *, format: str | None = None, encoding: str | None = None, **options: Any) -> Listing:
    """The edges as the file lists them, neither merged nor scaled. The options are those of `read`."""
    return _list_edges(path, format, encoding, Options(**options))


def _list_edges(path: Source, format: str | None, encoding: str | None, options: Options) -> Listing:
    name = format and _OTHER_NAMES.get(format.lower(), format.lower())
    if name and name not in (*FORMATS, *_TABLES):
        raise unknown("format", format, FORMATS)
    options, content, container = replace(options, format=name), open_content(path), ""
    if is_workbook(content) or is_parquet(content):
        what = f"{content.name}, which is {'a workbook' if is_workbook(content) else 'a Parquet file'}"
        if encoding or name not in (None, "edgelist", "matrix", *_TABLES):
            raise InputError(f"{'--encoding' if encoding else f'--format {name}'} does not apply to {what}.")
        if is_workbook(content):
            options.refuse_all_but(("source", "target", "capacity", "header", "sheet"), what)
            content, container = sheet_as_csv(content, options)
        else:
            options.refuse_all_but(("source", "target", "capacity"), what)
            content, container = parquet_as_csv(content, options)
            options = replace(options, header=True)
        options, name = replace(options, delimiter=",", sheet=None), name or "csv"
    text = text_of(content, encoding)
    del content
    name = "edgelist" if name in _TABLES else name or detect_format(text)
    options.refuse_all_but(_FORMATS[name].options, f"{text.name}, which is in the format {name}")
    listing = _FORMATS[name].read(text, options)
    if container == "Parquet" and NO_TEXT in listing.labels:
        raise InputError(
            f"{text.name}: lists and binary values cannot name nodes. Use --source and --target with other columns."
        )
    if container:
        listing.notes[0] = f"{container}, {listing.notes[0].replace(' with commas', '')}"
    listing.notes += text.notes
    return listing
