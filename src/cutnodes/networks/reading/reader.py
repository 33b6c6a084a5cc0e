"""Reading a network from a file in any of the formats."""

from collections.abc import Callable
from typing import Any, NamedTuple

from cutnodes.networks.errors import unknown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network, build_network
from cutnodes.networks.reading.decoding import Source, Text, load_text
from cutnodes.networks.reading.detection import detect_format
from cutnodes.networks.reading.formats import dimacs, edge_list, gml, graphml, matrix_market, metis, pajek, tntp
from cutnodes.networks.reading.options import FORMATS, Options


class _Format(NamedTuple):
    """A reader, and which options it takes besides `directions`, `decimal` and `capacity="none"`."""

    read: Callable[[Text, Options], Listing]
    options: tuple[str, ...] = ()


_FORMATS = {
    "edgelist": _Format(edge_list.read, ("source", "target", "capacity", "header", "delimiter")),
    "dimacs": _Format(dimacs.read),
    "metis": _Format(metis.read),
    "mtx": _Format(matrix_market.read),
    "graphml": _Format(graphml.read, ("capacity", "label")),
    "gml": _Format(gml.read, ("capacity", "label")),
    "pajek": _Format(pajek.read, ("label",)),
    "tntp": _Format(tntp.read, ("capacity",)),
}
_OTHER_NAMES = {"csv": "edgelist", "tsv": "edgelist", "edges": "edgelist", "matrixmarket": "mtx"}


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
) -> Network:
    """Read a network from a path, an open file, or standard input ("-"), compressed or not.

    What is left at None is found from the content, and the network's `summary` says what was found.
    An input that is damaged, or can be read in two ways, raises `InputError`.

    format: edgelist, dimacs, metis, mtx, graphml, gml, pajek or tntp.
    source, target, capacity: a column's name, or its position from 1. `capacity` may also name an edge
        attribute, or be "none" to ignore the file's values.
    directions: "min", "max" or "sum", to combine the two directions between a pair of nodes.
    label: the node attribute that names the nodes, or "id".
    header, delimiter, decimal: whether an edge list has a header, what separates its cells, and whether
        its decimal mark is the "point" or the "comma".
    encoding: the name of the file's encoding, such as "cp1251".

    >>> import io
    >>> read(io.StringIO("From;To;MW\\nBonn;Köln;2,5\\n")).edges()
    [('Bonn', 'Köln', 2.5)]
    """
    options = Options(source, target, capacity, directions, label, header, delimiter, decimal)
    return build_network(_list_edges(path, format, encoding, options), options)


def read_listing(path: Source, *, format: str | None = None, encoding: str | None = None, **options: Any) -> Listing:
    """The edges as the file lists them, neither merged nor scaled. The options are those of `read`."""
    return _list_edges(path, format, encoding, Options(**options))


def _list_edges(path: Source, format: str | None, encoding: str | None, options: Options) -> Listing:
    name = format and _OTHER_NAMES.get(format.lower(), format.lower())
    if name and name not in FORMATS:
        raise unknown("format", format, FORMATS)
    text = load_text(path, encoding)
    name = name or detect_format(text)
    options.refuse_all_but(_FORMATS[name].options, f"{text.name}, which is in the format {name}")
    listing = _FORMATS[name].read(text, options)
    listing.notes += text.notes
    return listing
