"""The one table of formats. It imports no reader, so that the commands' help can list them at once."""

from typing import NamedTuple


class Format(NamedTuple):
    """How a format is called, read and recognised.

    `reader` is a function of a `Text` and the `Options`, as `module:name` below this package. `options` are those that
    it takes besides `directions`, `decimal`, `missing` and `capacity="none"`. `signature` is a pattern for the start of
    the text. `extensions` count where no signature matches; .gr, .net, .graph and .txt belong to no one format.
    """

    title: str
    reader: str
    options: tuple[str, ...] = ()
    signature: bytes | None = None
    extensions: tuple[str, ...] = ()


def first_line(skipped: bytes, start: bytes) -> bytes:
    """Matches a text whose first line, past empty and skipped ones, has this start in any letter case."""
    return rb"(?i:(?:[ \t]*+(?:(?:" + skipped + rb")[^\n]*+)?\n)*+[ \t]*(?:" + start + rb"))"


#: What may stand before the name of the root element.
XML_START = rb"(?:\s++|<\?[^>]*+>|<!--(?:[^-]|-(?!->))*+-->|<!DOCTYPE[^>[]*+(?:\[[^]]*+\]\s*+)?>)*+<(?:\w+:)?"

LINK_OPTIONS = ("capacity", "reverse_capacity", "id", "one_way", "in_service")
_ATTRIBUTES = (*LINK_OPTIONS, "label")

FORMATS = {
    "edgelist": Format(
        "edge lists",
        "tables.table_files:read_text",
        ("source", "target", *LINK_OPTIONS, "look_alikes", "header", "delimiter"),
    ),
    "matrix": Format("adjacency matrices", "tables.table_files:read_text", ("header", "delimiter")),
    "mtx": Format("Matrix Market", "formats.matrix_market:read", (), rb"(?i:\s*+%+MatrixMarket)", ("mtx",)),
    "graphml": Format("GraphML", "attributed.graphml:read", _ATTRIBUTES, XML_START + rb"graphml[\s>/]", ("graphml",)),
    "gexf": Format("GEXF", "attributed.gexf:read", _ATTRIBUTES, XML_START + rb"gexf[\s>/]", ("gexf",)),
    "sndlib": Format(
        "SNDlib",
        "attributed.sndlib:read",
        ("id",),
        XML_START
        + rb"network\b(?:[^>]*sndlib|(?s:.*?)<(?:\w+:)?networkStructure)|\s*+\?SNDlib|"
        + first_line(rb"#", rb"(?-i:META|NODES)[ \t]*\([ \t]*\n"),
    ),
    "json": Format(
        "node-link JSON",
        "attributed.node_link:read",
        _ATTRIBUTES,
        first_line(rb"//", rb'(?:\[\s*+)?(?:\{\s*+"|\[\s*+(?:"|[0-9]+,))'),
    ),
    "matpower": Format(
        "MATPOWER",
        "formats.matpower:read",
        ("capacity",),
        first_line(rb"[%#]", rb"function[ \t]+(?:\w+|\[[^]\n]*\])[ \t]*=|mpc(?:\.\w+)?[ \t]*="),
    ),
    "tntp": Format(
        "TNTP",
        "formats.tntp:read",
        ("capacity", "id"),
        first_line(rb"~", rb"<(?:NUMBER OF|FIRST THRU|ORIGINAL HEADER|END OF METADATA)"),
        ("tntp",),
    ),
    "pajek": Format(
        "Pajek",
        "formats.pajek:read",
        ("label", "relation"),
        first_line(rb"[%#]|/\*", rb"\*(?:vertices|network)\b")
        + rb"|(?i:(?:[^\n]*+\n){1,30}?[ \t]*\*vertices[ \t]+[0-9])",
        ("pajek", "paj"),
    ),
    "gml": Format(
        "GML",
        "attributed.gml:read",
        _ATTRIBUTES,
        first_line(rb'#|\w+[ \t]+(?:"[^"\n]*"|[0-9.]+)[ \t]*(?=\n)', rb'(?:\w+ +"[^"\n]*" +)*+graph\s*\['),
        ("gml",),
    ),
    "dimacs": Format(
        "DIMACS",
        "formats.dimacs:read",
        ("capacity",),
        first_line(
            rb"[c#%]",
            rb"p[ \t]+(?:(?:cut|max|min|sp|edges?|col|tw|td|ds)[ \t]+-?[0-9]"
            rb"|\S+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]*\n\s*+[acen]\s++(?:[0-9]+\s|[a-z]{3}))",
        ),
        ("dimacs", "max", "col", "clq"),
    ),
    "metis": Format("METIS", "formats.metis:read", extensions=("metis",)),
    "sif": Format("SIF", "formats.sif:read", ("header", "look_alikes"), extensions=("sif",)),
}
